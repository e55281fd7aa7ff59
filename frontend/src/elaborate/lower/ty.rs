//! Types: every name is replaced by its representation in a frame.

use super::super::typed::ConstructorsId;
use super::super::types::{GENERIC, Head, Origin, Primitive, Ty, TyFun, TyName, Type};
use super::Lowering;
use super::frames::Frame;
use crate::arena::Arena;
use crate::core::{self, ConId, DataId, OpaqueId, TyVar};
use crate::span::Span;
use crate::syntax::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::ops::Range;

type CoreTys = SmallVec<[core::Ty; 4]>;

/// Abstract types can hide an exponential growth, which ends when they have this many times as many
/// instances as a type may have parts.
const MAX_INSTANCES: usize = 12;

/// Unwinds the translation when there are more.
pub struct TooManyTypes(pub Option<Span>);

#[derive(Clone, Copy)]
enum Validity {
    /// Of a type without variables.
    Frame(Frame),
    Context(u32),
}

const UNTRANSLATED: (Validity, core::Ty) = (Validity::Context(0), core::Ty::UNIT);

/// A datatype, and the type variables that it captures.
type Closure = (DataId, Box<[TyVar]>);

/// What has been made of types so far.
pub struct Translated {
    /// The latest translation of each node.
    nodes: Arena<Ty, (Validity, core::Ty)>,
    /// Grows whenever a translation depends on a type variable.
    variables: u64,
    applications: FxHashMap<(Frame, TyName, CoreTys), core::Ty>,
    datatypes: FxHashMap<(Frame, TyName), Closure>,
    constructors: FxHashMap<(DataId, Symbol), ConId>,
    /// In a session, the free variable for each unknown that a later input may yet decide.
    pub undecided: Option<FxHashMap<Ty, TyVar>>,
    contexts: u32,
    tyvars: u32,
}

impl Default for Translated {
    fn default() -> Translated {
        let predefined = [
            (DataId::BOOL, "false", ConId::FALSE),
            (DataId::BOOL, "true", ConId::TRUE),
            (DataId::LIST, "nil", ConId::NIL),
            (DataId::LIST, "::", ConId::CONS),
        ];
        let constructors = predefined.map(|(data, name, con)| ((data, Symbol::new(name)), con));
        Translated {
            nodes: Arena::new(),
            variables: 0,
            applications: FxHashMap::default(),
            datatypes: FxHashMap::default(),
            constructors: constructors.into_iter().collect(),
            undecided: None,
            contexts: 0,
            // The first is the parameter of `list`.
            tyvars: 1,
        }
    }
}

impl Translated {
    pub fn reserve(&mut self, nodes: usize) {
        self.nodes.grow(nodes, UNTRANSLATED);
    }

    /// For when unification has been undone.
    pub fn forget_nodes(&mut self) {
        self.nodes = Arena::new();
    }

    pub fn new_context(&mut self) -> u32 {
        self.contexts += 1;
        self.contexts
    }
}

/// The circumstances in which a type is read.
#[derive(Clone, Copy)]
struct View<'a> {
    frame: Frame,
    params: &'a [core::Ty],
    context: u32,
}

/// What a type is, behind all abstraction.
pub enum Representation {
    Primitive(Primitive),
    Opaque(OpaqueId),
    /// A record or a function, whose parts are to be read in this frame.
    Compound(Ty, Frame),
    Param(u32),
    Other,
}

