fun f (xs, opt) =
  case xs of
    [] => case opt of
            NONE => 0
          | SOME n => n
  | x :: _ => x
