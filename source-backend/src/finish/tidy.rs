//! Removes the labels, assignments and locals that nothing needs, and numbers the rest in order.

use crate::form::*;
use rustc_hash::FxHashMap;
use smelt_middle::ir::Arena;

pub fn tidy(func: &mut Func) {
    // A test whose arms have gone may have been the last use of more.
    loop {
        let mut sweep =
            Sweep { is_needed: needed_locals(func), labels: labels(func), again: false };
        sweep.body(&mut func.body);
        if !sweep.again {
            break;
        }
    }
    renumber(func);
}

/// The local that a place is, or is a member of.
fn owner(place: &Expr) -> Option<LocalId> {
    match place.kind {
        Kind::Local(local) => Some(local),
        Kind::Member(_) => owner(&place.args[0]),
        _ => None,
    }
}

fn add_locals(expr: &Expr, locals: &mut Vec<LocalId>) {
    expr.walk(&mut |part| {
        if let Kind::Local(local) = part.kind {
            locals.push(local);
        }
    });
}

fn needed_locals(func: &Func) -> Arena<LocalId, bool> {
    let mut sources: Arena<LocalId, Vec<LocalId>> = Arena::filled(func.locals.len(), Vec::new());
    let mut pending = Vec::new();
    func.for_each_stmt(|stmt| match stmt {
        Stmt::Assign(place, value) if let Some(local) = owner(place) => {
            add_locals(value, if value.has_effect() { &mut pending } else { &mut sources[local] })
        }
        Stmt::Try { call, .. } => add_locals(call, &mut pending),
        _ => stmt.exprs().for_each(|expr| add_locals(expr, &mut pending)),
    });
    let mut is_needed = Arena::filled(func.locals.len(), false);
    while let Some(local) = pending.pop() {
        is_needed[local] = true;
        pending.append(&mut sources[local]);
    }
    is_needed
}

/// The labels that some `Goto` names, each with its number in order of the first of those.
fn labels(func: &Func) -> FxHashMap<Label, u32> {
    let mut labels = FxHashMap::default();
    func.for_each_stmt(|stmt| {
        if let Stmt::Goto(label) = stmt {
            let number = labels.len() as u32 + 1;
            labels.entry(*label).or_insert(number);
        }
    });
    labels
}

struct Sweep {
    is_needed: Arena<LocalId, bool>,
    labels: FxHashMap<Label, u32>,
    again: bool,
}

impl Sweep {
    fn is_dead(&self, place: &Expr) -> bool {
        owner(place).is_some_and(|local| !self.is_needed[local])
    }

    fn body(&mut self, body: &mut Vec<Stmt>) {
        let mut is_reached = true;
        for mut stmt in std::mem::take(body) {
            stmt.bodies_mut().into_iter().for_each(|inner| self.body(inner));
            let Some(stmt) = self.stmt(stmt) else { continue };
            is_reached |= matches!(stmt, Stmt::Label(_));
            if is_reached {
                is_reached = falls_through(std::slice::from_ref(&stmt));
                body.push(stmt);
            }
        }
    }

    fn stmt(&mut self, mut stmt: Stmt) -> Option<Stmt> {
        match stmt {
            Stmt::Label(label) if !self.labels.contains_key(&label) => return None,
            Stmt::Assign(place, value) if self.is_dead(&place) => {
                return value.has_effect().then_some(Stmt::Do(value));
            }
            Stmt::Try { ref mut result, .. } => _ = result.take_if(|place| self.is_dead(place)),
            Stmt::If { .. } | Stmt::Switch { .. }
                if stmt.bodies().iter().all(|it| it.is_empty()) =>
            {
                self.again = true;
                return None;
            }
            Stmt::If { condition, is_rare: false, yes, no } if yes.is_empty() => {
                return Some(Stmt::If {
                    condition: condition.negated(),
                    is_rare: false,
                    yes: no,
                    no: yes,
                });
            }
            _ => {}
        }
        Some(stmt)
    }
}

fn renumber(func: &mut Func) {
    let (old, labels) = (std::mem::take(&mut func.locals), labels(func));
    let mut locals: Arena<LocalId, TypeId> = old.values().take(func.params).copied().collect();
    let mut images: Arena<LocalId, Option<LocalId>> =
        old.ids().map(|local| locals.get(local).map(|_| local)).collect();
    func.for_each_expr_mut(|expr| {
        if let Kind::Local(local) = &mut expr.kind {
            *local = *images[*local].get_or_insert_with(|| locals.push(old[*local]));
        }
    });
    func.locals = locals;
    let mut rename = |stmt: &mut Stmt| {
        if let Stmt::Label(label) | Stmt::Goto(label) = stmt {
            *label = match *label {
                Label::Join(_) => Label::Join(labels[label]),
                Label::Loop(_) => Label::Loop(labels[label]),
                other => other,
            };
        }
    };
    func.body.iter_mut().for_each(|stmt| stmt.walk_mut(&mut rename));
}
