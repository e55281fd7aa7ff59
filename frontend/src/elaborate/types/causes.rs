//! Remembers where each unknown was decided, so that a mismatch can show the earlier place too.

use super::{Ty, Type, Types, Unified};
use crate::span::Span;

/// One decision of an unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cause(u32);

impl Types {
    /// As [`unify`](Self::unify), and blames the phrase at `span` for what that decides.
    #[inline]
    pub fn unify_at(&mut self, a: Ty, b: Ty, span: Span) -> Unified {
        self.site = Some(span);
        let unified = self.unify(a, b);
        self.site = None;
        unified
    }

    /// The note for a link from `unknown` to `ty`, which is 0 if that decides nothing.
    pub(super) fn new_cause(&mut self, unknown: Ty, ty: Ty) -> u32 {
        let Some(site) = self.site else { return 0 };
        match (self.nodes[unknown].ty, self.nodes[ty].ty) {
            (_, Type::Unknown { .. } | Type::Error) => return 0,
            (_, Type::Overloaded(class)) if self.class(class).kind().is_none() => return 0,
            (Type::Overloaded(own), Type::Overloaded(_)) if self.class(own).kind().is_some() => {
                return 0;
            }
            _ => self.causes.push(site),
        }
        self.causes.len() as u32
    }

    /// What decided the node, if it was an unknown.
    pub fn cause(&mut self, ty: Ty) -> Option<Cause> {
        let is_link = self.resolve(ty) != ty;
        let note = self.nodes[ty].note;
        (is_link && note != 0).then_some(Cause(note))
    }

    /// The decisions that led to the part of `ty` at the end of `path`, outermost first.
    pub fn causes_along(&mut self, mut ty: Ty, path: &[usize]) -> Vec<Cause> {
        let mut causes = Vec::from_iter(self.cause(ty));
        for &index in path {
            match self.get(ty) {
                Type::Con(_, args) if index < args.len as usize => ty = self.arg(args, index),
                _ => break,
            }
            causes.extend(self.cause(ty));
        }
        causes
    }

    pub fn site_of(&self, cause: Cause) -> Span {
        self.causes[cause.0 as usize - 1]
    }
}
