(* test: gc-stress; flags --unroll-lists=always *)
(* A continuation captured while a list is being built sees the list as it was, each time. *)
structure Cont = MLton.Cont
fun show xs = String.concatWith "," (map Int.toString xs)
fun test (build, at) =
   let
      val (saved, results) = (ref NONE, ref [])
      fun visit x = if x = at then Cont.callcc (fn k => (saved := SOME k; x)) else x
      val result = build visit (List.tabulate (8, fn i => i + 1))
   in
      results := result :: !results;
      if length (!results) < 3 then Cont.throw (valOf (!saved), 100 * length (!results))
      else print (String.concatWith " " (map show (!results)) ^ "\n")
   end
fun backwards visit xs = foldl (fn (x, acc) => visit x :: acc) [] xs
val () = List.app (fn at => (test (map, at); test (backwards, at))) [3, 4, 5]
