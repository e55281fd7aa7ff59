//! The variables that are live where each block starts, apart from its parameters.

use crate::ir::{ENTRY, Flat, Label, Var, Vars};
use smelt_frontend::arena::Arena;

/// What a handler needs is live throughout the blocks that it covers.
pub fn live_in(function: &Flat, vars: Vars) -> Arena<Label, Vec<Var>> {
    let mut live = Arena::filled(function.blocks.len(), Vec::new());
    let mut homes: Arena<Var, Label> = Arena::filled(vars.0 as usize, ENTRY);
    let mut uses = Vec::new();
    for (label, block) in function.blocks.iter() {
        let defined = block.params.iter().chain(block.steps.iter().map(|step| &step.var));
        defined.for_each(|var| homes[*var] = label);
        let args = block.steps.iter().flat_map(|step| &step.args).chain(&block.exit.args);
        let outer = args.filter_map(|arg| arg.var()).filter(|var| homes[*var] != label);
        uses.extend(outer.map(|var| (var, label)));
    }
    uses.sort_unstable();

    // Each variable in turn is followed back from its uses to its definition.
    let (sources, mut pending) = (function.predecessors(), Vec::new());
    for (var, label) in uses {
        pending.push(label);
        while let Some(label) = pending.pop() {
            if homes[var] != label && live[label].last() != Some(&var) {
                live[label].push(var);
                pending.extend(&sources[label]);
            }
        }
    }
    live
}
