(* Each line is one slip, and gets one error with its own advice. *)
val negative = abs -1
val quotient = 7 / 2
val mixed = 2.0 * 3
val joined = "a" + "b"
val appended = [1, 2] :: 3
val lists = [1] :: [2]
val front = 1 @ [2]
fun reset (counter: int ref) = counter = 0
fun next (counter: int ref) = counter + 1
fun isEmpty (xs: real list) = xs = []
val both = true && false
val differ = 1 != 2
fun reverse [] = [] | reverse (x :: xs) = reverse xs :: x
val list = [1 2]
