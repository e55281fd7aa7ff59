(* test: status 1; skip debug *)
fun show e = TextIO.output (TextIO.stdOut, exnName e ^ " / " ^ exnMessage e ^ "\n")

exception Own of int
exception Alias = Own

val () = app show [Alias 1, Div, Fail "why", OS.SysErr ("custom", NONE)]
val () = ignore (TextIO.openIn "missing") handle e => show e
val () = OS.Process.atExit (fn () => TextIO.output (TextIO.stdOut, "at exit\n"))
val () = raise Fail "x"
