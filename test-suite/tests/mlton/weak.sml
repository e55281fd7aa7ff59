(* test: gc-stress *)
fun show name f = print (name ^ ": " ^ (f () handle e => "raises " ^ exnName e) ^ "\n")
val int = Int.toString
fun ints xs = String.concatWith "," (map int xs)
val bool = Bool.toString

structure Weak = MLton.Weak
structure Finalizable = MLton.Finalizable
val collect = MLton.GC.collect

val cells = Array.tabulate (4, ref)
val weaks = List.tabulate (4, fn i => Weak.new (Array.sub (cells, i)))
fun survivors () = ints (map ! (List.mapPartial Weak.get weaks))
fun drop i = Array.update (cells, i, ref ~1)

val () = show "all" (fn () => (collect (); survivors ()))
val () = show "dropped" (fn () => (drop 1; drop 3; collect (); survivors ()))
val () = show "same object" (fn () =>
   ( valOf (Weak.get (hd weaks)) := 9
   ; MLton.GC.pack ()
   ; ints (Array.foldr (fn (cell, values) => !cell :: values) [] cells)
   ))
val () = show "not in the heap" (fn () => bool (isSome (Weak.get (Weak.new 3))))

fun noisy name =
   let val container = Finalizable.new name
   in Finalizable.addFinalizer (container, fn name => print ("finalized " ^ name ^ "\n")); container
   end

val held = Array.tabulate (3, fn i => SOME (noisy (int i)))
fun get i = valOf (Array.sub (held, i))
fun release i = (Array.update (held, i, NONE); collect (); collect (); collect ())

val () = Finalizable.withValue (get 0, fn name => (release 0; show "value" (fn () => name)))
val () = show "after use" (fn () => (collect (); "collected"))
val () = Finalizable.finalizeBefore (get 2, get 1)
val () = show "waits for another" (fn () => (release 1; "released"))
val () = show "in order" (fn () => (release 2; "released"))
val () = show "atomic" (fn () =>
   (MLton.Thread.atomically (fn () => (ignore (noisy "late"); collect (); print "inside\n"));
    collect (); "left"))
val () = show "two finalizers" (fn () =>
   (Finalizable.addFinalizer (noisy "first", fn _ => print "second\n"); collect (); "collected"))
val () = (ignore (noisy "at exit"); OS.Process.exit OS.Process.success)
