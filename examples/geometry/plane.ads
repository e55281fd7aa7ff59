--  Points and affine transforms of the plane: the Ada code that the component builds on.
package Plane is

   type Point is record
      X, Y : Long_Float;
   end record;

   --  The first two rows of a 3 by 3 matrix whose last is 0 0 1.
   type Transform is array (1 .. 2, 1 .. 3) of Long_Float;

   --  Counterclockwise, about the origin.
   function Rotation (Degrees : Long_Float) return Transform;

   --  The transform that applies First and then Second.
   function Compose (First, Second : Transform) return Transform;

end Plane;
