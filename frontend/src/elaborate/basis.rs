//! ML Basis declarations, and the primitive basis.

use super::Elaborator;
use super::env::{Basis, Binding, Status, TypeDef, Value};
use super::scope::{Scope, Table};
use super::typed::{Access, Constructors};
use super::types::{Primitive, Subst, Ty, TyFun};
use crate::arena::Arena;
use crate::core::ConId;
use crate::mlb::{BasDec, BasExp, MlbId, Project, Rename};
use crate::syntax::Symbol;
use std::rc::Rc;

/// The basis of each ML Basis file that has been elaborated.
pub type Bases = Arena<MlbId, Option<Rc<Basis>>>;

struct Files<'a> {
    project: &'a Project,
    bases: &'a mut Bases,
}

impl Elaborator {
    /// Adds the root's basis to the scope. A file that `bases` has is not elaborated again.
    pub(super) fn project(&mut self, project: &Project, bases: &mut Bases) {
        self.bas_dec(&BasDec::Mlb(project.root), &mut Files { project, bases });
    }

    fn bas_decs(&mut self, decs: &[BasDec], files: &mut Files) {
        decs.iter().for_each(|dec| self.bas_dec(dec, files));
    }

    fn basis_of(&mut self, decs: &[BasDec], files: &mut Files) -> Rc<Basis> {
        let mark = self.scope.mark();
        self.bas_decs(decs, files);
        Rc::new(self.scope.take_basis(mark))
    }

    fn bas_dec(&mut self, dec: &BasDec, files: &mut Files) {
        match dec {
            BasDec::Source(source) => self.source(&files.project.sources[*source]),
            BasDec::Template(template) => {
                let (template, annotations) = &files.project.templates[*template];
                self.template(template, *annotations);
            }
            BasDec::Mlb(mlb) => {
                let basis = files.bases[*mlb].clone().unwrap_or_else(|| {
                    let floor = self.scope.set_floor(self.scope.mark());
                    let basis = self.basis_of(&files.project.mlbs[*mlb], files);
                    self.scope.set_floor(floor);
                    basis
                });
                self.scope.open_basis(&basis);
                files.bases[*mlb] = Some(basis);
            }
            BasDec::Prim => self.scope.open_basis(&self.primitive_basis),
            BasDec::Local(hidden, visible) => {
                let start = self.scope.mark();
                self.bas_decs(hidden, files);
                let middle = self.scope.mark();
                self.bas_decs(visible, files);
                self.scope.hide(start, middle);
            }
            BasDec::Basis(binds) => {
                let bases: Vec<_> = binds.iter().map(|(_, exp)| self.bas_exp(exp, files)).collect();
                for ((name, _), basis) in binds.iter().zip(bases) {
                    self.scope.bases.push(name.name, Binding::new(basis, Some(name.span)));
                }
            }
            BasDec::Open(names) => {
                let bases: Vec<_> =
                    names.iter().map(|name| self.bas_exp(&BasExp::Var(*name), files)).collect();
                bases.iter().for_each(|basis| self.scope.open_basis(basis));
            }
            BasDec::Structure(renames) => {
                self.rename("structure", renames, |it| &it.structures, |it| &mut it.structures);
            }
            BasDec::Signature(renames) => {
                self.rename("signature", renames, |it| &it.signatures, |it| &mut it.signatures);
            }
            BasDec::Functor(renames) => {
                self.rename("functor", renames, |it| &it.functors, |it| &mut it.functors);
            }
            BasDec::ForceUsed(decs) => {
                let basis = self.basis_of(decs, files);
                self.usages.mark_basis(&basis);
                self.scope.open_basis(&basis);
            }
        }
    }

    fn bas_exp(&mut self, exp: &BasExp, files: &mut Files) -> Rc<Basis> {
        match exp {
            BasExp::Bas(decs) => self.basis_of(decs, files),
            BasExp::Var(name) => match self.find("basis", *name, |scope| &scope.bases) {
                Some(binding) => binding.item,
                None => {
                    let mark = self.scope.mark();
                    self.scope.mark_incomplete();
                    Rc::new(self.scope.take_basis(mark))
                }
            },
            BasExp::Let(decs, body) => {
                let mark = self.scope.mark();
                self.bas_decs(decs, files);
                let basis = self.bas_exp(body, files);
                self.scope.truncate(mark);
                basis
            }
        }
    }

