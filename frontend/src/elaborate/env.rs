//! What names denote: values, types, structures, signatures, functors and bases.

use super::typed::{Access, ConstructorsId, FunctorId, OverloadId, PlaceId};
use super::types::{Subst, Time, Ty, TyFun, TyName};
use super::usage::Usage;
use crate::span::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::Fixity;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

/// Keeps the order of declaration.
pub type Map<T> = IndexMap<Symbol, Binding<T>, FxBuildHasher>;

/// A value name that no program can write. An environment that has it lacks components because of
/// a reported error, so a name that is missing there is no news.
pub static INCOMPLETE: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("(incomplete)"));

#[derive(Clone)]
pub struct Binding<T> {
    pub item: T,
    /// Absent for what is predefined.
    pub span: Option<Span>,
    pub usage: Usage,
}

impl<T> Binding<T> {
    /// A binding that is never reported as unused.
    pub fn new(item: T, span: Option<Span>) -> Binding<T> {
        Binding { item, span, usage: Usage::UNTRACKED }
    }

    pub fn with<U>(&self, item: U) -> Binding<U> {
        Binding { item, span: self.span, usage: self.usage }
    }
}

#[derive(Clone, Copy)]
pub struct Value {
    pub scheme: Ty,
    pub status: Status,
    pub access: Access,
}

impl Value {
    pub const ERROR: Value =
        Value { scheme: Ty::ERROR, status: Status::Variable, access: Access::None };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Variable,
    Constructor(ConstructorsId, u32),
    Exception,
    /// The scheme has one parameter, which ranges over the class.
    Overloaded(OverloadId),
}

impl Status {
    pub fn is_constructor(self) -> bool {
        matches!(self, Status::Constructor(..) | Status::Exception)
    }
}

/// The Definition's type structure.
#[derive(Clone, Copy)]
pub struct TypeDef {
    pub function: TyFun,
    /// With the realisation that has yet to be applied to their types.
    pub constructors: Option<(ConstructorsId, Subst)>,
}

impl From<TyFun> for TypeDef {
    fn from(function: TyFun) -> TypeDef {
        TypeDef { function, constructors: None }
    }
}

#[derive(Default)]
pub struct Env {
    pub values: Map<Value>,
    pub types: Map<TypeDef>,
    pub structures: Map<Structure>,
    /// The type names in `values`, once signature matching has needed them.
    pub value_names: OnceCell<Vec<TyName>>,
}

impl Env {
    pub fn len(&self) -> usize {
        self.values.len() + self.types.len() + self.structures.len()
    }

    /// Whether it has a component of any kind with this name.
    pub fn has(&self, name: Symbol) -> bool {
        self.values.contains_key(&name)
            || self.types.contains_key(&name)
            || self.structures.contains_key(&name)
    }

    pub fn is_incomplete(&self) -> bool {
        self.values.contains_key(&*INCOMPLETE)
    }
}

/// A view of an environment, which many structures may share.
#[derive(Clone)]
pub struct Structure {
    pub env: Rc<Env>,
    /// To be applied to every type in `env`.
    pub subst: Subst,
    /// Where the values are. Absent in a signature, and after an error.
    pub place: Option<PlaceId>,
}

impl Structure {
    pub fn error() -> Structure {
        let values = Map::from_iter([(*INCOMPLETE, Binding::new(Value::ERROR, None))]);
        let env = Rc::new(Env { values, ..Env::default() });
        Structure { env, subst: Subst::IDENTITY, place: None }
    }
}

#[derive(Clone)]
pub struct Signature {
    pub body: Structure,
    /// It binds the type names made during these times.
    pub times: Range<Time>,
}

#[derive(Default)]
pub struct Basis {
    pub env: Env,
    pub signatures: Map<Signature>,
    pub functors: Map<FunctorId>,
    pub bases: Map<Rc<Basis>>,
    pub fixities: Map<Fixity>,
}
