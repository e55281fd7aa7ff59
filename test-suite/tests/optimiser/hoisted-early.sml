(* A loop first runs before the declaration of an array that a closure, inlined into it, reads. *)
val hook : (int -> int) option ref = ref NONE
fun total n =
  let
    fun loop (i, sum) =
      if i < n then case !hook of NONE => ~1 | SOME f => loop (i + 1, sum + f i) else sum
  in
    loop (0, 0)
  end
fun show 0 = ()
  | show n = (print (Int.toString (total n) ^ "\n"); show (n - 1))
val () = show 3
val table = Array.tabulate (3 + length (CommandLine.arguments ()), fn i => i * i)
val () = hook := SOME (fn i => Array.sub (table, i))
val () = show 3
