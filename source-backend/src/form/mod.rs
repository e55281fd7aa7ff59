//! The imperative form, which C and Ada each spell in their own way.
//!
//! Layouts, roots, limit checks and control flow are all settled. Every name is an identifier in
//! both languages. Those at file scope start with `sml_`, and differ in more than case.

mod expr;
mod types;

pub use expr::{Expr, Kind, Support, primitive_name};
pub use types::{Array, Member, Object, Shape, Type, TypeId, Types, Variant, immediate};

use smelt_frontend::arena::Arena;
use smelt_frontend::core::TemplateUses;
use smelt_frontend::index_type;
use smelt_middle::Target;
use smelt_middle::ir::{AddressId, CSymbol, Foreign, ForeignId, Templates};
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

index_type!(FuncId, "f");
index_type!(GlobalId, "g");
index_type!(StaticId, "k");
index_type!(
    /// It displays as its name.
    LocalId, "v"
);

pub struct Program {
    pub target: Target,
    pub types: Types,
    /// The type of exceptions, an object.
    pub exception: TypeId,
    pub statics: Arena<StaticId, Static>,
    pub globals: Arena<GlobalId, Global>,
    /// The places that `smelt_static_roots` lists.
    pub roots: Vec<Expr>,
    /// Callees come first, cycles aside.
    pub funcs: Arena<FuncId, Func>,
    /// `smelt_main` is among them.
    pub entries: Vec<Entry>,
    /// The imports and operators that the code calls.
    pub imports: BTreeMap<ForeignId, Import>,
    /// The C symbols whose addresses it takes. It defines those that have a `defined_as`.
    pub symbols: BTreeMap<AddressId, (String, CSymbol)>,
    pub templates: Arc<Templates>,
    /// The bytes of `smelt_history_sites`, if exceptions keep their histories. Aligned to 8.
    pub history: Option<Vec<u8>>,
    /// The rounding mode may change, so the compiler must not assume one.
    pub strict_reals: bool,
}

pub struct Import {
    /// Two imports of one C function have different names here.
    pub name: String,
    pub foreign: Foreign,
    /// The runtime defines it with `SMELT_SLOW_PATH`.
    pub is_slow_path: bool,
}

/// An object outside the heap. Its header has `abi::STATIC`, and it is aligned to 8 bytes. Its
/// expressions are constants, and its reals finite. Only mutable data points to later data.
pub struct Static {
    pub name: String,
    pub ty: TypeId,
    pub is_mutable: bool,
    pub contents: Contents,
}

pub enum Contents {
    /// A variant's number, and its members.
    Object(u32, Vec<Expr>),
    /// The length, and the members of each element in turn.
    Array(usize, Vec<Expr>),
    /// An array of bytes.
    Text(Arc<[u8]>),
}

pub struct Global {
    pub name: String,
    pub ty: TypeId,
    /// As an expression in a [`Static`].
    pub initial: Expr,
}

/// A function that C calls under `signature.name`. It takes `smelt_sp` as the start of its roots,
/// calls `func`, restores `smelt_sp`, and gives zero for an exception. A template's type crosses by
/// its address: a result through one more parameter, at the end.
pub struct Entry {
    pub signature: Foreign,
    pub func: FuncId,
}

pub struct Func {
    pub name: String,
    /// Before its own parameters it takes the address of its part of the root stack.
    pub collects: bool,
    pub raises: bool,
    /// So many locals at the start are the parameters. The body never assigns them, except to put
    /// back a pointer from a `Root`.
    pub params: usize,
    pub locals: Arena<LocalId, TypeId>,
    pub result: TypeId,
    /// Control never reaches its end, unless the result is `NOTHING`.
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Join(u32),
    Loop(u32),
    /// The statements that raise `Overflow` and `Subscript`.
    Overflow,
    Subscript,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    /// A place and its new value.
    Assign(Expr, Expr),
    /// The same for a traced word in an object, with the write barrier. Either expression may be
    /// evaluated more than once.
    Store(Expr, Expr),
    /// The expression may have a value, which is dropped.
    Do(Expr),
    /// A call of a function that may raise. Without a handler, the exception leaves this function.
    /// Control never reaches the end of a handler.
    Try {
        result: Option<Expr>,
        call: Expr,
        handler: Option<Vec<Stmt>>,
    },
    If {
        condition: Expr,
        is_rare: bool,
        yes: Vec<Stmt>,
        no: Vec<Stmt>,
    },
    /// On an integer or an enumeration. Without a default, no other value can occur.
    Switch {
        subject: Expr,
        arms: Vec<(u64, Vec<Stmt>)>,
        default: Option<Vec<Stmt>>,
    },
    /// Some `Goto` names it, from the same list of statements or from one inside that.
    Label(Label),
    Goto(Label),
    /// The expression may be a call that raises, and may have the type `NOTHING`.
    Return(Option<Expr>),
    /// Leaves the function.
    Raise(Expr),
    Unreachable,
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::Join(number) => write!(out, "join{number}"),
            Label::Loop(number) => write!(out, "loop{number}"),
            Label::Overflow => out.write_str("overflow"),
            Label::Subscript => out.write_str("subscript"),
        }
    }
}

