//! Unification.

use super::{
    Args, Class, Equality, Head, Row, Spine, SpineState, Time, Ty, TyName, Type, Types, Work,
    is_equality_tyvar,
};
use crate::syntax::ast::Label;

/// Why two types do not unify. Where there are two parts, they are in the order of the types.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    Differ(Ty, Ty),
    /// One record type has this field and the other cannot.
    Field(Label),
    Circular,
    NoEquality(Ty),
    NameEscapes(TyName),
    VariableEscapes(Ty),
}

pub type Unified = Result<(), Clash>;

impl Types {
    pub fn unify(&mut self, a: Ty, b: Ty) -> Unified {
        let (a, b) = (self.resolve(a), self.resolve(b));
        self.absorbed += u64::from(a == Ty::ERROR || b == Ty::ERROR);
        if a == b {
            return Ok(());
        }
        let differ = Clash::Differ(a, b);
        match (self.nodes[a].ty, self.nodes[b].ty) {
            (Type::Con(head_a, args_a), Type::Con(head_b, args_b)) => {
                if head_a != head_b {
                    return Err(match (head_a, head_b) {
                        (Head::Record(x), Head::Record(y)) => self.rows_clash(x, y, differ),
                        _ => differ,
                    });
                }
                self.unify_args(a, args_a, b, args_b)
            }
            (Type::Unknown { .. }, Type::Unknown { equality })
                if self.nodes[a].rank < self.nodes[b].rank =>
            {
                self.bind(b, equality, a)
            }
            (Type::Unknown { equality }, _) => self.bind(a, equality, b),
            (_, Type::Unknown { equality }) => self.bind(b, equality, a),
            (Type::Overloaded(class), _) => self.narrow(a, self.class(class), b, differ),
            (_, Type::Overloaded(class)) => self.narrow(b, self.class(class), a, differ),
            (Type::Error, _) | (_, Type::Error) => Ok(()),
            (Type::Flexible { .. }, _) => self.unify_flexible(a, b, false),
            (_, Type::Flexible { .. }) => self.unify_flexible(b, a, true),
            (Type::Param { index: x, .. }, Type::Param { index: y, .. }) if x == y => Ok(()),
            _ => Err(differ),
        }
    }

    /// Makes errors of the unknowns in a type that an error has cut off from its context.
    pub fn give_up_on(&mut self, ty: Ty) {
        for part in self.nodes_since(&[ty], 0) {
            if matches!(self.nodes[part].ty, Type::Unknown { .. }) && !self.is_generic(part) {
                self.nodes[part].ty = Type::Link(Ty::ERROR);
            }
        }
    }

    /// Merges the two nodes afterwards, which keeps unification of shared subgraphs linear.
    fn unify_args(&mut self, a: Ty, args_a: Args, b: Ty, args_b: Args) -> Unified {
        let mut identical = true;
        self.spend(Work::Visit, args_a.len as usize);
        for (x, y) in args_a.indices().zip(args_b.indices()) {
            let (x, y) = (self.pool[x], self.pool[y]);
            self.unify(x, y)?;
            identical &= self.resolve(x) == self.resolve(y);
        }
        let (a, b) = (self.resolve(a), self.resolve(b));
        if identical && a != b {
            let newer_first = (self.nodes[a].rank, a) > (self.nodes[b].rank, b);
            let (from, to) = if newer_first { (a, b) } else { (b, a) };
            if self.nodes[to].note == 0 {
                self.nodes[to].note = self.nodes[from].note;
            }
            self.link(from, to, 0);
        }
        Ok(())
    }

    fn rows_clash(&self, a: Row, b: Row, differ: Clash) -> Clash {
        match self.missing(a, b).or_else(|| self.missing(b, a)) {
            Some(label @ Label::Name(_)) => Clash::Field(label),
            _ => differ,
        }
    }

