(* Arrays of integers, with checked access. *)
val new = _prim "ArrayNew": int -> int array;
val length = _prim "Length": int array -> int;
val check = _prim "CheckIndex": int * int -> unit;
val get = _prim "ArrayGet": int array * int -> int;
val set = _prim "ArraySet": int array * int * int -> unit;
fun sub (a, i) = (check (i, length a); get (a, i))
fun update (a, i, x) = (check (i, length a); set (a, i, x))
