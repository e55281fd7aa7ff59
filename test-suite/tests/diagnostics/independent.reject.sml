(* No error hides a later one, and none is echoed where its declaration is used. *)
fun first x :: _ = x
val a = first [1] + first "x"
fun orZero NONE = 0 | orZero SOME n = n
val b = orZero (SOME 1)
val (SOME c d) = SOME 1
val e = c + d + missing
fun width r = #width r
fun height r = #height r
val f = height nothing
val g: bool = 1
fun partial true = 1
val h = case absent of 1 => 1 | "one" => 2
