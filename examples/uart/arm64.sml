(* The PL011 of QEMU's `virt` board. *)
structure Uart =
struct
   val data : MMIO.address = 0wx09000000
   val flags = data + 0wx18

   fun isFull () = Word32.andb (MMIO.read32 flags, 0wx20) <> 0w0

   fun put char = (while isFull () do (); MMIO.write32 (data, Word32.fromInt (ord char)))
end
