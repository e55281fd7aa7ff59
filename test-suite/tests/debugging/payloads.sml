(* test: everywhere; skip bytecode debug; status 1 *)
(* A report ends by running the atExit actions, so each of those can make the next. *)
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

structure Key :> sig type t val make : int -> t end = struct type t = int fun make n = n end
functor Wrap (type t) = struct exception Wrapped of t end
structure W = Wrap (type t = word * char)

exception Integers of int * Int8.int * Int7.int * Int64.int * IntInf.int * IntInf.int
exception Words of word * Word8.word * Word64.word
exception Reals of real * Real32.real * real * real
exception Text of string * char * WideString.string
exception Record of {line: int, words: string list, none: unit, one: {1: bool}}
exception Nested of int option option * int option ref * int vector * exn
exception Tree of int tree
exception Hidden of (int -> int) * int array * Key.t
exception Long of int list * order list
exception Told of int
exception Plain

fun generic (x : 'a) = let exception Local of 'a * int in Local (x, 1) end
fun spine 0 = Leaf
  | spine n = Node (spine (n - 1), n, Leaf)

val () = MLton.Exn.addExnMessager (fn Told 1 => SOME "told" | _ => NONE)

val exceptions =
  [ Integers (~3, ~128, ~64, valOf Int64.minInt, ~7, ~ (IntInf.pow (10, 30)))
  , Words (0wxBEEF, 0w255, 0wxFFFFFFFFFFFFFFFF)
  , Reals (~1.5E~20, 0.25, ~2.0, Real.posInf)
  , Text ("a\"b\\\n\001\200", #"\t", "\u20AC")
  , Record {line = 3, words = ["a", "b"], none = (), one = {1 = true}}
  , Nested (SOME (SOME ~1), ref (SOME 2), Vector.fromList [1, 2], Fail "x")
  , Tree (spine 9)
  , Hidden (fn x => x, Array.array (1, 0), Key.make 9)
  , Long (List.tabulate (30, fn n => n), [])
  , W.Wrapped (0w1, #"c")
  , generic "x"
  , Told 1
  , Told 2
  , Fail "message"
  ]

val () = app (fn e => OS.Process.atExit (fn () => MLton.Exn.topLevelHandler e)) (rev exceptions)
val () = raise Plain
