(* A type that several structures have is shown as this file writes it, or else by its own. *)
val bytes: int = Byte.stringToBytes "a"
val buffer: int = Word8Array.array (1, 0w0)
val offset: Position.int = 3
val flag: bool = offset
