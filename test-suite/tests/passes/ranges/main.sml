(* The index `i` and the step cannot fail. The index `i + 1` can. *)
fun walk (a, i) =
   if i < length a then (write (sub (a, i)); update (a, i + 1, 0); walk (a, i + 1)) else ()
val () = walk (new (read ()), 0)
