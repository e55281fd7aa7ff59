//! The types of the static semantics: a graph of nodes that unification updates in place.
//!
//! One clock orders the creation of unknowns, explicit type variables and type names. A node's
//! *rank* is at least the time of everything in it, and an unknown may only stand for a type whose
//! names are older than itself. So one comparison decides whether an unknown can be generalised,
//! whether a name escapes, and whether a traversal may skip a subgraph.

mod builtin;
mod causes;
mod checkpoint;
mod compare;
mod names;
mod scheme;
mod unify;
mod work;

pub use builtin::{Class, Primitive};
pub use causes::Cause;
pub use compare::{Abbreviation, Compared, Fields};
pub use names::{Equality, Fresh, NameInfo, Origin, Subst, TyFun, TyName};
pub use scheme::tyvar_name;
pub use unify::Clash;
pub use work::Work;

use crate::arena::Arena;
use crate::index_type;
use crate::span::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::Label;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use unify::Unified;

index_type!(
    /// A type or, if some of its nodes have the rank [`GENERIC`], a type scheme.
    Ty, "t"
);
index_type!(
    /// An interned set of labels, in order.
    Row, "row"
);
index_type!(
    /// The labels of a flexible record, which all the instances of a generalised one share.
    Spine, "spine"
);

pub type Time = u32;
pub type Tys = SmallVec<[Ty; 4]>;

/// The rank of a quantified variable, and of each type that holds one.
pub const GENERIC: Time = Time::MAX;

#[derive(Clone, Copy, Debug)]
pub enum Type {
    Link(Ty),
    Unknown {
        equality: bool,
    },
    /// An unknown that stands for one of a class of primitive types. It is never generalised.
    Overloaded(u32),
    /// An unknown record with at least the fields of the record type `known`.
    Flexible {
        equality: bool,
        spine: Spine,
        known: Ty,
    },
    /// An explicit type variable.
    Rigid(Symbol),
    /// A parameter of a type function, a constructor or a value specification.
    Param {
        equality: bool,
        index: u32,
    },
    Con(Head, Args),
    /// The type of a phrase with a reported error. It unifies with everything.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Arrow,
    Record(Row),
    Name(TyName),
}

/// A run of types in the table's pool.
#[derive(Clone, Copy, Debug)]
pub struct Args {
    start: u32,
    len: u32,
}

impl Args {
    fn indices(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

#[derive(Clone, Copy)]
struct Node {
    ty: Type,
    rank: Time,
    /// The last traversal that came here, and what it made of the node.
    visit: u32,
    image: Ty,
    /// For messages: the [`Cause`] of a link or the [`Abbreviation`] of a constructor, or 0.
    note: u32,
}

#[derive(Clone, Copy)]
enum SpineState {
    Link(Spine),
    AtLeast(Row),
    Exactly(Row),
}

pub struct Types {
    nodes: checkpoint::Nodes,
    pool: Vec<Ty>,
    pub names: Arena<TyName, NameInfo>,
    substs: names::Substs,
    rows: IndexSet<Box<[Label]>, FxBuildHasher>,
    tuple_rows: FxHashMap<usize, Row>,
    spines: Arena<Spine, SpineState>,
    classes: Vec<Class>,
    params: FxHashMap<(u32, bool), Ty>,
    /// The equality variables that may stand for a type of [`Equality::Hidden`].
    trusted: FxHashSet<Ty>,
    clock: Time,
    traversals: u32,
    /// How many nodes one copy of a type may make.
    max_size: usize,
    /// Set when a type outgrew a limit and [`Ty::ERROR`] took its place.
    pub too_large: bool,
    work: u64,
    /// The work that the length of the source excuses.
    allowance: u64,
    /// How often unification has met [`Ty::ERROR`], and so has checked nothing.
    pub absorbed: u64,
    /// The phrase that is being unified with the type that it must have.
    site: Option<Span>,
    causes: Vec<Span>,
    abbreviations: Vec<Symbol>,
}

pub fn is_equality_tyvar(name: Symbol) -> bool {
    name.as_str().starts_with("''")
}

impl Types {
    pub fn new(max_size: usize) -> Types {
        let mut types = Types {
            nodes: checkpoint::Nodes::default(),
            pool: Vec::new(),
            names: Arena::new(),
            substs: names::Substs::default(),
            rows: IndexSet::default(),
            tuple_rows: FxHashMap::default(),
            spines: Arena::new(),
            classes: Vec::new(),
            params: FxHashMap::default(),
            trusted: FxHashSet::default(),
            clock: 0,
            traversals: 0,
            max_size,
            too_large: false,
            work: 0,
            allowance: 0,
            absorbed: 0,
            site: None,
            causes: Vec::new(),
            abbreviations: Vec::new(),
        };
        types.add_builtins();
        types
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// A time later than all that have been given out.
    pub fn tick(&mut self) -> Time {
        self.clock += 1;
        self.clock
    }

    fn push(&mut self, ty: Type, rank: Time) -> Ty {
        self.spend(Work::Node, 1);
        self.nodes.push(Node { ty, rank, visit: 0, image: Ty::ERROR, note: 0 })
    }

    fn link(&mut self, from: Ty, to: Ty, cause: u32) {
        (self.nodes[from].ty, self.nodes[from].note) = (Type::Link(to), cause);
    }

    fn push_new(&mut self, ty: Type) -> Ty {
        let time = self.tick();
        self.push(ty, time)
    }

    pub fn unknown(&mut self) -> Ty {
        self.push_new(Type::Unknown { equality: false })
    }

    pub fn overloaded(&mut self, class: Class) -> Ty {
        let class = self.class_index(class);
        self.push_new(Type::Overloaded(class))
    }

    /// Programs use only a handful of classes.
    fn class_index(&mut self, class: Class) -> u32 {
        self.classes.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.classes.push(class);
            self.classes.len() - 1
        }) as u32
    }

    pub fn class(&self, index: u32) -> Class {
        self.classes[index as usize]
    }

    pub fn rigid(&mut self, name: Symbol) -> Ty {
        self.push_new(Type::Rigid(name))
    }

    pub fn param(&mut self, index: u32, equality: bool) -> Ty {
        if let Some(ty) = self.params.get(&(index, equality)) {
            return *ty;
        }
        let ty = self.push(Type::Param { equality, index }, GENERIC);
        self.params.insert((index, equality), ty);
        ty
    }

    pub fn con(&mut self, head: Head, args: &[Ty]) -> Ty {
        let start = self.pool.len() as u32;
        self.spend(Work::Part, args.len());
        self.pool.extend_from_slice(args);
        let args = Args { start, len: args.len() as u32 };
        let rank = self.rank_of_parts(head, args);
        self.push(Type::Con(head, args), rank)
    }

    fn rank_of_parts(&mut self, head: Head, args: Args) -> Time {
        let mut rank = match head {
            Head::Name(name) => self.names[name].time,
            Head::Arrow | Head::Record(_) => 0,
        };
        for index in args.indices() {
            let arg = self.resolve(self.pool[index]);
            rank = rank.max(self.nodes[arg].rank);
        }
        rank
    }

    pub fn named(&mut self, name: TyName, args: &[Ty]) -> Ty {
        match args {
            [] => self.names[name].bare,
            _ => self.con(Head::Name(name), args),
        }
    }

    pub fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.con(Head::Arrow, &[from, to])
    }

