(* General's exnName and exnMessage. *)
structure ExnMessage :
sig
  val exnName : exn -> string
  val exnMessage : exn -> string

  (* The message, and whether it is the standard one, which no messager gave. *)
  val describe : exn -> string * bool

  (* The latest messager is asked first. *)
  val addMessager : (exn -> string option) -> unit
end =
struct
  val exnName = _prim "ExnName" : exn -> string;

  val messagers : (exn -> string option) list ref = ref []

  fun addMessager messager = messagers := messager :: !messagers

  fun standard (Fail text) = ["Fail: ", text]
    | standard (IO.Io {name, function, cause}) =
        ["Io: ", function, " \"", name, "\" failed with ", exnMessage cause]
    | standard (SysError.SysErr (text, SOME code)) =
        ["SysErr: ", text, " [", SysError.name code, "]"]
    | standard (SysError.SysErr (text, NONE)) = ["SysErr: ", text]
    | standard other = [exnName other]

  and ask ([], exn) = (String.concat (standard exn), true)
    | ask (messager :: rest, exn) =
        case messager exn of
          SOME text => (text, false)
        | NONE => ask (rest, exn)

  and describe exn = ask (!messagers, exn)

  and exnMessage exn = #1 (describe exn)
end
