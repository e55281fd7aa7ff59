//! What has to be known of a declaration before it is translated.

use rustc_hash::{FxHashMap, FxHashSet};
use smelt_frontend::core::{Dec, ExprId, ExprKind, Prim, Program, Ty, TyVar, Type, VarId};

#[derive(Default)]
pub struct Survey {
    /// The variables that are used other than to select a field.
    pub used_whole: FxHashSet<VarId>,
    /// The type variables that stand for the element type of a new array or vector.
    needed: FxHashSet<TyVar>,
    /// For a polymorphic variable that has such type variables, those and their positions.
    layouts: FxHashMap<VarId, Vec<(usize, TyVar)>>,
}

impl Survey {
    pub fn layouts(&self, var: VarId) -> &[(usize, TyVar)] {
        self.layouts.get(&var).map_or(&[], Vec::as_slice)
    }

    pub fn dec(&mut self, program: &Program, dec: &Dec) {
        dec.for_each_child(|child| self.expr(program, child));
        let (tyvars, vars) = match dec {
            Dec::Val { tyvars, var, .. } => (tyvars, vec![*var]),
            Dec::Fun { tyvars, binds } => (tyvars, binds.iter().map(|bind| bind.0).collect()),
            Dec::Exception(_) => return,
        };
        let numbered = tyvars.iter().copied().enumerate();
        let needed: Vec<_> = numbered.filter(|(_, tyvar)| self.needed.contains(tyvar)).collect();
        if !needed.is_empty() {
            self.layouts.extend(vars.into_iter().map(|var| (var, needed.clone())));
        }
    }

    fn need(&mut self, program: &Program, element: Ty) {
        if let Type::Var(tyvar) = program.types[element] {
            self.needed.insert(tyvar);
        }
    }

    fn expr(&mut self, program: &Program, id: ExprId) {
        let expr = &program.exprs[id];
        match &expr.kind {
            ExprKind::Var(var, types) => {
                self.used_whole.insert(*var);
                self.instance(program, *var, types);
            }
            ExprKind::Select(tuple, _) => {
                if let ExprKind::Var(var, types) = &program.exprs[*tuple].kind {
                    return self.instance(program, *var, types);
                }
            }
            ExprKind::Prim(Prim::ArrayNew, _) | ExprKind::Vector(_) => {
                program.types[expr.ty].children().for_each(|element| self.need(program, element))
            }
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.dec(program, dec));
                return self.expr(program, *body);
            }
            _ => {}
        }
        expr.kind.for_each_child(|child| self.expr(program, child));
    }

    /// A use inside the variable's own group comes before its entry is made, and needs none.
    fn instance(&mut self, program: &Program, var: VarId, types: &[Ty]) {
        for (position, _) in self.layouts(var).to_vec() {
            self.need(program, types[position]);
        }
    }
}
