//! A function half-way to Low: its values are leaves, but it has no allocation pointer, no roots
//! and no convention for results or exceptions.

use crate::ir::cfg::Cfg;
use crate::low::*;

pub struct Draft {
    pub regs: Arena<Reg, Kind>,
    pub results: Vec<Kind>,
    pub blocks: Arena<BlockId, DraftBlock>,
    pub origin: Origin,
    /// Where it starts the history of an exception.
    pub raises: Vec<Position>,
}

#[derive(Default)]
pub struct DraftBlock {
    pub params: Vec<Reg>,
    pub steps: Vec<Step>,
    pub end: End,
    pub cold: bool,
}

/// No address into an object is live across a step that may collect.
pub enum Step {
    Inst(Inst),
    /// The steps that follow write the object, before anything else may collect.
    Allocate(Reg, u32),
    /// An array with its header and length written and its traced words null.
    AllocateArray {
        array: Reg,
        header: u32,
        element_bytes: u32,
        has_traced: bool,
        length: Value,
    },
    /// A `CallC` that may collect.
    Collecting(Inst),
    KeepAlive(Value),
}

#[derive(Default)]
pub enum End {
    /// Anything but a tail call. The targets of a test may have other predecessors.
    Plain(Exit),
    /// `next` takes the results, and is absent in a tail call. Without a handler, an exception
    /// leaves the function. An exception adds `site` to its history.
    Call {
        callee: FuncId,
        args: Vec<Value>,
        next: Option<BlockId>,
        handler: Option<BlockId>,
        site: Position,
    },
    /// The exception has been stored.
    Raise,
    #[default]
    Unfinished,
}

impl Step {
    pub fn for_each_operand(&self, mut visit: impl FnMut(&Value)) {
        match self {
            Step::Inst(inst) | Step::Collecting(inst) => inst.for_each_operand(visit),
            Step::AllocateArray { length: value, .. } | Step::KeepAlive(value) => visit(value),
            Step::Allocate(..) => {}
        }
    }

    pub fn results(&self) -> &[Reg] {
        match self {
            Step::Inst(inst) | Step::Collecting(inst) => inst.results(),
            Step::Allocate(object, _) | Step::AllocateArray { array: object, .. } => {
                std::slice::from_ref(object)
            }
            Step::KeepAlive(_) => &[],
        }
    }

    pub fn may_collect(&self) -> bool {
        !matches!(self, Step::Inst(_) | Step::KeepAlive(_))
    }
}

impl End {
    pub fn for_each_operand(&self, visit: impl FnMut(&Value)) {
        match self {
            End::Plain(exit) => exit.for_each_operand(visit),
            End::Call { args, .. } => args.iter().for_each(visit),
            End::Raise | End::Unfinished => {}
        }
    }

    pub fn for_each_target(&self, visit: impl FnMut(BlockId)) {
        match self {
            End::Plain(exit) => exit.for_each_target(visit),
            End::Call { next, handler, .. } => next.iter().chain(handler).copied().for_each(visit),
            End::Raise | End::Unfinished => {}
        }
    }
}

impl Draft {
    pub fn cfg(&self) -> Cfg {
        Cfg::new(self.blocks.len(), |block, visit| self.blocks[block].end.for_each_target(visit))
    }

    /// Each call's callee, whether it is a tail call, and whether it has a handler.
    pub fn calls(&self) -> impl Iterator<Item = (FuncId, bool, bool)> + '_ {
        self.blocks.values().filter_map(|block| match block.end {
            End::Call { callee, next, handler, .. } => {
                Some((callee, next.is_none(), handler.is_some()))
            }
            _ => None,
        })
    }

    /// The traced registers that are live on entry to each block, in order, parameters aside.
    pub fn live_in(&self, cfg: &Cfg) -> Arena<BlockId, Vec<Reg>> {
        let mut defined_in = Arena::filled(self.regs.len(), ENTRY);
        let mut uses = Vec::new();
        for &id in &cfg.order {
            let block = &self.blocks[id];
            block
                .params
                .iter()
                .chain(block.steps.iter().flat_map(Step::results))
                .for_each(|reg| defined_in[*reg] = id);
            let mut note = |value: &Value| {
                let traced = value
                    .as_reg()
                    .filter(|reg| self.regs[*reg] == Kind::Traced && defined_in[*reg] != id);
                uses.extend(traced.map(|reg| (reg, id)));
            };
            block.steps.iter().for_each(|step| step.for_each_operand(&mut note));
            block.end.for_each_operand(note);
        }
        cfg.live_in(uses, |reg, block| defined_in[reg] == block)
    }

    /// Removes the loads and computations whose results nothing uses. A leaf that is dead must
    /// not count as a root.
    pub fn remove_dead_steps(&mut self, cfg: &Cfg) {
        let is_removable = |step: &Step| match step {
            Step::Inst(Inst::Load(_, place)) => place.region != Region::Volatile,
            step => matches!(step, Step::Inst(Inst::Compute(..))),
        };
        let mut used = Arena::filled(self.regs.len(), false);
        for &id in cfg.order.iter().rev() {
            let DraftBlock { steps, end, .. } = &mut self.blocks[id];
            end.for_each_operand(|value| {
                value.as_reg().into_iter().for_each(|reg| used[reg] = true)
            });
            steps.reverse();
            steps.retain(|step| {
                let stays = !is_removable(step) || used[step.results()[0]];
                step.for_each_operand(|value| {
                    value.as_reg().into_iter().for_each(|reg| used[reg] |= stays)
                });
                stays
            });
            steps.reverse();
        }
    }
}
