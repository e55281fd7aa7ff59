structure Hidden :> sig type t val make : int -> t val show : t -> string end =
struct
   type t = length
   val make = meters
   val show = Int.toString o count
end
