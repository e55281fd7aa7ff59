--  Calls the component, which is the package Geometry.
with Ada.Long_Float_Text_IO;
with Ada.Text_IO; use Ada.Text_IO;
with Geometry; use Geometry;
with Plane;

procedure Driver is

   procedure Put (Number : Long_Float) is
   begin
      Ada.Long_Float_Text_IO.Put (Number, Fore => 1, Aft => 2, Exp => 0);
   end Put;

   procedure Show (Label : String; P : Plane.Point) is
   begin
      Put (Label & " (");
      Put (P.X);
      Put (", ");
      Put (P.Y);
      Put_Line (")");
   end Show;

   procedure Describe is
      Area : constant Long_Float := Figure_Area;
   begin
      Show ("centre", Figure_Centre);
      for N in 0 .. Figure_Corners - 1 loop
         Show ("corner", Figure_Corner (N));
      end loop;
      Put ("area ");
      Put (Area);
      New_Line;
   end Describe;

   Points : constant array (1 .. 6) of Plane.Point :=
     ((1.0, 1.0), (5.0, 1.0), (3.0, 2.0), (5.0, 4.0), (1.0, 4.0), (3.0, 3.0));
begin
   Geometry.Open;
   begin
      Describe;
   exception
      when TooFewPoints => Put_Line ("raised TooFewPoints");
   end;

   for P of Points loop
      Figure_Add (P);
   end loop;
   Describe;
   Figure_Move (Figure_About (Figure_Centre, 30.0, 2.0));
   Describe;
   Geometry.Close;
end Driver;
