//! The text of a Low program.

use super::*;
use std::fmt::{Display, Formatter, Result};

/// Longer data is cut short.
const MAX_BYTES_SHOWN: usize = 64;

impl Program {
    fn values_text(&self, values: &[Value]) -> String {
        let text = |value: &Value| match *value {
            Value::Reg(reg) => reg.to_string(),
            Value::Imm(_, bits) if bits < 0x1_0000 => bits.to_string(),
            Value::Imm(_, bits) => format!("{bits:#x}"),
            Value::Symbol(symbol) => format!("@{}", self.symbols[symbol].name),
            Value::Undefined(_) => "_".into(),
        };
        values.iter().map(text).collect::<Vec<_>>().join(", ")
    }

    fn inst_text(&self, inst: &Inst) -> String {
        let place = |place: &Place| {
            format!("{:?}[{} + {}]", place.region, self.values_text(&[place.base]), place.offset)
        };
        match inst {
            Inst::Compute(_, operator, args) => format!("{operator:?}({})", self.values_text(args)),
            Inst::Overflowing(_, operator, args) => {
                format!("Overflowing{operator:?}({})", self.values_text(args))
            }
            Inst::Load(_, from) => place(from),
            Inst::Store(to, value) => format!("{} := {}", place(to), self.values_text(&[*value])),
            Inst::Copy(args) => format!("copy({})", self.values_text(args)),
            Inst::At(Some(location)) => format!("at {location}"),
            Inst::At(None) => "at no place".into(),
            Inst::Zero(args) => format!("zero({})", self.values_text(args)),
            Inst::Call(_, callee, args) => {
                format!("call {}({})", self.funcs[*callee].name, self.values_text(args))
            }
            Inst::CallC { callee, args, .. } => {
                format!("call {}({})", self.values_text(&[*callee]), self.values_text(args))
            }
        }
    }

    fn exit_text(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(target, args) => format!("jump {target}({})", self.values_text(args)),
            Exit::Branch(condition, yes, no) => {
                format!("if {} then {yes} else {no}", self.values_text(&[*condition]))
            }
            Exit::Switch(subject, arms, default) => {
                let arms: String =
                    arms.iter().map(|(value, arm)| format!("{value} => {arm}, ")).collect();
                format!("switch {} of {arms}_ => {default}", self.values_text(&[*subject]))
            }
            Exit::Return(values) => format!("return ({})", self.values_text(values)),
            Exit::TailCall(callee, args) => {
                format!("tail call {}({})", self.funcs[*callee].name, self.values_text(args))
            }
            Exit::Unreachable => "unreachable".into(),
        }
    }

    fn write_func(&self, out: &mut Formatter<'_>, func: &Func) -> Result {
        let typed = |regs: &[Reg]| {
            regs.iter()
                .map(|reg| format!("{reg}: {:?}", func.regs[*reg]))
                .collect::<Vec<_>>()
                .join(", ")
        };
        for id in func.block_order() {
            let block = &func.blocks[id];
            if id == ENTRY {
                writeln!(out, "\nfun {}({}): {:?}", func.name, typed(&block.params), func.results)?;
            } else {
                writeln!(
                    out,
                    "  {id}({}):{}",
                    typed(&block.params),
                    if block.cold { " cold" } else { "" }
                )?;
            }
            for inst in &block.insts {
                match inst.results() {
                    [] => writeln!(out, "    {}", self.inst_text(inst))?,
                    results => writeln!(out, "    {} = {}", typed(results), self.inst_text(inst))?,
                }
            }
            writeln!(out, "    {}", self.exit_text(&block.exit))?;
        }
        Ok(())
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        for Symbol { name, data } in self.symbols.values() {
            let Some(Data { bytes, pointers, .. }) = data else { continue };
            let shown = &bytes[..bytes.len().min(MAX_BYTES_SHOWN)];
            write!(out, "data {name}[{}] = \"{}\"", bytes.len(), shown.escape_ascii())?;
            for (at, symbol, offset) in pointers {
                write!(out, ", {at}: @{} + {offset}", self.symbols[*symbol].name)?;
            }
            writeln!(out)?;
        }
        self.funcs.values().try_for_each(|func| self.write_func(out, func))
    }
}
