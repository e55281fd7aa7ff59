//! Core declarations.

use super::Elaborator;
use super::env::{Binding, Status, TypeDef, Value};
use super::ty::Role;
use super::typed::{Access, Dec, Item, Needs, Overload, Step};
use super::types::{Class, Equality, Subst, Ty, TyFun, TyName};
use crate::diagnostic::Code;
use crate::mlb::ResolveScope;
use crate::syntax::ast::{self, DataBind, DecKind, ExnBind, Ident, TypeBind};

impl Elaborator {
    /// Inside an expression, adds the typed declarations to `out`. Elsewhere they become items.
    pub(super) fn dec(&mut self, dec: &ast::Dec, out: &mut Vec<Dec>) {
        if self.must_stop(dec.span) {
            return;
        }
        let (pending, first_exp) = (self.pending.height(), self.program.exps.len());
        let faults = (self.errors, self.types.absorbed);
        match &dec.kind {
            DecKind::Val { tyvars, plain, recursive } => {
                self.val_dec(tyvars, plain, recursive, out)
            }
            DecKind::Fun { tyvars, binds } => self.fun_dec(tyvars, binds, out),
            DecKind::Do { tyvars, value } => self.do_dec(tyvars, value, out),
            DecKind::Type(binds) => self.type_binds(Role::Declared, binds),
            DecKind::Datatype { binds, withtype } => drop(self.datatype_dec(binds, withtype, out)),
            DecKind::Replication { name, original } => {
                let (def, values) = self.replicate(original);
                // A replication is often written for the sake of its constructors alone.
                let role = if values.is_empty() { Role::Declared } else { Role::Specified };
                self.bind_type(role, *name, def);
                values.into_iter().for_each(|(name, value)| self.scope.values.push(name, value));
            }
            DecKind::Abstype { binds, withtype, body } => self.abstype(binds, withtype, body, out),
            DecKind::Exception(binds) => self.exception_dec(binds, out),
            DecKind::Local(hidden, visible) => {
                let start = self.scope.mark();
                hidden.iter().for_each(|dec| self.dec(dec, out));
                let middle = self.scope.mark();
                visible.iter().for_each(|dec| self.dec(dec, out));
                self.scope.hide(start, middle);
            }
            DecKind::Open(ids) => {
                let structures: Vec<_> = ids.iter().map(|id| self.find_structure(id)).collect();
                for structure in &structures {
                    if !self.must_stop(dec.span) {
                        self.open(structure);
                    }
                }
            }
            DecKind::Fixity(fixity, names) => {
                for name in names {
                    self.scope.fixities.push(name.name, Binding::new(*fixity, Some(name.span)));
                }
            }
            DecKind::Overload(overload) => self.overload_dec(overload),
        }
        self.check_type_size(dec.span);
        let resolves = self.annotations.resolve_scope == ResolveScope::Dec;
        if self.errors > 0
            && (self.let_depth == 0 || resolves)
            && matches!(dec.kind, DecKind::Val { .. } | DecKind::Fun { .. } | DecKind::Do { .. })
            && (faults != (self.errors, self.types.absorbed) || self.scope.is_incomplete())
        {
            self.spoil_pending(pending, first_exp);
        }
        if resolves {
            self.resolve_pending(pending);
        }
        if self.let_depth == 0 && !out.is_empty() {
            self.add_item(std::mem::take(out), self.program.exps.len() - first_exp);
        }
    }

    pub(super) fn add_item(&mut self, decs: Vec<Dec>, size: usize) {
        let binds_nothing = |dec: &Dec| matches!(dec, Dec::Val { vars, .. } if vars.is_empty());
        let live = !self.annotations.dead_code || decs.iter().any(binds_nothing);
        let needs = Needs { live, externs: std::mem::take(&mut self.has_extern) };
        let step = Step::Item(self.program.items.next_id());
        let offset = self.body.push(step, size as u64 + 1, needs);
        self.program.items.push(Item { decs, offset, in_functor: self.in_functor, needs });
    }

    fn datatype_dec(
        &mut self,
        binds: &[DataBind],
        withtype: &[TypeBind],
        out: &mut Vec<Dec>,
    ) -> Vec<TyName> {
        let made = self.datatype_binds(Role::Declared, binds, withtype);
        for (bind, &(_, id)) in binds.iter().zip(&made) {
            let values = self.constructor_values((id, Subst::IDENTITY));
            for (con, (name, _, value)) in bind.cons.iter().zip(values) {
                let binding = self.declare("constructor", con.name, value);
                self.usages.add_constructor(&binding);
                self.scope.values.push(name, binding);
            }
        }
        let names: Vec<_> = made.into_iter().map(|(name, _)| name).collect();
        if self.let_depth > 0 {
            out.push(Dec::Datatypes(names.as_slice().into()));
        }
        names
    }

