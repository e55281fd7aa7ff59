--  SML holds a value of a template's type as plain bytes, of the size that the template declares.
with System;

generic
   type Value is private;
   type Unit is mod <>;
   type Index is range <>;
   type Held is array (Index) of Unit;
package Program_Holders with Preelaborate is

   function Hold (X : Value) return Held with Inline_Always;
   function View (X : Held) return Value with Inline_Always;

   --  The address is that of a Value.
   function Get (From : System.Address) return Held;
   procedure Put (To : System.Address; X : Held);

end Program_Holders;
