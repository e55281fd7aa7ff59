(* Stores that nothing reads go, but their checks stay, and so does what is read by any route. *)
val one = length (CommandLine.arguments ()) + 1
fun try f = print ((f () handle e => exnName e) ^ "\n")
fun filled n = Array.tabulate (n * one, fn i => real i + 0.5)
fun scale (from, to, n) =
   if n < 0 then () else (Array.update (to, n, 2.0 * Array.sub (from, n)); scale (from, to, n - 1))
val () = try (fn () => (scale (filled 4, filled 4, 3); "unread"))
val () = try (fn () => (scale (filled 4, filled 3, 3); "unread"))
fun squares n = let val a = Array.array (n, 0) in Array.modifyi (fn (i, _) => i * i * one) a; a end
val () = try (fn () => Int.toString (Array.length (squares 50000)))
val () = try (fn () =>
   let
      val (source, copy) = (Array.tabulate (5, fn i => Int64.fromInt (i * one)), Array.array (5, 9))
   in
      Array.copy {src = source, dst = copy, di = 0};
      Int64.toString (Vector.sub (Array.vector copy, 3))
   end)
fun words k = Vector.tabulate (3, fn i => Word16.fromInt (i * k))
val () = try (fn () => Bool.toString (words one = words 1) ^ Bool.toString (words one = words 2))
