(* test: gc-stress; everywhere; flags --unroll-lists=always *)
(* Lists of every parity, built from either end, shared, stored and compared. *)
val one = length (CommandLine.arguments ()) + 1
fun show xs = "[" ^ String.concatWith "," (map Int.toString xs) ^ "]"
fun say parts = print (String.concatWith " " parts ^ "\n")
fun upto (i, n) = if i > n then [] else i :: upto (i + one, n)
fun down (0, acc) = acc | down (n, acc) = down (n - one, n :: acc)
fun sum [] = 0 | sum (x :: xs) = x + 2 * sum xs
fun tails [] = [[]] | tails (all as _ :: rest) = all :: tails rest
fun merge ([], ys) = ys
  | merge (xs, []) = xs
  | merge (xs as x :: xs', ys as y :: ys') =
      if x <= y then x :: merge (xs', ys) else y :: merge (xs, ys')
fun pairs (x :: y :: rest) = x * y :: pairs rest | pairs rest = rest
fun twice [] = [] | twice (x :: xs) = x :: ~x :: twice xs
fun evens [] = [] | evens (x :: xs) = x :: odds xs
and odds [] = [] | odds (_ :: xs) = evens xs

val () =
   List.app
      (fn n =>
         let
            val (front, back) = (upto (1, n), down (n, []))
         in
            say [show front, Bool.toString (front = back), show (rev back), show (front @ back),
                 show (List.filter (fn x => x mod 3 <> 0) front), Int.toString (sum back)];
            say [show (merge (front, map (fn x => 2 * x) back)), show (pairs back),
                 show (twice front), show (evens back), show (map length (tails front))]
         end)
      (upto (0, 8))

(* One tail under several heads. *)
val () =
   List.app
      (fn tail => say (map (fn x => show (x :: tail)) [10, 20] @ [show (1 :: 2 :: tail), show tail]))
      (tails (down (5, [])))

(* A stack in a ref, and lists in an array and in an exception. *)
exception Rest of int list
val stack = ref (down (7, []))
fun pop () = case !stack of x :: rest => (stack := rest; x) | [] => 0
val table = Array.tabulate (4, fn i => List.drop (upto (1, 7), i))
val () = say (List.tabulate (4, fn _ => Int.toString (pop ())) @ [show (!stack)])
val () = say (Array.foldr (fn (xs, rest) => show xs :: rest) [] table)
fun after (_, []) = () | after (k, x :: xs) = if x = k then raise Rest xs else after (k, xs)
val () = List.app (fn k => after (k, upto (1, 6)) handle Rest xs => say [show xs]) (upto (1, 6))

(* Effects come in order, and an exception abandons a list that is half built. *)
fun noisy x = (print (Int.toString x ^ " "); if x = 5 then raise Div else x)
val () = say [show (map noisy (upto (1, 4))), show (map noisy (upto (1, 9))) handle Div => "Div"]

(* Elements of several fields, some of them objects. *)
datatype chain = Stop | Halt | Link of string * chain * real
fun links (0, chain) = chain
  | links (n, chain) = links (n - one, Link (Int.toString n, chain, real n))
fun names Stop = ["stop"]
  | names Halt = ["halt"]
  | names (Link (name, rest, weight)) = name ^ Real.toString weight :: names rest
val () = List.app (fn n => say (names (links (n, if n > 3 then Stop else Halt)))) (upto (2, 7))
