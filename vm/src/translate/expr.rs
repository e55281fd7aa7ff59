//! Expressions.

use super::Translator;
use crate::datatypes::MAX_FIELDS;
use crate::ir::{Args, Atom, Exit, Label};
use crate::opcode::Opcode;
use smelt_frontend::core::{Action, ExprId, ExprKind, Type, VarId};

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
pub enum Destination {
    Return,
    Block(Label),
}

impl Translator<'_> {
    /// Translates `id` and ends the current block.
    pub(super) fn expr(&mut self, id: ExprId, destination: Destination) {
        match &self.program.exprs[id].kind {
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.dec(dec));
                self.expr(*body, destination);
            }
            ExprKind::Case { subject, arms, default } => {
                self.case(*subject, arms, *default, destination)
            }
            ExprKind::Switch { subject, arms, default } => {
                self.switch(*subject, arms, *default, destination)
            }
            ExprKind::Join { actions, body } => self.join(actions, *body, destination),
            ExprKind::Jump(label, args) => {
                let args = self.values(args);
                self.out.end(Exit::jump(self.labels[label], &args));
            }
            ExprKind::Raise(exception) => {
                let exception = self.value(*exception);
                self.out.end(Exit::new(Opcode::Raise, &[exception], &[]));
            }
            ExprKind::Handle { body, var, handler } => {
                let landing = self.add_block(1);
                let outer = self.handler.replace(landing);
                let start = self.add_block(0);
                self.out.end(Exit::jump(start, &[]));
                self.fill(start, &[], *body, destination);
                self.handler = outer;
                self.fill(landing, &[*var], *handler, destination);
            }
            _ => {
                let value = self.value(id);
                self.out.end(match destination {
                    Destination::Return => Exit::returning(value),
                    Destination::Block(label) => Exit::jump(label, &[value]),
                });
            }
        }
    }

    pub(super) fn fill(&mut self, label: Label, params: &[VarId], body: ExprId, to: Destination) {
        for (param, value) in params.iter().zip(self.out.enter(label)) {
            self.bind(*param, value);
        }
        self.expr(body, to);
    }

    fn join(&mut self, actions: &[Action], body: ExprId, destination: Destination) {
        for action in actions {
            let label = self.add_block(action.params.len());
            self.labels.insert(action.label, label);
        }
        self.expr(body, destination);
        for action in actions {
            self.fill(self.labels[&action.label], &action.params, action.body, destination);
        }
    }

    pub(super) fn values(&mut self, ids: &[ExprId]) -> Args {
        ids.iter().map(|id| self.value(*id)).collect()
    }

    /// Translates `id`, and goes on in the block where its value is known.
    pub(super) fn value(&mut self, id: ExprId) -> Atom {
        let program = self.program;
        let expr = &program.exprs[id];
        match &expr.kind {
            ExprKind::Const(constant) => self.constant(constant, expr.ty),
            ExprKind::Var(..) | ExprKind::App(..) => self.application(id),
            ExprKind::Tuple(fields) if fields.len() > MAX_FIELDS => {
                self.vector(Atom::Int(0), fields)
            }
            ExprKind::Tuple(fields) => {
                let fields = self.values(fields);
                self.tuple(&fields)
            }
            ExprKind::Select(tuple, index) => {
                let record = self.value(*tuple);
                match &program.types[program.exprs[*tuple].ty] {
                    Type::Tuple(fields) if fields.len() > MAX_FIELDS => {
                        self.op(Opcode::Get, &[record, Atom::Int(*index as i32)])
                    }
                    _ => self.op(Opcode::Field.with(*index), &[record]),
                }
            }
            ExprKind::Construct(con, arg) => self.construct(*con, *arg),
            ExprKind::List(elements) => self.list(elements),
            ExprKind::Vector(elements) => {
                let layout = self.element_layout(expr.ty);
                self.vector(layout, elements)
            }
            ExprKind::Fn(param, _) => self.lambda(id, *param),
            ExprKind::Prim(prim, args) => self.primitive(*prim, args, expr.ty),
            ExprKind::Import(foreign, args) => self.import(foreign, args),
            ExprKind::Export(foreign, body) => {
                let body = self.value(*body);
                self.export(foreign, body)
            }
            ExprKind::Address(symbol) => self.address(symbol),
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.dec(dec));
                self.value(*body)
            }
            ExprKind::Case { .. }
            | ExprKind::Switch { .. }
            | ExprKind::Join { .. }
            | ExprKind::Jump(..)
            | ExprKind::Raise(_)
            | ExprKind::Handle { .. } => {
                let next = self.add_block(1);
                self.expr(id, Destination::Block(next));
                self.out.enter(next)[0]
            }
        }
    }
}
