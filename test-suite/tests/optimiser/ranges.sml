(* test: everywhere *)
(* Checks that almost always hold still fail where they must, and after the right effects. *)
val one = length (CommandLine.arguments ()) + 1
val (top, bottom) = (valOf Int.maxInt * one, valOf Int.minInt * one)
val steps = ref 0
fun try f =
   (steps := 0; print ((Int.toString (f ()) handle e => exnName e) ^ " " ^ Int.toString (!steps) ^ "\n"))
fun step () = steps := !steps + 1
val a = Array.tabulate (10 * one, fn i => i * i)
fun at i = Array.sub (a, i) before step ()

fun below (i, n, k, sum) = if i < n then below (i + 1, n, k, sum + at (i + k)) else sum
fun through (i, n, k, sum) = if i > n then sum else through (i + 1, n, k, sum + at (i - k))
fun until (i, n, k, sum) = if i = n then sum else until (i + 1, n, k, sum + at (k * i))
fun downTo (i, n, k, sum) = if i < n then sum else downTo (i - 1, n, k, sum + at (k - i))
fun caught (i, n, k, sum) =
   if i < n then caught (i + 1, n, k, sum + (at (i + k) handle Subscript => 1000)) else sum
val cases =
   [(0, 10, 0), (0, 11, 0), (0, 10, 1), (~1, 5, 0), (1, 10, ~1), (5, 5, 100), (6, 5, 1), (0, 4, 3),
    (0, 5, 3), (9, 0, 9), (9, ~1, 9), (top - 3, top, 3 - top), (top - 3, top, top - 3),
    (bottom + 2, bottom, bottom + 2), (2, 4, top), (~3, 1, ~3)]
val () =
   List.app (fn loop => List.app (fn (i, n, k) => try (fn () => loop (i, n, k, 0))) cases)
      [below, through, until, downTo, caught]

(* Loops bounded by the length itself, and off by one. *)
fun whole (i, sum) = if i < Array.length a then whole (i + 1, sum + at i) else sum
fun past (i, sum) = if i <= Array.length a then past (i + 1, sum + at i) else sum
fun ahead (i, sum) = if i < Array.length a then ahead (i + 1, sum + at (i + 1)) else sum
fun back (i, sum) = if i >= 0 then back (i - 1, sum + at i) else sum
fun under (i, sum) = if i >= ~1 then under (i - 1, sum + at i) else sum
fun stride (i, sum) = if i = Array.length a then sum else stride (i + 3, sum + at i)
val () = app try
   [fn () => whole (0, 0), fn () => whole (~1, 0), fn () => past (0, 0), fn () => ahead (0, 0),
    fn () => back (Array.length a - 1, 0), fn () => back (Array.length a, 0),
    fn () => under (Array.length a - 1, 0), fn () => stride (0, 0), fn () => stride (1, 0)]

(* Remainders, masks and widths. *)
fun masked x = Word.toInt (Word.andb (Word.fromInt x, 0wxF))
fun narrow (i : Int8.int, n) = (step (); if i <= n then narrow (i + 1, n) else Int8.toInt i)
val () = app (fn x => app try
   [fn () => at (x mod Array.length a), fn () => at (Int.rem (x, Array.length a)),
    fn () => at (masked x), fn () => masked x * 200000000, fn () => if x > 0 then x - 1 else x + 1,
    fn () => if x < 0 then 0 - x else x + 1, fn () => x div 2 + x div 2 + 1,
    fn () => Word8.toInt (Word8.fromInt x) * 8421505, fn () => narrow (120, Int8.fromInt x)])
   [~13, 9, 10, 126, 127, 255, top, bottom]
