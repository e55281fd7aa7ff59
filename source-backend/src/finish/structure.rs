//! A graph of nodes as nested statements, with a `Goto` wherever nesting does not serve.
//!
//! A node with one predecessor is written where that leaves off. Any other follows its nearest
//! dominator in the same list, so each `Goto` names a label in a list around it.

use crate::form::*;
use smelt_middle::ir::cfg::{Cfg, Dominators};
use smelt_middle::ir::{Arena, BlockId, ENTRY};

/// Statements nest no deeper than this. C promises 127 levels of blocks.
const MAX_DEPTH: u32 = 12;

#[derive(Default)]
pub struct Node {
    pub stmts: Vec<Stmt>,
    pub branch: Branch,
}

/// Only `Goto` leads to a node that has other predecessors.
#[derive(Default)]
pub enum Branch {
    /// The last statement leaves the function.
    #[default]
    None,
    Goto(BlockId),
    If {
        condition: Expr,
        is_rare: bool,
        yes: BlockId,
        no: BlockId,
    },
    Switch {
        subject: Expr,
        arms: Vec<(u64, BlockId)>,
        default: Option<BlockId>,
    },
    Try {
        result: Option<Expr>,
        call: Expr,
        next: BlockId,
        handler: BlockId,
    },
}

impl Branch {
    fn targets(&self) -> Vec<BlockId> {
        match self {
            Branch::None => Vec::new(),
            Branch::Goto(target) => vec![*target],
            Branch::If { yes, no, .. } | Branch::Try { next: yes, handler: no, .. } => {
                vec![*yes, *no]
            }
            Branch::Switch { arms, default, .. } => {
                arms.iter().map(|(_, arm)| *arm).chain(*default).collect()
            }
        }
    }
}

struct Writer {
    nodes: Arena<BlockId, Node>,
    cfg: Cfg,
    /// The nodes with several predecessors that each node dominates directly, in order.
    joins: Arena<BlockId, Vec<BlockId>>,
    /// The statements in all that each node dominates.
    weights: Arena<BlockId, usize>,
}

pub fn structure(nodes: Arena<BlockId, Node>) -> Vec<Stmt> {
    let cfg =
        Cfg::new(nodes.len(), |id, visit| nodes[id].branch.targets().into_iter().for_each(visit));
    let dominators = Dominators::new(&cfg);
    let mut joins: Arena<BlockId, Vec<BlockId>> = Arena::filled(nodes.len(), Vec::new());
    let (mut above, mut edges) = (vec![ENTRY], Vec::new());
    for &id in &dominators.preorder[1..] {
        while above.pop_if(|last| !dominators.dominates(*last, id)).is_some() {}
        let parent = *above.last().expect("the entry dominates every node");
        joins[parent].extend((cfg.preds[id].len() > 1).then_some(id));
        edges.push((parent, id));
        above.push(id);
    }
    let mut weights: Arena<BlockId, usize> = nodes.values().map(|it| 1 + it.stmts.len()).collect();
    for (parent, child) in edges.into_iter().rev() {
        let own = weights[child];
        weights[parent] += own;
    }
    Writer { nodes, cfg, joins, weights }.sequence(ENTRY, None, 0)
}

impl Writer {
    fn label(&self, id: BlockId) -> Label {
        if self.cfg.is_loop_header(id) { Label::Loop(id.0) } else { Label::Join(id.0) }
    }

    /// All that `start` dominates. Control that reaches the end goes on at `follow`.
    fn sequence(&mut self, start: BlockId, follow: Option<BlockId>, depth: u32) -> Vec<Stmt> {
        let (mut out, mut queue) = (Vec::new(), vec![start]);
        while let Some(id) = queue.pop() {
            let Node { stmts, branch } = std::mem::take(&mut self.nodes[id]);
            out.push(Stmt::Label(self.label(id)));
            out.extend(stmts);
            queue.extend(self.joins[id].iter().rev());
            let next = queue.last().copied().or(follow);
            let is_join = !self.joins[id].is_empty();
            // An arm that would be too deep comes later in this list.
            let mut arm = |this: &mut Self, arm: BlockId, follow| {
                if depth < MAX_DEPTH {
                    return this.sequence(arm, follow, depth + 1);
                }
                queue.push(arm);
                vec![Stmt::Goto(this.label(arm))]
            };
            match branch {
                Branch::None => {}
                Branch::Goto(target) if self.cfg.preds[target].len() == 1 => queue.push(target),
                Branch::Goto(target) if Some(target) == next => {}
                Branch::Goto(target) => out.push(Stmt::Goto(self.label(target))),
                Branch::If { condition, is_rare: false, yes, no }
                    if is_join && depth < MAX_DEPTH / 2 =>
                {
                    let (yes, no) = (arm(self, yes, next), arm(self, no, next));
                    out.push(Stmt::If { condition, is_rare: false, yes, no });
                }
                Branch::If { condition, is_rare, yes, no } => {
                    let (condition, inner, outer) =
                        match is_rare || self.weights[yes] <= self.weights[no] {
                            true => (condition, yes, no),
                            false => (condition.negated(), no, yes),
                        };
                    out.push(Stmt::If {
                        condition,
                        is_rare,
                        yes: arm(self, inner, None),
                        no: Vec::new(),
                    });
                    queue.push(outer);
                }
                Branch::Switch { subject, arms, default } => {
                    let arms = arms.into_iter().map(|(it, id)| (it, arm(self, id, next))).collect();
                    let default = default.map(|default| arm(self, default, next));
                    out.push(Stmt::Switch { subject, arms, default });
                }
                Branch::Try { result, call, next, handler } => {
                    out.push(Stmt::Try { result, call, handler: Some(arm(self, handler, None)) });
                    queue.push(next);
                }
            }
        }
        out
    }
}
