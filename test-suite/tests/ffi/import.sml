(* test: everywhere; flags --default-ann 'allowFFI true'; gc-stress; skip bare *)
(* Every type that can cross into C and back, directly and through a function pointer. *)
fun say (name, text) = print (name ^ " " ^ text ^ "\n")
val real = Real.fmt (StringCvt.FIX (SOME 2))

val () = say ("int8", Int8.toString ((_import "halve8": Int8.int -> Int8.int;) ~128))
val () = say ("int16", Int16.toString ((_import "halve16": Int16.int -> Int16.int;) ~32768))
val () = say ("int32", Int.toString ((_import "halve32" pure: int -> int;) ~2147483648))
val halve64 = _import "halve64" cdecl impure public: Int64.int -> Int64.int;
val () = say ("int64", Int64.toString (halve64 ~9223372036854775808))
val () = say ("word8", Word8.toString ((_import "flip8": Word8.word -> Word8.word;) 0wx0F))
val () = say ("word16", Word16.toString ((_import "flip16": Word16.word -> Word16.word;) 0wxF))
val () = say ("word32", Word.toString ((_import "flip32": word -> word;) 0wxF))
val () = say ("word64", Word64.toString ((_import "flip64": Word64.word -> Word64.word;) 0wxF))
val () = say ("char", Char.toString ((_import "flip8": char -> char;) #"\015"))
val third32 = _import "third32": Real32.real -> Real32.real;
val () = say ("real32", real (Real32.toLarge (third32 7.5)))
val () = say ("libm", real ((_import "hypot" pure external: real * real -> real;) (3.0, 4.0)))
val differ = _import "differ": bool * bool -> bool;
val () = say ("bool", Bool.toString (differ (true, false) andalso not (differ (true, true))))

(* Narrow values must arrive extended, whatever the arithmetic left in the register. *)
val widen = _import "widen": Int8.int * Word8.word -> int;
val hidden = length (CommandLine.arguments ())
val () = say ("extend", Int.toString (widen (Int8.fromInt hidden - 3, Word8.fromInt hidden - 0w1)))

val many = _import "many": int * real * Int8.int * real * Int64.int * Real32.real * word * real
                           * int * real * int * real * Int16.int * real * int * real * real -> real;
val () = say ("stack", real (many (1, 2.0, 3, 4.0, 5, 6.0, 0w7, 8.0, 9, 10.0, 11, 12.0, ~13, 14.0,
                                   15, 16.0, 17.0)))

val bump = _import "bump": unit -> unit;
val bumps = _import "bumps": unit -> int;
val () = (bump (); bump (); ignore (bumps ()); bump ())
val () = say ("effects", Int.toString (bumps ()))

val squares = Array.array (5, 0)
val () = (_import "squares": int array * int -> unit;) (squares, 5)
val () = say ("array", Array.foldl (fn (x, text) => text ^ Int.toString x ^ ";") "" squares)
val sum = _import "sum": real vector * int -> real;
val () = say ("vector", real (sum (Vector.tabulate (4, fn i => Real.fromInt i + 0.5), 4)))
val () = say ("string", Int.toString ((_import "atoi": string -> int;) ("12" ^ "34\000")))
val (quotient, remainder) = (ref 0, ref 0)
val () = (_import "divide": int * int * int ref * int ref -> unit;) (17, 5, quotient, remainder)
val () = say ("ref", Int.toString (!quotient) ^ " " ^ Int.toString (!remainder))

val greeting = (_import "greeting": unit -> MLton.Pointer.t;) ()
fun letter i = Byte.byteToChar (MLton.Pointer.getWord8 (greeting, i))
val () = say ("pointer", CharVector.tabulate (5, letter))

val apply = _import * : MLton.Pointer.t -> int -> int;
val functions = [_address "halve32": MLton.Pointer.t;, _address "negate": MLton.Pointer.t;]
val () = app (fn f => say ("indirect", Int.toString (apply f ~10))) functions
