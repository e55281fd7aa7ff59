with Ada.Unchecked_Conversion;

package body Program_Integers is
   pragma Suppress (All_Checks);

   function As_Signed is new Ada.Unchecked_Conversion (Bits, Signed);
   function As_Bits is new Ada.Unchecked_Conversion (Signed, Bits);

   function To_Signed (X : Bits) return Signed is (As_Signed (X));
   function From_Signed (X : Signed) return Bits is (As_Bits (X));
   function Extend (X : Bits) return Unsigned_64 is (Unsigned_64'Mod (As_Signed (X)));

   function Less_Signed (X, Y : Bits) return Boolean is (As_Signed (X) < As_Signed (Y));
   function Quot_Signed (X, Y : Bits) return Bits is (As_Bits (As_Signed (X) / As_Signed (Y)));
   function Rem_Signed (X, Y : Bits) return Bits is (As_Bits (As_Signed (X) rem As_Signed (Y)));
   function Add_Checked (X, Y : Bits) return Bits is (As_Bits (As_Signed (X) + As_Signed (Y)));
   function Sub_Checked (X, Y : Bits) return Bits is (As_Bits (As_Signed (X) - As_Signed (Y)));
   function Mul_Checked (X, Y : Bits) return Bits is (As_Bits (As_Signed (X) * As_Signed (Y)));

   --  GCC's own tests.
   function Add_Test (X, Y : Integer_32; Result : access Integer_32) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_sadd_overflow";
   function Sub_Test (X, Y : Integer_32; Result : access Integer_32) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_ssub_overflow";
   function Mul_Test (X, Y : Integer_32; Result : access Integer_32) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_smul_overflow";
   function Add_Test (X, Y : Integer_64; Result : access Integer_64) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_saddll_overflow";
   function Sub_Test (X, Y : Integer_64; Result : access Integer_64) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_ssubll_overflow";
   function Mul_Test (X, Y : Integer_64; Result : access Integer_64) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_smulll_overflow";

   function Narrow (X : Bits) return Integer_32 is (Integer_32 (As_Signed (X))) with Inline_Always;
   function Wide (X : Bits) return Integer_64 is (Integer_64 (As_Signed (X))) with Inline_Always;

   function Is_Outside (X : Integer_32) return Boolean is
     (Integer_64 (X) not in Integer_64 (Signed'First) .. Integer_64 (Signed'Last))
     with Inline_Always;

   function Add_Overflows (X, Y : Bits) return Boolean is
      Short : aliased Integer_32;
      Long  : aliased Integer_64;
   begin
      return (if Bits'Size = 64 then Add_Test (Wide (X), Wide (Y), Long'Access)
              else Add_Test (Narrow (X), Narrow (Y), Short'Access) or else Is_Outside (Short));
   end Add_Overflows;

   function Sub_Overflows (X, Y : Bits) return Boolean is
      Short : aliased Integer_32;
      Long  : aliased Integer_64;
   begin
      return (if Bits'Size = 64 then Sub_Test (Wide (X), Wide (Y), Long'Access)
              else Sub_Test (Narrow (X), Narrow (Y), Short'Access) or else Is_Outside (Short));
   end Sub_Overflows;

   function Mul_Overflows (X, Y : Bits) return Boolean is
      Short : aliased Integer_32;
      Long  : aliased Integer_64;
   begin
      return (if Bits'Size = 64 then Mul_Test (Wide (X), Wide (Y), Long'Access)
              else Mul_Test (Narrow (X), Narrow (Y), Short'Access) or else Is_Outside (Short));
   end Mul_Overflows;

   function Shift_Left (X : Bits; Amount : Unsigned_32) return Bits is
     (Shift_Left (X, Natural (Amount)));
   function Shift_Right_Signed (X : Bits; Amount : Unsigned_32) return Bits is
     (Shift_Right_Arithmetic (X, Natural (Amount)));
   function Shift_Right_Unsigned (X : Bits; Amount : Unsigned_32) return Bits is
     (Shift_Right (X, Natural (Amount)));

   function Swapped (X : Unsigned_64) return Unsigned_64
     with Import, Convention => Intrinsic, External_Name => "__builtin_bswap64";
   function Zeros (X : Unsigned_64) return Integer
     with Import, Convention => Intrinsic, External_Name => "__builtin_clzll";
   function Ones (X : Unsigned_64) return Integer
     with Import, Convention => Intrinsic, External_Name => "__builtin_popcountll";

   function Byte_Swap (X : Bits) return Bits is
     (Bits (Interfaces.Shift_Right (Swapped (Unsigned_64 (X)), 64 - Bits'Size)));
   function Leading_Zeros (X : Bits) return Bits is
     (if X = 0 then Bits'Size else Bits (Zeros (Unsigned_64 (X)) - (64 - Bits'Size)));
   function Count_Ones (X : Bits) return Bits is (Bits (Ones (Unsigned_64 (X))));

end Program_Integers;
