fun curried x y = x ^ y
fun tupled (x, y) = x ^ y
val a = curried ("a", "b")
val b = tupled "a" "b"
val c = curried "a" 2
val d = print Int.toString 3
val e: string list = CommandLine.arguments
val f = 1 + Int.fromString "1"
val g = (print "a" print "b")
fun h n = let val m = n + 1 in size n end
