(* test: skip bare *)
fun show name f = print (name ^ ": " ^ (f () handle e => "raises " ^ exnName e) ^ "\n")
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
fun option f x = case x of NONE => "NONE" | SOME x => "SOME " ^ f x
fun order r = case r of LESS => "LESS" | EQUAL => "EQUAL" | GREATER => "GREATER"

val large = LargeInt.toString
val ns = Time.fromNanoseconds
val exact = large o Time.toNanoseconds

val () =
   app (fn n => show ("units " ^ large n) (fn () =>
           list (fn f =>
              large (f (ns n))) [Time.toSeconds, Time.toMilliseconds, Time.toMicroseconds]))
      [2010000999, ~2010000999, 1000000000000000000000]
val () = show "from" (fn () =>
   list exact [Time.fromSeconds ~2, Time.fromMilliseconds 3, Time.fromMicroseconds 4,
   Time.zeroTime])
val () =
   app (fn r => show "fromReal" (fn () => exact (Time.fromReal r)))
      [1.8, ~0.000000001, 0.3, 1E10, Real.posInf, 0.0 / 0.0]
val () = show "toReal" (fn () => Real.toString (Time.toReal (ns ~2500000000)))
val () = show "arithmetic" (fn () => list exact [Time.+ (ns 1, ns 2), Time.- (ns 1, ns 2)])
val () = show "compare" (fn () =>
   list (fn t => order (Time.compare (t, ns 0))
                 ^ list (fn f => Bool.toString (f (t, ns 0))) [Time.<, Time.<=, Time.>, Time.>=])
      [ns ~1, ns 0, ns 1])
val () =
   app (fn n => show ("fmt " ^ large n) (fn () =>
      list (fn d => Time.fmt d (ns n)) [0, 1, 3, 9, 11]))
      [0, 1800000000, 500000000, 1500000000, 999999999, ~1250000000, ~1]
val () = show "fmt ~1" (fn () => Time.fmt ~1 Time.zeroTime)
val () =
   app (fn s => show ("scan " ^ s) (fn () =>
           option (fn (t, rest) => exact t ^ "|" ^ Substring.string rest)
              (Time.scan Substring.getc (Substring.full s))))
      ["", ".", "+", "1", " +1.5x", "-.25", "~3", "1.x", "1e3", "0.0000000019", "- 1",
       "123456789012345678901234567890"]

val () = show "now" (fn () => Bool.toString (Time.> (Time.now (), Time.fromSeconds 1500000000)))
val () = show "timers advance" (fn () =>
   let
      val (cpu, wall) = (Timer.startCPUTimer (), Timer.startRealTimer ())
      fun total {usr, sys} = Time.+ (usr, sys)
      val least = Time.fromMilliseconds 10
      val () = while Time.< (total (Timer.checkCPUTimer cpu), least) do ()
      val {gc, nongc} = Timer.checkCPUTimes cpu
      val (used, waited) = (Time.+ (total gc, total nongc), Timer.checkRealTimer wall)
   in
      list (Bool.toString o Time.>=)
         [(used, least), (waited, Time.fromMilliseconds 5),
          (total (Timer.checkCPUTimer (Timer.totalCPUTimer ())), used),
          (Timer.checkRealTimer (Timer.totalRealTimer ()), waited),
          (Timer.checkGCTime cpu, #usr gc)]
   end)
