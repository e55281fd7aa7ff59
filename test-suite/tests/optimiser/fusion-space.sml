(* test: rt max-heap=16M *)
(* The long list is dead once it is filtered, so the levels of the recursion do not each keep one. *)
fun upto (i, n) = if i >= n then [] else i :: upto (i + 1, n)
val n = 3000 + length (CommandLine.arguments ())
val count = ref 0
fun descend 0 = ()
  | descend depth =
      let
        val long = upto (0, n)
        val () = count := !count + hd long
        fun visit x = if x = 0 then descend (depth - 1) else count := !count + 1
      in
        app visit (List.filter (fn x => x < 2) long)
      end
val () = descend n
val () = print (Int.toString (!count) ^ "\n")
