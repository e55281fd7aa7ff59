//! Lowering arithmetic, comparisons and calls of C.

use super::*;
use crate::layout::member;
use smelt_middle::ir::{CType, Effect, Prim};

fn truth() -> Expr {
    Expr::bits(TypeId::BOOL, 1)
}

fn all_of(conditions: impl IntoIterator<Item = Expr>) -> Expr {
    let both = |left, right| Expr::new(TypeId::BOOL, Kind::AndAlso, [left, right]);
    conditions.into_iter().reduce(both).unwrap_or_else(truth)
}

/// A real's encoding, and any other value as it is.
fn encoding(value: Expr) -> Expr {
    match value.ty {
        TypeId::REAL32 => Expr::primitive(TypeId::BITS32, Prim::Bitcast, [value]),
        TypeId::REAL64 => Expr::primitive(TypeId::BITS64, Prim::Bitcast, [value]),
        _ => value,
    }
}

fn pinned(value: Expr) -> Expr {
    Expr::support(value.ty, Support::Pin, [value])
}

impl Lowering<'_> {
    pub(super) fn primitive(&mut self, prim: Prim, args: &[Atom], ty: Ty) -> Expr {
        use Prim::*;
        let id = self.layouts.id(ty);
        match prim {
            AddChecked | SubChecked | MulChecked => {
                let test = match prim {
                    AddChecked => AddOverflows,
                    SubChecked => SubOverflows,
                    _ => MulOverflows,
                };
                let args = [0, 1].map(|at| self.settled(args[at]));
                self.fail_when(Expr::primitive(TypeId::BOOL, test, args.clone()), Label::Overflow);
                Expr::primitive(id, prim, args)
            }
            CheckIndex => {
                let is_within = Expr::primitive(TypeId::BOOL, LessUnsigned, self.operands(args));
                self.fail_when(is_within.negated(), Label::Subscript);
                nothing()
            }
            Equal => self.equal(args),
            Identical => self.identical(args),
            Hash => self.hash(args[0]),
            SizeOf => {
                let value = self.settled(args[0]);
                match self.layouts.pointers(value).collect::<Vec<_>>() {
                    none if none.is_empty() => Expr::bits(id, 0),
                    words => self.perform(Expr::support(id, Support::SizeOf, words)),
                }
            }
            ResizeSigned | ResizeUnsigned | RealResize if self.type_of(args[0]) == ty => {
                self.operand(args[0])
            }
            // What the optimiser has left to run time, the target's compiler must not compute.
            _ if ir::prim_rounds(prim)
                && (self.tables.strict_reals
                    || args.iter().all(|arg| arg.as_const().is_some())) =>
            {
                let args: Vec<Expr> = self.operands(args).into_iter().map(pinned).collect();
                pinned(Expr::primitive(id, prim, args))
            }
            Length | VectorGet => self.memory_primitive(prim, args, ty),
            _ if prim == PointerGet || prim.effect() == Effect::Pure => {
                Expr::primitive(id, prim, self.operands(args))
            }
            _ => self.memory_primitive(prim, args, ty),
        }
    }

    fn equal(&mut self, args: &[Atom]) -> Expr {
        let is_small = |this: &Self, atom: &Atom| {
            let constant = atom.as_const().and_then(|id| this.statics.consts[id].as_ref());
            constant.is_some_and(|value| matches!(value.kind, Kind::Immediate(_)))
        };
        let support = match self.tables.types[self.type_of(args[0])] {
            ir::Type::BigInt if !args.iter().any(|arg| is_small(self, arg)) => {
                Support::EqualBigInts
            }
            ir::Type::Vector(_) => Support::EqualVectors,
            _ => return self.identical(args),
        };
        Expr::support(TypeId::BOOL, support, self.operands(args))
    }

    fn identical(&mut self, args: &[Atom]) -> Expr {
        let [left, right] = [0, 1].map(|at| match self.operand(args[at]) {
            value if matches!(value.kind, Kind::Local(_)) => value,
            value => match self.layouts.types[value.ty].shape {
                Shape::Record(_) | Shape::Union { .. } | Shape::Opaque(_) => self.bind(value),
                _ => value,
            },
        });
        self.same_bits(left, right)
    }

    fn same_bits(&self, left: Expr, right: Expr) -> Expr {
        let layouts = self.layouts;
        let compare = |part: &dyn Fn(&Expr) -> Expr| self.same_bits(part(&left), part(&right));
        match &layouts.types[left.ty].shape {
            Shape::Nothing => truth(),
            Shape::Record(members) => {
                all_of((0..members.len()).map(|at| compare(&|it| member(&layouts.types, it, at))))
            }
            Shape::Union { tag, variants } => {
                let tag_of = |value: &Expr| Expr::new(*tag, Kind::Tag, [value.clone()]);
                let agrees = |(number, variant): (u32, &Variant)| {
                    let is_other =
                        Expr::same(tag_of(&left), Expr::bits(*tag, number.into())).negated();
                    let members = (0..variant.members.len())
                        .map(|at| compare(&|it| layouts.variant_member(it.clone(), number, at)));
                    Expr::new(TypeId::BOOL, Kind::OrElse, [is_other, all_of(members)])
                };
                let carriers = (0..).zip(variants).filter(|(_, it)| !it.members.is_empty());
                all_of([compare(&tag_of)].into_iter().chain(carriers.map(agrees)))
            }
            _ => Expr::same(encoding(left), encoding(right)),
        }
    }

    fn hash(&mut self, atom: Atom) -> Expr {
        let value = encoding(self.operand(atom));
        let wide = |prim, value| Expr::primitive(TypeId::BITS64, prim, [value]);
        let (support, value) = match self.layouts.types[value.ty].shape {
            Shape::Array(_) => (Support::HashVector, value),
            Shape::BigInt => (Support::HashBigInt, value),
            Shape::Integer(64) => (Support::HashBits, value),
            Shape::Address => (Support::HashBits, wide(Prim::PointerToWord, value)),
            Shape::Bool | Shape::Integer(_) | Shape::Enumeration(_) => {
                (Support::HashBits, wide(Prim::ResizeUnsigned, value))
            }
            _ => unreachable!("monomorphization expands the hash of any other type"),
        };
        Expr::support(TypeId::BITS32, support, [value])
    }

    pub(super) fn import(&mut self, id: ForeignId, args: &[Atom], ty: TypeId) -> Expr {
        let foreign = &self.tables.foreigns[id];
        let address = foreign.name.is_none().then_some(CType::Pointer);
        let argument = |(arg, crossing): (&Atom, CType)| match crossing {
            CType::Contents => self.contents_address(*arg),
            CType::Real(_) if self.tables.strict_reals => pinned(self.operand(*arg)),
            _ => self.operand(*arg),
        };
        let crossings = address.into_iter().chain(foreign.params.iter().copied());
        let args: Vec<Expr> = args.iter().zip(crossings).map(argument).collect();
        let call = Expr::new(ty, Kind::Import(id), args);
        if foreign.kind.may_collect() { self.perform_collecting(call) } else { self.perform(call) }
    }
}
