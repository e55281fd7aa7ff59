(* The optimiser cannot know that this is 0. *)
val zero = length (CommandLine.arguments ())

fun mix (a : word, b : word) = a * 0w16777619 + b

(* A seed for another purpose, with its bits well spread. *)
fun stir (seed : word, k : word) =
  let val w = (seed + k) * 0wx9E3779B1
      val w = Word.xorb (w, Word.>> (w, 0w15)) * 0wx85EBCA77
  in Word.xorb (w, Word.>> (w, 0w13)) end

fun below (seed : word, n : word) = Word.toIntX (Word.>> (seed, 0w8) mod n)

val noted = ref 0w0

fun note w = noted := mix (Word.xorb (!noted, Word.>> (!noted, 0w15)), w) + 0w1

fun report name = (print (name ^ " " ^ Word.toString (!noted) ^ "\n"); noted := 0w0)

fun hashString s = CharVector.foldl (fn (c, h) => mix (h, Word.fromInt (ord c))) 0w7 s

fun hashLarge w = mix (Word.fromLarge w, Word.fromLarge (LargeWord.>> (w, 0w32)))

fun hashExn e = hashString (exnName e)

(* Running costs far less than compiling, so a check runs many times, on other values in each turn.
   The ref keeps the loop from being copied for each check. *)
val turn = ref zero
val pending : (int -> word) ref = ref (fn _ => 0w0)
fun repeat (name, turns) =
  if !turn >= turns then (turn := zero; report name)
  else (note (!pending ((!turn + 1) mod 4 - 1) handle e => hashExn e);
        turn := !turn + 1;
        repeat (name, turns))
fun check (name, turns, f) = (pending := f; repeat (name, turns))

fun draw k = stir (Word.fromInt (!turn), k)

(* A depth of recursion: small, but for one turn. *)
fun depth (seed, most) = if !turn = 1 then most else below (seed, 0w35)

(* Mostly a small number; sometimes any, or one beside the point where `top` is the sign. *)
fun anyBits (top : word, seed : word) =
  let val small = Word.andb (Word.>> (seed, 0w8), 0w7)
  in case Word.andb (seed, 0w31) of
       0w0 => top - small
     | 0w1 => top + small
     | 0w2 => stir (seed, 0w1)
     | 0w3 => 0w0 - small
     | 0w4 => 0w0 - small
     | _ => small
  end

fun anyLarge seed =
  let val low = Word.toLargeX (anyBits (0wx80000000, seed))
  in case Word.andb (seed, 0wx3C0) of
       0wx40 => low + 0wx8000000000000000
     | 0wx80 => low + 0wx4000000000000000
     | 0wxC0 => low + LargeWord.<< (Word.toLarge (stir (seed, 0w2)), 0w32)
     | _ => low
  end

fun anyReal seed =
  case Word.andb (seed, 0w31) of
    0w0 => 1e30
  | 0w1 => ~0.0
  | 0w2 => 1e~30
  | _ => real (below (seed, 0w60) - 20) / 10.0

fun anyString seed =
  case below (seed, 0w5) of 0 => "" | 1 => "a" | 2 => "ab" | 3 => "s" | _ => "abcdefghij"

datatype ('a, 'b, 'c) state = First of 'a | Second of 'b | Third of 'c

fun clipString s = if size s > 40 then String.substring (s, 3, 20) else s

fun clip xs =
  let fun go (n, x :: rest) = if n = 0 then [] else x :: go (n - 1, rest) | go (_, []) = []
  in go (7, xs) end

(* Unlike `clip`, it shares the cells. *)
fun short xs = let val n = length xs in if n > 9 then List.drop (xs, n - 9) else xs end