    fn abstype(
        &mut self,
        binds: &[DataBind],
        withtype: &[TypeBind],
        body: &[ast::Dec],
        out: &mut Vec<Dec>,
    ) {
        let (start, time) = (self.scope.mark(), self.types.tick());
        let names = self.datatype_dec(binds, withtype, out);
        let middle = self.scope.mark();
        let concrete: Vec<_> =
            binds.iter().map(|bind| self.scope.types.get(bind.name.name).cloned()).collect();
        body.iter().for_each(|dec| self.dec(dec, out));
        for ((bind, name), concrete) in binds.iter().zip(names).zip(concrete) {
            let equality = &mut self.types.names[name].equality;
            if *equality != Equality::Never && !self.options.as_mlton {
                *equality = Equality::Hidden;
            }
            if let Some(concrete) = concrete
                && self.scope.types.get_since(bind.name.name, middle.types).is_none()
            {
                let abstracted = concrete.with(TypeDef::from(TyFun::Name(name)));
                self.scope.types.push(bind.name.name, abstracted);
            }
        }
        let values = self.scope.values.since(middle.values);
        let declared = values.filter(|value| matches!(value.access, Access::Var(_)));
        self.types.trust(&declared.map(|value| value.scheme).collect::<Vec<_>>(), time);
        self.scope.hide(start, super::scope::Mark { values: middle.values, ..start });
    }

    fn exception_dec(&mut self, binds: &[ExnBind], out: &mut Vec<Dec>) {
        let values: Vec<_> = binds.iter().map(|bind| self.exception_bind(bind, out)).collect();
        for (name, value) in values {
            let binding = self.declare("exception", name, value);
            self.scope.values.push(name.name, binding);
        }
    }

    fn exception_bind(&mut self, bind: &ExnBind, out: &mut Vec<Dec>) -> (Ident, Value) {
        let status = Status::Exception;
        match bind {
            ExnBind::New(con) => {
                self.undetermined.allows_free = self.let_depth == 0;
                let scheme = self.exception_type(con.arg.as_ref());
                self.undetermined.allows_free = false;
                let var = self.new_var(con.name.name, scheme, true);
                out.push(Dec::Exception(var));
                (con.name, Value { scheme, status, access: Access::Var(var) })
            }
            ExnBind::Alias { name, original, .. } => {
                match self.find_value("exception", original) {
                    Some(binding) if binding.item.status == status => return (*name, binding.item),
                    Some(_) => {
                        let message = format!("`{original}` is not an exception");
                        self.error(Code::IdentifierStatus, original.span, message);
                    }
                    None => {}
                }
                (*name, Value { status, ..Value::ERROR })
            }
        }
    }

    fn overload_dec(&mut self, dec: &ast::Overload) {
        let span = dec.name.span;
        if self.let_depth > 0 || self.struct_depth > 0 || self.in_functor {
            return self.error(Code::BadExtern, span, "`_overload` must be at the top level");
        }
        if dec.tyvars.len() != 1 {
            let message = "the type of an overloaded identifier must have one type variable";
            return self.error(Code::BadExtern, dec.ty.span, message);
        }
        let scheme = self.with_params(&dec.tyvars, |this, _| this.ty(&dec.ty));
        let mut overload = Overload { class: Class::EMPTY, instances: Vec::new() };
        for id in &dec.instances {
            let Some(Binding { item: value, .. }) = self.find_value("variable", id) else {
                continue;
            };
            let chosen = self.types.unknown();
            let (expected, found) =
                (self.types.substitute(scheme, &[chosen]), self.types.instantiate(value.scheme));
            let problem = "the instance does not have the type of the overloaded identifier";
            if !self.expect(expected, found, id.span, super::report::Demand::new(problem)) {
                continue;
            }
            let class = self.types.class_of(chosen);
            if class != Class::EMPTY && value.status == Status::Variable {
                overload.class = overload.class.union(class);
                overload.instances.push((class, value.access));
            } else if found != Ty::ERROR {
                let message =
                    "an instance must be a variable at a number, character or string type";
                self.error(Code::BadExtern, id.span, message);
            }
        }
        let value = if overload.instances.is_empty() {
            Value::ERROR
        } else {
            let status = Status::Overloaded(self.program.overloads.push(overload));
            Value { scheme, status, access: Access::None }
        };
        self.scope.values.push(dec.name.name, Binding::new(value, Some(span)));
    }
}
