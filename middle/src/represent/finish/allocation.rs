//! Bump allocation, with one limit check for a run of objects.

use super::super::emit::{Emit, int32};
use super::Finisher;
use crate::low::*;

/// The most bytes of elements in an array that is allocated in line.
const MAX_INLINE_ARRAY: u32 = 2048;

impl Finisher<'_> {
    fn is_past_limit(&mut self) -> Value {
        let region = if self.environment.polls { Region::Volatile } else { Region::State };
        let limit =
            self.out.load(Kind::Address, Place::new(self.environment.runtime.limit, 0, region));
        self.out.test(Operator::LessUnsigned, limit, self.state.hp)
    }

    pub(super) fn check_limit(&mut self) {
        let is_past = self.is_past_limit();
        let rare = self.out.rarely(is_past, true);
        self.rejoin(rare, self.state.clone(), Vec::new(), |this| {
            let args = [this.state.hp, this.state.roots.prepare(&mut this.out)];
            let hp = this.out.call_runtime(
                Some(Kind::Address),
                this.environment.runtime.collect,
                &args,
                CEffect::SlowPath,
            );
            this.state.hp = hp.expect("a result");
            Vec::new()
        });
        self.state.room = abi::SLACK;
    }

    pub(super) fn allocate(&mut self, bytes: u32) -> Value {
        if self.state.room < bytes {
            self.check_limit();
        }
        let object = self.state.hp;
        self.state.hp = self.out.offset(object, bytes);
        self.state.room -= bytes;
        object
    }

    pub(super) fn allocate_array(
        &mut self,
        header: u32,
        element_bytes: u32,
        has_traced: bool,
        length: Value,
    ) -> Value {
        let max_length = MAX_INLINE_ARRAY.checked_div(element_bytes).unwrap_or(i32::MAX as u32);
        let initialise = |this: &mut Self, array: Value, bytes: Value| {
            this.out.store(Place::new(array, 0, Region::Fixed), int32(header));
            this.out.store(Place::new(array, abi::LENGTH_OFFSET, Region::Length), length);
            if has_traced {
                let elements = this.out.offset(array, abi::ELEMENTS_OFFSET);
                this.out.push(Inst::Zero([elements, bytes]));
            }
        };
        if let Value::Imm(_, count) = length
            && count <= max_length.into()
        {
            let bytes = count as u32 * element_bytes;
            let array = self.allocate(abi::ELEMENTS_OFFSET + bytes.next_multiple_of(abi::GRANULE));
            initialise(self, array, self.out.word_of(bytes));
            return array;
        }
        let by_runtime = |this: &mut Self| {
            let (callee, args) = (this.environment.runtime.array_new, [int32(header), length]);
            this.in_runtime(|out| {
                out.call_runtime(Some(Kind::Address), callee, &args, CEffect::Any)
            })
            .expect("a result")
        };
        if self.environment.for_size {
            return by_runtime(self);
        }
        let (is_past, is_long) = (
            self.is_past_limit(),
            self.out.test(Operator::LessUnsigned, int32(max_length), length),
        );
        let needs_runtime = self.out.binary(Operator::Or, is_past, is_long);
        let (rare, before) = (self.out.rarely(needs_runtime, true), self.state.clone());
        let (array, count) = (self.state.hp, self.out.to_word(length));
        let bytes = self.out.binary(Operator::Mul, count, self.out.word_of(element_bytes));
        let padded = self.out.binary(
            Operator::Add,
            bytes,
            self.out.word_of(abi::ELEMENTS_OFFSET + abi::GRANULE - 1),
        );
        let total = self.out.binary(Operator::And, padded, self.out.word_of(!(abi::GRANULE - 1)));
        self.state.hp = self.out.compute(Kind::Address, Operator::Offset, &[array, total]);
        initialise(self, array, bytes);
        self.rejoin(rare, before, vec![array], |this| vec![by_runtime(this)])[0]
    }
}
