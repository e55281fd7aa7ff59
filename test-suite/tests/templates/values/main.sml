(* Values of templates' types in every kind of container. *)
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
datatype 'a choice = Nothing | One of 'a | Named of string * 'a | Two of 'a * 'a

(* `measure (make n)` is `n`, for `n` from 0 to 200. *)
functor Test (type t val name : string val make : int -> t val measure : t -> int) =
struct
   exception Carry of string * t

   fun sum items = foldl (fn (item, total) => total + measure item) 0 items
   fun insert (Leaf, x) = Node (Leaf, x, Leaf)
     | insert (Node (l, y, r), x) =
          if measure x < measure y then Node (insert (l, x), y, r) else Node (l, y, insert (r, x))
   fun flatten Leaf = []
     | flatten (Node (l, x, r)) = flatten l @ x :: flatten r
   fun weigh Nothing = 0
     | weigh (One x) = measure x
     | weigh (Named (s, x)) = size s + measure x
     | weigh (Two (x, y)) = measure x * measure y
   fun even (0, x, _) = x
     | even (n, x, y) = odd (n - 1, y, x)
   and odd (0, _, y) = y
     | odd (n, x, y) = even (n - 1, x, y)

   val items = List.tabulate (20, make)
   val array = Array.tabulate (10, make)
   val () = Array.copy {src = Array.array (2, make 100), dst = array, di = 3}
   val () = Array.modify (fn x => make (measure x + 1)) array
   val pairs = Vector.tabulate (4, fn n => (Int.toString (10 * n), make n))
   val cells = List.tabulate (3, fn n => {cell = ref (make n), a = make 1, b = make 2, c = make 3})
   val () = app (fn {cell, c, ...} => cell := make (measure (!cell) + measure c)) cells
   val closures = map (fn x => fn n => n + measure x) items @ [fn n => 2 * n]
   val tree = foldl (fn (n, t) => insert (t, make (n * 7 mod 10))) Leaf [0, 1, 2, 3, 4]

   val results =
      [sum items,
       Array.foldl (fn (x, total) => total + measure x) 0 array,
       Vector.foldl (fn ((s, x), total) => total + size s + measure x) 0 pairs,
       foldl (fn ({cell, a, b, c}, total) => total + sum [!cell, a, b, c]) 0 cells,
       foldl (fn (f, n) => f n) 0 closures,
       foldl (fn (x, n) => 10 * n + measure x) 0 (flatten tree),
       foldl op+ 0 (map weigh [Nothing, One (make 5), Named ("ab", make 6), Two (make 7, make 8)]),
       measure (valOf (List.find (fn x => measure x > 12) items)),
       (app (fn x => if measure x = 9 then raise Carry ("abc", x) else ()) items; 0)
       handle Carry (s, x) => size s + measure x,
       measure (even (length items + 2, make 1, make 2))]

   val () = print (String.concatWith " " (name :: map Int.toString results) ^ "\n")
end

infix 6 ++
fun digit n = Word8.fromInt (n mod 10)

structure A = Test (type t = byte val name = "byte"
                    val make = byte o Word8.fromInt val measure = Word8.toInt o unbyte)
structure B = Test (type t = colour val name = "colour" val measure = digitsOf
                    fun make n = colour (digit (n div 100), digit (n div 10), digit n))
structure C = Test (type t = triple val name = "triple" val make = triple
                    fun measure t = third t - 2)
structure D = Test (type t = vec val name = "vec"
                    fun make n = origin ++ vec (real n, 0.5) ++ vec (0.5, real n)
                    fun measure v = round ((xOf v + yOf v - 1.0) / 2.0))
structure E = Test (type t = roomy val name = "roomy" val make = roomy val measure = unroomy)
structure F = Test (type t = block val name = "block" val make = block
                    fun measure b = (total b - 2016) div 64)