    fn rename<T: Clone>(
        &mut self,
        kind: &'static str,
        renames: &[Rename],
        table: impl Fn(&Scope) -> &Table<T>,
        table_mut: impl Fn(&mut Scope) -> &mut Table<T>,
    ) {
        let found: Vec<_> = renames.iter().map(|it| self.find(kind, it.old, &table)).collect();
        for (rename, binding) in renames.iter().zip(found) {
            match binding {
                Some(binding) => table_mut(&mut self.scope).push(rename.new.name, binding),
                None => self.scope.mark_incomplete(),
            }
        }
    }

    pub(super) fn make_primitive_basis(&mut self) {
        let (mark, defaults) = (self.scope.mark(), self.options.default_types);
        for primitive in Primitive::all() {
            let name = primitive.name();
            self.predefine_type(self.types.names[name].name.as_str(), TyFun::Name(name).into());
        }
        let string = self.types.applied(Primitive::Vector, Primitive::Char(8).ty());
        for (name, ty) in [
            ("unit", Ty::UNIT),
            ("string", string),
            ("int", Primitive::default_int(defaults).ty()),
            ("word", Primitive::Word(defaults.word).ty()),
            ("real", Primitive::Real(defaults.real).ty()),
            ("char", Primitive::Char(defaults.char).ty()),
            ("widechar", Primitive::Char(defaults.widechar).ty()),
        ] {
            let function = self.types.lambda(0, ty);
            self.predefine_type(name, function.into());
        }

        let (a, types) = (self.types.param(0, false), &mut self.types);
        let (list, reference) =
            (types.applied(Primitive::List, a), types.applied(Primitive::Ref, a));
        let cell = types.tuple(&[a, list]);
        let (cons, make_reference) = (types.arrow(cell, list), types.arrow(a, reference));
        self.predefine_datatype(Primitive::Bool, &[("false", Ty::BOOL), ("true", Ty::BOOL)]);
        self.predefine_datatype(Primitive::List, &[("nil", list), ("::", cons)]);
        self.predefine_datatype(Primitive::Ref, &[("ref", make_reference)]);

        for (name, con) in [
            ("Bind", ConId::BIND),
            ("Match", ConId::MATCH),
            ("Overflow", ConId::OVERFLOW),
            ("Subscript", ConId::SUBSCRIPT),
        ] {
            let access = Access::PredefinedException(con);
            let value = Value { scheme: Ty::EXN, status: Status::Exception, access };
            self.scope.values.push(Symbol::new(name), Binding::new(value, None));
        }
        let operand = self.types.param(0, true);
        let operands = self.types.tuple(&[operand, operand]);
        let scheme = self.types.arrow(operands, Ty::BOOL);
        let equal = Value { scheme, status: Status::Variable, access: Access::Equal };
        self.scope.values.push(Symbol::new("="), Binding::new(equal, None));
        self.primitive_basis = Rc::new(self.scope.take_basis(mark));
    }

    fn predefine_type(&mut self, name: &str, def: TypeDef) {
        self.scope.types.push(Symbol::new(name), Binding::new(def, None));
    }

    fn predefine_datatype(&mut self, primitive: Primitive, cons: &[(&str, Ty)]) {
        let member = |&(name, ty)| (Symbol::new(name), self.types.as_arrow(ty).is_some());
        let family = cons.iter().map(member).collect();
        let schemes = cons.iter().map(|(_, ty)| (*ty, None)).collect();
        let id = self.program.constructors.push(Constructors { family, schemes });
        self.coverage.family(&self.program, id);
        let (name, constructors) = (primitive.name(), Some((id, Subst::IDENTITY)));
        let def = TypeDef { function: TyFun::Name(name), constructors };
        self.predefine_type(self.types.names[name].name.as_str(), def);
        for (name, span, value) in self.constructor_values((id, Subst::IDENTITY)) {
            self.scope.values.push(name, Binding::new(value, span));
        }
    }
}
