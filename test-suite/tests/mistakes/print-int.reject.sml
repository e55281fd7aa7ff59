val () = print (1 + 2)
