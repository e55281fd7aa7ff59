(* What suits a program that runs under Linux. *)
structure Host =
struct
  (* The bytes that a stream reads or writes at a time. *)
  val chunkSize : Index.t = 16384
end
