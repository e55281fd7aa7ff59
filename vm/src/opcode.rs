//! The machine's instructions, from `c/instructions.def`.

include!(concat!(env!("OUT_DIR"), "/opcodes.rs"));

impl Opcode {
    /// A letter for each operand. `docs/bytecode.md` explains them.
    pub fn operands(self) -> &'static str {
        OPERANDS[self as usize]
    }

    pub fn has_result(self) -> bool {
        self.operands().contains('d')
    }

    /// Whether it calls a function of the program and waits for it.
    pub fn is_call(self) -> bool {
        self.operands().contains('F')
    }

    /// The `Unless` that goes with an `If`.
    pub fn negated(self) -> Opcode {
        OPCODES[self as usize + 1]
    }

    /// Whether it must run even if nothing uses its result.
    pub fn has_effect(self) -> bool {
        use Opcode::*;
        let may_raise = matches!(self, Get | AddChecked | SubChecked | MulChecked)
            || matches!(self, LongAddChecked | LongSubChecked | LongMulChecked);
        let is_outward = matches!(self, Foreign | ForeignCollecting | PeekVolatile);
        may_raise || is_outward || self.is_call() || !self.has_result()
    }
}
