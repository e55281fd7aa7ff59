//! The types of the imperative form, with the layouts that `rt/c/abi.h` asks for.

use smelt_frontend::arena::Arena;
use smelt_frontend::core::OpaqueId;
use smelt_frontend::index_type;
use smelt_middle::low::abi;

index_type!(
    /// A type comes after those that its values hold in place. Pointers may lead anywhere.
    TypeId, "type"
);

/// The unnamed types, which every program has.
impl TypeId {
    /// Of an expression that has no value. Nothing is declared with it.
    pub const NOTHING: TypeId = TypeId(0);
    pub const BOOL: TypeId = TypeId(1);
    pub const BITS8: TypeId = TypeId(2);
    pub const BITS16: TypeId = TypeId(3);
    pub const BITS32: TypeId = TypeId(4);
    pub const BITS64: TypeId = TypeId(5);
    pub const REAL32: TypeId = TypeId(6);
    pub const REAL64: TypeId = TypeId(7);
    pub const ADDRESS: TypeId = TypeId(8);
    pub const BIG_INT: TypeId = TypeId(9);

    pub fn integer(bits: u8) -> TypeId {
        TypeId(TypeId::BITS8.0 + (bits / 8).ilog2())
    }

    pub fn real(bits: u8) -> TypeId {
        if bits == 32 { TypeId::REAL32 } else { TypeId::REAL64 }
    }
}

pub type Types = Arena<TypeId, Type>;

#[derive(Clone, Debug, Default)]
pub struct Type {
    /// Empty for the types that have a constant in [`TypeId`], and for a template's.
    pub name: String,
    pub shape: Shape,
    /// Upper bounds, which only a template's type can fall short of.
    pub bytes: u32,
    pub align: u32,
    /// The number of traced words in a value.
    pub traced: u32,
}

#[derive(Clone, Debug, Default)]
pub enum Shape {
    #[default]
    Nothing,
    Bool,
    /// An integer, word or character of so many bits. The operation gives the sign.
    Integer(u8),
    Real(u8),
    /// A C pointer.
    Address,
    /// A traced word: an odd number, or a pointer to an array of machine words.
    BigInt,
    Opaque(OpaqueId),
    /// The names of the values 0, 1, 2 and so on.
    Enumeration(Vec<String>),
    /// Held by value. It is the only such shape that can have traced words.
    Record(Vec<Member>),
    /// Held by value: the tag at offset 0, and the members of the variant with that number.
    Union {
        tag: TypeId,
        variants: Vec<Variant>,
    },
    Object(Object),
    Array(Array),
}

/// A list of members is in the order of the source's fields, which need not be that of the offsets.
#[derive(Clone, Debug)]
pub struct Member {
    /// Unique in its record or variant.
    pub name: String,
    pub ty: TypeId,
    pub offset: u32,
}

#[derive(Clone, Debug)]
pub struct Variant {
    /// Unique in its type. It starts with `as_`.
    pub name: String,
    /// A name at file scope for the function or the constant that makes the variant.
    pub constructor: String,
    pub members: Vec<Member>,
    /// For an object, with its header and a multiple of 8.
    pub bytes: u32,
    pub traced: u32,
}

/// A traced word: a pointer to one of the variants in the heap, or an immediate. No member is a
/// record with traced words, since those words must come first in an object.
#[derive(Clone, Debug, Default)]
pub struct Object {
    /// The enumeration of the variants, if there are several. It is in the header's top 16 bits.
    pub tag: Option<TypeId>,
    /// So many variants at the start have no object: variant `n` is [`immediate`]`(n)`.
    pub immediates: usize,
    pub variants: Vec<Variant>,
    /// The first member, at offset 4, says whether the traced members are still alive.
    pub is_weak: bool,
}

/// A pointer to an array or a vector: the header, the length, and the elements from offset 8.
#[derive(Clone, Debug, Default)]
pub struct Array {
    /// The parts of one element. There may be none.
    pub members: Vec<Member>,
    pub element_bytes: u32,
    pub traced: u32,
}

/// The word that stands for variant `number`. It is aligned, so that it is a valid pointer.
pub fn immediate(number: usize) -> i64 {
    number as i64 * i64::from(abi::GRANULE)
}

impl Type {
    /// Whether a value is one traced word.
    pub fn is_traced_word(&self) -> bool {
        matches!(self.shape, Shape::BigInt | Shape::Object(_) | Shape::Array(_))
    }

    /// Those of a record, or of an array's element.
    pub fn members(&self) -> &[Member] {
        match &self.shape {
            Shape::Record(members) | Shape::Array(Array { members, .. }) => members,
            _ => &[],
        }
    }

    pub fn variants(&self) -> &[Variant] {
        match &self.shape {
            Shape::Union { variants, .. } | Shape::Object(Object { variants, .. }) => variants,
            _ => &[],
        }
    }
}

impl Object {
    /// The header of a variant in the heap. A static one adds [`abi::STATIC`].
    pub fn header(&self, number: usize) -> u32 {
        let Variant { bytes, traced, .. } = self.variants[number];
        match self.is_weak {
            true => abi::weak_header(bytes, traced),
            false => abi::record_header(bytes, traced, number as u32),
        }
    }
}

impl Array {
    pub fn header(&self) -> u32 {
        abi::array_header(self.element_bytes, self.traced)
    }
}
