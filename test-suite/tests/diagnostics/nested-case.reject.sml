datatype light = Red | Amber | Green
fun wait (light, seconds) =
   case light of
      Red =>
         case seconds of
            0 => "go"
          | _ => "stop"
    | Amber => "slow"
    | Green => "go"
