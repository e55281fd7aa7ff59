//! Passing arguments and roots along edges, and reconciling the roots at joins.

use super::*;

/// The end of a node that is still open.
#[derive(Clone)]
pub struct Arrival<'a> {
    pub node: BlockId,
    pub(super) state: State<'a>,
    pub is_rare: bool,
}

fn reads(expr: &Expr, local: LocalId) -> bool {
    expr.kind == Kind::Local(local) || expr.args.iter().any(|arg| reads(arg, local))
}

impl<'a> Finisher<'a> {
    /// A new node that goes to `target` with this argument.
    pub(super) fn edge(&mut self, target: BlockId, is_rare: bool, arg: Option<Expr>) -> BlockId {
        let (node, source) =
            (self.nodes.push(Node::default()), (self.here.node, self.here.is_rare));
        (self.here.node, self.here.is_rare) = (node, is_rare || source.1);
        self.jump(target, arg.into_iter().collect());
        (self.here.node, self.here.is_rare) = source;
        node
    }

    pub(super) fn jump(&mut self, target: BlockId, args: Vec<Expr>) {
        self.assign_at_once(self.params[target].iter().copied().zip(args).collect());
        let mut arrival = self.here.clone();
        arrival.state.roots.retain(|pointer| self.live_in[target].binary_search(pointer).is_ok());
        match self.headers.get(&target) {
            Some(header) => close(&mut self.nodes, arrival, header),
            None => self.arrivals[target].push(arrival),
        }
    }

    /// Each value is that from before any of the assignments.
    fn assign_at_once(&mut self, mut moves: Vec<(LocalId, Expr)>) {
        moves.retain(|(local, value)| value.kind != Kind::Local(*local));
        while !moves.is_empty() {
            let is_free = |(local, _): &(LocalId, Expr)| {
                moves.iter().all(|(other, value)| other == local || !reads(value, *local))
            };
            if let Some(free) = moves.iter().position(is_free) {
                let (local, value) = moves.remove(free);
                self.assign(Some(local), value);
            } else {
                let (local, value) = moves.remove(0);
                let held = self.locals.push(value.ty);
                self.assign(Some(held), value);
                moves.push((local, self.local(held)));
            }
        }
    }

    /// Starts writing a block of the draft.
    pub(super) fn enter(&mut self, id: BlockId, is_loop: bool, loop_calls: bool) {
        let mut arrivals = std::mem::take(&mut self.arrivals[id]);
        if arrivals.len() == 1 && !is_loop {
            self.here = arrivals.remove(0);
            return;
        }
        if is_loop && loop_calls {
            // What lives through the loop is stored once, before it.
            for Arrival { node, state, .. } in &mut arrivals {
                state.roots.save(&mut self.nodes[*node].stmts);
            }
        }
        let is_rare = arrivals.iter().all(|arrival| arrival.is_rare);
        let usual = arrivals.iter().filter(|arrival| arrival.is_rare == is_rare);
        let mut roots = Roots::join(&usual.map(|it| &it.state.roots).collect::<Vec<_>>());
        let mut room = if is_loop { 0 } else { abi::SLACK };
        for Arrival { state, .. } in &arrivals {
            room = room.min(state.room);
            roots.share_nulls(Some(&state.roots).filter(|_| !is_loop));
        }
        let (node, state) = (self.nodes.push(Node::default()), State { room, roots });
        self.here = Arrival { node, state, is_rare: is_rare && !is_loop };
        arrivals.into_iter().for_each(|arrival| close(&mut self.nodes, arrival, &self.here));
        if is_loop {
            self.headers.insert(id, self.here.clone());
        }
    }
}

fn close(nodes: &mut Arena<BlockId, Node>, Arrival { node, state, .. }: Arrival, join: &Arrival) {
    state.roots.conform(&mut nodes[node].stmts, &join.state.roots);
    nodes[node].branch = Branch::Goto(join.node);
}
