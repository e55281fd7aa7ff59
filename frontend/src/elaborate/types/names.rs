//! Type names, type functions and realisations.
//!
//! A realisation is applied lazily, to the components that a program looks up, and makes each of
//! its new names when that is first asked for. So an instance of a signature or of a functor's
//! result costs nothing in proportion to its size.

use super::{Head, Primitive, Time, Ty, Type, Types, Work};
use crate::arena::Arena;
use crate::core::OpaqueId;
use crate::elaborate::typed::{ApplicationId, ConstructorsId};
use crate::index_type;
use crate::span::Span;
use crate::syntax::Symbol;
use rustc_hash::FxHashMap;
use std::ops::Range;

index_type!(TyName, "n");
index_type!(
    /// A realisation: a map from type names to type functions.
    Subst, "subst"
);

impl Subst {
    pub const IDENTITY: Subst = Subst(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    Never,
    /// As `Never`, for a type that admitted equality inside its `abstype`.
    Hidden,
    IfArguments,
    Always,
}

/// Where a name's representation is to be found.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Primitive(Primitive),
    Datatype(ConstructorsId),
    Template(OpaqueId),
    /// Bound by a signature. In a functor's body, the argument gives its representation.
    Specified,
    /// Made by opaque ascription: the image of the signature's name.
    Abstract(Subst, TyName),
    /// Made by a functor application, for this name of the functor's body.
    Result(ApplicationId, TyName),
}

#[derive(Clone, Copy, Debug)]
pub struct NameInfo {
    pub name: Symbol,
    pub span: Option<Span>,
    pub arity: u32,
    pub equality: Equality,
    pub origin: Origin,
    /// Those of a datatype. A name that has them can only become another name.
    pub constructors: Option<ConstructorsId>,
    pub time: Time,
    /// Set by `where type` and `sharing`, always to something no newer than the name.
    pub definition: Option<TyFun>,
    /// The name applied to no arguments.
    pub(super) bare: Ty,
}

