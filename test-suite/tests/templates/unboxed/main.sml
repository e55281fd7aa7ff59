(* What one more element costs, in bytes. *)
fun growth make = IntInf.toString ((MLton.size (make 128) - MLton.size (make 64)) div 64)
fun say words = print (String.concatWith " " words ^ "\n")

val () = say [growth (fn n => Array.tabulate (n, byte o Word8.fromInt)),
              growth (fn n => Array.tabulate (n, fn i => vec (real i, 0.0))),
              growth (fn n => Vector.tabulate (n, block))]

(* No part of these is an object of its own, with a header and a pointer to it. *)
val () = say (map IntInf.toString [MLton.size (ref (block 1)), MLton.size (ref (vec (1.0, 2.0)))])
