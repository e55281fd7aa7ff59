//! Patterns, as the match compiler takes them.

use super::super::typed::{PatId, PatKind, Rule, VarId};
use super::{Lowering, Meaning};
use crate::core::{self, ConId, ExprId};
use crate::matches::{self, Failure, Pat};
use crate::span::Span;
use rustc_hash::FxHashMap;

/// The Core variable of each variable of a pattern.
pub type Bound = FxHashMap<VarId, core::VarId>;

impl Lowering<'_> {
    pub(super) fn new_var(&mut self, var: VarId) -> core::VarId {
        let var = &self.source.vars[var];
        let info = core::VarInfo { name: self.name(var.name), ty: self.ty(var.ty) };
        self.core.vars.push(info)
    }

    /// A variable for the value that the pattern is to match.
    pub(super) fn subject_for(&mut self, pat: PatId) -> core::VarId {
        let pat = &self.source.pats[pat];
        match pat.kind {
            PatKind::Var(var) | PatKind::Layered(var, _) => self.new_var(var),
            _ => {
                let ty = self.ty(pat.ty);
                self.temporary(ty)
            }
        }
    }

    pub(super) fn rules(
        &mut self,
        subjects: &[core::VarId],
        rules: &[Rule],
        failure: Failure,
        result: core::Ty,
        span: Span,
    ) -> ExprId {
        let mut lowered = Vec::with_capacity(rules.len());
        for rule in rules {
            let mut bound = Bound::default();
            let column = |(pat, subject): (&PatId, &core::VarId)| match self.source.pats[*pat].kind
            {
                PatKind::Var(var) => {
                    self.define(var, Meaning::Var(*subject, 0..0));
                    Pat::Wildcard
                }
                _ => self.pat(*pat, &mut bound),
            };
            let pats: Vec<_> = rule.pats.iter().zip(subjects).map(column).collect();
            bound.into_iter().for_each(|(var, core)| self.define(var, Meaning::Var(core, 0..0)));
            let body = self.exp(rule.body);
            if rules.len() == 1 && pats.iter().all(|pat| matches!(pat, Pat::Wildcard)) {
                return body;
            }
            lowered.push(matches::Rule { pats, body });
        }
        matches::compile(self.core, subjects, &lowered, failure, result, span)
    }

    pub(super) fn pat(&mut self, pat: PatId, bound: &mut Bound) -> Pat {
        let pat = &self.source.pats[pat];
        match &pat.kind {
            PatKind::Wildcard => Pat::Wildcard,
            PatKind::Var(var) => Pat::Var(*bound.entry(*var).or_insert_with(|| self.new_var(*var))),
            PatKind::Layered(var, inner) => {
                let var = *bound.entry(*var).or_insert_with(|| self.new_var(*var));
                Pat::Layered(var, self.pat(*inner, bound).into())
            }
            PatKind::Literal(literal) => {
                let ty = self.ty(pat.ty);
                Pat::Const(self.constant(*literal, ty))
            }
            PatKind::Record { fields, .. } if fields.is_empty() => Pat::Wildcard,
            PatKind::Record { fields, .. } => {
                let field =
                    |&(label, field)| (self.types.position(pat.ty, label), self.pat(field, bound));
                Pat::Tuple(fields.iter().map(field).collect())
            }
            PatKind::Constructor(constructors, index, arg) => {
                let name = self.source.constructors[*constructors].family[*index as usize].0;
                let (ty, arg) = (self.ty(pat.ty), arg.map(|arg| Box::new(self.pat(arg, bound))));
                match self.constructor(name, ty) {
                    Some(con) => Pat::Con(con, arg),
                    None => Pat::Ref(arg.expect("`ref` takes an argument")),
                }
            }
            PatKind::Exception(access, _, arg) => {
                let Meaning::Exception(con) = self.meaning(*access) else {
                    unreachable!("only an exception matches an exception's specification")
                };
                Pat::Con(con, arg.map(|arg| Box::new(self.pat(arg, bound))))
            }
            PatKind::List(items) => {
                let cell = |tail, head| {
                    Pat::Con(ConId::CONS, Some(Pat::Tuple(vec![(0, head), (1, tail)]).into()))
                };
                self.pats(items, bound).into_iter().rfold(Pat::Con(ConId::NIL, None), cell)
            }
            PatKind::Vector(items) => Pat::Vector(self.pats(items, bound)),
            PatKind::Or(choices) => Pat::Or(self.pats(choices, bound)),
        }
    }

    fn pats(&mut self, pats: &[PatId], bound: &mut Bound) -> Vec<Pat> {
        pats.iter().map(|pat| self.pat(*pat, bound)).collect()
    }
}
