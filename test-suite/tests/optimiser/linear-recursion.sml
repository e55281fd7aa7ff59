(* test: gc-stress *)
(* Recursions that become two loops keep the order of their effects on the way down and back up. *)
val one = length (CommandLine.arguments ()) + 1
fun try f = print ((Int.toString (f ()) handle e => exnName e) ^ "\n")
fun upto n = List.tabulate (n * one, fn i => i + 1)
fun count [] = 0 | count (_ :: xs) = 1 + count xs
fun doubling 0 = 1 | doubling n = 2 * doubling (n - 1)
fun echo [] = (print "| "; 0)
  | echo (x :: xs) =
      (print (Int.toString x ^ " ");
       let val n = echo xs in print (Int.toString (n + x) ^ " "); n + x end)
fun halves [] = ([], []) | halves (x :: xs) = let val (a, b) = halves xs in (x :: b, a) end
fun signed [] = 0
  | signed (x :: xs) = if x mod 3 = 0 then signed xs else if x mod 3 = 1 then x - signed xs
                       else signed xs * 2
fun failing (_, []) = raise Empty
  | failing (k, x :: xs) = if x = k then 0 else 10 div (3 - failing (k, xs)) - 1
fun rescued [] = raise Empty
  | rescued (x :: xs) = (x + rescued xs) handle Empty => if x > 3 then raise Empty else 0
val () = app (fn n => app try
   [fn () => count (upto n), fn () => doubling (5 * n), fn () => echo (upto n),
    fn () => foldl op- 0 (op@ (halves (upto n))), fn () => signed (upto n),
    fn () => failing (4, upto n), fn () => rescued (upto n)]) [0, 1, 2, 5, 7]
