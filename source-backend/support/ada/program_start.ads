--  The start of an executable.
package Program_Start is

   --  Hands the process over to the runtime, which runs the SML code and exits.
   procedure Run;

   --  The linker puts this in the place of the procedure by which GNAT's library takes over the
   --  signals of faults. Pragma Interrupt_State could ask for the same, but brings in tasking.
   procedure Leave_Signals is null
     with Export, Convention => C, External_Name => "__wrap___gnat_install_handler";

end Program_Start;
