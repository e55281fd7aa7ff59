(* Types have the names that the program gives them, and only the parts that differ are shown. *)
type person = {name: string, age: int, friends: string list, height: real}
type 'a parser = string -> ('a * string) option
fun greet (p: person) = #name p
val a = greet {name = "A", age = "ten", friends = [], height = 1.0}
val b = greet {nmae = "B", age = 10, friends = [], height = 1.0}
fun c (p: person) = #heigth p
val other = {name = "C", age = 1, friends = [1], height = 1.0}
val d = greet other
fun e (p: int parser) : int = p
fun f (t: (int * string * bool list) list) : (int * string * char list) list = t
structure Table = struct type 'v table = (string * 'v) list  val empty: 'v table = [] end
val g: int = Table.empty
signature STACK = sig val top: 'element list -> 'element  val save: person * int -> person end
structure Stack: STACK = struct
   fun top [] = 0 | top (x :: _) = x
   fun save (p: person, _: string) = p
end
structure Pushed: sig val push: 'a * 'a list -> 'a list end = struct fun push x xs = x :: xs end
structure Id :> sig type t val zero: t end = struct type t = int val zero = 0 end
val h: int = Id.zero
