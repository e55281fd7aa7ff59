//! Lowering the ends of blocks: jumps, tests and calls.

use super::*;
use crate::layout::Test;
use smelt_middle::ir::{Call, Callee, ConId, Exit, Prim};

fn branch(condition: Expr, yes: BlockId, no: BlockId) -> End {
    use Prim::{AddOverflows, MulOverflows, SubOverflows};
    let is_rare =
        matches!(condition.kind, Kind::Primitive(AddOverflows | SubOverflows | MulOverflows));
    End::If { condition, is_rare, yes, no }
}

/// Without a default, the arms are complete.
fn switch(subject: Expr, mut arms: Vec<(u64, BlockId)>, mut default: Option<BlockId>) -> End {
    if default.is_none() && arms.len() <= 2 {
        default = arms.pop().map(|(_, arm)| arm);
    }
    match (&arms[..], default) {
        ([], None) => End::Unreachable,
        ([], Some(default)) => End::Jump(default, Vec::new()),
        (&[(0, no)], Some(yes)) if subject.ty == TypeId::BOOL => branch(subject, yes, no),
        (&[(_, yes)], Some(no)) if subject.ty == TypeId::BOOL => branch(subject, yes, no),
        (&[(number, yes)], Some(no)) => {
            let number = Expr::bits(subject.ty, number);
            branch(Expr::same(subject, number), yes, no)
        }
        _ => End::Switch { subject, arms, default },
    }
}

impl Lowering<'_> {
    pub(super) fn exit(&mut self, exit: &Exit) -> End {
        match exit {
            Exit::Jump(target, args) => End::Jump(*target, self.arguments(args)),
            Exit::Case { subject, arms, default } => self.case(*subject, arms, *default),
            Exit::Switch { subject, arms, default } => {
                switch(self.operand(*subject), arms.clone(), Some(*default))
            }
            Exit::Call(call) => self.call(call),
            Exit::Return(value) => End::Return(self.arguments(&[*value]).pop()),
            Exit::Raise(exception) => End::Raise(self.operand(*exception)),
            Exit::Unreachable => End::Unreachable,
        }
    }

    fn case(&mut self, subject: Atom, arms: &[(ConId, BlockId)], default: Option<BlockId>) -> End {
        let (layouts, ty, value) = (self.layouts, self.type_of(subject), self.operand(subject));
        let default = default.filter(|_| arms.len() < self.tables.cons_of(ty).len());
        let numbered = |number: &dyn Fn(usize) -> u64| {
            arms.iter().map(|(con, arm)| (number(layouts.position(*con)), *arm)).collect()
        };
        match layouts.test(ty, value.clone()) {
            Test::None => {
                switch(nothing(), Vec::new(), arms.first().map(|(_, arm)| *arm).or(default))
            }
            Test::Either(condition, chosen) => {
                switch(condition, numbered(&|position| (position == chosen).into()), default)
            }
            Test::Number(tag) => {
                let arms: Vec<_> = numbered(&|position| layouts.number(ty, position).into());
                match (&arms[..], default) {
                    (&[(number, yes)], Some(no))
                        if layouts.is_immediate(value.ty, number as u32) =>
                    {
                        let wanted = Expr::leaf(value.ty, Kind::Make(number as u32));
                        branch(Expr::same(value, wanted), yes, no)
                    }
                    _ => switch(tag, arms, default),
                }
            }
        }
    }

    fn call(&mut self, Call { callee, args, next, handler, position }: &Call) -> End {
        let Callee::Direct(callee) = callee else {
            unreachable!("closure conversion makes every call direct")
        };
        let result = next.map_or(self.func.result, |next| self.func.vars[self.func.param_of(next)]);
        let (ty, args) = (self.layouts.id(result), self.arguments(args));
        let call = Expr::new(ty, Kind::Call(FuncId(callee.0)), args);
        let Some(called) = self.prepared.history_called.filter(|_| position.is_some()) else {
            return End::Call { call, next: *next, handler: *handler };
        };
        // The history of an exception names each call that it leaves, even one in tail position.
        let next = next.unwrap_or_else(|| {
            let block = self.add_block(Vec::new(), End::Unreachable);
            let value = Some(self.add_param(block, ty)).filter(|_| ty != TypeId::NOTHING);
            self.draft.blocks[block].end = End::Return(value);
            block
        });
        let note = self.note(called, position.clone());
        let noting = self.add_block(vec![note], End::Unreachable);
        let exception = self.add_param(noting, self.layouts.id(Ty::EXN));
        self.draft.blocks[noting].end = match handler {
            Some(handler) => End::Jump(*handler, vec![exception]),
            None => End::Raise(exception),
        };
        End::Call { call, next: Some(next), handler: Some(noting) }
    }
}
