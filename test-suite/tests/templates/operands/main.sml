fun say words = print (String.concatWith " " words ^ "\n")
infix <=>

val () = say [Int8.toString (negate8 100), Int64.toString (widen (~1, ~300, 0wxFFFF, 5000000000))]
val () = say [Word64.toString (swap' 0wx1122334455667788), Real32.toString (mix (0.5, 2, 0.25))]
val () = say (map (Bool.toString o op<=>) [(true, true), (true, false), (false, false)])
val () = say [String.map upper "abc", str (byteAt ("hello", 1))]

(* A pure operator does not run before the test that guards it. *)
val () = say (map (fn n => if n = 0 then "none" else Int.toString (quotient (12, n))) [0, 4])

(* It sees a store into an array between two of its uses. *)
val array = Array.array (2, 5)
val old = first array
val () = Array.update (array, 0, 6)
val cell = ref 21
val () = double' cell
val () = say (map Int.toString [old, first array, !cell])

(* The others all run, in order, used or not. *)
val a = next ()
val _ = next ()
val b = next ()
val () = reset ()
val () = say (map Int.toString [a, b, next ()])
