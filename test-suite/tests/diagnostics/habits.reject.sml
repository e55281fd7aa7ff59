(* The syntax of other languages. *)
val a = if true then print "a"
val b = fn x -> x
fun c x => x
val d = 'd'
fun e x = let y = x in y end
val f = [1; 2]
val g = {field: 1}
val type = 3
val h = fun x => x
signature S = sig fun f: int -> int end
val i = “quoted”
val j = .5
val k = if true then print "a"; print "b" else ()
val l = [1, 2,]
val m = if true and false then 1 else 2
fun n x = x > 0 and x < 10
val fine = ()
