fun warn loud = if loud then print "careful\n"
val () = warn true
