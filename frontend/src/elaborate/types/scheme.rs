//! Generalisation, and the copies that instantiate a scheme or apply a substitution.

use super::{
    Equality, GENERIC, Head, NameInfo, Origin, Subst, Time, Ty, TyFun, TyName, Type, Types, Tys,
    Work,
};
use crate::syntax::Symbol;

/// No program may make more nodes than this many types of the largest size.
const MAX_NODES: usize = 128;

/// What a copy does to the nodes that it meets.
#[derive(Clone, Copy)]
enum Change<'a> {
    /// Quantified variables become unknowns.
    Instantiate,
    /// Parameters become these types.
    Substitute(&'a [Ty]),
    /// Parameters become explicit type variables, with these names if there are any.
    Freeze(&'a [Symbol]),
    Realise(Subst),
}

struct Copy<'a> {
    change: Change<'a>,
    /// Nodes of a lower rank are shared.
    since: Time,
    traversal: u32,
    node_limit: usize,
}

impl Types {
    /// Quantifies, in place, the variables in `tys` that were made at `start` or later. Gives
    /// them, each after those that occur in it.
    pub fn generalize(&mut self, tys: &[Ty], start: Time) -> Vec<Ty> {
        let mut nodes = self.nodes_since(tys, start);
        nodes.retain(|&ty| {
            let (rank, quantified) = match self.nodes[ty].ty {
                Type::Con(head, args) => (self.rank_of_parts(head, args), false),
                Type::Unknown { .. } | Type::Rigid(_) | Type::Flexible { .. } => (GENERIC, true),
                _ => return false,
            };
            self.nodes[ty].rank = rank;
            quantified
        });
        nodes
    }

    /// Lets the inferred equality variables of an `abstype`'s values stand for its types, since the
    /// Definition lets those values have the less general types.
    pub fn trust(&mut self, schemes: &[Ty], start: Time) {
        for ty in self.nodes_since(schemes, start) {
            if matches!(self.nodes[ty].ty, Type::Unknown { equality: true }) {
                self.trusted.insert(ty);
            }
        }
    }

    /// Turns each unknown in `tys` that was made at `start` or later into a new name.
    pub fn name_unknowns(&mut self, tys: &[Ty], start: Time) -> Vec<TyName> {
        for ty in self.nodes_since(tys, start) {
            if let Type::Flexible { spine, .. } = self.get(ty)
                && let (row, true) = self.spine_row(spine)
            {
                let fields: Tys = (0..self.labels(row).len()).map(|_| self.unknown()).collect();
                let record = self.con(Head::Record(row), &fields);
                self.unify(ty, record).expect("the spine has exactly these labels");
            }
        }
        let mut names = Vec::new();
        for ty in self.nodes_since(tys, start) {
            if let Type::Unknown { equality } = self.nodes[ty].ty {
                let equality = if equality { Equality::IfArguments } else { Equality::Never };
                let info = NameInfo::new(Symbol::new("_"), None, 0, equality, Origin::Specified);
                let name = self.add_name(info, self.nodes[ty].rank);
                self.nodes[ty].ty = Type::Link(self.names[name].bare);
                names.push(name);
            }
        }
        names
    }

    pub fn instantiate(&mut self, scheme: Ty) -> Ty {
        self.copy_all(scheme, Change::Instantiate, GENERIC)
    }

    pub fn substitute(&mut self, body: Ty, args: &[Ty]) -> Ty {
        self.copy_all(body, Change::Substitute(args), GENERIC)
    }

    /// An instance of a specification's scheme that only an equally general scheme can match.
    pub fn freeze(&mut self, scheme: Ty, names: &[Symbol]) -> Ty {
        self.copy_all(scheme, Change::Freeze(names), GENERIC)
    }

    pub(super) fn copy_realised(&mut self, subst: Subst, since: Time, ty: Ty) -> Ty {
        self.copy_all(ty, Change::Realise(subst), since)
    }

    fn copy_all(&mut self, ty: Ty, change: Change, since: Time) -> Ty {
        let node_limit = self.nodes.len().saturating_add(self.max_size).min(self.scaled(MAX_NODES));
        let copy = Copy { change, since, traversal: self.start_traversal(), node_limit };
        let image = self.copy(ty, &copy);
        if self.nodes.len() > node_limit {
            self.too_large = true;
            return Ty::ERROR;
        }
        image
    }

    fn copy(&mut self, ty: Ty, copy: &Copy) -> Ty {
        let ty = self.resolve(ty);
        let node = &self.nodes[ty];
        if node.rank < copy.since {
            return ty;
        }
        if node.visit == copy.traversal {
            return node.image;
        }
        if self.nodes.len() > copy.node_limit {
            return Ty::ERROR;
        }
        let rank = node.rank;
        let image = match (node.ty, copy.change) {
            (Type::Con(head, args), _) => {
                let mut images = Tys::with_capacity(args.len as usize);
                let mut changed = false;
                self.spend(Work::Visit, args.len as usize);
                for index in args.indices() {
                    let arg = self.resolve(self.pool[index]);
                    let image = self.copy(arg, copy);
                    changed |= image != arg;
                    images.push(image);
                }
                let function = match (head, copy.change) {
                    (Head::Name(name), Change::Realise(subst)) => {
                        Some(self.image(subst, name)).filter(|image| *image != TyFun::Name(name))
                    }
                    _ => None,
                };
                match function {
                    Some(function) => self.apply(function, &images),
                    None if changed => {
                        let image = self.con(head, &images);
                        self.nodes[image].note = self.nodes[ty].note;
                        image
                    }
                    None => ty,
                }
            }
            (Type::Flexible { equality, spine, known }, Change::Instantiate) => {
                let known = self.copy(known, copy);
                self.push_new(Type::Flexible { equality, spine, known })
            }
            (Type::Flexible { equality, spine, known }, Change::Realise(_)) if rank == GENERIC => {
                let known = self.copy(known, copy);
                self.push(Type::Flexible { equality, spine, known }, GENERIC)
            }
            (Type::Unknown { equality } | Type::Param { equality, .. }, Change::Instantiate) => {
                let unknown = self.push_new(Type::Unknown { equality });
                if equality && self.trusted.contains(&ty) {
                    self.trusted.insert(unknown);
                }
                unknown
            }
            (Type::Rigid(name), Change::Instantiate) => {
                self.push_new(Type::Unknown { equality: super::is_equality_tyvar(name) })
            }
            (Type::Param { index, .. }, Change::Substitute(args)) => {
                args.get(index as usize).copied().unwrap_or(Ty::ERROR)
            }
            (Type::Param { equality, index }, Change::Freeze(names)) => {
                let name = names.get(index as usize).copied();
                self.rigid(
                    name.unwrap_or_else(|| Symbol::new(&tyvar_name(index as usize, equality))),
                )
            }
            _ => ty,
        };
        (self.nodes[ty].visit, self.nodes[ty].image) = (copy.traversal, image);
        image
    }
}

/// `'a`, `'b` and so on.
pub fn tyvar_name(index: usize, equality: bool) -> String {
    let primes = if equality { "''" } else { "'" };
    let letter = char::from(b'a' + (index % 26) as u8);
    match index / 26 {
        0 => format!("{primes}{letter}"),
        round => format!("{primes}{letter}{round}"),
    }
}
