//! Which top-level declarations a continuation can run again.

use super::{Dec, ExprId, ExprKind, ForeignKind, Program, VarId};
use crate::arena::Arena;

impl Program {
    /// The number of leading declarations that cannot run twice. The first that can is the first
    /// whose evaluation might capture a continuation that is resumed more than once.
    pub fn declarations_run_once(&self) -> usize {
        let mut captures: Arena<VarId, bool> = Arena::filled(self.vars.len(), false);
        for (index, dec) in self.decs.iter().enumerate() {
            let mut pending: Vec<ExprId> = Vec::new();
            dec.for_each_child(|child| pending.push(child));
            let mut may_capture = false;
            while let Some(expr) = pending.pop() {
                let kind = &self.exprs[expr].kind;
                kind.for_each_child(|child| pending.push(child));
                may_capture |= match kind {
                    ExprKind::Var(var, _) => captures[*var],
                    ExprKind::Import(foreign, _) => foreign.kind == ForeignKind::Resumable,
                    _ => false,
                };
            }
            match dec {
                Dec::Fun { binds, .. } => {
                    binds.iter().for_each(|(var, _)| captures[*var] = may_capture)
                }
                Dec::Val { tyvars, var, value } => {
                    let is_value =
                        matches!(self.exprs[*value].kind, ExprKind::Fn(..) | ExprKind::Var(..));
                    if may_capture && !is_value && tyvars.is_empty() {
                        return index;
                    }
                    captures[*var] = may_capture;
                }
                Dec::Exception(_) => {}
            }
        }
        self.decs.len()
    }
}
