//! Calls, returns and raises, as each function's `Protocol` has them.

use super::super::effects::Carriers;
use super::super::emit::{Emit, state};
use super::super::positions;
use super::Finisher;
use crate::low::*;

impl Finisher<'_> {
    /// Where the argument or result at `index` goes if not in a register.
    fn scratch(&self, index: usize) -> Place {
        Place { offset: index as u32 * abi::GRANULE, ..state(self.environment.runtime.scratch) }
    }

    pub(super) fn receive_arguments(&mut self) {
        let params = self.params[ENTRY].clone();
        let Some(carriers) = self.protocol.carriers else {
            return self.out.blocks[ENTRY].params.extend(params);
        };
        let carried: Vec<Value> =
            carriers.kinds().map(|kind| self.out.add_param(ENTRY, kind)).collect();
        let assigned = carriers.assign(self.environment.target, &self.protocol.params);
        for (index, (param, carrier)) in params.into_iter().zip(assigned).enumerate() {
            let operator = if self.out.regs[param].is_real() {
                Operator::Bitcast
            } else {
                Operator::ResizeUnsigned
            };
            self.out.push(match carrier {
                Some(carrier) => {
                    Inst::Compute(param, operator, Values::from_slice(&[carried[carrier]]))
                }
                None => Inst::Load(param, self.scratch(index)),
            });
        }
    }

    fn carry(&mut self, carriers: Carriers, params: &[Kind], args: Vec<Value>) -> Vec<Value> {
        let mut carried: Vec<Value> = carriers.kinds().map(Value::Undefined).collect();
        let assigned = carriers.assign(self.environment.target, params);
        for (index, (arg, carrier)) in args.into_iter().zip(assigned).enumerate() {
            match carrier {
                Some(carrier) if params[index].is_real() || params[index].is_pointer() => {
                    carried[carrier] = arg
                }
                Some(carrier) => carried[carrier] = self.out.resize(arg, Kind::Address),
                None => self.out.store(self.scratch(index), arg),
            }
        }
        carried
    }

    pub(super) fn give_results(&mut self, values: Vec<Value>) {
        let runtime = self.environment.runtime;
        if let Some(sp) = self.entered_with {
            if self.protocol.collects {
                self.out.store(state(runtime.hp), self.state.hp);
                self.out.store(state(runtime.sp), sp);
            }
            return self.out.end(Exit::Return(values));
        }
        let status = self
            .protocol
            .status()
            .map(|kind| if kind == Kind::Bool { Value::Imm(kind, 0) } else { self.state.hp });
        let mut returned: Vec<Value> = status.into_iter().collect();
        for (index, (value, in_register)) in
            values.into_iter().zip(self.protocol.in_registers()).enumerate()
        {
            if in_register {
                returned.push(value)
            } else {
                self.out.store(self.scratch(index), value)
            }
        }
        self.out.end(Exit::Return(returned));
    }

    pub(super) fn raise(&mut self) {
        let odd_hp = self.protocol.collects.then(|| self.out.offset(self.state.hp, 1));
        self.unwind(odd_hp);
    }

    fn unwind(&mut self, odd_hp: Option<Value>) {
        if self.entered_with.is_some() {
            // Only the library's handler of last resort can raise here, and it has exited by now.
            return self.out.end(Exit::Return(
                self.protocol.results.iter().map(|kind| Value::Imm(*kind, 0)).collect(),
            ));
        }
        let unwinder = *self.unwinder.get_or_insert_with(|| {
            let block = self.out.add_block(true);
            let mut values: Vec<Value> =
                self.protocol.returned().into_iter().map(Value::Undefined).collect();
            values[0] = odd_hp
                .map_or(Value::Imm(Kind::Bool, 1), |_| self.out.add_param(block, Kind::Address));
            self.out.blocks[block].exit = Exit::Return(values);
            block
        });
        self.out.end(Exit::Jump(unwinder, odd_hp.into_iter().collect()));
    }

    pub(super) fn call(
        &mut self,
        id: FuncId,
        mut args: Vec<Value>,
        next: Option<BlockId>,
        handler: Option<BlockId>,
        site: Position,
    ) {
        let callee = &self.environment.protocols[id];
        args.iter_mut().for_each(|arg| self.fetch(arg));
        let is_live = |reg: &Reg| {
            next.iter().chain(&handler).any(|block| self.live_in[*block].binary_search(reg).is_ok())
        };
        self.state.roots.live.retain(|reg, _| is_live(reg));
        if let Some(carriers) = callee.carriers {
            args = self.carry(carriers, &callee.params, args);
        }
        if callee.collects {
            args.splice(0..0, [self.state.hp, self.state.roots.prepare(&mut self.out)]);
        }
        // The members of a cycle have the same status. Other tail calls add one frame at most.
        let may_be_cyclic = std::ptr::eq(callee, self.protocol)
            || (callee.carriers.is_some() && self.protocol.carriers.is_some());
        if next.is_none()
            && (site.is_none() || may_be_cyclic)
            && self.entered_with.is_none()
            && callee.status() == self.protocol.status()
            && callee.takes_only_registers()
        {
            return self.out.end(Exit::TailCall(id, args));
        }
        let returned: Vec<Reg> =
            callee.returned().into_iter().map(|kind| self.out.regs.push(kind)).collect();
        self.out.push(Inst::Call(returned.clone(), id, args));
        let mut returned = returned.into_iter().map(Value::Reg);
        let status = callee.status().and_then(|_| returned.next());
        if let Some(hp) = status.filter(|_| callee.collects) {
            (self.state.hp, self.state.room) = (hp, 0);
        }
        if let Some(status) = status.filter(|_| callee.raises) {
            self.test_for_exception(status, callee.collects, handler, site);
        }
        let mut results = Vec::new();
        for (index, (kind, in_register)) in
            callee.results.iter().zip(callee.in_registers()).enumerate()
        {
            results.extend(if in_register {
                returned.next()
            } else {
                Some(self.out.load(*kind, self.scratch(index)))
            });
        }
        match next {
            Some(next) => self.jump(next, results),
            None => {
                // Only a `bool` on its way to C changes its kind.
                let pairs = results.into_iter().zip(&self.protocol.results);
                let results = pairs.map(|(value, kind)| self.out.resize(value, *kind)).collect();
                self.give_results(results);
            }
        }
    }

    fn test_for_exception(
        &mut self,
        status: Value,
        status_is_hp: bool,
        handler: Option<BlockId>,
        site: Position,
    ) {
        let raised = self.out.resize(status, Kind::Bool);
        let rare = self.out.rarely(raised, true);
        let (usual, hp) = (std::mem::replace(&mut self.out.block, rare), self.state.hp);
        if site.is_some() {
            let callee = self.environment.runtime.history_called;
            self.out.call_runtime(None, callee, &[positions::site(&site)], CEffect::SlowPath);
        }
        match handler {
            Some(handler) => {
                if status_is_hp {
                    let minus_one = u64::MAX >> (64 - 8 * self.environment.target.pointer_bytes);
                    self.state.hp = self.out.compute(
                        Kind::Address,
                        Operator::Offset,
                        &[hp, self.out.word_of(minus_one)],
                    );
                }
                self.jump(handler, Vec::new());
            }
            None if status_is_hp => self.unwind(Some(status)),
            None => self.raise(),
        }
        (self.out.block, self.state.hp) = (usual, hp);
    }
}
