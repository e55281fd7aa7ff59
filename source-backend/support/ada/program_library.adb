with Interfaces.C.Strings; use Interfaces.C, Interfaces.C.Strings;

package body Program_Library is

   function Open (With_Command_Line : Boolean) return Status is
      Count : int with Import, Convention => C, External_Name => "gnat_argc";
      Words : System.Address with Import, Convention => C, External_Name => "gnat_argv";

      function Start (Count : int; Words : System.Address) return Status
        with Import, Convention => C, External_Name => "smelt_library_open";
   begin
      return Start ((if With_Command_Line then Count else 0), Words);
   end Open;

   function Call (Run : Action; Frame : System.Address; Size : Natural) return Status is
      function Enter (Run : Action; Frame : System.Address; Bytes : size_t) return Status
        with Import, Convention => C, External_Name => "smelt_library_call";
   begin
      return Enter (Run, Frame, size_t (Size / System.Storage_Unit));
   end Call;

   function Exception_Name return String is
      function Text return chars_ptr
        with Import, Convention => C, External_Name => "smelt_library_exception";
   begin
      return Value (Text);
   end Exception_Name;

   function Message return String is
      function Text return chars_ptr
        with Import, Convention => C, External_Name => "smelt_library_message";
   begin
      return Value (Text);
   end Message;

end Program_Library;
