(* Touches each kind of value and of control, where word size or byte order could show.
   format-1.code was compiled from this. It must keep running, so never make it again. *)
fun say words = print (String.concatWith " " words ^ "\n")
val none = length (CommandLine.arguments ())

datatype tree = Leaf | One of int | Node of tree * string * tree
fun build 0 = One none | build n = Node (build (n - 1), Int.toString n, Leaf)
fun show Leaf = "." | show (One n) = Int.toString n | show (Node (l, s, r)) = show l ^ s ^ show r
val () = say [show (build 3), Bool.toString (build 2 = build 2), Bool.toString (build 2 = build 3)]

val () = say [Int.toString (2147483646 + none + 1), Int.toString (2147483647 + 1 + none)
                                                    handle Overflow => "Overflow"]
val () = say [Int8.toString (Int8.fromInt (none - 128) div 3), Word16.toString (0w0 - 0w1)]
val () = say [Word64.toString (0wx8000000000000001 * Word64.fromInt (3 + none)),
              Int64.toString (Int64.fromInt (none - 3) * 3000000000000000000)]
val () = say [IntInf.toString (IntInf.pow (2, 100 + none) + 4000000000),
              IntInf.toString (~123456789012345678901234567890 div IntInf.fromInt (10 + none))]
val () = say [Real.toString (1.5e300 / real (2 + none)),
              Real.toString (Math.sqrt (real none + 2.25)),
              Real32.toString (Real32.fromInt (none + 1) / 8.0)]

val bytes = Word8Vector.tabulate (4, fn i => Word8.fromInt (i + 1))
val () = say (map (fn sub => LargeWord.toString (sub (bytes, 0)))
                  [PackWord32Big.subVec, PackWord32Little.subVec])
val () = say [Int.toString (WideChar.ord (WideString.sub ("a\u20ACb", 1 + none)))]

fun pair x = Array.fromList [x, x]
val () = say [Real.toString (Array.sub (pair 0.5, 1)), Array.sub (pair "text", 1),
              str (Array.sub (pair #"c", 2 + none)) handle Subscript => "Subscript"]

fun depth 0 = 0 | depth n = 1 + depth (n - 1)
fun even 0 = true | even n = odd (n - 1) and odd 0 = false | odd n = even (n - 1)
val () = say [Int.toString (depth 200000), Bool.toString (even 1000001),
              Int.toString (foldl op + 0 (List.tabulate (300000, fn i => i mod 7)))]

fun fresh () = let exception E in (E, fn E => "mine" | _ => "other") end
val ((first, whose), (second, _)) = (fresh (), fresh ())
val () = say [whose first, whose second, exnName first]

val (saved, turns) = (ref NONE, ref 0)
val turn = MLton.Cont.callcc (fn k => (saved := SOME k; 0))
val () = turns := !turns + 1
val () = if turn < 2 then MLton.Cont.throw (valOf (!saved), turn + 1) else ()
val () = say [Int.toString turn, Int.toString (!turns)]
