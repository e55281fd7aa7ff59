//! The boundary with C: imports, exports and symbols.

use super::{OpaqueId, OperatorId};

/// How a value crosses into C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CType {
    /// An integer of 8, 16, 32 or 64 bits.
    Signed(u8),
    Unsigned(u8),
    Real(u8),
    /// A `bool`, as a 32-bit integer.
    Bool,
    Pointer,
    /// An array, vector or ref, as the address of its first element. Never a result.
    Contents,
    /// An array, vector, ref or big integer, as the heap pointer itself. A big integer always
    /// crosses this way; the others do when the import is `runtime` or `resumable`.
    Object,
    /// A value of a template's type. An `_import` that has one becomes an operator.
    Opaque(OpaqueId),
}

impl CType {
    pub fn as_opaque(self) -> Option<OpaqueId> {
        match self {
            CType::Opaque(id) => Some(id),
            _ => None,
        }
    }
}

/// What a C function may do, from the attribute on its `_import`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ForeignKind {
    /// `pure`: the result depends on the arguments alone, and an unused call may be removed.
    Pure,
    /// The default: any effect that leaves the collector's state alone.
    Impure,
    /// `reentrant`: may call an `_export`, and so collect.
    Reentrant,
    /// `runtime`: may allocate, collect, call an `_export` or switch stacks.
    Runtime,
    /// `resumable`: as `runtime`, and one call may return many times.
    Resumable,
}

impl ForeignKind {
    pub fn may_collect(self) -> bool {
        !matches!(self, ForeignKind::Pure | ForeignKind::Impure)
    }
}

/// A C function that the program imports or exports.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Foreign {
    /// `None` for `_import *`, whose address is an extra first argument that `params` omits.
    pub name: Option<String>,
    pub params: Vec<CType>,
    /// `None` for `unit`.
    pub result: Option<CType>,
    pub kind: ForeignKind,
    /// Set when the import is a use of a template's operator.
    pub operator: Option<OperatorId>,
}

impl Foreign {
    /// Whether a parameter is an address.
    pub fn takes_memory(&self) -> bool {
        self.params.iter().any(|ty| matches!(ty, CType::Pointer | CType::Contents | CType::Object))
    }
}

/// A C variable or function whose address the program takes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CSymbol {
    pub name: String,
    /// Set when the program defines the variable (`_symbol ... alloc`).
    pub defined_as: Option<CType>,
}
