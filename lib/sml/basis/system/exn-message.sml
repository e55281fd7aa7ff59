(* General's exnName and exnMessage. *)
structure ExnMessage :
sig
  val exnName : exn -> string
  val exnMessage : exn -> string

  (* The two halves of exnMessage: what a messager says, and what is said if none does. *)
  val custom : exn -> string option
  val standard : exn -> string

  (* The latest messager is asked first. *)
  val addMessager : (exn -> string option) -> unit
end =
struct
  val exnName = _prim "ExnName" : exn -> string;

  val messagers : (exn -> string option) list ref = ref []

  fun addMessager messager = messagers := messager :: !messagers

  fun ask ([], _) = NONE
    | ask (messager :: rest, exn) =
        case messager exn of
          NONE => ask (rest, exn)
        | text => text

  fun custom exn = ask (!messagers, exn)

  fun parts (Fail text) = ["Fail: ", text]
    | parts (IO.Io {name, function, cause}) =
        ["Io: ", function, " \"", name, "\" failed with ", exnMessage cause]
    | parts (SysError.SysErr (text, SOME code)) =
        ["SysErr: ", text, " [", SysError.name code, "]"]
    | parts (SysError.SysErr (text, NONE)) = ["SysErr: ", text]
    | parts other = [exnName other]

  and standard exn = String.concat (parts exn)

  and exnMessage exn =
    case custom exn of
      SOME text => text
    | NONE => standard exn
end
