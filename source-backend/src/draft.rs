//! A function as blocks of typed statements, before it has roots and limit checks.

use crate::form::*;
use smelt_middle::ir::calls::strongly_connected;
use smelt_middle::ir::cfg::Cfg;
use smelt_middle::ir::{Arena, BlockId};

/// Each local is assigned once, or is a block's parameter. The entry's parameters come first.
#[derive(Default)]
pub struct Draft {
    pub locals: Arena<LocalId, TypeId>,
    pub result: TypeId,
    pub blocks: Arena<BlockId, Block>,
    /// The exception for each of the labels `Overflow` and `Subscript` that the code goes to.
    pub failures: Vec<(Label, Expr)>,
}

#[derive(Default)]
pub struct Block {
    pub params: Vec<LocalId>,
    pub steps: Vec<Step>,
    pub end: End,
}

pub enum Step {
    /// It does not collect. Control leaves it early only to leave the function.
    Plain(Stmt),
    /// Assigns a `Make` that takes so many bytes.
    Allocate(LocalId, Expr, u32),
    /// An import that may collect, or a `NewArray` that lacks its `Top`.
    Collecting(Option<LocalId>, Expr),
    /// A limit check.
    Poll,
    KeepAlive(Expr),
}

#[derive(Default)]
pub enum End {
    Jump(BlockId, Vec<Expr>),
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
    /// The call lacks its `Top`. `next` takes the result, and `handler` the exception.
    Call {
        call: Expr,
        next: Option<BlockId>,
        handler: Option<BlockId>,
    },
    Return(Option<Expr>),
    Raise(Expr),
    #[default]
    Unreachable,
}

impl Step {
    /// The local that it assigns.
    pub fn defines(&self) -> Option<LocalId> {
        match self {
            Step::Plain(Stmt::Assign(Expr { kind: Kind::Local(local), .. }, _))
            | Step::Allocate(local, ..) => Some(*local),
            Step::Collecting(local, _) => *local,
            _ => None,
        }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(&Expr)) {
        match self {
            Step::Plain(Stmt::Assign(_, value)) if self.defines().is_some() => visit(value),
            Step::Plain(stmt) => stmt.walk(&mut |inner| inner.exprs().for_each(&mut visit)),
            Step::Allocate(_, expr, _) | Step::Collecting(_, expr) | Step::KeepAlive(expr) => {
                visit(expr)
            }
            Step::Poll => {}
        }
    }
}

impl End {
    pub fn operands(&self) -> &[Expr] {
        match self {
            End::Jump(_, args) => args,
            End::Return(value) => value.as_slice(),
            End::If { condition: expr, .. }
            | End::Switch { subject: expr, .. }
            | End::Call { call: expr, .. }
            | End::Raise(expr) => std::slice::from_ref(expr),
            End::Unreachable => &[],
        }
    }

    pub fn targets(&self) -> Vec<BlockId> {
        match self {
            End::Jump(target, _) => vec![*target],
            End::If { yes, no, .. } => vec![*yes, *no],
            End::Switch { arms, default, .. } => {
                arms.iter().map(|(_, arm)| *arm).chain(*default).collect()
            }
            End::Call { next, handler, .. } => next.iter().chain(handler).copied().collect(),
            End::Return(_) | End::Raise(_) | End::Unreachable => Vec::new(),
        }
    }

    pub fn callee(&self) -> Option<FuncId> {
        match self {
            End::Call { call: Expr { kind: Kind::Call(callee), .. }, .. } => Some(*callee),
            _ => None,
        }
    }
}

impl Draft {
    pub fn cfg(&self) -> Cfg {
        Cfg::new(self.blocks.len(), |id, visit| {
            self.blocks[id].end.targets().into_iter().for_each(visit)
        })
    }

    pub fn local(&self, local: LocalId) -> Expr {
        Expr::leaf(self.locals[local], Kind::Local(local))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub collects: bool,
    pub raises: bool,
}

/// Which functions may collect, and which may raise.
pub fn effects(drafts: &Arena<FuncId, Draft>) -> Arena<FuncId, Effects> {
    let calls = drafts.iter().flat_map(|(id, draft)| {
        draft.blocks.values().filter_map(move |block| Some((id, block.end.callee()?)))
    });
    let mut effects = Arena::filled(drafts.len(), Effects::default());
    for component in strongly_connected(drafts.len(), calls) {
        let mut all = Effects::default();
        for draft in component.iter().map(|id| &drafts[*id]) {
            all.raises |= !draft.failures.is_empty();
            for Block { steps, end, .. } in draft.blocks.values() {
                all.collects |=
                    steps.iter().any(|it| !matches!(it, Step::Plain(_) | Step::KeepAlive(_)));
                all.raises |= matches!(end, End::Raise(_));
                if let Some(callee) = end.callee().map(|callee| effects[callee]) {
                    all.collects |= callee.collects;
                    all.raises |= callee.raises && matches!(end, End::Call { handler: None, .. });
                }
            }
        }
        component.into_iter().for_each(|id| effects[id] = all);
    }
    effects
}
