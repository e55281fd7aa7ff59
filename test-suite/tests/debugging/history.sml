(* test: everywhere; gc-stress; skip bytecode; flags -g; status 1 *)
val zero = length (CommandLine.arguments ())

fun show title e =
  print (String.concatWith "\n  " (title ^ ": " ^ exnName e :: MLton.Exn.history e) ^ "\n")

fun fail text : int = raise Fail text
fun add n = n + valOf Int.maxInt
fun index n = Vector.sub (Vector.fromList [1, 2], n)
fun first xs : int = hd xs

val () = ignore (add (zero + 1)) handle e => show "arithmetic" e
val () = ignore (index (zero + 2)) handle e => show "bounds" e
val () = ignore (first (List.tabulate (zero, fn n => n))) handle e => show "library" e
val () = show "never raised" (Fail "new")

(* Each exception has its own history, whatever is raised afterwards. *)
fun failAlso text : int = raise Fail text
val one = (ignore (fail "1"); Div) handle e => e
val two = (ignore (failAlso "2"); Div) handle e => e
val () = (show "one" one; show "two" two)

(* A history makes no difference to a match, or to equality. *)
val () = case one of Fail text => print (text ^ "\n") | _ => print "wrong\n"
val () = print (Bool.toString (MLton.equal (one, Fail "1")) ^ "\n")

(* The history survives a handler that does not fit, and one that raises others meanwhile. *)
fun unfit () = fail "x" handle Empty => 0
fun cleanUp () = unfit () handle e => (ignore (add (zero + 1) handle Overflow => 0); raise e)
val () = ignore (cleanUp ()) handle e => show "passed on" e

fun rethrow e : int = raise e
val () = ignore (rethrow one) handle e => show "raised again" e
val _ = rethrow two
