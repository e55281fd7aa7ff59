(* A component whose names are not Ada's as they stand, with a thread that outlives each call. *)
exception not'
exception ++
exception Failed

fun fail 0 = raise not'
  | fail 1 = raise ++
  | fail _ = raise Failed
val () = _export "raise": (int -> unit) -> unit; fail

val () = _export "area": (unit -> int) -> unit; (fn () => 1)
val () = _export "AREA": (unit -> int) -> unit; (fn () => 2)
val () = _export "_two__words_": (bool -> bool) -> unit; not

structure Thread = MLton.Thread
val caller : int Thread.t option ref = ref NONE
val paused : unit Thread.t option ref = ref NONE

fun yield n = Thread.switch (fn self => (paused := SOME self; Thread.prepare (valOf (!caller), n)))
fun squares n : unit = (yield (n * n); squares (n + 1))
val () = paused := SOME (Thread.new (fn () => squares 1))

fun next () = Thread.switch (fn self => (caller := SOME self; Thread.prepare (valOf (!paused), ())))
val () = _export "next": (unit -> int) -> unit; next

fun forever n : int = if n = ~1 then 0 else forever (forever n)
val () = _export "forever": (int -> int) -> unit; forever
