//! A draft to a function: adds limit checks and roots, and turns blocks into statements.

mod edges;
mod pointers;
mod roots;
mod structure;
mod tidy;

use crate::draft::{Block, Draft, Effects, End, Step};
use crate::form::*;
use crate::layout::Layouts;
use edges::Arrival;
use pointers::{Pointer, Pointers};
use roots::Roots;
use rustc_hash::{FxHashMap, FxHashSet};
use smelt_middle::ir::cfg::Cfg;
use smelt_middle::ir::{Arena, BlockId, ENTRY, Ty};
use smelt_middle::low::abi;
use structure::{Branch, Node};

/// What is known at a point in the function.
#[derive(Clone)]
struct State<'a> {
    /// The bytes that the last limit check still covers.
    room: u32,
    roots: Roots<'a>,
}

struct Finisher<'a> {
    effects: &'a Arena<FuncId, Effects>,
    pointers: &'a Pointers<'a>,
    exception: TypeId,
    locals: Arena<LocalId, TypeId>,
    params: Arena<BlockId, Vec<LocalId>>,
    live_in: Arena<BlockId, Vec<Pointer>>,
    /// Whether the function is bound to fail from each block of the draft.
    fails: Arena<BlockId, bool>,
    nodes: Arena<BlockId, Node>,
    /// Where the code goes, and what holds there.
    here: Arrival<'a>,
    /// The edges into each block that has not been written yet.
    arrivals: Arena<BlockId, Vec<Arrival<'a>>>,
    /// The start of each loop that has been written.
    headers: FxHashMap<BlockId, Arrival<'a>>,
}

/// The function has no name yet.
pub fn finish(
    layouts: &Layouts,
    effects: &Arena<FuncId, Effects>,
    id: FuncId,
    mut draft: Draft,
) -> Func {
    for Block { end, .. } in draft.blocks.values_mut() {
        if let (Some(callee), End::Call { handler, .. }) = (end.callee(), end) {
            handler.take_if(|_| !effects[callee].raises);
        }
    }
    let (cfg, Effects { collects, raises }) = (draft.cfg(), effects[id]);
    let pointers = Pointers::new(layouts, &draft, collects);
    let calls_in_loop = cfg.loops_where(|id| {
        let Block { steps, end, .. } = &draft.blocks[id];
        steps.iter().any(|step| matches!(step, Step::Collecting(..)))
            || end.callee().is_some_and(|callee| effects[callee].collects)
    });
    let state = State { room: 0, roots: Roots::new(&pointers) };
    let mut this = Finisher {
        effects,
        pointers: &pointers,
        exception: layouts.id(Ty::EXN),
        params: draft.blocks.values().map(|block| block.params.clone()).collect(),
        live_in: pointers.live_in(&draft, &cfg),
        fails: failing_blocks(&draft, &cfg),
        locals: draft.locals,
        nodes: [Node::default()].into_iter().collect(),
        here: Arrival { node: ENTRY, state, is_rare: false },
        arrivals: draft.blocks.ids().map(|_| Vec::new()).collect(),
        headers: FxHashMap::default(),
    };
    for &id in &cfg.order {
        if id != ENTRY {
            this.enter(id, cfg.is_loop_header(id), calls_in_loop[id]);
        }
        this.block(std::mem::take(&mut draft.blocks[id]));
    }
    let mut body = structure::structure(this.nodes);
    for (label, exception) in draft.failures {
        body.extend([Stmt::Label(label), Stmt::Raise(exception)]);
    }
    let (params, locals, result) = (this.params[ENTRY].len(), this.locals, draft.result);
    let mut func = Func { name: String::new(), collects, raises, params, locals, result, body };
    tidy::tidy(&mut func);
    func
}

fn failing_blocks(draft: &Draft, cfg: &Cfg) -> Arena<BlockId, bool> {
    let mut fails = Arena::filled(draft.blocks.len(), false);
    for &id in cfg.order.iter().rev() {
        let end = &draft.blocks[id].end;
        fails[id] = !matches!(end, End::Return(_) | End::Call { next: None, .. })
            && end.targets().iter().all(|target| fails[*target]);
    }
    fails
}

