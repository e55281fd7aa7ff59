//! Makes cycles of tail calls run in constant stack, for a back end that has no tail calls.
//!
//! ```text
//! fun even(n): ... tail call odd(m)         fun even.cycle(n, member):
//! fun odd(n):  ... tail call even(m)   =>       switch member of 0 => jump b1(n), 1 => jump b2(n)
//!                                             b1(n): ... jump b2(m)
//! call odd(7)                                 b2(n): ... jump b1(m)
//!                                           call even.cycle(7, 1)
//! ```
//!
//! The members of a cycle have one prototype already. Closure dispatchers can draw most of a
//! program into one cycle, and as one function it would be slow to compile and have a large frame.
//! So a cycle is cut into groups of bounded size. A tail call from one group to another leaves its
//! arguments in static storage and returns, and a trampoline makes the call.

use super::emit::{Emit, int32, state};
use super::output::Output;
use crate::ir::calls::strongly_connected;
use crate::low::*;

/// The most instructions in a group of more than one function.
const MAX_GROUP_SIZE: usize = 1500;
/// A member's number is its group's, counted from 1, above this many bits of its own.
const MEMBER_BITS: u32 = 16;

/// Where a member of a cycle has gone.
#[derive(Clone, Copy)]
struct Member {
    cycle: usize,
    number: u32,
}

impl Member {
    fn group(self) -> u32 {
        self.number >> MEMBER_BITS
    }

    fn position(self) -> usize {
        self.number as usize % (1 << MEMBER_BITS)
    }
}

struct Merger {
    word: Kind,
    members: Arena<FuncId, Option<Member>>,
    /// Whether anything but a jump within its group enters the member.
    entered: Arena<FuncId, bool>,
    /// The function to call in place of each.
    images: Arena<FuncId, FuncId>,
    /// The number of the member that the trampoline is to call, or 0, and then its arguments.
    pending: Value,
}

pub fn merge_cycles(
    funcs: Vec<Func>,
    symbols: &mut Arena<SymbolId, Symbol>,
    word: Kind,
) -> Vec<Func> {
    let mut funcs: Arena<FuncId, Func> = funcs.into_iter().collect();
    let cycles = grouped_cycles(&funcs);
    let mut members = Arena::filled(funcs.len(), None);
    for (cycle, groups) in cycles.iter().enumerate() {
        for (group, ids) in (1..).zip(groups) {
            for (position, id) in (0..).zip(ids) {
                members[*id] = Some(Member { cycle, number: group << MEMBER_BITS | position });
            }
        }
    }
    let bouncing = cycles.iter().filter(|groups| groups.len() > 1);
    let most_params = bouncing.map(|groups| funcs[groups[0][0]].params().count()).max();
    let pending = most_params.map_or(Value::Undefined(Kind::Address), |count| {
        let bytes = vec![0; (1 + count) * abi::GRANULE as usize];
        let data = Data { bytes, pointers: Vec::new(), mutable: true, public: false };
        Value::Symbol(symbols.push(Symbol { name: "pending.call".into(), data: Some(data) }))
    });

    // What replaces a cycle stands where its last member did, after the callees of them all.
    let lasts: Vec<FuncId> = (cycles.iter())
        .map(|groups| *groups.iter().flatten().max().expect("a cycle has members"))
        .collect();
    let (mut images, mut count) = (Arena::filled(funcs.len(), FuncId(0)), 0);
    for id in funcs.ids() {
        match members[id] {
            None => (images[id], count) = (FuncId::new(count), count + 1),
            Some(Member { cycle, .. }) if lasts[cycle] == id => {
                let groups = &cycles[cycle];
                count += groups.len() + usize::from(groups.len() > 1);
                groups.iter().flatten().for_each(|id| images[*id] = FuncId::new(count - 1));
            }
            Some(_) => {}
        }
    }
    let entered = entered_members(&funcs, &members);
    let merger = Merger { word, members, entered, images, pending };

    let mut merged = Vec::with_capacity(count);
    for id in funcs.ids() {
        match merger.members[id] {
            None => merged.push(merger.redirect_calls(take(&mut funcs[id]))),
            Some(Member { cycle, .. }) if lasts[cycle] == id => {
                let first = merged.len();
                merged.extend(cycles[cycle].iter().map(|ids| merger.merge(ids, &mut funcs)));
                if cycles[cycle].len() > 1 {
                    merged.push(merger.trampoline(&merged[first], first..merged.len()));
                }
            }
            Some(_) => {}
        }
    }
    merged
}

/// Moves the body out of the function.
fn take(func: &mut Func) -> Func {
    let (regs, blocks) = (std::mem::take(&mut func.regs), std::mem::take(&mut func.blocks));
    func.with_body(regs, blocks)
}

fn tail_callees(func: &Func) -> impl Iterator<Item = FuncId> + '_ {
    func.blocks.values().filter_map(|block| match block.exit {
        Exit::TailCall(callee, _) => Some(callee),
        _ => None,
    })
}

/// The groups of each cycle. A depth-first order keeps a function near those that it jumps to.
fn grouped_cycles(funcs: &Arena<FuncId, Func>) -> Vec<Vec<Vec<FuncId>>> {
    let edges = funcs.iter().flat_map(|(id, func)| tail_callees(func).map(move |to| (id, to)));
    let is_cycle = |ids: &Vec<FuncId>| {
        ids.len() > 1 || tail_callees(&funcs[ids[0]]).any(|callee| callee == ids[0])
    };
    let into_groups = |ids: Vec<FuncId>| {
        let (mut groups, mut size) = (Vec::<Vec<FuncId>>::new(), 0);
        for id in ids {
            size += funcs[id].size();
            match groups.last_mut() {
                Some(group) if size <= MAX_GROUP_SIZE => group.push(id),
                _ => {
                    groups.push(vec![id]);
                    size = funcs[id].size();
                }
            }
        }
        groups
    };
    strongly_connected(funcs.len(), edges).into_iter().filter(is_cycle).map(into_groups).collect()
}

