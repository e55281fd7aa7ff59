//! Undoes unification, so that a refused declaration decides nothing about the types of earlier
//! ones.

use super::{Node, Ty, Types};
use crate::arena::Arena;
use std::ops::{Index, IndexMut};

/// The table of nodes, which can remember what they were.
#[derive(Default)]
pub(super) struct Nodes {
    all: Arena<Ty, Node>,
    /// Changes to the nodes below this are recorded.
    watched: u32,
    trail: Vec<(Ty, Node)>,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn push(&mut self, node: Node) -> Ty {
        self.all.push(node)
    }

    #[cold]
    fn record(&mut self, ty: Ty) {
        self.trail.push((ty, self.all[ty]));
    }
}

impl Index<Ty> for Nodes {
    type Output = Node;

    #[inline]
    fn index(&self, ty: Ty) -> &Node {
        &self.all[ty]
    }
}

impl IndexMut<Ty> for Nodes {
    #[inline]
    fn index_mut(&mut self, ty: Ty) -> &mut Node {
        if ty.0 < self.watched {
            self.record(ty);
        }
        &mut self.all[ty]
    }
}

impl Types {
    /// Starts to record changes, until they are kept or undone.
    pub fn checkpoint(&mut self) {
        self.nodes.watched = self.nodes.len() as u32;
    }

    pub fn keep_changes(&mut self) {
        (self.nodes.watched, self.nodes.trail) = (0, Vec::new());
    }

    /// The types made since the checkpoint must not be used again.
    pub fn undo_changes(&mut self) {
        while let Some((ty, node)) = self.nodes.trail.pop() {
            self.nodes.all[ty] = node;
        }
        self.keep_changes();
        self.forget_realised();
    }
}
