(* test: everywhere; rt max-heap=16M *)
(* One cycle of tail calls that is too large to become one function. It carries values of every
   kind, raises, and is entered again from within, all in constant stack. *)
type state = int * Word64.word * real * Real32.real * Word8.word * string list
exception Stop of Word64.word

val table: (state -> Word64.word * real * string) array =
   Array.array (64, fn _ => raise Fail "unset")
val count = ref 0

functor Stage () =
struct
   val self = !count before count := !count + 1
   val visits = ref 0

   fun next (state as (_, w, _, _, _, _): state) =
      Array.sub (table, Word64.toInt (Word64.>> (w, 0w58))) state

   fun stage (0, w, x, y, b, names) =
          if b = 0w0 then raise Stop w else (w, x + Real32.toLarge y, hd names)
     | stage (n, w, x, y, b, names) =
          let
             val () = visits := !visits + 1
             val w = w * 0w6364136223846793005 + Word64.fromInt (self + !visits)
             val names = if n mod 1000 = 0 then [Int.toString self] else names
             val inner =
                if n mod 5000 = 0 then #1 (next (9, w, x, y, 0w0, names)) handle Stop w => w
                else 0w0
          in
             next (n - 1, w + inner, x + real self, 3.0 - y, b + b + b, names)
          end

   val () = Array.update (table, self, stage)
end

functor Four () =
struct
   structure A = Stage () structure B = Stage () structure C = Stage () structure D = Stage ()
end
functor Sixteen () =
struct
   structure A = Four () structure B = Four () structure C = Four () structure D = Four ()
end
structure A = Sixteen () structure B = Sixteen () structure C = Sixteen () structure D = Sixteen ()

val (w, x, name) = Array.sub (table, 0) (2000001, 0w1, 0.5, 1.25, 0w1, ["none"])
val () = print (Word64.toString w ^ " " ^ Real.toString x ^ " " ^ name ^ "\n")
