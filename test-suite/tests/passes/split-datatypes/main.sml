(* The shapes that `first` sees never meet those that `last` sees. *)
datatype shape = Dot | Line of int * shape | Pair of shape * shape
fun first (Line (n, rest)) = (first rest; write n) | first _ = ()
fun last (Pair (left, right)) = (last left; last right; write 0) | last _ = ()
val () = (first (Line (read (), Dot)); last (if read () < 0 then Dot else Pair (Dot, Dot)))
