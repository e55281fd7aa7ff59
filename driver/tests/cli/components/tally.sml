exception Negative of int

val entries : int list ref = ref []
fun total () = foldl op+ 0 (!entries)

fun add n = if n < 0 then raise Negative n else (entries := n :: !entries; total ())
val () = _export "tally_add": (int -> int) -> unit; add
val () = _export "tally_share": (int -> int) -> unit; (fn n => total () div n)
val () = _export "tally_fail": (unit -> unit) -> unit; (fn () => raise Fail "on purpose")

fun mix (small, wide, single, double, negate) =
  (if negate then ~1.0 else 1.0)
  * (real (Int8.toInt small) + real (Word64.toInt (Word64.>> (wide, 0w40)))
     + Real32.toLarge single + double)
val () =
  _export "tally_mix": (Int8.int * Word64.word * Real32.real * real * bool -> real) -> unit; mix

(* Allocates enough to collect, while the entries stay alive. *)
fun churn 0 = 0
  | churn n = size (String.concat (List.tabulate (100, Int.toString))) + churn (n - 1)
val () = _export "tally_churn": (int -> int) -> unit; churn

fun ackermann (0, n) = n + 1
  | ackermann (m, 0) = ackermann (m - 1, 1)
  | ackermann (m, n) = ackermann (m - 1, ackermann (m, n - 1))
val () = _export "tally_ackermann": (int * int -> int) -> unit; ackermann

val hoard : string list ref = ref []
fun fill 0 = foldl (fn (text, sum) => sum + size text) 0 (!hoard)
  | fill n = (hoard := CharVector.tabulate (1000, fn _ => chr (n mod 99)) :: !hoard; fill (n - 1))
val () = _export "tally_hoard": (int -> int) -> unit; fill

val callBack = _import * reentrant: MLton.Pointer.t -> int -> int;
fun around (function, n) =
  let val kept = List.tabulate (n, fn i => i)
  in callBack function n + foldl op+ 0 kept end
val () = _export "tally_around": (MLton.Pointer.t * int -> int) -> unit; around

val () = _export "tally_exit": (unit -> unit) -> unit; (fn () => OS.Process.exit OS.Process.failure)
val () = _export "tally_secret" private: (unit -> int) -> unit; (fn () => 7)

val (_, setArguments) = _symbol "tally_arguments" alloc: (unit -> int) * (int -> unit);
val () = setArguments (length (CommandLine.arguments ()))

val () = OS.Process.atExit (fn () => TextIO.output (TextIO.stdOut, Int.toString (total ()) ^ "\n"))
val () = if CommandLine.arguments () = ["raise"] then raise Empty else ()
