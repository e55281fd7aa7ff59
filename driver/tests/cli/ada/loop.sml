(* Names that are not Ada's as they stand, and an exception that goes a long way. *)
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

(* More than 16 functions lie between the raise and the handler, so it is Ada's own exception. *)
exception Bottom of int list
signature LEVEL = sig val descend : int -> int end
functor One (Below : LEVEL) =
struct
   fun descend n = if n < 0 then descend (n + 1) * descend (n + 2) else Below.descend n + 1
end
functor Three (Below : LEVEL) = One (One (One (Below)))
functor Nine (Below : LEVEL) = Three (Three (Three (Below)))
structure Top = Nine (Nine (fun descend n = if n > 0 then raise Bottom [n, n] else 0))
fun dive n = Top.descend n handle Bottom both => length both
val () = _export "dive": (int -> int) -> unit; dive