impl Finisher<'_> {
    fn push(&mut self, stmt: Stmt) {
        self.nodes[self.here.node].stmts.push(stmt);
    }

    fn local(&self, local: LocalId) -> Expr {
        Expr::leaf(self.locals[local], Kind::Local(local))
    }

    fn fetch(&mut self, expr: &Expr) {
        self.here.state.roots.fetch(&mut self.nodes[self.here.node].stmts, expr);
    }

    /// Gets ready for code that may collect, and gives the top of the root stack.
    fn prepare(&mut self) -> Expr {
        self.here.state.room = 0;
        self.here.state.roots.prepare(&mut self.nodes[self.here.node].stmts)
    }

    fn block(&mut self, Block { params, steps, end }: Block) {
        // Backward, to find after which step each pointer dies.
        let pointers = self.pointers;
        let later = end.targets().into_iter().flat_map(|target| &self.live_in[target]);
        let mut needed: FxHashSet<Pointer> = later.copied().collect();
        for operand in end.operands() {
            pointers.for_each_in(operand, &mut |pointer| _ = needed.insert(pointer));
        }
        let mut deaths: Vec<Vec<Pointer>> = Vec::new();
        for step in steps.iter().rev() {
            let mut dying = Vec::new();
            let mut note = |pointer| dying.extend(needed.insert(pointer).then_some(pointer));
            step.defines().into_iter().flat_map(|local| pointers.of(local)).for_each(&mut note);
            step.for_each_operand(|operand| pointers.for_each_in(operand, &mut note));
            deaths.push(dying);
        }
        let defined = params.iter().flat_map(|param| pointers.of(*param));
        defined.filter(|it| needed.contains(it)).for_each(|it| self.here.state.roots.define(it));
        for (step, dying) in steps.into_iter().zip(deaths.into_iter().rev()) {
            self.step(step, &dying);
        }
        self.leave(end);
    }

    fn step(&mut self, step: Step, dying: &[Pointer]) {
        let defined = step.defines();
        match &step {
            Step::Allocate(.., bytes) => {
                if self.here.state.room < *bytes {
                    self.check_limit();
                }
                self.here.state.room -= bytes;
            }
            Step::Poll => self.check_limit(),
            _ => {}
        }
        if !matches!(step, Step::KeepAlive(_)) {
            step.for_each_operand(|operand| self.fetch(operand));
        }
        dying.iter().for_each(|pointer| self.here.state.roots.forget(*pointer));
        match step {
            Step::Plain(stmt) => self.push(stmt),
            Step::Allocate(local, make, _) => self.assign(Some(local), make),
            Step::Collecting(result, mut action) => {
                let top = self.prepare();
                match action.kind {
                    Kind::Import(_) => {
                        self.assign(None, Expr::support(TypeId::NOTHING, Support::SetTop, [top]))
                    }
                    _ => action.args.insert(0, top),
                }
                self.assign(result, action);
            }
            Step::Poll | Step::KeepAlive(_) => {}
        }
        let results = defined.into_iter().flat_map(|local| self.pointers.of(local));
        results.filter(|it| !dying.contains(it)).for_each(|it| self.here.state.roots.define(it));
    }

    fn assign(&mut self, result: Option<LocalId>, value: Expr) {
        self.push(match result {
            Some(local) => Stmt::Assign(self.local(local), value),
            None => Stmt::Do(value),
        });
    }

    /// The pointers without slots are on the root stack only while the collector runs.
    fn check_limit(&mut self) {
        let State { room, roots } = &mut self.here.state;
        let (mut slow, mut yes) = (roots.clone(), Vec::new());
        let top = slow.prepare(&mut yes);
        yes.push(Stmt::Do(Expr::support(TypeId::NOTHING, Support::Collect, [top])));
        roots.evict();
        roots.share_nulls(Some(&slow));
        slow.conform(&mut yes, roots);
        *room = abi::SLACK;
        let condition = Expr::support(TypeId::BOOL, Support::MustCollect, []);
        self.push(Stmt::If { condition, is_rare: true, yes, no: Vec::new() });
    }

    fn leave(&mut self, end: End) {
        end.operands().iter().for_each(|operand| self.fetch(operand));
        let branch = match end {
            End::Jump(target, args) => return self.jump(target, args),
            End::Call { call, next, handler } => return self.call(call, next, handler),
            End::If { condition, is_rare, yes, no } => {
                let (condition, yes, no) = match self.fails[no] && !self.fails[yes] && !is_rare {
                    true => (condition.negated(), no, yes),
                    false => (condition, yes, no),
                };
                let is_rare = is_rare || (self.fails[yes] && !self.fails[no]);
                let (yes, no) = (self.edge(yes, is_rare, None), self.edge(no, false, None));
                Branch::If { condition, is_rare, yes, no }
            }
            End::Switch { subject, arms, default } => Branch::Switch {
                subject,
                arms: arms.into_iter().map(|(it, arm)| (it, self.edge(arm, false, None))).collect(),
                default: default.map(|default| self.edge(default, false, None)),
            },
            End::Return(value) => return self.push(Stmt::Return(value)),
            End::Raise(exception) => return self.push(Stmt::Raise(exception)),
            End::Unreachable => return self.push(Stmt::Unreachable),
        };
        self.nodes[self.here.node].branch = branch;
    }

    fn call(&mut self, mut call: Expr, next: Option<BlockId>, handler: Option<BlockId>) {
        let Kind::Call(callee) = call.kind else { unreachable!("a block ends in a call") };
        let live_in = &self.live_in;
        self.here.state.roots.retain(|pointer| {
            next.iter().chain(&handler).any(|block| live_in[*block].binary_search(pointer).is_ok())
        });
        if self.effects[callee].collects {
            call.args.insert(0, self.prepare());
        }
        let Some(next) = next else { return self.push(Stmt::Return(Some(call))) };
        let local = self.params[next].first().copied();
        let result = local.map(|local| self.local(local));
        if let Some(handler) = handler {
            let caught = Expr::leaf(self.exception, Kind::Caught);
            let (handler, next) =
                (self.edge(handler, true, Some(caught)), self.edge(next, false, None));
            self.nodes[self.here.node].branch = Branch::Try { result, call, next, handler };
            return;
        }
        match self.effects[callee].raises {
            true => self.push(Stmt::Try { result, call, handler: None }),
            false => self.assign(local, call),
        }
        self.jump(next, Vec::new());
    }
}