/// Defines the traversals twice, for shared and for mutable access.
macro_rules! stmt_traversals {
    ($exprs:ident, $bodies:ident, $walk:ident, $($mutable:tt)?) => {
        /// The statement's own expressions, places among them.
        pub fn $exprs(&$($mutable)? self) -> impl Iterator<Item = &$($mutable)? Expr> {
            match self {
                Stmt::Assign(place, value) | Stmt::Store(place, value) => [Some(place), Some(value)],
                Stmt::Try { result, call, .. } => [result.into(), Some(call)],
                Stmt::Do(expr)
                | Stmt::If { condition: expr, .. }
                | Stmt::Switch { subject: expr, .. }
                | Stmt::Raise(expr) => [Some(expr), None],
                Stmt::Return(value) => [value.into(), None],
                Stmt::Label(_) | Stmt::Goto(_) | Stmt::Unreachable => [None, None],
            }
            .into_iter()
            .flatten()
        }

        /// The lists of statements directly inside this one.
        pub fn $bodies(&$($mutable)? self) -> Vec<&$($mutable)? Vec<Stmt>> {
            match self {
                Stmt::Try { handler: Some(handler), .. } => vec![handler],
                Stmt::If { yes, no, .. } => vec![yes, no],
                Stmt::Switch { arms, default, .. } => {
                    arms.into_iter().map(|(_, arm)| arm).chain(default).collect()
                }
                _ => Vec::new(),
            }
        }

        /// Visits the statement, and then each inside it.
        pub fn $walk(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Stmt)) {
            visit(self);
            self.$bodies().into_iter().flatten().for_each(|inner| inner.$walk(visit));
        }
    };
}

#[allow(clippy::into_iter_on_ref)]
impl Stmt {
    stmt_traversals!(exprs, bodies, walk,);
    stmt_traversals!(exprs_mut, bodies_mut, walk_mut, mut);
}

/// Whether control can reach the end of these statements.
pub fn falls_through(body: &[Stmt]) -> bool {
    match body.last() {
        Some(Stmt::Goto(_) | Stmt::Return(_) | Stmt::Raise(_) | Stmt::Unreachable) => false,
        Some(last @ (Stmt::If { .. } | Stmt::Switch { .. })) => {
            last.bodies().into_iter().any(|inner| falls_through(inner))
        }
        _ => true,
    }
}

impl Func {
    pub fn for_each_stmt(&self, mut visit: impl FnMut(&Stmt)) {
        self.body.iter().for_each(|stmt| stmt.walk(&mut visit));
    }

    /// Visits every expression and each of its parts.
    pub fn for_each_expr(&self, mut visit: impl FnMut(&Expr)) {
        self.for_each_stmt(|stmt| stmt.exprs().for_each(|expr| expr.walk(&mut visit)));
    }

    pub fn for_each_expr_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        let mut visit = |stmt: &mut Stmt| stmt.exprs_mut().for_each(|it| it.walk_mut(&mut visit));
        self.body.iter_mut().for_each(|stmt| stmt.walk_mut(&mut visit));
    }

    pub fn callees(&self) -> Vec<FuncId> {
        let mut callees = Vec::new();
        self.for_each_expr(|expr| {
            if let Kind::Call(callee) = expr.kind {
                callees.push(callee);
            }
        });
        callees
    }
}

/// The statements that a file holds before the next one starts.
const PART_STATEMENTS: usize = 8000;

impl Program {
    /// The types and operators of templates that need text.
    pub fn template_uses(&self) -> TemplateUses {
        let imports = self.imports.values().map(|import| &import.foreign);
        let mut uses = TemplateUses::of(imports.chain(self.entries.iter().map(|it| &it.signature)));
        uses.types.extend(self.types.values().filter_map(|ty| match ty.shape {
            Shape::Opaque(id) => Some(id),
            _ => None,
        }));
        uses
    }

    /// Divides the functions into runs, each for one file.
    pub fn parts(&self) -> Vec<Range<u32>> {
        let (mut parts, mut start, mut size) = (Vec::new(), 0, 0);
        for (FuncId(number), func) in self.funcs.iter() {
            func.for_each_stmt(|_| size += 1);
            if size >= PART_STATEMENTS || number + 1 == self.funcs.next_id().0 {
                parts.push(start..number + 1);
                (start, size) = (number + 1, 0);
            }
        }
        parts
    }

    /// Whether each function is called from outside its part. The entries are outside all parts.
    pub fn shared_funcs(&self, parts: &[Range<u32>]) -> Arena<FuncId, bool> {
        let mut shared = Arena::filled(self.funcs.len(), false);
        self.entries.iter().for_each(|entry| shared[entry.func] = true);
        for part in parts {
            let callees = part.clone().flat_map(|id| self.funcs[FuncId(id)].callees());
            callees.filter(|callee| !part.contains(&callee.0)).for_each(|it| shared[it] = true);
        }
        shared
    }
}
