(* Builds and drops thousands of trees while one stays alive, and reports through the UART. *)
datatype tree = Leaf | Node of tree * int * tree

fun say words = CharVector.app Uart.put (String.concatWith " " words ^ "\n")

(* The numbers from `low` to `high`. *)
fun build (low, high) =
   if low > high then Leaf
   else
      let val middle = (low + high) div 2
      in Node (build (low, middle - 1), middle, build (middle + 1, high))
      end

fun sum Leaf = 0
  | sum (Node (left, number, right)) = sum left + number + sum right

val kept = build (1, 1000)

fun round (n, total) =
   if n > 4000 then ()
   else
      let val total = total + Int64.fromInt (sum (build (n, n + 999)))
      in
         if n mod 1000 = 0 then say [Int.toString n, "trees sum to", Int64.toString total] else ();
         round (n + 1, total)
      end

val () = round (1, 0)
val () = say ["the tree that was kept sums to", Int.toString (sum kept)]

val megabytes = MLton.GC.Statistics.bytesAllocated () div 1000000
val () = say [IntInf.toString megabytes, "MB allocated"]
