with Ada.Numerics.Long_Elementary_Functions; use Ada.Numerics.Long_Elementary_Functions;

package body Plane is

   function Rotation (Degrees : Long_Float) return Transform is
      Sine   : constant Long_Float := Sin (Degrees, Cycle => 360.0);
      Cosine : constant Long_Float := Cos (Degrees, Cycle => 360.0);
   begin
      return ((Cosine, -Sine, 0.0), (Sine, Cosine, 0.0));
   end Rotation;

   function Compose (First, Second : Transform) return Transform is
      Both : Transform;
   begin
      for Row in Both'Range (1) loop
         for Column in Both'Range (2) loop
            Both (Row, Column) :=
              Second (Row, 1) * First (1, Column) + Second (Row, 2) * First (2, Column);
         end loop;
         Both (Row, 3) := Both (Row, 3) + Second (Row, 3);
      end loop;
      return Both;
   end Compose;

end Plane;
