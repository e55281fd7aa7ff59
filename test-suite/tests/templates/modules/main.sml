val side = Hidden.make 6
val () = print (Hidden.show side ^ " " ^ Int.toString (area (meters 7, side)) ^ "\n")
