//! Declarations. Core binds only variables, so a pattern is taken apart:
//!
//! ```text
//! val (a, b) = e     =>   val t = e  val a = #1 t  val b = #2 t
//! val a :: b = e     =>   val t = case e of a :: b => (a, b)  val a = #1 t  val b = #2 t
//! ```

use super::super::typed::{self, ExpId, ExpKind, PatId, PatKind, VarId};
use super::super::types::{GENERIC, Ty};
use super::pat::Bound;
use super::{Lowering, Meaning};
use crate::core::{self, ConId, DataId, Dec, ExprId, ExprKind, TyVar, Type};
use crate::matches::{self, Failure};
use rustc_hash::FxHashSet;
use std::ops::Range;

fn val(tyvars: Range<u32>, var: core::VarId, value: ExprId) -> Dec {
    Dec::Val { tyvars: tyvars.map(TyVar).collect(), var, value }
}

impl Lowering<'_> {
    pub(super) fn dec(&mut self, dec: &typed::Dec, out: &mut Vec<Dec>) {
        match dec {
            typed::Dec::Val { generics, pat, vars, value } => {
                if self.source.is_plain(*pat) && self.split(generics, *pat, *value, out) {
                    return;
                }
                if !generics.is_empty() {
                    return self.polymorphic_pattern(generics, *pat, vars, *value, out);
                }
                let value = self.exp(*value);
                if self.source.is_plain(*pat) {
                    self.destructure(*pat, value, out);
                } else {
                    self.refutable(*pat, vars, value, out);
                }
            }
            typed::Dec::Fun { generics, binds } => self.functions(generics, binds, out),
            typed::Dec::Exception(var) => {
                let info = &self.source.vars[*var];
                let written = self.types.as_arrow(info.ty).map(|(arg, _)| arg);
                let arg = written.map(|arg| self.ty(arg));
                let con = core::Con { name: self.name(info.name), data: DataId::EXN, arg };
                let con = self.core.cons.push(con);
                self.exceptions.extend(written.map(|arg| (con, (arg, self.local.frame))));
                let notation = written.map(|arg| (con, self.notation(arg)));
                self.core.notations.extend(notation);
                self.define(*var, Meaning::Exception(con));
                out.push(Dec::Exception(con));
            }
            typed::Dec::Datatypes(names) => {
                self.declare_datatypes(names, self.local.frame, &self.local.tyvars.clone());
            }
        }
    }

    /// Binds a plain pattern without building its value, if it is a variable or if both it and
    /// the expression are tuples of variables.
    fn split(&mut self, generics: &[Ty], pat: PatId, value: ExpId, out: &mut Vec<Dec>) -> bool {
        let source = self.source;
        let is_simple = |pat: PatId| matches!(source.pats[pat].kind, PatKind::Var(_));
        match (&source.pats[pat].kind, &source.exps[value].kind) {
            (PatKind::Var(var), _) => self.variable(generics, *var, value, out),
            (PatKind::Record { fields, flexible: false }, ExpKind::Tuple(values))
                if fields.is_sorted_by_key(|it| it.0)
                    && fields.iter().all(|it| is_simple(it.1)) =>
            {
                let generics: FxHashSet<_> = generics.iter().collect();
                for ((_, field), value) in fields.iter().zip(values) {
                    let mut own = self.types.nodes_since(&[source.pats[*field].ty], GENERIC);
                    own.retain(|ty| generics.contains(ty));
                    self.split(&own, *field, *value, out);
                }
            }
            _ => return false,
        }
        true
    }

    fn variable(&mut self, generics: &[Ty], var: VarId, value: ExpId, out: &mut Vec<Dec>) {
        let meaning = self.with_generics(generics, |this, tyvars| {
            this.denotation(value).unwrap_or_else(|| {
                let (value, var) = (this.exp(value), this.new_var(var));
                out.push(val(tyvars.clone(), var, value));
                Meaning::Var(var, tyvars)
            })
        });
        self.define(var, meaning);
    }

    /// The pattern is plain and monomorphic.
    fn destructure(&mut self, pat: PatId, value: ExprId, out: &mut Vec<Dec>) {
        let typed::Pat { kind, ty, span } = &self.source.pats[pat];
        match kind {
            PatKind::Var(var) | PatKind::Layered(var, _) => {
                let whole = self.new_var(*var);
                out.push(val(0..0, whole, value));
                self.define(*var, Meaning::Var(whole, 0..0));
                if let PatKind::Layered(_, inner) = kind {
                    let whole = self.use_var(whole, *span);
                    self.destructure(*inner, whole, out);
                }
            }
            PatKind::Record { fields, .. } => {
                let whole = self.name_value(value, out);
                for &(label, field) in fields {
                    if !matches!(self.source.pats[field].kind, PatKind::Wildcard) {
                        let (whole, position) =
                            (self.use_var(whole, *span), self.types.position(*ty, label));
                        let part = self.select(whole, position, *span);
                        self.destructure(field, part, out);
                    }
                }
            }
            _ => drop(self.name_value(value, out)),
        }
    }

    /// Matches `value` against the pattern, and gives these of its variables: one, or a tuple.
    fn extract(&mut self, pat: PatId, vars: &[VarId], value: ExprId) -> ExprId {
        let (span, mut decs, mut bound) =
            (self.source.pats[pat].span, Vec::new(), Bound::default());
        let (subject, pats) = (self.name_value(value, &mut decs), vec![self.pat(pat, &mut bound)]);
        let fields: Box<[_]> = vars.iter().map(|var| self.use_var(bound[var], span)).collect();
        let body = match fields[..] {
            [only] => only,
            _ => {
                let ty = Type::Tuple(fields.iter().map(|field| self.type_of(*field)).collect());
                let ty = self.core.types.intern(ty);
                self.expr(ExprKind::Tuple(fields), ty, span)
            }
        };
        let (rule, result) = (matches::Rule { pats, body }, self.type_of(body));
        let failure = Failure::Raise(ConId::BIND);
        let body = matches::compile(self.core, &[subject], &[rule], failure, result, span);
        self.let_in(decs, body, span)
    }

    fn refutable(&mut self, pat: PatId, vars: &[VarId], value: ExprId, out: &mut Vec<Dec>) {
        let (span, extracted) = (self.source.pats[pat].span, self.extract(pat, vars, value));
        let tuple = (vars.len() != 1).then(|| self.name_value(extracted, out));
        for (&var, index) in vars.iter().zip(0..) {
            let value = tuple.map_or(extracted, |tuple| {
                let tuple = self.use_var(tuple, span);
                self.select(tuple, index, span)
            });
            let core = self.new_var(var);
            out.push(val(0..0, core, value));
            self.define(var, Meaning::Var(core, 0..0));
        }
    }

    /// Names the whole value, checks once that it matches, and matches again for each variable.
    fn polymorphic_pattern(
        &mut self,
        generics: &[Ty],
        pat: PatId,
        vars: &[VarId],
        value: ExpId,
        out: &mut Vec<Dec>,
    ) {
        let typed::Pat { ty, span, .. } = self.source.pats[pat];
        let whole = self.with_generics(generics, |this, tyvars| {
            let value = this.exp(value);
            let var = this.temporary(this.type_of(value));
            out.push(val(tyvars.clone(), var, value));
            Meaning::Var(var, tyvars)
        });
        let extract = |this: &mut Self, vars: &[VarId]| {
            let ty = this.ty(ty);
            let value = this.value(whole.clone(), ty, span);
            this.extract(pat, vars, value)
        };
        if !self.source.is_plain(pat) {
            let check = extract(self, &[]);
            self.name_value(check, out);
        }
        for &var in vars {
            let meaning = self.with_generics(generics, |this, tyvars| {
                let (value, var) = (extract(this, &[var]), this.new_var(var));
                out.push(val(tyvars.clone(), var, value));
                Meaning::Var(var, tyvars)
            });
            self.define(var, meaning);
        }
    }

    fn functions(&mut self, generics: &[Ty], binds: &[(Box<[VarId]>, ExpId)], out: &mut Vec<Dec>) {
        self.with_generics(generics, |this, tyvars| {
            let variable = |(names, value): &(Box<[VarId]>, ExpId)| match names.first() {
                Some(name) => this.new_var(*name),
                None => {
                    let ty = this.ty(this.source.exps[*value].ty);
                    this.temporary(ty)
                }
            };
            let vars: Vec<_> = binds.iter().map(variable).collect();
            let define = |this: &mut Self, tyvars: Range<u32>| {
                for ((names, _), var) in binds.iter().zip(&vars) {
                    names
                        .iter()
                        .for_each(|it| this.define(*it, Meaning::Var(*var, tyvars.clone())));
                }
            };
            define(this, 0..0);
            let values = binds.iter().map(|(_, value)| this.exp(*value));
            let binds = vars.iter().copied().zip(values).collect();
            out.push(Dec::Fun { tyvars: tyvars.clone().map(TyVar).collect(), binds });
            define(this, tyvars);
        });
    }
}