    /// A label of `some` that `all` lacks.
    fn missing(&self, some: Row, all: Row) -> Option<Label> {
        let all = self.labels(all);
        self.labels(some).iter().copied().find(|label| all.binary_search(label).is_err())
    }

    fn bind(&mut self, unknown: Ty, equality: bool, ty: Ty) -> Unified {
        let traversal = self.start_traversal();
        self.lower_ranks(ty, Some(unknown), self.nodes[unknown].rank, traversal)?;
        if equality {
            let traversal = self.start_traversal();
            self.make_equality(ty, self.trusted.contains(&unknown), traversal)?;
        }
        let cause = self.new_cause(unknown, ty);
        self.link(unknown, ty, cause);
        Ok(())
    }

    /// Checks that `ty` makes sense at `time`, and keeps it so.
    pub fn confine(&mut self, ty: Ty, time: Time) -> Unified {
        let traversal = self.start_traversal();
        self.lower_ranks(ty, None, time, traversal)
    }

    fn lower_ranks(&mut self, ty: Ty, unknown: Option<Ty>, time: Time, traversal: u32) -> Unified {
        let ty = self.resolve(ty);
        if self.nodes[ty].rank < time || !self.first_visit(ty, traversal) {
            return Ok(());
        }
        if Some(ty) == unknown {
            return Err(Clash::Circular);
        }
        self.nodes[ty].rank = match self.nodes[ty].ty {
            Type::Con(Head::Name(name), _) if self.names[name].time > time => {
                return Err(Clash::NameEscapes(name));
            }
            Type::Con(head, args) => {
                for index in args.indices() {
                    self.lower_ranks(self.pool[index], unknown, time, traversal)?;
                }
                self.rank_of_parts(head, args)
            }
            Type::Flexible { known, .. } => {
                self.lower_ranks(known, unknown, time, traversal)?;
                time
            }
            Type::Rigid(_) | Type::Param { .. } => return Err(Clash::VariableEscapes(ty)),
            _ => time,
        };
        Ok(())
    }

    /// Parameters count as admitting equality.
    pub fn require_equality(&mut self, ty: Ty) -> Unified {
        let traversal = self.start_traversal();
        self.make_equality(ty, false, traversal)
    }

