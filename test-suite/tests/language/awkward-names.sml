(* test: everywhere *)
(* Names and strings that are not valid as they stand in C, in Ada or in assembly. Each function
   calls itself and is called twice, so that it keeps a body and a name of its own. *)

val depth = 3 + length (CommandLine.arguments ())

datatype int' = void | NULL of int' | null of int' * int' | Null of real | ** of int' | A__b_ of int
datatype record = access | ACCESS | Access | begin' | return | goto
datatype header = tag of {length : int, items : header, header : string} | range | others

exception abort of int
exception Abort of int
exception Constraint_Error
exception !? of string

fun main 0 = void | main n = null (main (n - 1), NULL (main (n div 2)))
fun Main 0 = Null 1.5 | Main n = null ( ** (Main (n - 1)), Main (n div 2))
fun MAIN 0 = A__b_ 7 | MAIN n = null (MAIN (n - 1), MAIN (n div 2))

fun sizeof void = 1
  | sizeof (NULL x) = 2 + sizeof x
  | sizeof (null (x, y)) = sizeof x + sizeof y
  | sizeof (Null r) = round (r * 2.0)
  | sizeof ( ** x) = 4 + sizeof x
  | sizeof (A__b_ n) = n

fun f' n = if n < 2 then n else f' (n - 1) + f' (n - 2)
fun f'' n = if n < 2 then 2 else f'' (n - 1) * f'' (n - 2)
fun f_prime n = if n < 2 then 3 else f_prime (n - 1) - f_prime (n - 2)
fun <=> n = if n < 2 then 4 else <=> (n - 1) + <=> (n - 2)
fun \/?? n = if n < 2 then 5 else \/?? (n - 1) + \/?? (n - 2)
fun /* n = if n < 2 then 6 else /* (n - 1) + /* (n - 2)
fun */ n = if n < 2 then 7 else */ (n - 1) + */ (n - 2)
fun -- n = if n < 2 then 8 else -- (n - 1) + -- (n - 2)
fun smelt_hp n = if n < 2 then 9 else smelt_hp (n - 1) + smelt_hp (n - 2)
fun package n = if n < 2 then 10 else package (n - 1) + package (n - 2)

fun rotate access = ACCESS
  | rotate ACCESS = Access
  | rotate Access = begin'
  | rotate begin' = return
  | rotate return = goto
  | rotate goto = access

fun loop (x, n) = if n > 0 andalso x = access then n else loop (rotate x, n + 1)

fun declare 0 = range
  | declare 1 = others
  | declare n = tag {length = n, items = declare (n - 1), header = Int.toString n}

fun typedef (tag {length, items, header}) = length + size header + typedef items
  | typedef range = 100
  | typedef others = 200

fun static n =
   (case n of 3 => raise abort n | 4 => raise Abort n | 5 => raise Constraint_Error
            | _ => raise !? "*/")
   handle e => exnName e

fun show numbers = print (String.concatWith " " (map Int.toString numbers) ^ "\n")

fun all n =
   ( show (map sizeof [main n, Main n, MAIN n])
   ; show [f' n, f'' n, f_prime n, <=> n, \/?? n, /* n, */ n, -- n, smelt_hp n, package n]
   ; show [loop (access, n - depth), typedef (declare n)] )

val () = (all depth; all (depth + 1))
val () = List.app (fn n => print (static (depth + n) ^ "\n")) [0, 1, 2, 3]

val bytes =
   "\000\001\002\003\004\005\006\007\008\009\010\011\012\013\014\015\016\017\018\019\020\021\022\023\
   \\024\025\026\027\028\029\030\031 !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]\
   \^_`abcdefghijklmnopqrstuvwxyz{|}~\127\128\129\130\131\132\133\134\135\136\137\138\139\140\141\
   \\142\143\144\145\146\147\148\149\150\151\152\153\154\155\156\157\158\159\160\161\162\163\164\165\
   \\166\167\168\169\170\171\172\173\174\175\176\177\178\179\180\181\182\183\184\185\186\187\188\189\
   \\190\191\192\193\194\195\196\197\198\199\200\201\202\203\204\205\206\207\208\209\210\211\212\213\
   \\214\215\216\217\218\219\220\221\222\223\224\225\226\227\228\229\230\231\232\233\234\235\236\237\
   \\238\239\240\241\242\243\244\245\246\247\248\249\250\251\252\253\254\255"

val () = print (Bool.toString (bytes = CharVector.tabulate (253 + depth, chr)) ^ "\n")
val () =
   List.app (fn text => print (String.toString text ^ "\n"))
      ["??/", "???=", "*/ /* // --", "\0001\0018", "[\"03C0\"]", "%s $(x) \\", "é", "\r\n", ""]
