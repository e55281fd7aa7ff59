fun show name f = print (name ^ ": " ^ (f () handle e => "raises " ^ exnName e) ^ "\n")
val int = Int.toString
fun ints xs = String.concatWith "," (map int xs)
val bool = Bool.toString

open MLton.Process

fun status Posix.Process.W_EXITED = "success"
  | status (Posix.Process.W_EXITSTATUS code) = "status " ^ Word8.toString code
  | status (Posix.Process.W_SIGNALED signal) = "killed " ^ bool (signal = Posix.Signal.kill)
  | status (Posix.Process.W_STOPPED _) = "stopped"

fun shell (script, stdin, stdout) =
   create {path = "/bin/sh", args = ["-c", script], env = NONE,
           stdin = stdin, stdout = stdout, stderr = Param.null}
fun output child = TextIO.inputAll (Child.textIn (getStdout child)) before ignore (reap child)
fun wait pid = status (#2 (Posix.Process.waitpid (Posix.Process.W_CHILD pid, [])))

val () = show "spawn" (fn () => wait (spawn {path = "/bin/sh", args = ["sh", "-c", "exit 3"]}))
val () = show "spawnp" (fn () => wait (spawnp {file = "true", args = ["true"]}))
val () = show "spawne" (fn () =>
   wait (spawne {path = "/bin/sh", args = ["sh", "-c", "exit $N"], env = ["N=5"]}))
val () = show "missing" (fn () =>
   status (reap (create {path = "/no/such/program", args = [], env = NONE,
                         stdin = Param.self, stdout = Param.self, stderr = Param.self})))
val () = show "not runnable" (fn () =>
   let
      fun error file =
         wait (spawnp {file = file, args = [file]})
         handle OS.SysErr (_, SOME code) => OS.errorName code
   in
      String.concatWith " " (map error ["no-such-program", "./missing", "/", "/etc/passwd"])
   end)

val () = show "setenv" (fn () =>
   ( MLton.ProcEnv.setenv {name = "GREETING", value = "good day"}
   ; output (shell ("printf %s \"$GREETING\"", Param.null, Param.pipe))
   ))

val () = show "pipeline" (fn () =>
   let
      val first = shell ("tr a-z A-Z", Param.pipe, Param.pipe)
      val second = shell ("tr -d L", Param.child (getStdout first), Param.pipe)
      val input = Child.textOut (getStdin first)
   in
      TextIO.output (input, "hello");
      TextIO.closeOut input;
      output second ^ " " ^ status (reap first) ^
      ((ignore (Param.child (getStdout first)); "") handle DoublyRedirected => " once")
   end)

val () = show "forget" (fn () =>
   let val child = shell ("true", Param.null, Param.forget Param.null)
   in ignore (reap child); TextIO.inputAll (Child.textIn (Child.remember (getStdout child)))
   end)

val () = show "kill" (fn () =>
   let val child = shell ("exec sleep 20", Param.null, Param.null)
   in kill (child, Posix.Signal.kill); status (reap child)
   end)

val () = show "files" (fn () =>
   let
      val (name, out) =
         MLton.TextIO.mkstemps {prefix = MLton.TextIO.tempPrefix "smelt", suffix = ".txt"}
      val () = (TextIO.output (out, "from the parent"); TextIO.closeOut out)
      val copied = output (shell ("cat", Param.file name, Param.pipe))
      val _ = reap (shell ("printf ', from the child, longer'", Param.null, Param.file name))
      val fd = Posix.FileSys.openf (name, Posix.FileSys.O_RDONLY, Posix.FileSys.O.flags [])
      val stream = MLton.TextIO.newIn (fd, name)
   in
      OS.FileSys.remove name;
      bool (String.isSuffix ".txt" name andalso MLton.TextIO.inFd stream = fd) ^ " " ^
      copied ^ TextIO.inputAll stream
   end)

val () = show "rlimit" (fn () =>
   let
      open MLton.Rlimit
      val {hard, ...} = get numFiles
   in
      set (numFiles, {hard = hard, soft = RLim.castFromSysWord 0w40});
      SysWord.fmt StringCvt.DEC (RLim.castToSysWord (#soft (get numFiles))) ^ " " ^
      output (shell ("printf %s $(ulimit -n)", Param.null, Param.pipe))
   end)

val () = show "rusage" (fn () =>
   let
      fun total {utime, stime} = Time.+ (utime, stime)
      val {children, gc, self} = MLton.Rusage.rusage ()
   in
      bool (Time.> (total children, Time.zeroTime)) ^ bool (Time.<= (total gc, total self))
   end)
