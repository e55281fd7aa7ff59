//! Counts the work of type checking, so that no program takes long or fills the memory.
//!
//! A unit is at most about 4 bytes or 20 ns. The count does not depend on the machine. Each byte
//! of source adds to the limit, so that a program is not refused for its length.

use super::Types;
use crate::Options;

/// About ten times what a program needs that makes heavy use of functors and `open`.
const WORK_PER_BYTE: u64 = 100;

#[derive(Clone, Copy)]
pub enum Work {
    /// A reference from a type to one of its parts.
    Part = 1,
    /// A step of a traversal.
    Visit = 2,
    Label = 4,
    Node = 8,
    /// A name that is opened, included or matched.
    Component = 20,
    /// A substructure that is matched.
    Structure = 100,
}

impl Types {
    #[inline]
    pub fn spend(&mut self, work: Work, count: usize) {
        self.work += work as u64 * count as u64;
    }

    pub fn allow_for(&mut self, source_bytes: usize) {
        self.allowance += WORK_PER_BYTE * source_bytes as u64;
    }

    pub fn forget_work(&mut self) {
        (self.work, self.allowance) = (0, 0);
    }

    /// Whether checking must stop. The types stay sound: it is for the caller to ask.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.work.saturating_sub(self.allowance) > self.scaled(1000) as u64
    }

    /// A limit on the whole program, which grows with that on one type but is never lowered.
    #[inline]
    pub fn scaled(&self, factor: usize) -> usize {
        self.max_size.max(Options::MAX_TYPE_SIZE).saturating_mul(factor)
    }
}
