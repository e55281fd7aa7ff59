--  What compiled code needs besides its own types. The runtime's abi.h explains the imports.
with Ada.Exceptions;
with Ada.Unchecked_Conversion;
with Interfaces; use Interfaces;
with Program_Integers;
with Program_Memory;
with System; use System;

package Program_Support is
   pragma Suppress (All_Checks);

   ---------------
   --  Numbers  --
   ---------------

   subtype Bits8 is Unsigned_8;
   subtype Bits16 is Unsigned_16;
   subtype Bits32 is Unsigned_32;
   subtype Bits64 is Unsigned_64;
   subtype Real32 is Float;
   subtype Real64 is Long_Float;

   package Int8 is new Program_Integers (Bits8, Integer_8);
   package Int16 is new Program_Integers (Bits16, Integer_16);
   package Int32 is new Program_Integers (Bits32, Integer);
   package Int64 is new Program_Integers (Bits64, Long_Long_Integer);

   function To_Real32 is new Ada.Unchecked_Conversion (Bits32, Real32);
   function To_Real64 is new Ada.Unchecked_Conversion (Bits64, Real64);
   function To_Bits32 is new Ada.Unchecked_Conversion (Real32, Bits32);
   function To_Bits64 is new Ada.Unchecked_Conversion (Real64, Bits64);

   function Real_Sqrt (X : Real32) return Real32
     with Import, Convention => Intrinsic, External_Name => "__builtin_sqrtf";
   function Real_Sqrt (X : Real64) return Real64
     with Import, Convention => Intrinsic, External_Name => "__builtin_sqrt";
   function Real_Mul_Add (X, Y, Z : Real32) return Real32
     with Import, Convention => Intrinsic, External_Name => "__builtin_fmaf";
   function Real_Mul_Add (X, Y, Z : Real64) return Real64
     with Import, Convention => Intrinsic, External_Name => "__builtin_fma";

   --  Toward zero. Its result is known to fit.
   function Real_To_Int (X : Real64) return Bits64 is
     (Int64.From_Signed (Long_Long_Integer (Real64'Truncation (X))))
     with Inline_Always;

   function Hash_Bits (X : Bits64) return Bits32 is (Bits32'Mod (X xor Shift_Right (X, 32)))
     with Inline_Always;

   function Unlikely (Condition : Boolean) return Boolean
     with Import, Convention => Intrinsic, External_Name => "__builtin_unlikely";

   -----------------
   --  Addresses  --
   -----------------

   type Word is mod 2**Standard'Address_Size;

   function To_Word is new Ada.Unchecked_Conversion (Address, Word);
   function To_Address is new Ada.Unchecked_Conversion (Word, Address);

   function Pointer_To_Word (X : Address) return Bits64 is (Bits64 (To_Word (X)))
     with Inline_Always;
   function Pointer_From_Word (X : Bits64) return Address is (To_Address (Word'Mod (X)))
     with Inline_Always;

   package Bits8_Memory is new Program_Memory (Bits8);
   package Bits16_Memory is new Program_Memory (Bits16);
   package Bits32_Memory is new Program_Memory (Bits32);
   package Bits64_Memory is new Program_Memory (Bits64);
   package Real32_Memory is new Program_Memory (Real32);
   package Real64_Memory is new Program_Memory (Real64);
   package Address_Memory is new Program_Memory (Address);

   type Addresses is array (Natural range <>) of Address;
   type Bytes is array (Natural range <>) of Bits8;

   --  The type of a C symbol, of which the program takes only the address.
   subtype Symbol is Bytes (0 .. 2**30);

   ----------------
   --  The heap  --
   ----------------

   --  A word below this is a constructor without fields: its number, times 8.
   Immediates : constant := 4096;

   function Is_Immediate (X : Address) return Boolean is (To_Word (X) < Immediates)
     with Inline_Always;
   function Immediate_Number (X : Address) return Word is (To_Word (X) / 8) with Inline_Always;

   --  A function's part of the root stack. It holds the pointers that a collection must update.
   type Frame is access all Addresses (0 .. 2**24) with Storage_Size => 0;
   pragma No_Strict_Aliasing (Frame);
   function To_Frame is new Ada.Unchecked_Conversion (Address, Frame);

   --  What is left for a callee when so many slots are in use.
   function Above (Roots : Frame; Slots : Natural) return Frame is
     (To_Frame (Roots (Slots)'Address))
     with Inline_Always;

   Heap_Pointer : Word with Import, Convention => C, External_Name => "smelt_hp";
   Heap_Limit : Word with Import, Volatile, Convention => C, External_Name => "smelt_limit";
   Root_Top : Frame with Import, Convention => C, External_Name => "smelt_sp";

   function Must_Collect return Boolean is (Heap_Pointer > Heap_Limit) with Inline_Always;
   procedure Collect (Top : Frame);

   --  An earlier test of Must_Collect has left room.
   function Allocate (Header : Bits32; Size : Word) return Address with Inline_Always;

   --  Stores a pointer in an object, with the write barrier.
   procedure Store (Slot, Value : Address) with Inline_Always;

   function Size_Of (Values : Addresses) return Bits64;

   --------------------------
   --  Arrays and vectors  --
   --------------------------

   --  A string among the constants.
   type Text (Length : Natural) is record
      Header   : Bits32;
      Elements : String (1 .. Length);
   end record with Alignment => 8, Suppress_Initialization;

   for Text use record
      Header at 0 range 0 .. 31;
      Length at 4 range 0 .. 31;
   end record;

   --  SML counts from 0, and a constraint by a discriminant must count from 1.
   function Nth (Index : Bits32) return Positive is (Natural (Index) + 1) with Inline_Always;

   function Byte_Address (Object : Address; Offset : Bits32) return Address is
     (To_Address (To_Word (Object) + 8 + Word (Offset)))
     with Inline_Always;

   --  Header is that of the array's type, here and below.
   function New_Array (Header : Bits32; Top : Frame; Length : Bits32) return Address
     with Inline_Always;

   procedure Copy_Elements
     (Header : Bits32; To : Address; Index : Bits32; From : Address; Start, Count : Bits32)
     with Inline_Always;

   function Equal_Vectors (X, Y : Address) return Boolean with Inline;

   function Hash_Vector (X : Address) return Bits32
     with Import, Convention => C, External_Name => "smelt_bytes_hash";

   --------------------
   --  Big integers  --
   --------------------

   --  2 * N + 1 if N is small, and otherwise a pointer to an array of words.
   subtype Big_Int is Address;

   function Big_Is_Small (X : Big_Int) return Boolean is (To_Word (X) mod 2 = 1) with Inline_Always;
   function Big_Fits_Small (X : Bits64) return Boolean is
     (X + 2**(Word'Size - 2) < 2**(Word'Size - 1))
     with Inline_Always;
   function Big_From_Small (X : Bits64) return Big_Int is (Pointer_From_Word (2 * X + 1))
     with Inline_Always;
   function Big_To_Small (X : Big_Int) return Bits64 is
     (Shift_Right_Arithmetic (Shift_Left (Pointer_To_Word (X), 64 - Word'Size), 65 - Word'Size))
     with Inline_Always;

   function Equal_Big_Ints (X, Y : Big_Int) return Boolean is
     (X = Y or else (not (Big_Is_Small (X) or Big_Is_Small (Y)) and then Equal_Vectors (X, Y)))
     with Inline_Always;
   function Hash_Big_Int (X : Big_Int) return Bits32 is
     (if Big_Is_Small (X) then Hash_Bits (Pointer_To_Word (X)) else Hash_Vector (X))
     with Inline_Always;

   ------------------
   --  Exceptions  --
   ------------------

   --  Every SML exception. Its value is in Caught, among the program's data.
   Raised : exception;

   --  Stands in for Raised on the short way to a handler that runs often. The function that sets
   --  it returns zero at once, and so does each caller, up to one that clears it.
   Is_Raising : Boolean := False;

   --  Stops the SML code, which has no handler for the exceptions of the Ada code that it calls.
   procedure Fail (Error : Ada.Exceptions.Exception_Occurrence) with No_Return;

end Program_Support;
