(* Both matches take an option, so the rule that the inner one swallows is well typed. *)
fun add (a, b) =
   case a of
      SOME x =>
         case b of
            SOME y => x + y
          | NONE => x
    | NONE => 0
