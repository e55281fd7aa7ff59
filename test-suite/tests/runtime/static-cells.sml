(* test: gc-stress *)
(* Top-level cells that are static data. Their first contents lose an unused field, and so are
   newer constants than the cells. *)
datatype ty = Named of string * int | Arrow of ty ref * ty ref | Row of ty list * real

val int = ref (Named ("int", 1))
val row = ref (Row ([Named ("real", 2), Row ([], 0.0)], 1.0))
val arrow = ref (Arrow (int, row))
val all = [int, row, arrow]

fun show (Named (name, _)) = name
  | show (Arrow (from, to)) = "(" ^ show (!from) ^ " -> " ^ show (!to) ^ ")"
  | show (Row (fields, _)) = "{" ^ String.concatWith ", " (map show fields) ^ "}"

fun showAll () = print (show (Row (map ! all, 2.0)) ^ "\n")

val () = showAll ()
val () = List.nth (all, length (CommandLine.arguments ())) := Named (Int.toString (length all), 3)
val () = showAll ()