impl Lowering<'_> {
    pub(super) fn ty(&mut self, ty: Ty) -> core::Ty {
        self.ty_in(ty, View { frame: self.local.frame, params: &[], context: self.local.context })
    }

    /// The translation of a type as `frame` sees it, unless it is part of a type function.
    pub(super) fn closed_type(&mut self, ty: Ty, frame: Frame) -> Option<core::Ty> {
        let parts = self.types.nodes_since(&[ty], GENERIC);
        if parts.into_iter().any(|part| matches!(self.types.get(part), Type::Param { .. })) {
            return None;
        }
        let context = self.translated.new_context();
        Some(self.ty_in(ty, View { frame, params: &[], context }))
    }

    fn ty_in(&mut self, ty: Ty, view: View) -> core::Ty {
        let ty = self.types.resolve(ty);
        match self.translated.nodes.get(ty) {
            Some(&(Validity::Frame(frame), known)) if frame == view.frame => return known,
            Some(&(Validity::Context(context), known)) if context == view.context => {
                self.translated.variables += 1;
                return known;
            }
            _ => {}
        }
        let (node, variables) = (self.types.get(ty), self.translated.variables);
        self.translated.variables += u64::from(!matches!(node, Type::Con(..)));
        let translation = match node {
            Type::Con(head, args) => {
                let args: CoreTys =
                    self.types.args(args).into_iter().map(|arg| self.ty_in(arg, view)).collect();
                match head {
                    Head::Arrow => self.core.types.intern(core::Type::Arrow(args[0], args[1])),
                    Head::Record(_) => self.core.types.intern(core::Type::Tuple(args[..].into())),
                    Head::Name(name) => self.apply_name(name, view.frame, args),
                }
            }
            Type::Param { index, .. } => view.params[index as usize],
            _ if let Some(generic) = self.local.generics.get(&ty) => *generic,
            Type::Flexible { .. } => self.flexible(ty, view, |_| core::Ty::UNIT),
            Type::Unknown { .. } => self.undecided(ty),
            _ => core::Ty::UNIT,
        };
        let validity = match self.translated.variables == variables {
            true => Validity::Frame(view.frame),
            false => Validity::Context(view.context),
        };
        self.translated.nodes.grow(ty.0 as usize + 1, UNTRANSLATED);
        self.translated.nodes[ty] = (validity, translation);
        translation
    }

    fn undecided(&mut self, unknown: Ty) -> core::Ty {
        if self.translated.undecided.is_none() || self.types.is_generic(unknown) {
            return core::Ty::UNIT;
        }
        let fresh = self.new_tyvar();
        let var = self.translated.undecided.get_or_insert_default().entry(unknown).or_insert(fresh);
        self.core.types.intern(core::Type::Var(*var))
    }

    /// `unknown` gives the type of each field that the program never mentions.
    fn flexible(
        &mut self,
        ty: Ty,
        view: View,
        mut unknown: impl FnMut(&mut Self) -> core::Ty,
    ) -> core::Ty {
        let Type::Flexible { spine, known, .. } = self.types.get(ty) else {
            unreachable!("the caller saw a flexible record")
        };
        let ((all, _), (some, args)) =
            (self.types.spine_row(spine), self.types.record_parts(known));
        let labels = self.types.labels(all).to_vec();
        let field = |label| match self.types.labels(some).binary_search(&label) {
            Ok(index) => self.ty_in(self.types.arg(args, index), view),
            Err(_) => unknown(self),
        };
        let fields = labels.into_iter().map(field).collect();
        self.core.types.intern(core::Type::Tuple(fields))
    }

    fn apply_name(&mut self, name: TyName, frame: Frame, args: CoreTys) -> core::Ty {
        let info = &self.types.names[name];
        if let Origin::Primitive(primitive) = info.origin {
            return self.primitive(primitive, &args);
        }
        let key = (self.frame_at(frame, info.time), name, args);
        if let Some(translation) = self.translated.applications.get(&key) {
            return *translation;
        }
        if self.translated.applications.len() > self.types.scaled(MAX_INSTANCES) {
            std::panic::resume_unwind(Box::new(TooManyTypes(info.span)));
        }
        // The result is a function of the arguments, whatever variables the definition has.
        let variables = self.translated.variables;
        let translation = match self.definition(name, key.0) {
            Ok((TyFun::Name(name), frame)) => self.apply_name(name, frame, key.2.clone()),
            Ok((TyFun::Lambda(_, body), frame)) => {
                let context = self.translated.new_context();
                self.ty_in(body, View { frame, params: &key.2, context })
            }
            Ok((TyFun::Error, _)) => unreachable!("a checked program has no erroneous type"),
            Err(Origin::Template(id)) => self.core.types.intern(core::Type::Opaque(id)),
            Err(_) => self.datatype(name, key.0, &key.2),
        };
        self.translated.variables = variables;
        self.translated.applications.insert(key, translation);
        translation
    }

    /// What a name of this frame stands for and in which frame, or else its origin.
    pub(super) fn definition(
        &mut self,
        name: TyName,
        frame: Frame,
    ) -> Result<(TyFun, Frame), Origin> {
        match self.types.names[name].origin {
            Origin::Specified => {
                let instance = self.frames.instance(frame);
                let realisation = self.source.applications[instance.application].realisation;
                Ok((self.types.realise_function(realisation, TyFun::Name(name)), instance.caller))
            }
            Origin::Abstract(realisation, original) => {
                Ok((self.types.realise_function(realisation, TyFun::Name(original)), frame))
            }
            Origin::Result(application, original) => {
                Ok((TyFun::Name(original), self.frame_of(frame, application)))
            }
            origin => Err(origin),
        }
    }

    pub(super) fn representation(&mut self, ty: Ty, frame: Frame) -> Representation {
        let (name, args) = match self.types.get(ty) {
            Type::Con(Head::Name(name), args) => (name, args),
            Type::Con(..) => return Representation::Compound(ty, frame),
            Type::Param { index, .. } => return Representation::Param(index),
            _ => return Representation::Other,
        };
        let (function, inner) =
            match self.definition(name, self.frame_at(frame, self.types.names[name].time)) {
                Ok(found) => found,
                Err(Origin::Primitive(primitive)) => return Representation::Primitive(primitive),
                Err(Origin::Template(id)) => return Representation::Opaque(id),
                Err(_) => return Representation::Other,
            };
        let body = self.types.body(function);
        match self.representation(body, inner) {
            Representation::Param(at) => {
                self.representation(self.types.arg(args, at as usize), frame)
            }
            other => other,
        }
    }

    fn primitive(&mut self, primitive: Primitive, args: &[core::Ty]) -> core::Ty {
        let ty = match primitive {
            Primitive::Int(bits) | Primitive::Word(bits) | Primitive::Char(bits) => {
                return match bits {
                    ..=8 => core::Ty::BITS8,
                    9..=16 => core::Ty::BITS16,
                    17..=32 => core::Ty::BITS32,
                    33.. => core::Ty::BITS64,
                };
            }
            Primitive::IntInf => return core::Ty::BIG_INT,
            Primitive::Real(32) => return core::Ty::REAL32,
            Primitive::Real(_) => return core::Ty::REAL64,
            Primitive::Pointer => return core::Ty::POINTER,
            Primitive::Exn => return core::Ty::EXN,
            Primitive::Bool => return core::Ty::BOOL,
            Primitive::List => core::Type::Data(DataId::LIST, args.into()),
            Primitive::Ref => core::Type::Ref(args[0]),
            Primitive::Array => core::Type::Array(args[0]),
            Primitive::Vector => core::Type::Vector(args[0]),
            Primitive::Weak => core::Type::Weak(args[0]),
        };
        self.core.types.intern(ty)
    }

    fn datatype(&mut self, name: TyName, frame: Frame, args: &[core::Ty]) -> core::Ty {
        if !self.translated.datatypes.contains_key(&(frame, name)) {
            self.declare_datatypes(&[name], frame, &[]);
        }
        let (data, captured) = &self.translated.datatypes[&(frame, name)];
        let captured = captured.iter().map(|var| self.core.types.intern(core::Type::Var(*var)));
        let ty = core::Type::Data(*data, args.iter().copied().chain(captured).collect());
        self.core.types.intern(ty)
    }

    /// A structure-level datatype is declared when it is first met, and captures nothing.
    pub(super) fn declare_datatypes(&mut self, names: &[TyName], frame: Frame, captured: &[TyVar]) {
        for &name in names {
            let info = self.types.names[name];
            let params = (0..info.arity as usize + captured.len()).map(|_| self.new_tyvar());
            let (params, cons) = (params.collect(), Vec::new());
            let datatype = core::Datatype { name: self.name(info.name), params, cons };
            let data = self.core.datatypes.push(datatype);
            self.translated.datatypes.insert((frame, name), (data, captured.into()));
        }
        for &name in names {
            let Origin::Datatype(constructors) = self.types.names[name].origin else {
                unreachable!("every other name has a definition")
            };
            let data = self.translated.datatypes[&(frame, name)].0;
            self.define_constructors(data, constructors, frame, captured);
        }
    }

    fn define_constructors(
        &mut self,
        data: DataId,
        id: ConstructorsId,
        frame: Frame,
        captured: &[TyVar],
    ) {
        let (params, types) = (&self.core.datatypes[data].params, &mut self.core.types);
        let params: CoreTys =
            params.iter().map(|var| types.intern(core::Type::Var(*var))).collect();
        let own = params.len() - captured.len();
        let view = View { frame, params: &params, context: self.translated.new_context() };
        let constructors = &self.source.constructors[id];
        for (&(name, _), &(scheme, _)) in constructors.family.iter().zip(&constructors.schemes) {
            let arg = self.types.as_arrow(scheme).map(|(arg, _)| {
                let open = self.ty_in(arg, view);
                self.core.types.substitute(open, captured, &params[own..])
            });
            let con = core::Con { name: self.name(name), data, arg };
            let con = self.core.cons.push(con);
            self.core.datatypes[data].cons.push(con);
            self.translated.constructors.insert((data, name), con);
        }
    }

    /// The constructor of this type that has this name, or none for `ref`.
    pub(super) fn constructor(&self, name: Symbol, ty: core::Ty) -> Option<ConId> {
        match self.core.types[ty] {
            core::Type::Data(data, _) => Some(self.translated.constructors[&(data, name)]),
            _ => None,
        }
    }

    fn new_tyvar(&mut self) -> TyVar {
        self.translated.tyvars += 1;
        TyVar(self.translated.tyvars - 1)
    }

    fn new_generic(&mut self) -> core::Ty {
        let var = self.new_tyvar();
        self.local.tyvars.push(var);
        self.core.types.intern(core::Type::Var(var))
    }

    /// Runs `inside` with new type variables for `generics`, and gives those too.
    pub(super) fn with_generics<T>(
        &mut self,
        generics: &[Ty],
        inside: impl FnOnce(&mut Self, Range<u32>) -> T,
    ) -> T {
        if generics.is_empty() {
            return inside(self, 0..0);
        }
        // All are made first, since translating a known field may declare a datatype.
        let counts: Vec<_> = generics.iter().map(|generic| self.tyvar_count(*generic)).collect();
        let (depth, first) = (self.local.tyvars.len(), self.translated.tyvars);
        let fresh: CoreTys = (0..counts.iter().sum()).map(|_| self.new_generic()).collect();
        let (tyvars, mut fresh) = (first..self.translated.tyvars, fresh.into_iter());
        let mut next = |_: &mut Self| fresh.next().expect("the variables were counted");
        let context = std::mem::replace(&mut self.local.context, self.translated.new_context());
        for &generic in generics {
            let view = View { frame: self.local.frame, params: &[], context: self.local.context };
            let ty = match self.types.get(generic) {
                Type::Flexible { .. } => self.flexible(generic, view, &mut next),
                _ => next(self),
            };
            self.local.generics.insert(generic, ty);
        }
        let result = inside(self, tyvars);
        for generic in generics {
            self.local.generics.remove(generic);
        }
        self.local.tyvars.truncate(depth);
        self.local.context = context;
        result
    }

    fn tyvar_count(&mut self, generic: Ty) -> usize {
        let Type::Flexible { spine, known, .. } = self.types.get(generic) else { return 1 };
        let (all, some) = (self.types.spine_row(spine).0, self.types.record_parts(known).0);
        self.types.labels(all).len() - self.types.labels(some).len()
    }

    /// What `tyvars` must be for `scheme` to become `instance`. One that does not occur is `unit`.
    pub(super) fn type_arguments(
        &self,
        tyvars: Range<u32>,
        scheme: core::Ty,
        instance: core::Ty,
    ) -> Box<[core::Ty]> {
        /// Small types are matched without remembering where the search has been.
        const FEW: usize = 64;
        let mut args: Box<[_]> = tyvars.clone().map(|_| core::Ty::UNIT).collect();
        if args.is_empty() {
            return args;
        }
        let mut pending: SmallVec<[_; 16]> = smallvec::smallvec![(scheme, instance)];
        let (types, mut steps, mut seen) = (&self.core.types, 0, FxHashSet::default());
        while let Some((general, special)) = pending.pop() {
            steps += 1;
            if types.is_closed(general) || (steps > FEW && !seen.insert(general)) {
                continue;
            }
            match &types[general] {
                core::Type::Var(TyVar(var)) if tyvars.contains(var) => {
                    args[(var - tyvars.start) as usize] = special;
                }
                ty => pending.extend(ty.children().zip(types[special].children())),
            }
        }
        args
    }
}