    fn make_equality(&mut self, ty: Ty, trusted: bool, traversal: u32) -> Unified {
        let ty = self.resolve(ty);
        if !self.first_visit(ty, traversal) {
            return Ok(());
        }
        let refusal = Err(Clash::NoEquality(ty));
        match self.nodes[ty].ty {
            Type::Unknown { equality: true } if !trusted => {
                self.trusted.remove(&ty);
            }
            Type::Unknown { equality: false } => {
                self.nodes[ty].ty = Type::Unknown { equality: true };
                self.trusted.extend(trusted.then_some(ty));
            }
            Type::Overloaded(class) => match self.class(class).without(Class::REAL) {
                Class::EMPTY => return refusal,
                class => self.nodes[ty].ty = Type::Overloaded(self.class_index(class)),
            },
            Type::Flexible { spine, known, .. } => {
                self.make_equality(known, trusted, traversal)?;
                self.nodes[ty].ty = Type::Flexible { equality: true, spine, known };
            }
            Type::Rigid(name) if !is_equality_tyvar(name) => return refusal,
            Type::Con(head, args) => {
                let equality = match head {
                    Head::Arrow => Equality::Never,
                    Head::Record(_) => Equality::IfArguments,
                    Head::Name(name) => self.names[name].equality,
                };
                match equality {
                    Equality::Never => return refusal,
                    Equality::Hidden if !trusted => return refusal,
                    Equality::Always => {}
                    Equality::IfArguments | Equality::Hidden => {
                        for index in args.indices() {
                            self.make_equality(self.pool[index], trusted, traversal)?;
                        }
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Makes the overloaded `unknown`, of this class, stand for `ty`.
    fn narrow(&mut self, unknown: Ty, class: Class, ty: Ty, differ: Clash) -> Unified {
        match self.nodes[ty].ty {
            Type::Overloaded(other) if class.meets(self.class(other)) => {
                let both = class.intersect(self.class(other));
                self.nodes[ty].ty = Type::Overloaded(self.class_index(both));
            }
            Type::Con(Head::Name(name), _) if class.meets(Class::of_scalar(name)) => {}
            Type::Error => {}
            _ => match self.element(ty) {
                Some(element) if class.meets(Class::STRING) => {
                    let character = self.overloaded(class.elements());
                    self.unify(character, element).map_err(|_| differ)?;
                }
                _ => return Err(differ),
            },
        }
        self.bind(unknown, false, ty)
    }

    fn unify_flexible(&mut self, flexible: Ty, other: Ty, swapped: bool) -> Unified {
        let Type::Flexible { equality, spine, known } = self.nodes[flexible].ty else {
            unreachable!("the caller saw a flexible record")
        };
        let other_known = match self.nodes[other].ty {
            Type::Con(Head::Record(row), _) => {
                let exact = self.spines.push(SpineState::Exactly(row));
                self.merge_spines(spine, exact)?;
                other
            }
            Type::Flexible { spine: other_spine, known: other_known, .. } => {
                self.merge_spines(spine, other_spine)?;
                other_known
            }
            _ if swapped => return Err(Clash::Differ(other, flexible)),
            _ => return Err(Clash::Differ(flexible, other)),
        };
        // Neither record may occur in the other. This also gives both the lower of their ranks.
        let traversal = self.start_traversal();
        self.lower_ranks(other, Some(flexible), self.nodes[flexible].rank, traversal)?;
        let is_flexible = other != other_known;
        if is_flexible {
            let traversal = self.start_traversal();
            self.lower_ranks(flexible, Some(other), self.nodes[other].rank, traversal)?;
        }

        let ((row, args), (other_row, other_args)) =
            (self.record_parts(known), self.record_parts(other_known));
        let mut extra = Vec::new();
        self.spend(Work::Label, args.len as usize);
        for index in 0..args.len as usize {
            let (label, field) = (self.labels(row)[index], self.arg(args, index));
            match self.labels(other_row).binary_search(&label) {
                Ok(at) if swapped => self.unify(self.arg(other_args, at), field)?,
                Ok(at) => self.unify(field, self.arg(other_args, at))?,
                Err(_) => extra.push((label, field)),
            }
        }
        let mut equality = equality;
        if let Type::Flexible { equality: other_equality, spine, .. } = self.nodes[other].ty {
            equality |= other_equality;
            if !extra.is_empty() {
                extra.extend(self.labels(other_row).iter().copied().zip(self.args(other_args)));
                let known = self.record(extra);
                self.nodes[other].ty = Type::Flexible { equality, spine, known };
            }
        }
        if equality {
            self.require_equality(other)?;
        }
        let cause = self.new_cause(flexible, other);
        self.link(flexible, other, cause);
        Ok(())
    }

    fn merge_spines(&mut self, a: Spine, b: Spine) -> Unified {
        let (a, b) = (self.spine_root(a), self.spine_root(b));
        let ((row_a, exact_a), (row_b, exact_b)) = (self.spine_row(a), self.spine_row(b));
        if a == b {
            return Ok(());
        }
        for (some, all, exact) in [(row_a, row_b, exact_b), (row_b, row_a, exact_a)] {
            if exact
                && some != all
                && let Some(label) = self.missing(some, all)
            {
                return Err(Clash::Field(label));
            }
        }
        if exact_a {
            self.spines[b] = SpineState::Exactly(row_a);
        } else if !exact_b && self.missing(row_a, row_b).is_some() {
            let mut labels = [self.labels(row_a), self.labels(row_b)].concat();
            labels.sort();
            labels.dedup();
            self.spines[b] = SpineState::AtLeast(self.row(&labels));
        }
        self.spines[a] = SpineState::Link(b);
        Ok(())
    }
}
