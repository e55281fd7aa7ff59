(* Imports and exports take and give values of templates' types as C does. *)
fun say numbers = print (String.concatWith " " (map Int.toString numbers) ^ "\n")

val parse = _import "parse" pure: string -> pair;
val scale = _import "scale": bool * row * pair -> row;
val indirect = _import * : MLton.Pointer.t -> bool * row * pair -> row;
val () = say [digitsOf (parse "47"), last (scale (true, row 1, pair (3, 0))),
              last (indirect (_address "scale": MLton.Pointer.t;) (false, row 1, pair (3, 2)))]

fun count 0 = []
  | count n = row n :: count (n - 1)

val () = _export "make_row": (int -> row) -> unit; (fn n => hd (count n))
val () = _export "summarise": (row * real * pair -> pair) -> unit;
            (fn (r, x, p) => pair (last r + round x, digitsOf p))
val () = _export "flip": (tiny -> tiny) -> unit; flip

val kept = count 3
val () = say (digitsOf ((_import "call_back" reentrant: row -> pair;) (row 10)) :: map last kept)
