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

   type Operation is (Add, Sub, Mul);

   type Outcome is record
      Value     : Bits;
      Overflows : Boolean;
   end record;

   --  A test and the operation after it both call this, so that GCC computes only once.
   function Compute (Op : Operation; X, Y : Bits) return Outcome with Inline_Always;

   function Compute (Op : Operation; X, Y : Bits) return Outcome is
      A     : constant Integer_64 := Integer_64 (As_Signed (X));
      B     : constant Integer_64 := Integer_64 (As_Signed (Y));
      Short : aliased Integer_32;
      Long  : aliased Integer_64;
      Fails : Boolean;
   begin
      if Bits'Size = 64 then
         Fails := (case Op is
                      when Add => Add_Test (A, B, Long'Access),
                      when Sub => Sub_Test (A, B, Long'Access),
                      when Mul => Mul_Test (A, B, Long'Access));
         return (Bits'Mod (Long), Fails);
      end if;
      Fails := (case Op is
                   when Add => Add_Test (Integer_32 (A), Integer_32 (B), Short'Access),
                   when Sub => Sub_Test (Integer_32 (A), Integer_32 (B), Short'Access),
                   when Mul => Mul_Test (Integer_32 (A), Integer_32 (B), Short'Access));
      return (Bits'Mod (Short), Fails or else Integer_32 (As_Signed (Bits'Mod (Short))) /= Short);
   end Compute;

   function Add_Checked (X, Y : Bits) return Bits is (Compute (Add, X, Y).Value);
   function Sub_Checked (X, Y : Bits) return Bits is (Compute (Sub, X, Y).Value);
   function Mul_Checked (X, Y : Bits) return Bits is (Compute (Mul, X, Y).Value);

   function Add_Overflows (X, Y : Bits) return Boolean is (Compute (Add, X, Y).Overflows);
   function Sub_Overflows (X, Y : Bits) return Boolean is (Compute (Sub, X, Y).Overflows);
   function Mul_Overflows (X, Y : Bits) return Boolean is (Compute (Mul, X, Y).Overflows);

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
