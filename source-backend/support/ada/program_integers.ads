--  SML's operations on integers, words and characters of one width. Values are held unsigned.
with Interfaces; use Interfaces;

generic
   type Bits is mod <>;
   type Signed is range <>;
   with function Shift_Left (X : Bits; Amount : Natural) return Bits is <>;
   with function Shift_Right (X : Bits; Amount : Natural) return Bits is <>;
   with function Shift_Right_Arithmetic (X : Bits; Amount : Natural) return Bits is <>;
package Program_Integers with Pure is
   pragma Suppress (All_Checks);

   function To_Signed (X : Bits) return Signed with Inline_Always;
   function From_Signed (X : Signed) return Bits with Inline_Always;

   --  With its sign.
   function Extend (X : Bits) return Unsigned_64 with Inline_Always;

   --  X, in a form that Ada's rules for static expressions do not apply to.
   function Dynamic (X : Bits) return Bits is (X) with Inline_Always;

   function Less_Signed (X, Y : Bits) return Boolean with Inline_Always;
   function Quot_Signed (X, Y : Bits) return Bits with Inline_Always;
   function Rem_Signed (X, Y : Bits) return Bits with Inline_Always;

   --  The result is known to fit.
   function Add_Checked (X, Y : Bits) return Bits with Inline_Always;
   function Sub_Checked (X, Y : Bits) return Bits with Inline_Always;
   function Mul_Checked (X, Y : Bits) return Bits with Inline_Always;

   function Add_Overflows (X, Y : Bits) return Boolean with Inline_Always;
   function Sub_Overflows (X, Y : Bits) return Boolean with Inline_Always;
   function Mul_Overflows (X, Y : Bits) return Boolean with Inline_Always;

   function Shift_Left (X : Bits; Amount : Unsigned_32) return Bits with Inline_Always;
   function Shift_Right_Signed (X : Bits; Amount : Unsigned_32) return Bits with Inline_Always;
   function Shift_Right_Unsigned (X : Bits; Amount : Unsigned_32) return Bits with Inline_Always;

   function Byte_Swap (X : Bits) return Bits with Inline_Always;
   function Leading_Zeros (X : Bits) return Bits with Inline_Always;
   function Count_Ones (X : Bits) return Bits with Inline_Always;

end Program_Integers;
