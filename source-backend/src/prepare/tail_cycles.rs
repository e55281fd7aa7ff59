//! Turns each cycle of tail calls into jumps, since neither language promises to.
//!
//! ```text
//! even n = ... odd (n - 1)          even n = even: ... goto odd
//! odd n = ... even (n - 1)    =>             odd:  ... goto even
//! ```
//!
//! Each member that is called from elsewhere gets its own copy of a small cycle. A larger cycle is
//! one function that takes a member's number, with the arguments in cells. A cycle too large for
//! one function is cut into groups, and a loop calls each group that the last one asks for.

use rustc_hash::{FxHashMap, FxHashSet};
use smelt_middle::ir::build::Builder;
use smelt_middle::ir::calls::strongly_connected;
use smelt_middle::ir::*;

/// The most that all the copies of a cycle may weigh, by `Func::size`.
const MAX_COPIES: usize = 2000;
/// The most for a cycle that stays in one function, and for each group of one that does not.
const MAX_WHOLE: usize = 8000;
const MAX_GROUP: usize = 1500;

/// Gives the cells that it adds.
pub fn merge(program: &mut Program) -> FxHashSet<CellId> {
    let tail_calls = program.live_funcs().flat_map(|(id, func)| {
        let calls = func.direct_calls().filter(|(_, call)| call.next.is_none());
        calls.map(move |(callee, _)| (id, callee))
    });
    let cycles = strongly_connected(program.funcs.len(), tail_calls);
    let mut cycle_of = Arena::filled(program.funcs.len(), 0);
    for (number, cycle) in cycles.iter().enumerate() {
        cycle.iter().for_each(|id| cycle_of[*id] = number);
    }
    let mut is_entered = Arena::filled(program.funcs.len(), false);
    let mut is_cyclic = vec![false; cycles.len()];
    program.roots().for_each(|root| is_entered[root] = true);
    for (id, func) in program.live_funcs() {
        for (callee, call) in func.direct_calls() {
            match call.next.is_none() && cycle_of[callee] == cycle_of[id] {
                true => is_cyclic[cycle_of[id]] = true,
                false => is_entered[callee] = true,
            }
        }
    }
    let mut merger = Merger { program, cells: FxHashMap::default() };
    for (cycle, _) in cycles.iter().zip(is_cyclic).filter(|(_, is_cyclic)| *is_cyclic) {
        let entries: Vec<FuncId> = cycle.iter().copied().filter(|id| is_entered[*id]).collect();
        merger.merge(cycle, &entries);
    }
    let tables = &merger.program.tables;
    merger.cells.values().filter_map(|cell| tables.as_cell(*cell)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    /// The argument that has so many of its type before it.
    Argument(usize),
    /// The number of the member to enter next, or zero once there is a result.
    Next,
    /// Never written: what a group returns when it has no result yet.
    NoResult,
}

struct Merger<'a> {
    program: &'a mut Program,
    cells: FxHashMap<(Ty, Use), Atom>,
}

type Member = (FuncId, Func);
/// Each member's number, from 1.
type Numbers = FxHashMap<FuncId, u64>;

/// Copies the members into `host`, with jumps for the tail calls among them. Gives their starts.
fn join(host: &mut Func, members: &[Member]) -> FxHashMap<FuncId, BlockId> {
    let starts: FxHashMap<FuncId, BlockId> =
        members.iter().map(|(id, func)| (*id, host.splice(func, None, None))).collect();
    for block in host.blocks.values_mut() {
        if let Some((callee, Call { args, next: None, .. })) = block.exit.direct_call()
            && let Some(start) = starts.get(&callee)
        {
            block.exit = Exit::Jump(*start, args.clone());
        }
    }
    starts
}

/// A function like `func`, with only an entry block.
fn shell(func: &Func, params: &[Ty]) -> Func {
    let mut shell = func.emptied();
    shell.add_block(params);
    shell
}

fn own_params(func: &Func) -> Args {
    func.params().iter().map(|param| Atom::Var(*param)).collect()
}

/// A switch whose last arm is its default.
fn choose(subject: Atom, mut arms: Vec<(u64, BlockId)>) -> Exit {
    let (_, default) = arms.pop().expect("a cycle has members");
    Exit::Switch { subject, arms, default }
}

