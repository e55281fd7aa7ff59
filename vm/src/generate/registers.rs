//! Gives each variable one register for its whole life, and writes the instructions of each block.
//!
//! Blocks come after those that define their variables, so one pass suffices. The lowest free
//! register is taken, since a waiting frame is as large as its highest live register.

use super::liveness::live_in;
use super::select::loader;
use super::{Instruction, Operand};
use crate::ir::{Atom, Block, ENTRY, Flat, FunctionId, Global, Label, Op, Operation, SymbolId};
use crate::ir::{Var, Vars};
use crate::opcode::Opcode;
use smelt_frontend::arena::Arena;

/// The bytes that code may allocate between two checks of the heap's limit.
const ALLOWANCE: usize = 2048;

/// The last instruction of each block is its exit. A test there has no label yet.
pub fn assign(function: &Flat, vars: Vars) -> Arena<Label, Vec<Instruction>> {
    let (vars, count) = (vars.0 as usize, function.blocks.len());
    let mut assigner = Assigner {
        function,
        live_in: live_in(function, Vars(vars as u32)),
        registers: Arena::filled(vars, None),
        feeds: Arena::filled(vars, None),
        last_use: Arena::filled(vars, 0),
        allocated: Arena::filled(count, 0),
        taken: Taken::default(),
        position: 0,
        code: Vec::new(),
    };
    let mut is_landing: Arena<Label, bool> = Arena::filled(count, false);
    for block in function.blocks.values() {
        block.handler.into_iter().for_each(|landing| is_landing[landing] = true);
        if block.exit.op.code == Opcode::Jump {
            for (arg, param) in
                block.exit.args.iter().zip(&function.blocks[block.exit.targets[0]].params)
            {
                arg.var().into_iter().for_each(|var| assigner.feeds[var] = Some(*param));
            }
        }
    }
    function.params().iter().zip(0..).for_each(|(param, at)| assigner.registers[*param] = Some(at));
    function.blocks.ids().map(|label| assigner.block(label, is_landing[label])).collect()
}

/// A set of registers.
#[derive(Default)]
struct Taken(Vec<bool>);

impl Taken {
    fn has(&self, register: u32) -> bool {
        self.0.get(register as usize) == Some(&true)
    }

    fn set(&mut self, register: u32, is_taken: bool) {
        self.0.resize(self.0.len().max(register as usize + 1), false);
        self.0[register as usize] = is_taken;
    }

    fn take(&mut self, preferred: Option<u32>) -> u32 {
        let lowest = || self.0.iter().take_while(|is_taken| **is_taken).count() as u32;
        let register = preferred.filter(|register| !self.has(*register)).unwrap_or_else(lowest);
        self.set(register, true);
        register
    }

    fn live(&self) -> Operand {
        Operand::Live((0..self.0.len() as u32).filter(|register| self.has(*register)).collect())
    }
}

struct Assigner<'a> {
    function: &'a Flat,
    live_in: Arena<Label, Vec<Var>>,
    registers: Arena<Var, Option<u32>>,
    /// A parameter to which a jump passes the variable. With one register, they need no move.
    feeds: Arena<Var, Option<Var>>,
    /// The position of the last use in the current block. Positions grow from block to block.
    last_use: Arena<Var, usize>,
    position: usize,
    /// The most bytes that may have been allocated since a check, where the block starts.
    allocated: Arena<Label, usize>,
    taken: Taken,
    code: Vec<Instruction>,
}

/// At least as much as the operation allocates without a check. Any number may need a box.
fn allocation(step: &Operation) -> usize {
    match step.op.code {
        Opcode::Field | Opcode::Small | Opcode::Constant | Opcode::GetGlobal => 0,
        Opcode::Recode => 512,
        _ => 16 + 8 * step.args.len(),
    }
}

