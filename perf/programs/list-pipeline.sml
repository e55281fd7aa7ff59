(* Smooths a series of readings again and again with map, filter, rev, append and foldl. *)
fun next seed = Word.andb (seed * 0w1103515245 + 0w12345, 0wx3FFFFFFF)

fun readings (0, _) = []
  | readings (count, seed) = Word.toInt (Word.>> (seed, 0w20)) :: readings (count - 1, next seed)

fun checksum (reading, sum) = Word.xorb (sum, Word.fromInt reading) + Word.>> (sum, 0w3)

(* Mirrors the readings that are not outliers onto the front of the scaled series. *)
fun round (series, offset) =
   let
      val scaled = map (fn reading => 3 * reading + offset) series
      val usual = List.filter (fn reading => reading < 3000 + offset) scaled
   in
      foldl checksum 0w0 (rev usual @ scaled)
   end

fun run (length, rounds) =
   let
      val series = readings (length, 0w42)
      fun loop (0, sum) = sum
        | loop (left, sum) = loop (left - 1, sum + round (series, left mod 100))
   in
      print (Int.toString length ^ " readings: " ^ Word.toString (loop (rounds, 0w0)) ^ "\n")
   end

val () = app run [(30, 500000), (3000, 5000), (300000, 50)]
