(* test: everywhere *)
(* Long divisors with short quotients, with remainders on and around each edge. *)
val divisors = [IntInf.pow (3, 2000), IntInf.pow (2, 3200) - 1, IntInf.pow (2, 3200) + 1]
val quotients: IntInf.int list = [0, 1, 9, IntInf.pow (2, 64) - 1, IntInf.pow (2, 64), IntInf.pow (7, 70)]
fun remainders b = [0, 1, IntInf.pow (2, 2500), b div 2, b - IntInf.pow (2, 2500), b - 1]

fun isRight (b, q, r) =
   let
      val a = q * b + r
      val below = if r = 0 then ~ q else ~ q - 1
   in
      a div b = q andalso ~ a div ~ b = q andalso ~ a div b = below andalso a div ~ b = below
      andalso IntInf.quot (~ a, b) = ~ q andalso IntInf.quot (a, b) = q
   end

fun each xs f = List.concat (map f xs)
val cases = each divisors (fn b => each quotients (fn q => map (fn r => (b, q, r)) (remainders b)))
val () = print (Int.toString (length (List.filter isRight cases)) ^ " of 108\n")