impl Assigner<'_> {
    fn register(&self, var: Var) -> u32 {
        self.registers[var].expect("a definition comes before its uses")
    }

    fn emit(&mut self, opcode: Opcode, operands: impl Into<Vec<Operand>>) {
        self.code.push(Instruction::new(opcode, operands));
    }

    fn start_at(&mut self, label: Label) {
        self.taken.0.clear();
        for var in &self.live_in[label] {
            self.taken.set(self.register(*var), true);
        }
    }

    fn find_last_uses(&mut self, block: &Block<Operation>) {
        let uses = block.steps.iter().map(|step| &step.args).chain([&block.exit.args]);
        for (args, position) in uses.zip(self.position + 1..) {
            args.iter().filter_map(|arg| arg.var()).for_each(|var| self.last_use[var] = position);
        }
        let mut successors: Vec<_> = block.successors().collect();
        successors.dedup();
        for var in successors.into_iter().flat_map(|next| &self.live_in[next]) {
            self.last_use[*var] = self.position + block.steps.len() + 1;
        }
    }

    fn release_if_dead(&mut self, var: Var) {
        if self.last_use[var] <= self.position {
            self.taken.set(self.register(var), false);
        }
    }

    fn block(&mut self, label: Label, is_landing: bool) -> Vec<Instruction> {
        let block = &self.function.blocks[label];
        self.start_at(label);
        self.find_last_uses(block);
        for param in &block.params {
            self.registers[*param] = Some(self.taken.take(self.registers[*param]));
        }
        if is_landing {
            let exception = Operand::Register(self.register(block.params[0]));
            self.emit(Opcode::Catch, [exception, self.taken.live()]);
        }
        block.params.iter().for_each(|param| self.release_if_dead(*param));

        let mut allocated = if is_landing || label == ENTRY { 0 } else { self.allocated[label] };
        for step in &block.steps {
            self.position += 1;
            allocated += allocation(step);
            if allocated > ALLOWANCE {
                self.emit(Opcode::Poll, [self.taken.live()]);
                allocated = allocation(step);
            }
            self.step(step);
            if step.op.code.is_call() || step.op.code == Opcode::ForeignCollecting {
                allocated = 0;
            }
        }
        self.position += 1;
        for target in &block.exit.targets {
            self.allocated[*target] = self.allocated[*target].max(allocated);
        }
        if block.exit.op.code == Opcode::Jump {
            self.jump(label, block.exit.targets[0], &block.exit.args);
        } else {
            let operands = self.operands(block.exit.op, None, &block.exit.args, None);
            self.emit(block.exit.op.code, operands);
        }
        std::mem::take(&mut self.code)
    }

    fn step(&mut self, step: &Operation) {
        step.args.iter().filter_map(|arg| arg.var()).for_each(|var| self.release_if_dead(var));
        let live = step.op.code.operands().contains('m').then(|| self.taken.live());
        if step.op.code.has_result() {
            let preferred = self.feeds[step.var].and_then(|param| self.registers[param]);
            self.registers[step.var] = Some(self.taken.take(preferred));
            self.release_if_dead(step.var);
        }
        let operands = self.operands(step.op, self.registers[step.var], &step.args, live);
        // Two loads from one record make one instruction.
        if let ([result, record, field], Opcode::Field) = (&operands[..], step.op.code)
            && let Some(Instruction { opcode: opcode @ Opcode::Field, operands }) =
                self.code.last_mut()
            && operands[1] == *record
            && operands[0] != *record
        {
            *opcode = Opcode::Field2;
            operands.swap(0, 1);
            return operands.extend([result.clone(), field.clone()]);
        }
        self.emit(step.op.code, operands);
    }

    fn operands(
        &self,
        op: Op,
        result: Option<u32>,
        args: &[Atom],
        mut live: Option<Operand>,
    ) -> Vec<Operand> {
        let value = |arg: &Atom| match (arg, op.code.operands().contains('k')) {
            (Atom::Var(var), _) => Operand::Register(self.register(*var)),
            (Atom::Int(number), true) => Operand::Signed(*number),
            _ => Operand::Constant(*arg),
        };
        let (mut operands, mut args) = (Vec::new(), args.iter().map(value));
        for letter in op.code.operands().bytes() {
            match letter {
                b'd' => operands.extend(result.map(Operand::Register)),
                b'r' | b'k' | b'c' => operands.extend(args.next()),
                b'*' => {
                    operands.push(Operand::Unsigned(args.len() as u32));
                    operands.extend(&mut args);
                }
                b'i' => operands.push(Operand::Signed(op.immediate as i32)),
                b't' | b'x' => operands.push(Operand::Unsigned(op.immediate)),
                b'f' => operands.push(Operand::Function(FunctionId(op.immediate))),
                b'g' => operands.push(Operand::Global(Global(op.immediate))),
                b'p' => operands.push(Operand::Import(SymbolId(op.immediate))),
                b'm' => operands.extend(live.take()),
                // The layout adds labels, and the loader works out the rest.
                _ => {}
            }
        }
        operands
    }

    /// The first jump to a block chooses the registers of its parameters.
    fn jump(&mut self, from: Label, target: Label, args: &[Atom]) {
        let params = &self.function.blocks[target].params;
        self.start_at(target);
        for (param, arg) in params.iter().zip(args) {
            let own = self.registers[*param].or(arg.var().map(|var| self.register(var)));
            if let Some(register) = own.filter(|register| !self.taken.has(*register)) {
                self.registers[*param] = Some(self.taken.take(Some(register)));
            }
        }
        for param in params {
            if self.registers[*param].is_none() {
                self.registers[*param] = Some(self.taken.take(None));
            }
        }
        let passed = params.iter().map(|param| self.register(*param)).zip(args.iter().copied());
        let (moves, loads): (Vec<_>, Vec<_>) = passed.partition(|(_, arg)| arg.var().is_some());
        let moves = moves.iter().filter_map(|(to, arg)| Some((*to, self.register(arg.var()?))));
        self.shuffle(moves.filter(|(to, from)| to != from).collect());
        for (register, constant) in loads {
            let operands =
                self.operands(loader(constant).into(), Some(register), &[constant], None);
            self.emit(loader(constant), operands);
        }
        match target <= from {
            true => self.emit(Opcode::Loop, [self.taken.live()]),
            false => self.emit(Opcode::Jump, []),
        }
    }

    /// Makes moves, each a destination and a source, as if all at once.
    fn shuffle(&mut self, mut moves: Vec<(u32, u32)>) {
        while !moves.is_empty() {
            let is_unread = |(to, _): &(u32, u32)| moves.iter().all(|(_, from)| from != to);
            let (to, from) = match moves.iter().position(is_unread) {
                Some(index) => moves.swap_remove(index),
                // Only cycles are left, so every source is taken.
                None => {
                    let spare = self.taken.0.len() as u32;
                    (spare, std::mem::replace(&mut moves[0].1, spare))
                }
            };
            self.emit(Opcode::Move, [Operand::Register(to), Operand::Register(from)]);
        }
    }
}
