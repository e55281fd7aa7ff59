(* Runs in 64 KB of RAM, with its code in flash. *)
fun fibonacci (0, this, _) : IntInf.int = this
  | fibonacci (n, this, next) = fibonacci (n - 1, next, this + next)

val digits = IntInf.toString (fibonacci (10000, 0, 1))
val () = print ("Fibonacci number 10000 has " ^ Int.toString (size digits) ^ " digits\n")
val () = print ("and starts with " ^ String.substring (digits, 0, 20) ^ "\n")
