//! Where each live pointer is at a point in a function: in its variable, on the root stack, or both.
//!
//! A pointer is stored when it is first live across a collection, and is loaded again only when it
//! is next used. A slot below the top that holds nothing live is made null.

use super::pointers::{Pointer, Pointers};
use crate::form::*;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy)]
struct Root {
    in_variable: bool,
    slot: Option<u32>,
}

#[derive(Clone)]
pub struct Roots<'a> {
    pointers: &'a Pointers<'a>,
    live: BTreeMap<Pointer, Root>,
    /// The slots known to be null.
    nulls: BTreeSet<u32>,
}

impl<'a> Roots<'a> {
    pub fn new(pointers: &'a Pointers<'a>) -> Self {
        Roots { pointers, live: BTreeMap::new(), nulls: BTreeSet::new() }
    }

    pub fn define(&mut self, pointer: Pointer) {
        self.live.insert(pointer, Root { in_variable: true, slot: None });
    }

    pub fn forget(&mut self, pointer: Pointer) {
        self.live.remove(&pointer);
    }

    pub fn retain(&mut self, is_live: impl Fn(&Pointer) -> bool) {
        self.live.retain(|pointer, _| is_live(pointer));
    }

    /// The pointer's variable and this slot, as places.
    fn places(&self, pointer: Pointer, slot: u32) -> (Expr, Expr) {
        let variable = self.pointers.places[pointer].clone();
        let slot = Expr::leaf(variable.ty, Kind::Root(slot));
        (variable, slot)
    }

    fn load(&mut self, out: &mut Vec<Stmt>, pointer: Pointer) {
        let root = self.live.get_mut(&pointer).expect("a pointer in use is live");
        if let (false, Some(slot)) = (std::mem::replace(&mut root.in_variable, true), root.slot) {
            let (variable, slot) = self.places(pointer, slot);
            out.push(Stmt::Assign(variable, slot));
        }
    }

    fn store(&mut self, out: &mut Vec<Stmt>, pointer: Pointer, slot: u32) {
        self.nulls.remove(&slot);
        self.live.insert(pointer, Root { in_variable: true, slot: Some(slot) });
        let (variable, slot) = self.places(pointer, slot);
        out.push(Stmt::Assign(slot, variable));
    }

    /// Brings the pointers that the expression reads into their variables.
    pub fn fetch(&mut self, out: &mut Vec<Stmt>, expr: &Expr) {
        let pointers = self.pointers;
        pointers.for_each_in(expr, &mut |pointer| self.load(out, pointer));
    }

    fn slots(&self) -> BTreeSet<u32> {
        self.live.values().filter_map(|root| root.slot).collect()
    }

    /// Gives each live pointer a slot, and from then on trusts only that.
    pub fn save(&mut self, out: &mut Vec<Stmt>) {
        let taken = self.slots();
        let free = (0..).filter(|slot| !taken.contains(slot));
        let unsaved = self.live.iter().filter(|(_, root)| root.slot.is_none());
        for (pointer, slot) in unsaved.map(|(it, _)| *it).zip(free).collect::<Vec<_>>() {
            self.store(out, pointer, slot);
        }
        self.evict();
    }

    /// Forgets the variables of the pointers that have slots.
    pub fn evict(&mut self) {
        self.live.values_mut().for_each(|root| root.in_variable = root.slot.is_none());
    }

    /// Gets ready for a collection, and gives the top of the root stack.
    pub fn prepare(&mut self, out: &mut Vec<Stmt>) -> Expr {
        self.save(out);
        let taken = self.slots();
        let top = taken.last().map_or(0, |slot| slot + 1);
        let holes: BTreeSet<u32> = (0..top).filter(|slot| !taken.contains(slot)).collect();
        for &hole in holes.difference(&self.nulls) {
            let word = |kind| Expr::leaf(TypeId::BIG_INT, kind);
            out.push(Stmt::Assign(word(Kind::Root(hole)), word(Kind::Zero)));
        }
        self.nulls = holes;
        Expr::leaf(TypeId::ADDRESS, Kind::Top(top))
    }

    /// Puts each pointer where `goal` has it. Afterwards only `goal` describes them.
    pub fn conform(mut self, out: &mut Vec<Stmt>, goal: &Roots) {
        let mut stores = Vec::new();
        for (&pointer, wanted) in &goal.live {
            let slot = wanted.slot.filter(|slot| self.live[&pointer].slot != Some(*slot));
            if wanted.in_variable || slot.is_some() {
                self.load(out, pointer);
            }
            stores.extend(slot.map(|slot| (pointer, slot)));
        }
        stores.into_iter().for_each(|(pointer, slot)| self.store(out, pointer, slot));
    }

    /// Where the pointers are to be after a join: where each of the `usual` ways in has them.
    pub fn join(usual: &[&Roots<'a>]) -> Self {
        let mut joined = usual[0].clone();
        for (pointer, root) in &mut joined.live {
            let mut others = usual.iter().map(|other| other.live[pointer]);
            root.slot = root.slot.filter(|_| others.clone().all(|other| other.slot == root.slot));
            root.in_variable = root.slot.is_none() || others.all(|other| other.in_variable);
        }
        joined
    }

    /// Keeps only the null slots that are null in `other` too.
    pub fn share_nulls(&mut self, other: Option<&Roots>) {
        self.nulls.retain(|slot| other.is_some_and(|other| other.nulls.contains(slot)));
    }
}
