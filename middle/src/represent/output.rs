//! Writing the blocks of a Low function.

use super::emit::Emit;
use crate::low::*;

/// The function being written, and the block that is being added to.
pub struct Output {
    pub regs: Arena<Reg, Kind>,
    pub blocks: Arena<BlockId, Block>,
    pub block: BlockId,
    pub word: Kind,
}

impl Emit for Output {
    fn regs(&mut self) -> &mut Arena<Reg, Kind> {
        &mut self.regs
    }

    fn push(&mut self, inst: Inst) {
        self.blocks[self.block].insts.push(inst);
    }

    fn word(&self) -> Kind {
        self.word
    }
}

impl Output {
    /// Starts in an empty entry block.
    pub fn new(regs: Arena<Reg, Kind>, word: Kind) -> Output {
        Output { regs, blocks: Arena::from_iter([Block::default()]), block: ENTRY, word }
    }

    /// Adds the registers and blocks of `func`, and gives the block that was its entry.
    pub fn append(&mut self, func: Func) -> BlockId {
        let (first_reg, first_block) = (self.regs.next_id(), self.blocks.next_id());
        let renumber = |reg: &mut Reg| reg.0 += first_reg.0;
        let renumber_use = |value: &mut Value| {
            if let Value::Reg(reg) = value {
                renumber(reg);
            }
        };
        func.regs.values().for_each(|kind| _ = self.regs.push(*kind));
        for mut block in func.blocks.into_vec() {
            block.params.iter_mut().for_each(renumber);
            for inst in &mut block.insts {
                inst.results_mut().iter_mut().for_each(renumber);
                inst.for_each_operand_mut(renumber_use);
            }
            block.exit.for_each_operand_mut(renumber_use);
            block.exit.for_each_target_mut(|target| target.0 += first_block.0);
            self.blocks.push(block);
        }
        first_block
    }

    pub fn add_block(&mut self, cold: bool) -> BlockId {
        self.blocks.push(Block { cold, ..Block::default() })
    }

    pub fn add_param(&mut self, block: BlockId, kind: Kind) -> Value {
        let reg = self.regs.push(kind);
        self.blocks[block].params.push(reg);
        reg.into()
    }

    pub fn end(&mut self, exit: Exit) {
        self.blocks[self.block].exit = exit;
    }

    pub fn is_cold(&self) -> bool {
        self.blocks[self.block].cold
    }

    /// Branches to a new cold block, which it gives, when `condition` is `value`, and otherwise
    /// goes on in another new block.
    pub fn rarely(&mut self, condition: Value, value: bool) -> BlockId {
        let (rare, usual) = (self.add_block(true), self.add_block(self.is_cold()));
        self.end(if value {
            Exit::Branch(condition, rare, usual)
        } else {
            Exit::Branch(condition, usual, rare)
        });
        self.block = usual;
        rare
    }
}
