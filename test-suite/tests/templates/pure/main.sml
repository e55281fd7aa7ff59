(* One `add (a, a)` stays, and both calls of `read`. *)
val () =
   let
      val (a, _) = (read (), read ())
      val _ = unused a
   in
      write (add (add (a, a), add (a, a)))
   end
