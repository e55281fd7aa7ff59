//! The interned types of Core. The later typed forms use the same table, without variables.

use super::OpaqueId;
use crate::arena::Arena;
use crate::index_type;
use rustc_hash::FxHashMap;

index_type!(
    /// An interned type: two types are the same exactly when their indices are.
    Ty, "t"
);
index_type!(TyVar, "'a");
index_type!(DataId, "d");

impl DataId {
    pub const BOOL: DataId = DataId(0);
    /// The open datatype whose constructors are the program's exception declarations.
    pub const EXN: DataId = DataId(1);
    pub const LIST: DataId = DataId(2);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Var(TyVar),
    /// An integer, word or character of 8, 16, 32 or 64 bits. The operation gives the sign.
    /// Other source widths use the next size up, sign- or zero-extended.
    Bits(u8),
    /// An IEEE number of 32 or 64 bits.
    Real(u8),
    BigInt,
    /// A C address.
    Pointer,
    /// A template's type: bytes that only its operators understand.
    Opaque(OpaqueId),
    /// A tuple, or a record with its fields in label order.
    Tuple(Box<[Ty]>),
    Arrow(Ty, Ty),
    Ref(Ty),
    Array(Ty),
    Vector(Ty),
    Weak(Ty),
    Data(DataId, Box<[Ty]>),
}

impl Type {
    /// The types directly inside this one.
    pub fn children(&self) -> impl Iterator<Item = Ty> + '_ {
        let (first, rest) = match self {
            Type::Var(_)
            | Type::Bits(_)
            | Type::Real(_)
            | Type::BigInt
            | Type::Pointer
            | Type::Opaque(_) => (None, &[][..]),
            Type::Tuple(tys) | Type::Data(_, tys) => (None, &tys[..]),
            Type::Arrow(from, to) => (Some(*from), std::slice::from_ref(to)),
            Type::Ref(ty) | Type::Array(ty) | Type::Vector(ty) | Type::Weak(ty) => {
                (Some(*ty), &[][..])
            }
        };
        first.into_iter().chain(rest.iter().copied())
    }

    /// The same type constructor, applied to the images of the children.
    pub fn map(&self, mut image: impl FnMut(Ty) -> Ty) -> Type {
        match self {
            Type::Var(_)
            | Type::Bits(_)
            | Type::Real(_)
            | Type::BigInt
            | Type::Pointer
            | Type::Opaque(_) => self.clone(),
            Type::Tuple(tys) => Type::Tuple(tys.iter().map(|ty| image(*ty)).collect()),
            Type::Data(data, tys) => Type::Data(*data, tys.iter().map(|ty| image(*ty)).collect()),
            Type::Arrow(from, to) => Type::Arrow(image(*from), image(*to)),
            Type::Ref(ty) => Type::Ref(image(*ty)),
            Type::Array(ty) => Type::Array(image(*ty)),
            Type::Vector(ty) => Type::Vector(image(*ty)),
            Type::Weak(ty) => Type::Weak(image(*ty)),
        }
    }
}

impl Ty {
    pub const UNIT: Ty = Ty(0);
    pub const BOOL: Ty = Ty(1);
    pub const EXN: Ty = Ty(2);
    pub const BITS8: Ty = Ty(3);
    pub const BITS16: Ty = Ty(4);
    pub const BITS32: Ty = Ty(5);
    pub const BITS64: Ty = Ty(6);
    pub const REAL32: Ty = Ty(7);
    pub const REAL64: Ty = Ty(8);
    pub const BIG_INT: Ty = Ty(9);
    pub const POINTER: Ty = Ty(10);
    pub const STRING: Ty = Ty(11);
}

/// The table of types. A type's children always have smaller indices than the type.
#[derive(Clone, Debug)]
pub struct Types {
    types: Arena<Ty, Type>,
    closed: Arena<Ty, bool>,
    ids: FxHashMap<Type, Ty>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Types { types: Arena::new(), closed: Arena::new(), ids: <_>::default() };
        // In the order of the constants on `Ty`.
        for ty in [
            Type::Tuple([].into()),
            Type::Data(DataId::BOOL, [].into()),
            Type::Data(DataId::EXN, [].into()),
            Type::Bits(8),
            Type::Bits(16),
            Type::Bits(32),
            Type::Bits(64),
            Type::Real(32),
            Type::Real(64),
            Type::BigInt,
            Type::Pointer,
            Type::Vector(Ty::BITS8),
        ] {
            types.intern(ty);
        }
        types
    }
}

impl Types {
    pub fn intern(&mut self, ty: Type) -> Ty {
        if let Some(id) = self.ids.get(&ty) {
            return *id;
        }
        let closed = !matches!(ty, Type::Var(_)) && ty.children().all(|child| self.closed[child]);
        self.closed.push(closed);
        let id = self.types.push(ty.clone());
        self.ids.insert(ty, id);
        id
    }

    /// Whether no type variable occurs in `ty`.
    pub fn is_closed(&self, ty: Ty) -> bool {
        self.closed[ty]
    }

    pub fn all(&self) -> &Arena<Ty, Type> {
        &self.types
    }
}

impl std::ops::Index<Ty> for Types {
    type Output = Type;

    fn index(&self, ty: Ty) -> &Type {
        &self.types[ty]
    }
}
