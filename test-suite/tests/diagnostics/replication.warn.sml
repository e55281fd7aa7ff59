(* test: flags --default-ann 'warnUnused true' *)
(* A constructor is used when its copy is. *)
structure Original = struct datatype t = Used | Matched | Idle end
datatype t = datatype Original.t
val _ = case Used of Matched => 1 | _ => 0
