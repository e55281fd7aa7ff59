(* The hint names the conversion for these very types. *)
val big = IntInf.pow (2, 70)
val wide = Int64.fromInt 1
val byte = Word8.fromInt 1
val count = length []

val _: string = big
val _: string = Real32.fromInt 1
val _: int = wide
val _: int = byte
val _: Word8.word = count
val _: Real32.real = count
val _: Int8.int = wide
val _: word = byte
val _: real = big
val _: WideString.string = count
