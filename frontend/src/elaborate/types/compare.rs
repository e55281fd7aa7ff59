//! Compares types for a message, and changes neither.

use super::{Class, Head, Ty, Type, Types};
use crate::syntax::Symbol;
use crate::syntax::ast::Label;
use rustc_hash::{FxHashMap, FxHashSet};

/// The pairs of types that have been compared, which keeps the work linear on shared parts.
#[derive(Default)]
pub struct Compared(FxHashMap<(Ty, Ty), bool>);

/// The known fields of a record or a tuple, in order.
pub struct Fields {
    pub fields: Vec<(Label, Ty)>,
    /// Whether there may be others.
    pub flexible: bool,
}

impl Fields {
    pub fn get(&self, label: Label) -> Option<Ty> {
        let index = self.fields.binary_search_by_key(&label, |(label, _)| *label).ok()?;
        Some(self.fields[index].1)
    }

    pub fn is_tuple(&self) -> bool {
        let last = self.fields.last().map(|(label, _)| *label);
        let count = self.fields.len() as u32;
        !self.flexible && count > 1 && last == Some(Label::Number(count))
    }
}

/// One declaration of a type abbreviation, which marks its body and each copy of that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Abbreviation(u32);

impl Types {
    pub fn fields(&mut self, ty: Ty) -> Option<Fields> {
        let (record, flexible) = match self.get(ty) {
            Type::Con(Head::Record(_), _) => (ty, false),
            Type::Flexible { known, .. } => (known, true),
            _ => return None,
        };
        let (row, args) = self.record_parts(record);
        let fields = self.labels(row).iter().copied().zip(self.args(args)).collect();
        Some(Fields { fields, flexible })
    }

    /// Whether the types could be unified, if each use of an unknown could be another type.
    pub fn agree(&mut self, a: Ty, b: Ty, compared: &mut Compared) -> bool {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if let Some(known) = compared.0.get(&(a, b)) {
            return *known;
        }
        let agree = match (self.get(a), self.get(b)) {
            _ if a == b => true,
            (Type::Unknown { .. } | Type::Error, _) | (_, Type::Unknown { .. } | Type::Error) => {
                true
            }
            (Type::Overloaded(_), _) | (_, Type::Overloaded(_)) => {
                self.possible(a).meets(self.possible(b))
            }
            (Type::Con(head, args), Type::Con(other, others)) => {
                let mut pairs = self.args(args).into_iter().zip(self.args(others));
                head == other && pairs.all(|(a, b)| self.agree(a, b, compared))
            }
            _ => self.fields(a).zip(self.fields(b)).is_some_and(|(a, b)| {
                self.unshared(&a, &b, compared).is_empty()
                    && self.unshared(&b, &a, compared).is_empty()
            }),
        };
        compared.0.insert((a, b), agree);
        agree
    }

    pub fn could_unify(&mut self, a: Ty, b: Ty) -> bool {
        self.agree(a, b, &mut Compared::default())
    }

    /// The fields of `own` that `other` cannot have, or has with another type.
    pub fn unshared(
        &mut self,
        own: &Fields,
        other: &Fields,
        compared: &mut Compared,
    ) -> Vec<(Label, Ty)> {
        let differs = |(label, field): &(Label, Ty)| match other.get(*label) {
            Some(theirs) => !self.agree(*field, theirs, compared),
            None => !other.flexible,
        };
        own.fields.iter().copied().filter(differs).collect()
    }

    /// The number, character and string types that `ty` is or may become.
    pub fn possible(&mut self, ty: Ty) -> Class {
        match (self.get(ty), self.element(ty).map(|element| self.get(element))) {
            (Type::Overloaded(class), _) => self.class(class),
            (_, Some(Type::Overloaded(class))) if self.class(class).meets(Class::CHAR) => {
                Class::STRING
            }
            _ => self.class_of(ty),
        }
    }

    /// The positions that lead to the first parts that differ, and those parts.
    pub fn first_difference(&mut self, mut a: Ty, mut b: Ty) -> (Vec<usize>, Ty, Ty) {
        let (mut path, mut compared) = (Vec::new(), Compared::default());
        while let (Type::Con(head, args), Type::Con(other, others)) = (self.get(a), self.get(b))
            && head == other
            && let Some((index, parts)) = (self.args(args).into_iter().zip(self.args(others)))
                .enumerate()
                .find(|(_, (a, b))| !self.agree(*a, *b, &mut compared))
        {
            path.push(index);
            (a, b) = parts;
        }
        (path, a, b)
    }

    /// Marks `body` as what `name` abbreviates, if it is compound and is one of the nodes after the
    /// first `shared`. Those may stand for the same type in unrelated code.
    pub fn abbreviate(&mut self, name: Symbol, body: Ty, shared: usize) {
        let body = self.resolve(body);
        if body.0 as usize >= shared && matches!(self.get(body), Type::Con(_, args) if args.len > 0)
        {
            self.abbreviations.push(name);
            self.nodes[body].note = self.abbreviations.len() as u32;
        }
    }

    pub fn abbreviation(&mut self, ty: Ty) -> Option<Abbreviation> {
        let ty = self.resolve(ty);
        Some(Abbreviation(self.nodes[ty].note)).filter(|mark| mark.0 != 0)
    }

    pub fn abbreviation_name(&self, mark: Abbreviation) -> Symbol {
        self.abbreviations[mark.0 as usize - 1]
    }

    /// The arguments that make `body` equal to `ty`. One that it ignores is [`Ty::ERROR`].
    pub fn arguments_for(&mut self, arity: u32, body: Ty, ty: Ty) -> Option<Vec<Ty>> {
        let mut args = vec![Ty::ERROR; arity as usize];
        let (mut pending, mut seen) = (vec![(body, ty)], FxHashSet::default());
        while let Some((body, ty)) = pending.pop() {
            match (self.get(body), self.get(ty)) {
                _ if !seen.insert((body, ty)) => {}
                (Type::Param { index, .. }, _) => *args.get_mut(index as usize)? = ty,
                (Type::Con(head, parts), Type::Con(other, others)) if head == other => {
                    pending.extend(self.args(parts).into_iter().zip(self.args(others)));
                }
                _ => return None,
            }
        }
        Some(args)
    }
}
