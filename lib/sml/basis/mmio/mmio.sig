(* Memory-mapped I/O. Each call makes one access of that width, in the target's byte order, except
   that 64 bits take two on a 32-bit target. The compiler never drops, merges or reorders them. *)
signature MMIO =
sig
   type address = Word64.word

   (* The address is not a multiple of the width, or is too wide for the target. *)
   exception Address

   val fromPointer: pointer -> address

   val read8: address -> Word8.word
   val read16: address -> Word16.word
   val read32: address -> Word32.word
   val read64: address -> Word64.word

   val write8: address * Word8.word -> unit
   val write16: address * Word16.word -> unit
   val write32: address * Word32.word -> unit
   val write64: address * Word64.word -> unit
end
