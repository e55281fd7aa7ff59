(* test: gc-stress; everywhere *)
(* Refs that live in their arrays behave as refs, and those that are shared stay shared. Each case
 * has a type of its own, since the choice is made for each type. *)
val one = length (CommandLine.arguments ()) + 1
fun say text = print (text ^ "\n")

val counts = Vector.tabulate (5 * one, fn i => ref i)
fun count i = let val r = Vector.sub (counts, i mod 5) in r := !r + i end
val () = List.app count (List.tabulate (100, fn i => i))
val () = say (Vector.foldr (fn (r, text) => Int.toString (!r) ^ ";" ^ text) "" counts)

(* Contents with pointers, in an array that outlives collections. *)
val buckets = Array.tabulate (3 * one, fn _ => ref ([]: string list))
fun add i =
   let val name = Int.toString i val r = Array.sub (buckets, i mod 3) in r := name :: !r end
val () = List.app add (List.tabulate (10, fn i => i))
val () = Array.update (buckets, one, ref ["new"])
val () = Array.app (fn r => say (String.concatWith " " (!r))) buckets

(* A ref that was replaced is still the old one. *)
val reals = Array.tabulate (2 * one, fn i => ref (real i))
val () =
   let
      val old = Array.sub (reals, one)
   in
      Array.update (reals, one, ref 5.0);
      old := !old + 1.0;
      say (Real.toString (!old + 10.0 * !(Array.sub (reals, 1))))
   end

(* The same, with the replacement in a call. *)
val words = Array.tabulate (2 * one, fn _ => ref (0w1: Word16.word))
fun renew 0 = 0w7 | renew n = (Array.update (words, n mod 2, ref 0w2); renew (n - 1) + 0w1)
val () = Array.sub (words, 0) := renew (4 * one)
val () = say (Word16.toString (!(Array.sub (words, 0))))

(* One ref in every place, and a copy that shares its refs. *)
val same = Array.array (3 * one, ref #"a")
val () = (Array.sub (same, 0) := #"b"; say (str (!(Array.sub (same, 2 * one)))))
val first = Array.tabulate (2 * one, fn _ => ref false)
val second = Array.vector first
val () = (Array.sub (first, one) := true; say (Bool.toString (!(Vector.sub (second, 1)))))

(* Equality is that of the refs. *)
fun zeros () = Vector.tabulate (2 * one, fn _ => ref (0: Int64.int))
val left = zeros ()
val () = say (Bool.toString (left = zeros ()) ^ " " ^ Bool.toString (left = left))

(* Rows of refs inside refs. *)
val grid = Vector.tabulate (2 * one, fn i => ref (Vector.tabulate (2, fn j => ref (i, j))))
fun at (i, j) = Vector.sub (!(Vector.sub (grid, i)), j)
val () = (at (one, 0) := (7, 8); say (Int.toString (#2 (!(at (1, 0))) + #1 (!(at (one, one))))))