    pub fn tuple(&mut self, fields: &[Ty]) -> Ty {
        let row = match self.tuple_rows.get(&fields.len()) {
            Some(row) => *row,
            None => {
                let labels: Vec<_> = (1..=fields.len() as u32).map(Label::Number).collect();
                let row = self.row(&labels);
                self.tuple_rows.insert(fields.len(), row);
                row
            }
        };
        self.con(Head::Record(row), fields)
    }

    /// The labels are distinct, in any order.
    pub fn record(&mut self, mut fields: Vec<(Label, Ty)>) -> Ty {
        fields.sort_by_key(|(label, _)| *label);
        let (labels, fields): (SmallVec<[Label; 8]>, Tys) = fields.into_iter().unzip();
        let row = self.row(&labels);
        self.con(Head::Record(row), &fields)
    }

    pub fn flexible(&mut self, fields: Vec<(Label, Ty)>) -> (Ty, Spine) {
        let known = self.record(fields);
        let row = self.record_parts(known).0;
        let spine = self.spines.push(SpineState::AtLeast(row));
        (self.push_new(Type::Flexible { equality: false, spine, known }), spine)
    }

    fn row(&mut self, labels: &[Label]) -> Row {
        self.spend(Work::Label, labels.len());
        let index = self.rows.get_index_of(labels);
        Row(index.unwrap_or_else(|| self.rows.insert_full(labels.into()).0) as u32)
    }

    pub fn labels(&self, row: Row) -> &[Label] {
        &self.rows[row.0 as usize]
    }

    pub fn args(&self, args: Args) -> Tys {
        Tys::from_slice(&self.pool[args.indices()])
    }

    pub fn arg(&self, args: Args, index: usize) -> Ty {
        self.pool[args.start as usize + index]
    }

    /// The parts of the `known` type of a flexible record.
    pub fn record_parts(&mut self, record: Ty) -> (Row, Args) {
        match self.get(record) {
            Type::Con(Head::Record(row), args) => (row, args),
            _ => self.record_parts(Ty::UNIT),
        }
    }

    /// The node that stands for `ty` now: neither a link nor a name that has been defined.
    #[inline]
    pub fn resolve(&mut self, ty: Ty) -> Ty {
        match self.nodes[ty].ty {
            Type::Link(_) => self.follow(ty),
            Type::Con(Head::Name(name), _) if self.names[name].definition.is_some() => {
                self.follow(ty)
            }
            _ => ty,
        }
    }

