structure Id :> sig type t val zero: t end = struct type t = int val zero = 0 end
val one = Id.zero + 1
