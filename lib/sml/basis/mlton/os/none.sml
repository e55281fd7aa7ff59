(* MLton has no name for the lack of a system. Nothing defines this function, so the driver refuses
   a program that asks. *)
val hostOS =
   if (_import "smelt_sys_is_linux" pure : unit -> bool;) () then PlatformNames.OS.Linux
   else PlatformNames.OS.WASI
