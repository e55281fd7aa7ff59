with System;

package body Program_Start is

   Count : Integer with Import, Convention => C, External_Name => "gnat_argc";
   Words : System.Address with Import, Convention => C, External_Name => "gnat_argv";

   --  The runtime's main, which the project file renames.
   procedure Start (Count : Integer; Words : System.Address)
     with Import, Convention => C, External_Name => "smelt_start";

   procedure Run is
   begin
      Start (Count, Words);
   end Run;

end Program_Start;
