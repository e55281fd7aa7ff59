--  The ways into a component. The runtime's library.h explains them.
with System;

package Program_Library is

   type Status is (Done, Raised, Refused, Failed) with Convention => C;

   --  With the process's command line, or else with none.
   function Open (With_Command_Line : Boolean) return Status;

   function Close return Status
     with Import, Convention => C, External_Name => "smelt_library_close";

   type Action is access procedure (Frame : System.Address) with Convention => C;

   --  Runs the action on the runtime's stack. The frame, of so many bits, is copied there and back.
   function Call (Run : Action; Frame : System.Address; Size : Natural) return Status;

   --  Of this task's latest call.
   function Exception_Name return String;
   function Message return String;

end Program_Library;
