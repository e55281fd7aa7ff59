structure MLtonExn : MLTON_EXN =
struct
   open Exit

   val addExnMessager = ExnMessage.addMessager

   val historyText = _prim "ExnHistory" : exn -> string;

   fun history exn = String.tokens (fn c => c = #"\000") (historyText exn)
end
