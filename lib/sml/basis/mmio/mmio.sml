structure MMIO : MMIO =
struct
   type address = Word64.word

   exception Address

   val fromPointer = RawPointer.toWord64

   fun at (address: address, bytes) =
      if Word64.andb (address, bytes - 0w1) <> 0w0
         orelse (RawTarget.pointerBytes () = 4 andalso address > 0wxFFFFFFFF)
      then raise Address
      else RawPointer.fromWord64 address

   fun read8 address = (_prim "VolatileGet": pointer -> word8;) (at (address, 0w1))
   fun read16 address = (_prim "VolatileGet": pointer -> word16;) (at (address, 0w2))
   fun read32 address = (_prim "VolatileGet": pointer -> word32;) (at (address, 0w4))
   fun read64 address = (_prim "VolatileGet": pointer -> word64;) (at (address, 0w8))

   fun write8 (address, value) =
      (_prim "VolatileSet": pointer * word8 -> unit;) (at (address, 0w1), value)
   fun write16 (address, value) =
      (_prim "VolatileSet": pointer * word16 -> unit;) (at (address, 0w2), value)
   fun write32 (address, value) =
      (_prim "VolatileSet": pointer * word32 -> unit;) (at (address, 0w4), value)
   fun write64 (address, value) =
      (_prim "VolatileSet": pointer * word64 -> unit;) (at (address, 0w8), value)
end