impl NameInfo {
    pub fn new(
        name: Symbol,
        span: Option<Span>,
        arity: u32,
        equality: Equality,
        origin: Origin,
    ) -> NameInfo {
        let (constructors, time, definition, bare) = (None, 0, None, Ty::ERROR);
        NameInfo { name, span, arity, equality, origin, constructors, time, definition, bare }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TyFun {
    Name(TyName),
    /// The body is in terms of [`Type::Param`].
    Lambda(u32, Ty),
    /// Takes any arguments, and gives [`Ty::ERROR`].
    Error,
}

/// What kind of new names a realisation makes.
#[derive(Clone, Copy, Debug)]
pub enum Fresh {
    Specified,
    Abstract(Subst),
    Result(ApplicationId),
}

#[derive(Clone, Copy)]
enum Rule {
    /// Changes only the names that `images` has.
    Given,
    /// Gives each name made before `end` a new one, of this time.
    Rename { end: Time, time: Time, kind: Fresh },
    /// One realisation and then another.
    Compose(Subst, Subst),
}

struct Realisation {
    rule: Rule,
    /// Older names are unchanged.
    start: Time,
    images: FxHashMap<TyName, TyFun>,
}

pub(super) struct Substs {
    all: Arena<Subst, Realisation>,
    compositions: FxHashMap<(Subst, Subst), Subst>,
    realised: FxHashMap<(Subst, Ty), Ty>,
}

impl Default for Substs {
    fn default() -> Self {
        let identity = Realisation { rule: Rule::Given, start: Time::MAX, images: <_>::default() };
        let all = Arena::from_iter([identity]);
        Substs { all, compositions: <_>::default(), realised: <_>::default() }
    }
}

impl Types {
    pub fn new_name(&mut self, info: NameInfo) -> TyName {
        let time = self.tick();
        self.add_name(info, time)
    }

    pub(super) fn add_name(&mut self, info: NameInfo, time: Time) -> TyName {
        let name = self.names.push(NameInfo { time, ..info });
        self.names[name].bare = self.con(Head::Name(name), &[]);
        name
    }

    /// The type function with this body, as a plain name if it is the eta-expansion of one.
    pub fn lambda(&mut self, arity: u32, body: Ty) -> TyFun {
        match self.get(body) {
            Type::Con(Head::Name(name), args) if args.len == arity => {
                let mut args = self.args(args).into_iter().zip(0..);
                let is_param = |ty, at| matches!(ty, Type::Param { index, .. } if index == at);
                if args.all(|(arg, at)| is_param(self.get(arg), at)) {
                    return TyFun::Name(name);
                }
            }
            Type::Error => return TyFun::Error,
            _ => {}
        }
        TyFun::Lambda(arity, body)
    }

    /// Follows the definitions of names.
    pub fn normalize(&mut self, function: TyFun) -> TyFun {
        match function {
            TyFun::Name(name) => {
                let Some(definition) = self.names[name].definition else { return function };
                let definition = self.normalize(definition);
                self.names[name].definition = Some(definition);
                definition
            }
            TyFun::Lambda(arity, body) => self.lambda(arity, body),
            TyFun::Error => function,
        }
    }

    pub fn arity(&self, function: TyFun) -> Option<u32> {
        match function {
            TyFun::Name(name) => Some(self.names[name].arity),
            TyFun::Lambda(arity, _) => Some(arity),
            TyFun::Error => None,
        }
    }

    pub fn apply(&mut self, function: TyFun, args: &[Ty]) -> Ty {
        match function {
            TyFun::Name(name) => self.named(name, args),
            TyFun::Lambda(_, body) => self.substitute(body, args),
            TyFun::Error => Ty::ERROR,
        }
    }

    /// The function applied to its own parameters.
    pub fn body(&mut self, function: TyFun) -> Ty {
        let arity = self.arity(function).unwrap_or(0);
        let params: Vec<_> = (0..arity).map(|index| self.param(index, false)).collect();
        self.apply(function, &params)
    }

    pub fn same_function(&mut self, a: TyFun, b: TyFun) -> bool {
        match (self.normalize(a), self.normalize(b)) {
            (TyFun::Error, _) | (_, TyFun::Error) => true,
            (TyFun::Name(a), TyFun::Name(b)) => a == b,
            (a, b) if self.arity(a) != self.arity(b) => false,
            (a, b) => {
                let (a, b) = (self.body(a), self.body(b));
                self.unify(a, b).is_ok()
            }
        }
    }

    pub fn admits_equality(&mut self, function: TyFun) -> bool {
        match self.normalize(function) {
            TyFun::Name(name) => {
                !matches!(self.names[name].equality, Equality::Never | Equality::Hidden)
            }
            TyFun::Lambda(_, body) => self.require_equality(body).is_ok(),
            TyFun::Error => true,
        }
    }

    fn add_subst(&mut self, rule: Rule, start: Time, images: FxHashMap<TyName, TyFun>) -> Subst {
        self.spend(Work::Component, 2);
        self.substs.all.push(Realisation { rule, start, images })
    }

    pub fn realisation(&mut self, images: FxHashMap<TyName, TyFun>) -> Subst {
        match images.keys().map(|name| self.names[*name].time).min() {
            Some(start) => self.add_subst(Rule::Given, start, images),
            None => Subst::IDENTITY,
        }
    }

    /// The names that a [`realisation`](Self::realisation) was given, oldest first.
    pub fn domain(&self, subst: Subst) -> Vec<TyName> {
        let mut names: Vec<_> = self.substs.all[subst].images.keys().copied().collect();
        names.sort_unstable();
        names
    }

    /// Maps each name made during `times` to a new one, made now.
    pub fn renaming(&mut self, times: Range<Time>, kind: Fresh) -> Subst {
        let rule = Rule::Rename { end: times.end, time: self.tick(), kind };
        self.add_subst(rule, times.start, FxHashMap::default())
    }

    pub fn compose(&mut self, first: Subst, second: Subst) -> Subst {
        if first == Subst::IDENTITY || second == Subst::IDENTITY {
            return first.max(second);
        }
        if let Some(composed) = self.substs.compositions.get(&(first, second)) {
            return *composed;
        }
        let start = self.substs.all[first].start.min(self.substs.all[second].start);
        let composed = self.add_subst(Rule::Compose(first, second), start, FxHashMap::default());
        self.substs.compositions.insert((first, second), composed);
        composed
    }

    pub fn realise_function(&mut self, subst: Subst, function: TyFun) -> TyFun {
        match self.normalize(function) {
            TyFun::Name(name) => self.image(subst, name),
            TyFun::Lambda(arity, body) => {
                let body = self.realise(subst, body);
                self.lambda(arity, body)
            }
            TyFun::Error => TyFun::Error,
        }
    }

    /// The name must have no definition.
    pub(super) fn image(&mut self, subst: Subst, name: TyName) -> TyFun {
        let (realisation, info) = (&self.substs.all[subst], &self.names[name]);
        if info.time < realisation.start {
            return TyFun::Name(name);
        }
        if let Some(image) = realisation.images.get(&name) {
            return self.normalize(*image);
        }
        let image = match realisation.rule {
            Rule::Rename { end, time, kind } if info.time < end => {
                let origin = match kind {
                    Fresh::Specified => Origin::Specified,
                    Fresh::Abstract(representation) => Origin::Abstract(representation, name),
                    Fresh::Result(application) => Origin::Result(application, name),
                };
                TyFun::Name(self.add_name(NameInfo { origin, ..*info }, time))
            }
            Rule::Given | Rule::Rename { .. } => return TyFun::Name(name),
            Rule::Compose(first, second) => {
                let halfway = self.image(first, name);
                self.realise_function(second, halfway)
            }
        };
        self.spend(Work::Component, 1);
        self.substs.all[subst].images.insert(name, image);
        image
    }

    /// Drops the remembered images that may hold what an unknown stood for.
    pub(super) fn forget_realised(&mut self) {
        self.substs.realised.clear();
        let composed = |it: &&mut Realisation| matches!(it.rule, Rule::Compose(..));
        self.substs.all.values_mut().filter(composed).for_each(|it| it.images.clear());
    }

    pub fn realise(&mut self, subst: Subst, ty: Ty) -> Ty {
        let (ty, start) = (self.resolve(ty), self.substs.all[subst].start);
        if subst == Subst::IDENTITY || self.nodes[ty].rank < start {
            return ty;
        }
        if let Some(realised) = self.substs.realised.get(&(subst, ty)) {
            return *realised;
        }
        let realised = self.copy_realised(subst, start, ty);
        self.substs.realised.insert((subst, ty), realised);
        realised
    }
}