impl Merger<'_> {
    fn merge(&mut self, cycle: &[FuncId], entries: &[FuncId]) {
        let funcs = &mut self.program.funcs;
        let members: Vec<Member> =
            cycle.iter().map(|id| (*id, std::mem::take(&mut funcs[*id]))).collect();
        let entered = members.iter().filter(|(id, _)| entries.contains(id));
        let size: usize = members.iter().map(|(_, func)| func.size()).sum();
        let is_whole = size <= MAX_WHOLE || members.len() == 1;
        if (entries.len() == 1 && is_whole) || size * entries.len() <= MAX_COPIES {
            for (id, func) in entered {
                let mut host = shell(func, &func.param_types());
                let start = join(&mut host, &members)[id];
                host.blocks[ENTRY].exit = Exit::Jump(start, own_params(&host));
                funcs[*id] = host;
            }
            return;
        }
        let numbers: Numbers = cycle.iter().copied().zip(1..).collect();
        let shared = match is_whole {
            true => self.group(&members, &numbers, |id| entries.contains(&id)),
            false => self.trampoline(&members, &numbers, entries),
        };
        for (id, func) in entered {
            let mut host = shell(func, &func.param_types());
            let args = own_params(&host);
            let mut builder = Builder::at(&mut host, ENTRY);
            self.put_arguments(&mut builder, &args);
            let number = self.number(numbers[id]);
            builder.end(Exit::tail_call(Callee::Direct(shared), Args::from_slice(&[number])));
            self.program.funcs[*id] = host;
        }
    }

    fn number(&mut self, number: u64) -> Atom {
        self.program.tables.consts.bits(Ty::BITS32, number)
    }

    fn cell(&mut self, ty: Ty, used_as: Use) -> Atom {
        let name = match used_as {
            Use::Argument(_) => "argument",
            Use::Next => "next_member",
            Use::NoResult => "no_result",
        };
        let cell = || Cell { name: name.into(), ty, initial: None, immutable: false };
        let tables = &mut self.program.tables;
        *self.cells.entry((ty, used_as)).or_insert_with(|| tables.add_cell(cell()).into())
    }

    fn argument_cells(&mut self, types: &[Ty]) -> Vec<Atom> {
        let before = |index| types[..index].iter().filter(|ty| **ty == types[index]).count();
        (0..types.len())
            .map(|index| self.cell(types[index], Use::Argument(before(index))))
            .collect()
    }

    fn put_arguments(&mut self, builder: &mut Builder, args: &[Atom]) {
        let tables = &self.program.tables;
        let types: Vec<Ty> = args.iter().map(|arg| tables.type_of(builder.func, *arg)).collect();
        for (cell, arg) in self.argument_cells(&types).into_iter().zip(args) {
            builder.prim(Ty::UNIT, Prim::RefSet, &[cell, *arg]);
        }
    }

    /// A function that takes the number of one of these members, and runs it.
    fn group(
        &mut self,
        members: &[Member],
        numbers: &Numbers,
        is_entered: impl Fn(FuncId) -> bool,
    ) -> FuncId {
        let mut host = shell(&members[0].1, &[Ty::BITS32]);
        host.name = format!("{}_cycle", host.name).into();
        let (starts, result) = (join(&mut host, members), host.result);
        for id in host.blocks.ids() {
            if let Some((callee, Call { args, next: None, .. })) =
                host.blocks[id].exit.direct_call()
                && let Some(number) = numbers.get(&callee)
            {
                let (args, mut builder) = (args.clone(), Builder::at(&mut host, id));
                self.put_arguments(&mut builder, &args);
                let request = [self.cell(Ty::BITS32, Use::Next), self.number(*number)];
                builder.prim(Ty::UNIT, Prim::RefSet, &request);
                let none = builder.prim(result, Prim::RefGet, &[self.cell(result, Use::NoResult)]);
                builder.end(Exit::Return(none));
            }
        }
        let mut arms = Vec::new();
        for (id, func) in members.iter().filter(|(id, _)| is_entered(*id)) {
            let (arm, types) = (host.add_block(&[]), func.param_types());
            let mut builder = Builder::at(&mut host, arm);
            let cells = types.iter().zip(self.argument_cells(&types));
            let args = cells.map(|(ty, cell)| builder.prim(*ty, Prim::RefGet, &[cell])).collect();
            builder.end(Exit::Jump(starts[id], args));
            arms.push((numbers[id], arm));
        }
        host.blocks[ENTRY].exit = choose(host.params()[0].into(), arms);
        self.program.funcs.push(host)
    }

    /// The same for a whole cycle, by way of several groups.
    fn trampoline(&mut self, members: &[Member], numbers: &Numbers, entries: &[FuncId]) -> FuncId {
        let mut size = 0;
        let fits = |(_, last): &Member, (_, next): &Member| {
            size += last.size();
            size = if size + next.size() > MAX_GROUP { 0 } else { size };
            size > 0
        };
        let groups: Vec<&[Member]> = members.chunk_by(fits).collect();
        let mut is_entered: FxHashSet<FuncId> = entries.iter().copied().collect();
        for group in &groups {
            let callees = group.iter().flat_map(|(_, func)| func.direct_calls()).map(|(id, _)| id);
            is_entered.extend(callees.filter(|id| group.iter().all(|(own, _)| own != id)));
        }
        let mut host = shell(&members[0].1, &[Ty::BITS32]);
        host.name = format!("{}_trampoline", host.name).into();
        let (result, next) = (host.result, self.cell(Ty::BITS32, Use::Next));
        let (mut test, returned) = (host.add_block(&[Ty::BITS32]), host.add_block(&[result]));
        let (head, number) = (test, Atom::from(host.param_of(test)));
        host.blocks[ENTRY].exit = Exit::Jump(head, own_params(&host));
        for (index, group) in groups.iter().enumerate() {
            let code = self.group(group, numbers, |id| is_entered.contains(&id));
            let mut builder = Builder::at(&mut host, test);
            if index + 1 < groups.len() {
                let end = self.number(numbers[&groups[index + 1][0].0]);
                let is_here = builder.prim(Ty::BOOL, Prim::LessUnsigned, &[number, end]);
                let here = builder.func.add_block(&[]);
                test = builder.func.add_block(&[]);
                builder.end(Exit::branch(is_here, here, test));
                builder.block = here;
            }
            let value =
                builder.call(result, Callee::Direct(code), Args::from_slice(&[number]), None);
            builder.jump(returned, &[value]);
        }
        let (mut builder, zero) = (Builder::at(&mut host, returned), self.number(0));
        let (value, wanted) = (builder.param(0), builder.prim(Ty::BITS32, Prim::RefGet, &[next]));
        let is_done = builder.prim(Ty::BOOL, Prim::Equal, &[wanted, zero]);
        builder.exit_when(is_done, true, Exit::Return(value));
        builder.prim(Ty::UNIT, Prim::RefSet, &[next, zero]);
        builder.jump(head, &[wanted]);
        self.program.funcs.push(host)
    }
}
