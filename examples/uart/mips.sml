(* The 16550 of QEMU's `malta` board. *)
structure Uart =
struct
   val data : MMIO.address = 0wxB80003F8
   val status = data + 0w5

   fun isFull () = Word8.andb (MMIO.read8 status, 0wx20) = 0w0

   fun put char = (while isFull () do (); MMIO.write8 (data, Byte.charToByte char))
end
