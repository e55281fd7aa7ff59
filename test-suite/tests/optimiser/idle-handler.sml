(* test: flags --unroll-lists=always; timeout 10 *)
(* Unrolling copies a loop for each parity of its list. One copy is then entered both by a later
   block and by the handler of a call that cannot raise. *)
val zero = length (CommandLine.arguments ())
fun fib (n : word) : word = if n < 0w2 then n else fib (n - 0w1) + fib (n - 0w2)
fun halve (w : word) = if w > 0w2 then halve (w div 0w2) else w
fun build (n, list) =
  if n = zero then list
  else build (n - 1, (halve (fib (Word.fromInt n)) handle _ => 0w7) :: list)
val () = app (fn w => print (Word.toString w ^ "\n")) (build (8, []))
