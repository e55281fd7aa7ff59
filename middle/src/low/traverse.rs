//! Walking over the operands, results, edges and calls of Low code.

use super::*;

/// Defines each traversal of operands twice, for shared and for mutable access.
macro_rules! operand_traversals {
    ($name:ident, $($mutable:tt)?) => {
        #[allow(clippy::into_iter_on_ref)]
        impl Inst {
            pub fn $name(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Value)) {
                match self {
                    Inst::Compute(_, _, args) => args.into_iter().for_each(visit),
                    Inst::Overflowing(_, _, args) | Inst::Zero(args) => args.into_iter().for_each(visit),
                    Inst::Load(_, Place { base, .. }) => visit(base),
                    Inst::Store(Place { base, .. }, value) => [base, value].into_iter().for_each(visit),
                    Inst::Copy(args) => args.into_iter().for_each(visit),
                    Inst::Call(_, _, args) => args.into_iter().for_each(visit),
                    Inst::CallC { callee, args, .. } => args.into_iter().chain([callee]).for_each(visit),
                    Inst::At(_) => {}
                }
            }
        }

        #[allow(clippy::into_iter_on_ref)]
        impl Exit {
            pub fn $name(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Value)) {
                match self {
                    Exit::Jump(_, args) | Exit::Return(args) | Exit::TailCall(_, args) => {
                        args.into_iter().for_each(visit);
                    }
                    Exit::Branch(subject, ..) | Exit::Switch(subject, ..) => visit(subject),
                    Exit::Unreachable => {}
                }
            }
        }
    };
}

operand_traversals!(for_each_operand,);
operand_traversals!(for_each_operand_mut, mut);

impl Inst {
    pub fn results(&self) -> &[Reg] {
        match self {
            Inst::Compute(reg, ..) | Inst::Load(reg, _) => std::slice::from_ref(reg),
            Inst::Overflowing(regs, ..) => regs,
            Inst::Call(regs, ..) => regs,
            Inst::CallC { result, .. } => result.as_slice(),
            Inst::Store(..) | Inst::Copy(_) | Inst::Zero(_) | Inst::At(_) => &[],
        }
    }

    pub fn results_mut(&mut self) -> &mut [Reg] {
        match self {
            Inst::Compute(reg, ..) | Inst::Load(reg, _) => std::slice::from_mut(reg),
            Inst::Overflowing(regs, ..) => regs,
            Inst::Call(regs, ..) => regs,
            Inst::CallC { result, .. } => result.as_mut_slice(),
            Inst::Store(..) | Inst::Copy(_) | Inst::Zero(_) | Inst::At(_) => &mut [],
        }
    }
}

impl Exit {
    pub fn for_each_target_mut(&mut self, mut visit: impl FnMut(&mut BlockId)) {
        match self {
            Exit::Jump(target, _) => visit(target),
            Exit::Branch(_, yes, no) => [yes, no].into_iter().for_each(visit),
            Exit::Switch(_, arms, default) => {
                arms.iter_mut().map(|(_, arm)| arm).chain([default]).for_each(visit)
            }
            Exit::Return(_) | Exit::TailCall(..) | Exit::Unreachable => {}
        }
    }

    pub fn for_each_target(&self, mut visit: impl FnMut(BlockId)) {
        match self {
            Exit::Jump(target, _) => visit(*target),
            Exit::Branch(_, yes, no) => [*yes, *no].into_iter().for_each(visit),
            Exit::Switch(_, arms, default) => {
                arms.iter().map(|(_, arm)| *arm).chain([*default]).for_each(visit)
            }
            Exit::Return(_) | Exit::TailCall(..) | Exit::Unreachable => {}
        }
    }
}

impl Func {
    pub fn params(&self) -> impl Iterator<Item = Kind> + '_ {
        self.blocks[ENTRY].params.iter().map(|param| self.regs[*param])
    }

    /// A function like this one in all but its body.
    pub fn with_body(&self, regs: Arena<Reg, Kind>, blocks: Arena<BlockId, Block>) -> Func {
        let (name, convention) = (self.name.clone(), self.convention.clone());
        Func {
            name,
            convention,
            top_level: self.top_level,
            origin: self.origin.clone(),
            results: self.results.clone(),
            regs,
            blocks,
        }
    }

    pub fn has_prototype_of(&self, other: &Func) -> bool {
        self.convention == other.convention
            && self.results == other.results
            && self.params().eq(other.params())
    }

    /// The reachable blocks, each after its dominators.
    pub fn block_order(&self) -> Vec<BlockId> {
        self.cfg().order
    }

    pub fn has_loop(&self) -> bool {
        self.cfg().has_loop()
    }

    /// Whether some loop calls no other SML function.
    pub fn has_tight_loop(&self) -> bool {
        let cfg = self.cfg();
        let calls = cfg.loops_where(|id| {
            self.blocks[id].insts.iter().any(|inst| matches!(inst, Inst::Call(..)))
        });
        cfg.order.iter().any(|id| cfg.is_loop_header(*id) && !calls[*id])
    }

    pub(crate) fn cfg(&self) -> crate::ir::cfg::Cfg {
        crate::ir::cfg::Cfg::new(self.blocks.len(), |block, visit| {
            self.blocks[block].exit.for_each_target(visit)
        })
    }

    pub fn for_each_callee(&self, mut visit: impl FnMut(FuncId)) {
        for block in self.blocks.values() {
            for inst in &block.insts {
                if let Inst::Call(_, callee, _) = inst {
                    visit(*callee);
                }
            }
            if let Exit::TailCall(callee, _) = block.exit {
                visit(callee);
            }
        }
    }

    /// Visits the callee and the arguments of each call of an SML function.
    pub fn for_each_call_mut(&mut self, mut visit: impl FnMut(&mut FuncId, &mut Vec<Value>)) {
        for block in self.blocks.values_mut() {
            for inst in &mut block.insts {
                if let Inst::Call(_, callee, args) = inst {
                    visit(callee, args);
                }
            }
            if let Exit::TailCall(callee, args) = &mut block.exit {
                visit(callee, args);
            }
        }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(&Value)) {
        for block in self.blocks.values() {
            block.insts.iter().for_each(|inst| inst.for_each_operand(&mut visit));
            block.exit.for_each_operand(&mut visit);
        }
    }

    pub fn size(&self) -> usize {
        let insts = self.blocks.values().flat_map(|block| &block.insts);
        self.blocks.len() + insts.filter(|inst| !matches!(inst, Inst::At(_))).count()
    }
}
