//! What the source type of a value says about how to print it.

use super::super::Elaborator;
use super::super::env::{Structure, TypeDef};
use super::super::typed::ConstructorsId;
use super::super::types::{Head, Origin, Primitive, Subst, Ty, TyFun, TyName, Type};
use super::Incremental;
use crate::core::{self, ConId, DataId};
use crate::syntax::Symbol;
use crate::syntax::ast::Label;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The search for a datatype's constructors gives up after this many structures.
const MAX_STRUCTURES: usize = 20_000;

/// The constructors that the scope has for each type that has been asked about.
pub(super) type Constructors = FxHashMap<TyName, Option<(ConstructorsId, Subst)>>;

/// A type as the source has it, with no abstraction removed.
#[derive(Clone, Copy)]
pub struct ValueType(pub(super) Ty);

/// The outermost part of a type. Widths are in bits.
pub enum Shape {
    Int(u8),
    BigInt,
    Word(u8),
    Char(u8),
    Real(u8),
    /// With the width of its characters.
    String(u8),
    Function,
    Record(Vec<(Label, ValueType)>),
    List(ValueType),
    Ref(ValueType),
    Array(ValueType),
    Vector(ValueType),
    /// A datatype whose constructors the scope reaches, or `exn`.
    Data(DataId),
    Abstract,
}

impl Incremental {
    pub fn shape(&mut self, ValueType(ty): ValueType) -> Shape {
        let Elaborator { types, program, .. } = &mut self.elaborator;
        let Type::Con(head, args) = types.get(ty) else { return Shape::Abstract };
        let args = types.args(args);
        let name = match head {
            Head::Arrow => return Shape::Function,
            Head::Record(row) => {
                let fields = args.into_iter().map(ValueType);
                return Shape::Record(types.labels(row).iter().copied().zip(fields).collect());
            }
            Head::Name(name) => name,
        };
        let Origin::Primitive(primitive) = types.names[name].origin else {
            // Any instance has the same datatype, and this one has no variables.
            let units: Vec<_> = args.iter().map(|_| Ty::UNIT).collect();
            let instance = types.named(name, &units);
            let representation = self.lowered.core_type(program, types, instance);
            return match representation.map(|ty| self.lowered.core.types[ty].clone()) {
                Some(core::Type::Data(data, _)) if self.constructors_of(name).is_some() => {
                    Shape::Data(data)
                }
                _ => Shape::Abstract,
            };
        };
        match primitive {
            Primitive::Int(bits) => Shape::Int(bits),
            Primitive::IntInf => Shape::BigInt,
            Primitive::Word(bits) => Shape::Word(bits),
            Primitive::Char(bits) => Shape::Char(bits),
            Primitive::Real(bits) => Shape::Real(bits),
            Primitive::Exn => Shape::Data(DataId::EXN),
            Primitive::Bool => Shape::Data(DataId::BOOL),
            Primitive::List => Shape::List(ValueType(args[0])),
            Primitive::Ref => Shape::Ref(ValueType(args[0])),
            Primitive::Array => Shape::Array(ValueType(args[0])),
            Primitive::Vector => match types.as_primitive(args[0]) {
                Some(Primitive::Char(bits)) => Shape::String(bits),
                _ => Shape::Vector(ValueType(args[0])),
            },
            _ => Shape::Abstract,
        }
    }

    /// The type of the argument of a constructor of `ty`, whose shape is [`Shape::Data`].
    pub fn argument(&mut self, ValueType(ty): ValueType, con: ConId) -> Option<ValueType> {
        let Elaborator { types, program, .. } = &mut self.elaborator;
        if self.lowered.core.cons[con].data == DataId::EXN {
            return self.lowered.exception_argument(program, types, con).map(ValueType);
        }
        let Type::Con(Head::Name(name), args) = types.get(ty) else { return None };
        let (id, subst) = self.constructors_of(name)?;
        let Elaborator { types, program, .. } = &mut self.elaborator;
        let (all, wanted) =
            (&program.constructors[id], Symbol::new(&self.lowered.core.cons[con].name));
        let index = all.family.iter().position(|(name, _)| *name == wanted)?;
        let scheme = types.realise(subst, all.schemes[index].0);
        let (arg, _) = types.as_arrow(scheme)?;
        Some(ValueType(types.substitute(arg, &types.args(args))))
    }

    fn constructors_of(&mut self, name: TyName) -> Option<(ConstructorsId, Subst)> {
        *self.constructors.entry(name).or_insert_with(|| self.elaborator.find_constructors(name))
    }
}

impl ValueType {
    pub const EXN: ValueType = ValueType(Ty::EXN);
}

impl Elaborator {
    /// Searches the scope, hidden bindings included, breadth first and newest first.
    fn find_constructors(&mut self, name: TyName) -> Option<(ConstructorsId, Subst)> {
        let is_concrete = |def: &TypeDef| def.constructors.is_some();
        let mut defs: Vec<_> = self.scope.types.since(0).copied().filter(is_concrete).collect();
        let mut structures: VecDeque<Structure> = VecDeque::new();
        self.scope.structures.since(0).for_each(|it| structures.push_front(it.clone()));
        for _ in 0..MAX_STRUCTURES {
            for def in defs.drain(..) {
                if self.types.normalize(def.function) == TyFun::Name(name) {
                    return def.constructors;
                }
            }
            let outer = Structure { place: None, ..structures.pop_front()? };
            let members = outer.env.types.values().map(|it| it.item).filter(is_concrete);
            defs.extend(members.map(|def| self.member_type(&outer, def)));
            for (&name, inner) in &outer.env.structures {
                structures.push_back(self.substructure(&outer, name, &inner.item));
            }
        }
        None
    }
}
