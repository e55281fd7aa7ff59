(* test: everywhere; gc-stress *)
(* Fields of every width side by side, in constants, objects, refs and arrays. On a 32-bit target
   the 64-bit ones need padding, and the small ones go into it. *)
datatype t =
   Narrow of Word8.word * Int16.int * bool
 | Wide of Int64.int * int
 | Padded of string * string * real * Word8.word * Int16.int * char
 | All of t * Word64.word * Real32.real * IntInf.int * real * Word8.word * int

fun show (Narrow (a, b, c)) = [Word8.toString a, Int16.toString b, Bool.toString c]
  | show (Wide (a, b)) = [Int64.toString a, Int.toString b]
  | show (Padded (a, b, c, d, e, f)) =
       [a, b, Real.toString c, Word8.toString d, Int16.toString e, str f]
  | show (All (a, b, c, d, e, f, g)) =
       show a @ [Word64.toString b, Real32.toString c, IntInf.toString d, Real.toString e,
                 Word8.toString f, Int.toString g]
fun line words = print (String.concatWith " " words ^ "\n")

(* A value that the compiler cannot know. *)
val one = 1 + length (CommandLine.arguments ())

val constants =
   [Narrow (0wxFE, ~2, true), Wide (~0x123456789A, 7), Padded ("a", "bc", 1.5, 0w3, ~300, #"z"),
    All (Wide (1, 2), 0wxFEDCBA9876543210, 0.25, ~0x40000001, ~1e100, 0w9, ~5)]
fun change (Narrow (a, b, c)) = Narrow (a + Word8.fromInt one, b - Int16.fromInt one, not c)
  | change (Wide (a, b)) = Wide (a * Int64.fromInt (3 * one), b + one)
  | change (Padded (a, b, c, d, e, f)) = Padded (b, a ^ b, c + real one, d + d, ~ e, Char.pred f)
  | change (All (a, b, c, d, e, f, g)) =
       All (change a, b + Word64.fromInt one, c + c, d + IntInf.fromInt one, ~ e, f + f, g * g)
val () = app (line o show) (constants @ map change constants)

val cells =
   Array.tabulate (3 * one, fn i =>
      (Int.toString i, Int64.fromInt i * 0x100000001, Word8.fromInt (i + 1), Int16.fromInt (~ i)))
val cell = ref (Array.sub (cells, 0))
val () = (Array.copy {src = cells, dst = cells, di = 0}; cell := Array.sub (cells, 2 * one))
fun showCell (a, b, c, d) = line [a, Int64.toString b, Word8.toString c, Int16.toString d]
val () = (MLton.GC.collect (); Array.app showCell cells; showCell (!cell))

(* Comparisons with constant text read several bytes at once. *)
fun classify "a" = 1 | classify "abc" = 2 | classify "abcdefg" = 3
  | classify "abcdefghijklmno" = 4 | classify _ = 0
val prefixes = List.tabulate (16, fn n => substring ("abcdefghijklmnop", 0, n * one))
val () = line (map (Int.toString o classify) prefixes)

(* Around the limits of the integers that a 32-bit and a 64-bit pointer hold. *)
fun around (n: IntInf.int) =
   let val step = IntInf.fromInt one
   in line (map IntInf.toString [n - step, n - step + step, ~ n - step, n * (step + step) div 2])
   end
val () = app around [0x40000000, 0x80000000, 0x100000000, 0x4000000000000000]

fun product (a: Int64.int, b) =
   Int64.toString (a * (b * Int64.fromInt one)) handle Overflow => "Overflow"
val factors: (Int64.int * Int64.int) list =
   [(0x80000000, 0x100000000), (~0x80000000, 0x100000000), (~1, ~0x7FFFFFFFFFFFFFFF),
    (~1, ~0x8000000000000000), (3037000499, 3037000499), (3037000500, 3037000500)]
val () = line (map product factors)
