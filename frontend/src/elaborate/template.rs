//! The declarations of a template. Whether an operand's type can cross to the target language is
//! for [`lower`](super::lower) to say, which knows the representations.

use super::Elaborator;
use super::env::{Status, Value};
use super::ty::Role;
use super::typed::{self, Access, Dec, ExpKind, Extern, Pat, PatKind};
use super::types::{Equality, NameInfo, Origin, Ty, TyFun, Tys};
use crate::core::{self, OpaqueType};
use crate::mlb::Annotations;
use crate::syntax::ast::Ident;
use crate::template::{self, Operand, Template};

impl Elaborator {
    pub(super) fn template(&mut self, template: &Template, annotations: Annotations) {
        self.annotations = annotations;
        self.program.preludes.entry(template.file).or_insert_with(|| template.prelude.clone());
        for dec in &template.decs {
            match dec {
                template::Dec::Type(name, ty) => self.opaque_type(*name, ty),
                template::Dec::Operator(operator) => self.operator(operator),
            }
        }
    }

    fn opaque_type(&mut self, name: Ident, ty: &OpaqueType) {
        let origin = Origin::Template(self.program.opaque_types.push(ty.clone()));
        let info = NameInfo::new(name.name, Some(name.span), 0, Equality::Never, origin);
        let function = TyFun::Name(self.types.new_name(info));
        self.bind_type(Role::Declared, name, function.into());
    }

    fn operand(&mut self, Operand { name, ty }: &Operand) -> typed::Operand {
        typed::Operand { name: name.name, ty: self.ty(ty), span: ty.span }
    }

    fn operator(&mut self, operator: &template::Operator) {
        let template::Operator { name, pure, c, ada, declared, .. } = operator;
        let params: Vec<_> = operator.params.iter().flatten().map(|it| self.operand(it)).collect();
        let result = operator.result.as_ref().map(|it| self.operand(it));
        let mut ty = result.as_ref().map_or(Ty::UNIT, |result| result.ty);
        if operator.params.is_some() {
            let from = match params.iter().map(|param| param.ty).collect::<Tys>()[..] {
                [only] => only,
                ref all => self.types.tuple(all),
            };
            ty = self.types.arrow(from, ty);
        }
        let rest = core::Operator {
            name: name.name.to_string(),
            params: Vec::new(),
            result: None,
            pure: *pure,
            c: c.clone(),
            ada: ada.clone(),
            declared: declared.clone(),
        };
        let id = self.program.operators.push(typed::Operator { params, result, rest });

        let (var, span) = (self.new_var(name.name, ty, true), name.span);
        let pat = self.program.pats.push(Pat { kind: PatKind::Var(var), ty, span });
        let value = self.new_exp((ExpKind::Extern(Box::new(Extern::Operator(id))), ty), span);
        self.add_item(vec![Dec::Val { generics: [].into(), pat, vars: [var].into(), value }], 1);
        let value = Value { scheme: ty, status: Status::Variable, access: Access::Var(var) };
        let binding = self.declare("operator", *name, value);
        self.scope.values.push(name.name, binding);
    }
}
