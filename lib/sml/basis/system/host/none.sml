(* What suits a program that has no operating system, and perhaps little memory. *)
structure Host =
struct
  (* The bytes that a stream reads or writes at a time. *)
  val chunkSize : Index.t = 256
end
