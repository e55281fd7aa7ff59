//! Tests of constructors and of constants.

use super::Translator;
use super::expr::Destination;
use crate::datatypes::Form;
use crate::ir::{Atom, Exit, Label};
use crate::opcode::Opcode;
use smelt_frontend::core::{Arm, Const, DataId, ExprId, Ty, Type};

/// So many constants are tested one by one.
const FEW_KEYS: usize = 3;

/// The most entries of a jump table for each constant.
const SPARSENESS: i64 = 16;

impl Translator<'_> {
    pub(super) fn case(
        &mut self,
        subject: ExprId,
        arms: &[Arm],
        default: Option<ExprId>,
        destination: Destination,
    ) {
        let subject = self.value(subject);
        let count = arms.len() + usize::from(default.is_some());
        let targets: Vec<_> = (0..count).map(|_| self.add_block(0)).collect();
        let is_exception = arms.iter().any(|arm| self.program.cons[arm.con].data == DataId::EXN);
        if is_exception {
            let stamp = self.op(Opcode::Field, &[subject]);
            for (arm, target) in arms.iter().zip(&targets) {
                let wanted = self.stamp(arm.con);
                self.leave_if(Opcode::IfIdentical, &[stamp, wanted], *target);
            }
            self.out.end(Exit::jump(targets[count - 1], &[]));
        } else {
            let exit = self.dispatch(subject, arms, &targets);
            self.out.end(exit);
        }
        for (arm, target) in arms.iter().zip(&targets) {
            self.out.enter(*target);
            if let Some(var) = arm.arg {
                let arg = match (!is_exception).then(|| self.top.forms.of(self.program, arm.con)) {
                    None => self.op(Opcode::Field.with(1), &[subject]),
                    Some(Form::Boxed(_)) => self.op(Opcode::Field, &[subject]),
                    // Equality looks at tags, and that of a tuple is 0.
                    Some(Form::Flat(1.., width)) if self.top.survey.used_whole.contains(&var) => {
                        let fields = self.fields(subject, width);
                        self.tuple(&fields)
                    }
                    Some(_) => subject,
                };
                self.bind(var, arg);
            }
            self.expr(arm.body, destination);
        }
        if let Some(body) = default {
            self.fill(targets[count - 1], &[], body, destination);
        }
    }

    /// The last target takes the constructors that have no arm.
    fn dispatch(&mut self, subject: Atom, arms: &[Arm], targets: &[Label]) -> Exit {
        let forms: Vec<_> =
            arms.iter().map(|arm| self.top.forms.of(self.program, arm.con)).collect();
        match (&forms[..], targets) {
            (_, &[only]) => Exit::jump(only, &[]),
            (&[Form::Number(number), ..], &[yes, no])
            | (&[_, Form::Number(number)], &[no, yes]) => {
                Exit::new(Opcode::IfEqual, &[subject, Atom::Int(number as i32)], &[yes, no])
            }
            (&[Form::Boxed(tag) | Form::Flat(tag, _), ..], &[_, _]) => {
                Exit::new(Opcode::IfTag.with(tag), &[subject], targets)
            }
            _ => {
                let cons = &self.program.datatypes[self.program.cons[arms[0].con].data].cons;
                let numbers = cons.iter().filter(|con| self.program.cons[**con].arg.is_none());
                let numbers = numbers.count() as u32;
                let mut table = vec![targets[targets.len() - 1]; cons.len()];
                for (form, target) in forms.into_iter().zip(targets) {
                    let index = match form {
                        Form::Number(number) => number,
                        Form::Boxed(tag) | Form::Flat(tag, _) => numbers + tag,
                        Form::Transparent => 0,
                    };
                    table[index as usize] = *target;
                }
                Exit::new(Opcode::Case.with(numbers), &[subject], &table)
            }
        }
    }

    pub(super) fn switch(
        &mut self,
        subject: ExprId,
        arms: &[(Const, ExprId)],
        default: ExprId,
        destination: Destination,
    ) {
        let (ty, subject) = (self.program.exprs[subject].ty, self.value(subject));
        let otherwise = self.add_block(0);
        let key = |(constant, _): &(Const, _)| (self.constant(constant, ty), self.add_block(0));
        let keys: Vec<_> = arms.iter().map(key).collect();
        if matches!(self.program.types[ty], Type::Bits(_)) {
            let mut sorted = keys.clone();
            sorted.sort_unstable_by_key(|(key, _)| number(*key));
            self.search(subject, ty, &sorted, otherwise);
        } else {
            self.try_each(subject, &keys, otherwise);
        }
        for ((_, body), (_, target)) in arms.iter().zip(keys) {
            self.fill(target, &[], *body, destination);
        }
        self.fill(otherwise, &[], default, destination);
    }

    fn try_each(&mut self, subject: Atom, keys: &[(Atom, Label)], otherwise: Label) {
        for (key, target) in keys {
            self.leave_if(Opcode::IfEqual, &[subject, *key], *target);
        }
        self.out.end(Exit::jump(otherwise, &[]));
    }

    /// The keys are numbers in ascending order.
    fn search(&mut self, subject: Atom, ty: Ty, keys: &[(Atom, Label)], otherwise: Label) {
        if keys.len() <= FEW_KEYS {
            return self.try_each(subject, keys, otherwise);
        }
        let (low, high) = (number(keys[0].0), number(keys[keys.len() - 1].0));
        if ty != Ty::BITS64 && high - low < SPARSENESS * keys.len() as i64 {
            let mut targets = vec![otherwise; (high - low) as usize + 2];
            for (key, target) in keys {
                targets[(number(*key) - low) as usize + 1] = *target;
            }
            return self.out.end(Exit::new(Opcode::Switch.with(low as u32), &[subject], &targets));
        }
        let ((lower, upper), below) = (keys.split_at(keys.len() / 2), self.add_block(0));
        let less = if ty == Ty::BITS64 { Opcode::IfLongLess } else { Opcode::IfLess };
        self.leave_if(less, &[subject, upper[0].0], below);
        self.search(subject, ty, upper, otherwise);
        self.out.enter(below);
        self.search(subject, ty, lower, otherwise);
    }
}

fn number(key: Atom) -> i64 {
    match key {
        Atom::Int(number) => number.into(),
        Atom::Long(number) => number,
        _ => unreachable!("the subject is a number"),
    }
}
