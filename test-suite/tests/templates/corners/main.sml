(* Values of templates' types where the runtime or a back end treats a value specially. *)
fun say numbers = print (String.concatWith " " (map Int.toString numbers) ^ "\n")
val one = 1 + length (CommandLine.arguments ())
fun first b = (total b - 2016) div 64

(* More than one object has room for, with pointers among it. *)
fun wide n =
   (block n, Int.toString n, block (n + 1), block (n + 2), [n], block (n + 3), block (n + 4))
fun narrow (a, s, b, c, l, d, e) = size s + hd l + foldl op+ 0 (map first [a, b, c, d, e])
val rows = Array.tabulate (3, wide)
val chain = List.tabulate (3, fn n => ref (wide (10 * n)))
val () = (Array.update (rows, one, wide 100); hd chain := wide 7; MLton.GC.collect ())
val () = say (Array.foldr (fn (row, l) => narrow row :: l) (map (narrow o !) chain) rows)

(* Results with no number in them, which a raise must make up. *)
fun both n = if n < 0 then raise Domain else if n = 0 then (origin, block 5) else swap (n - 1)
and swap n = let val (v, b) = both n in (++ (v, vec (1.0, 0.0)), block (first b + 1)) end
fun maybe n = if n < 0 then raise Domain else if n = 0 then NONE else SOME (both n, both (n - 1))
fun weigh n =
   (case maybe n of NONE => 0 | SOME ((v, _), (_, b)) => round (xOf v) + first b)
   handle Domain => ~1
val () = say (map weigh [one - 2, one - 1, one + 2])

(* A variable, which a handler and a closure share. *)
val current = ref origin
fun step n = (current := ++ (!current, vec (real n, 1.0)); if n = 3 then raise Size else step (n + 1))
val () = step one handle Size => say [round (xOf (!current)), round (yOf (!current))]

(* A list that is built from its front, and a deep recursion. *)
fun upTo (n, last) = if n > last then [] else triple n :: upTo (n + 1, last)
fun sum [] = 0
  | sum (t :: rest) = sum rest + third t
val () = say [sum (upTo (one, 1000))]

val cell = ref (triple one)
val weak = MLton.Weak.new cell
val () = (MLton.share rows; MLton.GC.collect ())
val () = say [third (! (valOf (MLton.Weak.get weak))), third (!cell), narrow (Array.sub (rows, one))]
val () = print (Bool.toString (MLton.eq (cell, cell) andalso MLton.hash origin = MLton.hash origin))
val () = print (Bool.toString (MLton.eq (!cell, triple 50)) ^ "\n")
