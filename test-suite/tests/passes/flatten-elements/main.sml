val new = _prim "ArrayNew": int -> int ref array;
val set = _prim "ArraySet": int ref array * int * int ref -> unit;
val freeze = _prim "Freeze": int ref array -> int ref vector;
val get = _prim "VectorGet": int ref vector * int -> int ref;
val counters = let val a = new (read ()) in set (a, read (), ref 0); freeze a end
val () = (get (counters, read ()) := 5; write (!(get (counters, read ()))))
