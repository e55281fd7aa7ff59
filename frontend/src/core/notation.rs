//! How the source would write a value, which its type in Core no longer tells.

use super::Name;

/// The outer layers of a source type, behind all abstraction. Each part matches a part of the type
/// in Core.
#[derive(Debug)]
pub enum Notation {
    /// With its width in bits.
    Int(u8),
    BigInt,
    Word,
    Char,
    Real,
    Exception,
    /// The labels are absent in a tuple.
    Record(Vec<(Option<Name>, Notation)>),
    /// The argument of each constructor that takes one.
    Data(Vec<(Name, Notation)>),
    List(Box<Notation>),
    Vector(Box<Notation>),
    Ref(Box<Notation>),
    /// This text stands for the value.
    Opaque(&'static str),
}
