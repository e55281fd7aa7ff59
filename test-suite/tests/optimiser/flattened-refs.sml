(* test: gc-stress; everywhere *)
(* Refs that live in their objects keep their identity, and those that are shared stay shared. *)
val one = length (CommandLine.arguments ()) + 1
fun say n = print (Int.toString n ^ "\n")

datatype tree = Leaf | Node of {key: int, hits: int ref, left: tree ref, right: tree ref}
fun leaf key = Node {key = key, hits = ref 1, left = ref Leaf, right = ref Leaf}
fun insert (Leaf, _) = ()
  | insert (Node {key, hits, left, right}, k) =
      if k = key then hits := !hits + 1
      else if k < key then case !left of Leaf => left := leaf k | t => insert (t, k)
      else case !right of Leaf => right := leaf k | t => insert (t, k)
fun weigh Leaf = 0
  | weigh (Node {key, hits, left, right}) = weigh (!left) + key * !hits + weigh (!right)
val () =
   let
      val root = leaf (50 * one)
   in
      List.app (fn i => insert (root, i * 37 mod 101)) (List.tabulate (300, fn i => i));
      say (weigh root)
   end

(* Two objects with equal contents are two refs. *)
datatype cells = Done | Cell of int ref * real ref * cells
fun make 0 = Done | make n = Cell (ref 0, ref 0.5, make (n - one))
fun same (Cell (a, _, _), Cell (b, _, _)) = a = b | same _ = false
fun bump (_, Done) = ()
  | bump (first, all as Cell (n, x, rest)) =
      (if same (first, all) then n := !n + 10 else n := !n + 1; x := !x * 2.0; bump (first, rest))
fun total Done = 0 | total (Cell (n, x, rest)) = !n + round (!x) + total rest
val () = let val cells = make 4 in bump (cells, cells); bump (Done, cells); say (total cells) end

(* One ref in many objects, and a copy of an object that shares its refs. *)
datatype shared = End | Shared of int ref * shared
fun share n =
   let val r = ref n fun loop 0 = End | loop k = Shared (r, loop (k - 1)) in loop n end
fun touch End = 0 | touch (Shared (r, rest)) = (r := !r + 1; touch rest + !r)
val () = say (touch (share (3 * one)))
datatype account = Account of {id: int, balance: int ref, limit: int ref}
fun rename (Account {balance, limit, ...}, id) = Account {id = id, balance = balance, limit = limit}
val () =
   let
      val old = List.tabulate (3, fn i => Account {id = i, balance = ref i, limit = ref 9})
      val new = map (fn account => rename (account, 7)) old
   in
      app (fn Account {id, balance, limit} => balance := !balance + id + !limit) new;
      app (fn Account {id, balance, ...} => say (id + !balance)) old
   end
