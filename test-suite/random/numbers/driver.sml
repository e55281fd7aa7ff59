(* A case is a line with the number of a function, and a line for each operand that it reads. *)
fun chomp line = String.substring (line, 0, size line - 1)
fun text () = chomp (valOf (TextIO.inputLine TextIO.stdIn))
fun whole () = valOf (IntInf.fromString (text ()))

val functions : (unit -> string) vector = Vector.fromList [
  (* functions *)]

fun serve () =
  case TextIO.inputLine TextIO.stdIn of
    NONE => ()
  | SOME line =>
      let val function = Vector.sub (functions, valOf (Int.fromString line))
      in print ((function () handle e => "raise " ^ exnName e) ^ "\n"); serve () end

val () = serve ()
