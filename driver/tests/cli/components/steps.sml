(* A generator whose thread pauses in one call and goes on in the next. *)
structure Thread = MLton.Thread

val caller : int Thread.t option ref = ref NONE
val paused : unit Thread.t option ref = ref NONE

fun yield n = Thread.switch (fn self => (paused := SOME self; Thread.prepare (valOf (!caller), n)))
fun squares n : unit = (yield (n * n); squares (n + 1))
val () = paused := SOME (Thread.new (fn () => squares 1))

fun next () = Thread.switch (fn self => (caller := SOME self; Thread.prepare (valOf (!paused), ())))
val () = _export "steps_next": (unit -> int) -> unit; next

val saved : int MLton.Cont.t option ref = ref NONE
fun save () = MLton.Cont.callcc (fn here => (saved := SOME here; 1))
val () = _export "steps_save": (unit -> int) -> unit; save
fun rewind () = MLton.Cont.throw (valOf (!saved), 2)
val () = _export "steps_rewind": (unit -> int) -> unit; rewind

fun forever n : int = if n = ~1 then 0 else forever (forever n)
val () = _export "steps_forever": (int -> int) -> unit; forever
