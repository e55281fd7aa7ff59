(* test: everywhere; flags --default-ann 'allowFFI true'; gc-stress; skip bare *)
(* Calls from C that allocate, collect, nest, handle exceptions and are replaced. *)
fun say (name, text) = print (name ^ " " ^ text ^ "\n")
fun sum numbers = foldl op+ 0 numbers
fun upto n = List.tabulate (n, fn i => i + 1)

val setVisit = _export "visit": (int -> int) -> unit;
val visitAll = _import "visit_all" reentrant: int -> int;

(* The caller's data is live across the callbacks, and theirs outlives them. *)
val kept : string list ref = ref []
val () = setVisit (fn n => (kept := Int.toString n :: !kept; MLton.GC.collect (); sum (upto n)))
fun around n = let val mine = upto n val theirs = visitAll n in (sum mine, theirs) end
val (mine, theirs) = around 20
val () = say ("allocating", Int.toString mine ^ " " ^ Int.toString theirs ^ " " ^ concat (!kept))

val () = setVisit (fn n => n div (n - 2) handle Div => 100)
val () = say ("replaced", Int.toString (visitAll 4))

val descend = _import "descend" reentrant: int -> int;
val () =
  _export "descend_in_sml": (int -> int) -> unit;
    (fn 0 => 0 | n => let val text = Int.toString n in descend (n - 1) + size text end)
val () = say ("nested", Int.toString (descend 200))

val () =
  _export "describe" public: (Int8.int * real * Word16.word * bool * char * Int64.int * Real32.real
                              -> real) -> unit;
    (fn (a, b, c, d, e, f, g) =>
       ( say ("arguments", String.concatWith " "
           [Int8.toString a, Real.toString b, Word16.toString c, Bool.toString d, str e,
            Int64.toString f, Real32.toString g])
       ; 2.0 * b ))
val () = _export "ping": (unit -> unit) -> unit; (fn () => say ("ping", "from C"))
val () = _export "least": (unit -> Int8.int) -> unit; (fn () => ~128)
val () = say ("result", Real.toString ((_import "call_each" reentrant: unit -> real;) ()))

val () =
  _export "compare_cells": (MLton.Pointer.t * MLton.Pointer.t -> int) -> unit;
    (fn (a, b) => MLton.Pointer.getInt32 (b, 0) - MLton.Pointer.getInt32 (a, 0))
val () = say ("qsort", Int.toString ((_import "sorted_digits" reentrant: unit -> int;) ()))
