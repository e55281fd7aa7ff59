(* The result of `sums` is never stored, so its five fields need no object. *)
fun sums n =
   if n < 1 then (0, 0, 0, 0, read ())
   else let val (a, b, c, d, e) = sums (read ()) in (b, c, d, e, a + n) end
val () = write (#1 (sums (read ())))
