(* test: args one "two words" ""; skip bare *)
fun echo () =
  case TextIO.inputLine TextIO.stdIn of
    SOME line => (TextIO.output (TextIO.stdOut, "> " ^ line); echo ())
  | NONE => ()

val () = print (String.concatWith "|" (CommandLine.arguments ()) ^ "\n")
val () = echo ()
val () = TextIO.output (TextIO.stdErr, "error\n")
val () = TextIO.output (TextIO.stdOut, "flushed at the end\n")
