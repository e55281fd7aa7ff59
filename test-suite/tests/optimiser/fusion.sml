(* Pipelines give the results, effects and exceptions that their stages give one after another. *)
val one = length (CommandLine.arguments ()) + 1
fun try f = print ((Int.toString (f ()) handle e => exnName e) ^ "\n")
fun noisy tag x = (print (tag ^ Int.toString x ^ " "); x)
fun numbers n = List.tabulate (n * one, fn i => i)
val big = valOf Int.maxInt - one
val table = Vector.fromList [5, 6, 7]
fun nonNegative x = if x < 0 then raise Domain else x

val () = try (fn () => foldl op+ 0 (List.filter (fn x => x > 6) (map (fn x => x * x) (numbers 9))))
val () = try (fn () => hd (rev (List.mapPartial (Option.filter (fn x => x < 4)) (numbers 9))))
val () = try (fn () => foldl (fn (x, n) => noisy "b" x + n) 0 (map (noisy "a") (numbers 3)))
val () = try (fn () => length (map (noisy "c") (map (noisy "d") (numbers 2))))

(* The first stage fails on a later element than the second would. *)
val () = try (fn () =>
   length (map (fn x => Vector.sub (table, x)) (map (fn x => x + big) (numbers 4))))
val () = try (fn () =>
   foldl op+ big (map (fn x => Vector.sub (table, x)) (numbers 4)))
val () = try (fn () => foldl (fn (x, n) => noisy "e" n) 0 (map (fn x => x + big) (numbers 4)))
val () = try (fn () =>
   foldl (fn (x, n) => nonNegative (x - big - 1)) 0 (map (fn x => x + big) (numbers 4)))

(* A consumer that stops early does not excuse the producer from the rest. *)
val () = try (fn () => if List.exists (fn x => x > 0) (map (fn x => x + big) (numbers 4)) then 1 else 0)
val () = try (fn () => if List.exists (fn x => x > 0) (map (noisy "f") (numbers 4)) then 1 else 0)
val () = try (fn () => valOf (List.find (fn x => x > 2) (List.filter (fn x => x <> 3) (numbers 9))))

(* The producer reads what the consumer writes. *)
val cell = ref one
val () = try (fn () => (app (fn x => cell := !cell + x) (map (fn _ => !cell) (numbers 4)); !cell))

(* Consumers that walk their list twice, or catch what their own recursion raises. *)
fun both [] = 1 | both (x :: xs) = both xs + x * both xs
fun guarded [] = 0 | guarded (x :: xs) = (x div 2 + guarded xs) handle Overflow => 7
val () = try (fn () => both (map (noisy "g") (numbers 3)))
val () = try (fn () => guarded (map (fn x => x + big) (numbers 4)))
