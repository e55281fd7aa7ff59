datatype light = Red | Amber | Green
fun name Red = "red" | name Amber = "amber" | name Gren = "green"
fun orZero (SOME n) = n | orZero None = 0
fun count (_ :: xs) = 1 + count xs | count nill = 0
val safe = String.sub ("", 0) handle Subscrpit => #" "
structure Shape = struct datatype t = Dot | Line end
fun isDot (shape: Shape.t) = case shape of Dot => true
(* These are variables on purpose. *)
fun same Red = Red | same Greens = Greens
fun isRed Red = true | isRed green = false
fun ignored Red = 0 | ignored X = 1
(* The predefined constructors count too. *)
fun isOn false = 0 | isOn True = 1
(* A constructor's name with a prime or a number is meant as a variable. *)
fun differ (Red, Red) = false | differ (Red', Red2) = true
