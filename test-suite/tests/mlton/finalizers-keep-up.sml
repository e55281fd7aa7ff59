(* test: skip bare *)
(* Finalizers run without an explicit collection, and their backlog stays small. *)
structure Finalizable = MLton.Finalizable

val finalized = ref 0
fun abandon n = Finalizable.addFinalizer (Finalizable.new n, fn _ => finalized := !finalized + 1)

(* Nothing here is promoted. *)
val scratch = ref (CharArray.array (0, #"x"))
fun wait () = if !finalized = 1 then () else (scratch := CharArray.array (5000, #"x"); wait ())
val () = (abandon 0; wait (); print (str (CharArray.sub (!scratch, 0)) ^ "\n"))

fun flood (n, backlog) =
   if n > 2000000 then backlog else (abandon n; flood (n + 1, Int.max (backlog, n - !finalized)))
val () = print (Bool.toString (flood (1, 0) < 700000) ^ "\n")
