with Interfaces; use Interfaces;

package Shapes is
   type Vec is record
      X, Y : Long_Float;
   end record;
   type Colour is record
      R, G, B : Unsigned_8;
   end record;
   type Triple is array (Integer range 0 .. 2) of Integer;
   type Block is array (Integer range 0 .. 63) of Integer;
end Shapes;