    fn follow(&mut self, start: Ty) -> Ty {
        let (mut end, mut cause) = (start, 0);
        loop {
            match self.nodes[end].ty {
                Type::Link(next) if cause == 0 => (cause, end) = (self.nodes[end].note, next),
                Type::Link(next) => end = next,
                Type::Con(Head::Name(name), args) if self.names[name].definition.is_some() => {
                    let function = self.normalize(TyFun::Name(name));
                    let expansion = self.apply(function, &self.args(args));
                    self.link(end, expansion, 0);
                }
                _ => break,
            }
        }
        let mut step = start;
        while let Type::Link(next) = self.nodes[step].ty {
            let own = self.nodes[step].note;
            self.link(step, end, if own == 0 { cause } else { own });
            step = next;
        }
        end
    }

    #[inline]
    pub fn get(&mut self, ty: Ty) -> Type {
        let ty = self.resolve(ty);
        self.nodes[ty].ty
    }

    pub fn as_arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.get(ty) {
            Type::Con(Head::Arrow, args) => Some((self.arg(args, 0), self.arg(args, 1))),
            _ => None,
        }
    }

    pub fn head_name(&mut self, ty: Ty) -> Option<TyName> {
        match self.get(ty) {
            Type::Con(Head::Name(name), _) => Some(name),
            _ => None,
        }
    }

    pub fn is_generic(&mut self, ty: Ty) -> bool {
        let ty = self.resolve(ty);
        self.nodes[ty].rank == GENERIC
    }

    pub fn spine_root(&mut self, spine: Spine) -> Spine {
        let mut root = spine;
        while let SpineState::Link(next) = self.spines[root] {
            root = next;
        }
        let mut step = spine;
        while let SpineState::Link(next) = self.spines[step] {
            self.spines[step] = SpineState::Link(root);
            step = next;
        }
        root
    }

    /// The labels that are known so far, and whether they are all.
    pub fn spine_row(&mut self, spine: Spine) -> (Row, bool) {
        let root = self.spine_root(spine);
        match self.spines[root] {
            SpineState::AtLeast(row) => (row, false),
            SpineState::Exactly(row) => (row, true),
            SpineState::Link(_) => unreachable!("a root has no link"),
        }
    }

    /// Takes the labels that are known to be all, so that they are reported only once.
    pub fn abandon_spine(&mut self, spine: Spine) {
        let root = self.spine_root(spine);
        self.spines[root] = SpineState::Exactly(self.spine_row(root).0);
    }

    /// The position of a field in a record type whose labels are all known.
    pub fn position(&mut self, record: Ty, label: Label) -> u32 {
        let row = match self.get(record) {
            Type::Flexible { spine, .. } => self.spine_row(spine).0,
            _ => self.record_parts(record).0,
        };
        self.labels(row).binary_search(&label).expect("the record has the field") as u32
    }

    fn start_traversal(&mut self) -> u32 {
        self.traversals += 1;
        self.traversals
    }

    /// Marks the node, and tells whether this traversal had not come here before.
    fn first_visit(&mut self, ty: Ty, traversal: u32) -> bool {
        let is_first = std::mem::replace(&mut self.nodes[ty].visit, traversal) != traversal;
        if let (true, Type::Con(_, args)) = (is_first, self.nodes[ty].ty) {
            self.spend(Work::Visit, args.len as usize);
        }
        is_first
    }

    /// Each node in `roots` of rank `since` or more, once, and after the nodes inside it.
    pub fn nodes_since(&mut self, roots: &[Ty], since: Time) -> Vec<Ty> {
        let (traversal, mut found) = (self.start_traversal(), Vec::new());
        roots.iter().for_each(|root| self.collect(*root, since, traversal, &mut found));
        found
    }

    /// The names in `roots` that were made at `since` or later, each once.
    pub fn names_since(&mut self, roots: &[Ty], since: Time) -> Vec<TyName> {
        let name = |ty: Ty, this: &Self| match this.nodes[ty].ty {
            Type::Con(Head::Name(name), _) if this.names[name].time >= since => Some(name),
            _ => None,
        };
        let nodes = self.nodes_since(roots, since);
        let mut names: Vec<_> = nodes.into_iter().filter_map(|ty| name(ty, self)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn collect(&mut self, ty: Ty, since: Time, traversal: u32, found: &mut Vec<Ty>) {
        let ty = self.resolve(ty);
        if self.nodes[ty].rank < since || !self.first_visit(ty, traversal) {
            return;
        }
        match self.nodes[ty].ty {
            Type::Con(_, args) => {
                args.indices().for_each(|at| self.collect(self.pool[at], since, traversal, found))
            }
            Type::Flexible { known, .. } => self.collect(known, since, traversal, found),
            _ => {}
        }
        found.push(ty);
    }
}
