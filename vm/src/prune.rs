//! What can be done only for a whole program: dropping the top-level code whose result nothing
//! reads, and emptying each global after its last use, so that it holds no garbage.

use crate::ir::{Atom, ENTRY, Flat, FunctionId, Global, Operation, Var};
use crate::opcode::Opcode;
use crate::tables::{Object, Tables};
use crate::top_level::Unit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub fn run(tables: &mut Tables, units: &mut Vec<Unit>) {
    // Only later code can read a global.
    let mut used = Reach::default();
    units.reverse();
    units.retain_mut(|unit| {
        unit.global = unit.global.filter(|global| used.globals.contains(global));
        let stays = unit.global.is_some() || has_effect(code(tables, unit.function));
        used.add(tables, stays.then_some(unit.function));
        stays
    });

    // A closure may be called at any time, so what it can read must stay.
    let mut later = Reach::default();
    later.add(tables, used.closures.iter().copied());
    for unit in units.iter_mut() {
        let last_read = later.add(tables, [unit.function]);
        if unit.may_repeat {
            continue;
        }
        let once = used.run_once(tables, unit.function);
        let mut taken = BTreeMap::<_, Vec<_>>::new();
        for (global, reader) in last_read {
            let reader = reader.filter(|reader| once.contains(reader));
            reader.map_or(&mut unit.released, |it| taken.entry(it).or_default()).push(global);
        }
        for (reader, globals) in taken {
            tables.functions[reader].code.iter_mut().for_each(|it| take_on_entry(it, &globals));
        }
    }
    units.reverse();
}

fn code(tables: &Tables, id: FunctionId) -> &Flat {
    tables.functions[id].code.as_ref().expect("nothing has been linked")
}

pub fn has_effect(code: &Flat) -> bool {
    code.steps().any(|step| step.op.code.has_effect())
        || code.blocks.values().any(|block| block.is_header || block.exit.op.code == Opcode::Raise)
}

/// Moves the globals into variables, which die at their last use.
fn take_on_entry(code: &mut Flat, globals: &[Global]) {
    // No declaration has so many variables as to reach these.
    let holder = |global: u32| Var(u32::MAX - global);
    let is_taken: FxHashSet<_> = globals.iter().map(|global| global.0).collect();
    for step in code.blocks.values_mut().flat_map(|block| &mut block.steps) {
        if step.op.code == Opcode::GetGlobal && is_taken.contains(&step.op.immediate) {
            *step = Operation::new(step.var, Opcode::Move, &[Atom::Var(holder(step.op.immediate))]);
        }
    }
    let take = |it: &Global| Operation::new(holder(it.0), Opcode::TakeGlobal.with(it.0), &[]);
    code.blocks[ENTRY].steps.splice(..0, globals.iter().map(take));
}

enum Reference {
    Global(Global),
    Call(FunctionId),
    Value(Atom),
}

fn references(code: &Flat, mut visit: impl FnMut(Reference)) {
    for step in code.steps() {
        let (function, global) = (FunctionId(step.op.immediate), Global(step.op.immediate));
        match step.op.code {
            Opcode::GetGlobal => visit(Reference::Global(global)),
            Opcode::CallN => visit(Reference::Call(function)),
            Opcode::Closure | Opcode::Recode => visit(Reference::Value(Atom::Function(function))),
            _ => {}
        }
    }
    let exits = code.blocks.values().flat_map(|block| &block.exit.args);
    for arg in code.steps().flat_map(|step| &step.args).chain(exits) {
        if let Atom::Function(_) | Atom::Object(_) = arg {
            visit(Reference::Value(*arg));
        }
    }
}

#[derive(Default)]
struct Reach {
    seen: FxHashSet<Atom>,
    globals: FxHashSet<Global>,
    /// The functions that are used as values.
    closures: FxHashSet<FunctionId>,
    /// How many places call each function.
    calls: FxHashMap<FunctionId, u32>,
}

impl Reach {
    /// Gives the globals that only the new roots reach, each with its reader if it has just one.
    fn add(
        &mut self,
        tables: &Tables,
        roots: impl IntoIterator<Item = FunctionId>,
    ) -> BTreeMap<Global, Option<FunctionId>> {
        let mut pending: Vec<_> = roots.into_iter().map(Atom::Function).collect();
        let mut found = BTreeMap::new();
        while let Some(atom) = pending.pop() {
            if !self.seen.insert(atom) {
                continue;
            }
            let reader = if let Atom::Function(id) = atom { Some(id) } else { None };
            let mut visit = |reference| match reference {
                Reference::Global(global) if self.globals.contains(&global) => {}
                Reference::Global(global) => {
                    let sole = found.entry(global).or_insert(reader);
                    *sole = sole.filter(|_| *sole == reader);
                }
                Reference::Call(id) => {
                    *self.calls.entry(id).or_default() += 1;
                    pending.push(Atom::Function(id));
                }
                Reference::Value(value) => {
                    if let Atom::Function(id) = value {
                        self.closures.insert(id);
                    }
                    pending.push(value);
                }
            };
            match atom {
                Atom::Function(id) => references(code(tables, id), visit),
                Atom::Object(id) if let Object::Record(_, fields) = &tables.objects.items[id] => {
                    fields.iter().for_each(|field| visit(Reference::Value(*field)))
                }
                _ => {}
            }
        }
        self.globals.extend(found.keys());
        found
    }

    /// A unit, and the functions whose only use is a call from one of these, outside any loop.
    fn run_once(&self, tables: &Tables, unit: FunctionId) -> FxHashSet<FunctionId> {
        let (mut once, mut pending) = (FxHashSet::default(), vec![unit]);
        while let Some(id) = pending.pop() {
            once.insert(id);
            let blocks = code(tables, id).blocks.values().filter(|block| !block.is_in_loop);
            let calls = blocks.flat_map(|it| &it.steps).filter(|it| it.op.code == Opcode::CallN);
            let callees = calls.map(|call| FunctionId(call.op.immediate));
            pending.extend(callees.filter(|id| self.calls[id] == 1 && !self.closures.contains(id)));
        }
        once
    }
}