fn entered_members(
    funcs: &Arena<FuncId, Func>,
    members: &Arena<FuncId, Option<Member>>,
) -> Arena<FuncId, bool> {
    let group = |id: FuncId| members[id].map(|member| (member.cycle, member.group()));
    let mut entered = Arena::filled(funcs.len(), false);
    for (id, func) in funcs.iter() {
        for inst in func.blocks.values().flat_map(|block| &block.insts) {
            if let Inst::Call(_, callee, _) = inst {
                entered[*callee] = true;
            }
        }
        tail_callees(func).for_each(|callee| entered[callee] |= group(callee) != group(id));
    }
    entered
}

impl Merger {
    fn redirect_calls(&self, mut func: Func) -> Func {
        func.for_each_call_mut(|callee, args| {
            args.extend(self.members[*callee].map(|member| int32(member.number)));
            *callee = self.images[*callee];
        });
        func
    }

    /// The place of the pending call's argument at `index`.
    fn argument(&self, index: usize) -> Place {
        Place { offset: (1 + index as u32) * abi::GRANULE, ..state(self.pending) }
    }

    /// One function for a group. Its last parameter is the number of the member to start in.
    fn merge(&self, ids: &[FuncId], funcs: &mut Arena<FuncId, Func>) -> Func {
        let mut out = Output::new(Arena::new(), self.word);
        let kinds: Vec<Kind> = funcs[ids[0]].params().collect();
        let params: Vec<Value> = kinds.iter().map(|kind| out.add_param(ENTRY, *kind)).collect();
        let number = out.add_param(ENTRY, Kind::I32);
        let starts: Vec<BlockId> = ids.iter().map(|id| out.append(take(&mut funcs[*id]))).collect();
        let (model, own) = (&funcs[ids[0]], self.members[ids[0]].expect("a member"));

        for block in out.blocks.ids() {
            let Exit::TailCall(callee, args) = &mut out.blocks[block].exit else { continue };
            let Some(callee) = self.members[*callee].filter(|other| other.cycle == own.cycle)
            else {
                continue;
            };
            let args = std::mem::take(args);
            out.block = block;
            if callee.group() == own.group() {
                out.end(Exit::Jump(starts[callee.position()], args));
                continue;
            }
            for (index, arg) in args.into_iter().enumerate() {
                if !matches!(arg, Value::Undefined(_)) {
                    out.store(self.argument(index), arg);
                }
            }
            out.store(state(self.pending), int32(callee.number));
            out.end(Exit::Return(model.results.iter().copied().map(Value::Undefined).collect()));
        }

        let mut arms = Vec::new();
        for (id, start) in ids.iter().zip(starts).filter(|(id, _)| self.entered[**id]) {
            out.block = out.add_block(false);
            out.end(Exit::Jump(start, params.clone()));
            arms.push((self.members[*id].expect("a member").number.into(), out.block));
        }
        out.block = ENTRY;
        out.end(arms.pop().map_or(Exit::Unreachable, |(_, last)| Exit::Switch(number, arms, last)));
        let name = format!("{}.cycle", model.name);
        self.redirect_calls(Func { name, ..model.with_body(out.regs, out.blocks) })
    }

    /// Calls one group after another, until one returns with no call pending. It has the prototype
    /// of `model`, which is one of them.
    fn trampoline(&self, model: &Func, groups: std::ops::Range<usize>) -> Func {
        let mut out = Output::new(Arena::new(), self.word);
        let [again, returned, done, bounce] = [(); 4].map(|()| out.add_block(false));
        let mut add_params = |block, kinds: &[Kind]| -> Vec<Value> {
            kinds.iter().map(|kind| out.add_param(block, *kind)).collect()
        };
        let kinds: Vec<Kind> = model.params().collect();
        let (first_args, args) = (add_params(ENTRY, &kinds), add_params(again, &kinds));
        let results = add_params(returned, &model.results);
        out.end(Exit::Jump(again, first_args));

        let mut arms = Vec::new();
        for (number, group) in (1..).zip(groups) {
            out.block = out.add_block(false);
            let regs: Vec<Reg> = model.results.iter().map(|kind| out.regs.push(*kind)).collect();
            out.push(Inst::Call(regs.clone(), FuncId::new(group), args.clone()));
            out.end(Exit::Jump(returned, regs.into_iter().map(Value::Reg).collect()));
            arms.push((number, out.block));
        }
        out.block = again;
        let number = args[args.len() - 1];
        let group = out.binary(Operator::ShiftRightUnsigned, number, int32(MEMBER_BITS));
        let (_, last) = arms.pop().expect("several groups");
        out.end(Exit::Switch(group, arms, last));

        out.block = returned;
        let next = out.load(Kind::I32, state(self.pending));
        let is_done = out.test(Operator::Equal, next, int32(0));
        out.end(Exit::Branch(is_done, done, bounce));
        out.block = done;
        out.end(Exit::Return(results));

        out.block = bounce;
        out.store(state(self.pending), int32(0));
        let own = kinds[..kinds.len() - 1].iter().enumerate();
        let loaded = own.map(|(index, kind)| out.load(*kind, self.argument(index)));
        let loaded = loaded.chain([next]).collect();
        out.end(Exit::Jump(again, loaded));
        Func { name: format!("{}.trampoline", model.name), ..model.with_body(out.regs, out.blocks) }
    }
}
