--  Calls two components, and prints what it sees.
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Text_IO; use Ada.Text_IO;
with Interfaces; use Interfaces;
with Loop_2;
with Tally; use Tally;

procedure Host is

   procedure Show (Number : Integer) is
   begin
      Put_Line (Number'Image);
   end Show;

   procedure Show (Error : Exception_Occurrence) is
   begin
      Put_Line (Exception_Name (Error) & ": " & Exception_Message (Error));
   end Show;

   function Peak_Kilobytes return Integer is
      Status : File_Type;
   begin
      Open (Status, In_File, "/proc/self/status");
      loop
         declare
            Line : constant String := Get_Line (Status);
         begin
            if Line'Length > 6 and then Line (1 .. 6) = "VmHWM:" then
               Close (Status);
               return Integer'Value (Line (8 .. Line'Last - 3));
            end if;
         end;
      end loop;
   end Peak_Kilobytes;

   --  Each round allocates over 10 KB, and raises both inside a component and out of one.
   procedure Work (Rounds : Positive) is
   begin
      for Round in 1 .. Rounds loop
         begin
            Show (Tally_Add (-Tally_Churn (Loop_2.Dive (Round))));
         exception
            when Negative => null;
         end;
      end loop;
   end Work;

   Settled : Integer;
begin
   begin
      Show (Tally_Add (1));
   exception
      when Error : Tally.Refused => Show (Error);
   end;
   Tally.Open (With_Command_Line => True);
   Loop_2.Open;
   Show (Tally_Arguments);
   Show (Tally_Add (12));
   Show (Integer (Tally_Mix (-3, 2**42, 0.5, 8.5, True)));
   begin
      Show (Tally_Share (0));
   exception
      when Error : Div => Show (Error);
   end;
   begin
      Tally_Fail;
   exception
      when Error : Fail => Show (Error);
   end;

   Show (Loop_2.AREA);
   Show (Loop_2.Area_2);
   Put_Line (Loop_2.Two_Words (False)'Image);
   for Which in 0 .. 2 loop
      begin
         Loop_2.Raise_2 (Which);
      exception
         when Error : Loop_2.Not_Prime | Loop_2.Plus_Plus | Loop_2.Failed_2 => Show (Error);
      end;
   end loop;
   for Turn in 1 .. 3 loop
      Show (Loop_2.Steps_Next);
   end loop;

   Work (3_000);
   Settled := Peak_Kilobytes;
   Work (20_000);
   Put_Line (if Peak_Kilobytes - Settled < 2_000 then "bounded" else "growing");
   declare
      task type Adder;
      task body Adder is
      begin
         for Round in 1 .. 100 loop
            Work (Tally_Add (1) mod 2 + 1);
         end loop;
      end Adder;
      Adders : array (1 .. 4) of Adder;
   begin
      null;
   end;
   begin
      Show (Loop_2.Steps_Forever (0));
   exception
      when Loop_2.Failed => Put_Line ("out of stack");
   end;
   Show (Tally_Share (4));
   Flush;
   Tally.Close;
end Host;
