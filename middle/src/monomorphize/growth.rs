//! Bounds the code that copies add. Each function here doubles the instances of the one before:
//!
//! ```text
//! fun f1 x = (f0 (x, x); f0 [x])
//! fun f2 x = (f1 (x, x); f1 [x])
//! ```
//!
//! The first instance of a declaration is free, so no program is refused for its own length.

use crate::ir::Name;

/// A function costs the later passes about as much as this many expressions.
pub const FUNCTION_COST: usize = 10;

pub struct Growth {
    /// In expressions and parts of types.
    room: u64,
    /// How many instances are being translated that are not the first of their declaration.
    open_copies: u32,
    /// The outermost of them, or the one that used up the room.
    culprit: Option<Name>,
}

impl Growth {
    pub fn new(limit: u64) -> Growth {
        Growth { room: limit, open_copies: 0, culprit: None }
    }

    pub fn enter_copy(&mut self, name: &Name) {
        if self.open_copies == 0 && !self.is_exhausted() {
            self.culprit = Some(name.clone());
        }
        self.open_copies += 1;
    }

    pub fn leave_copy(&mut self) {
        self.open_copies -= 1;
    }

    #[inline]
    pub fn spend(&mut self, cost: usize) {
        if self.open_copies > 0 {
            self.room = self.room.saturating_sub(cost as u64);
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.room == 0
    }

    /// The declaration whose copy passed the limit, if one has.
    pub fn excess(&self) -> Option<&Name> {
        self.culprit.as_ref().filter(|_| self.is_exhausted())
    }
}
