(* `count` becomes two loops, and the calls of `signed` become one. *)
fun count n = if n < 1 then 0 else count (n - 1) + 2
fun signed n = if n < 1 then 0 else if read () < 0 then n - signed (n - 1) else signed (n - 2) + 1
val () = (write (count (read ())); write (signed (read ())))
