//! The bytecode compiler, and the interface to a live machine.

mod datatypes;
mod machine;
mod value;

pub use machine::{Code, Machine, Stop, interrupt};
pub use value::Value;

use smelt_frontend::core::{Dec, Program, TyVar, VarId};

struct Compiler;

impl Compiler {
    fn for_session() -> Self {
        Compiler
    }

    fn batch(&mut self, _: &Program, _: &[Dec]) -> Result<(Vec<u8>, u32), String> {
        Err("this build has no bytecode compiler".into())
    }

    fn fixed_layouts(&self) -> Vec<TyVar> {
        Vec::new()
    }

    fn shown_global(&self, _: VarId) -> Option<u32> {
        None
    }

    fn unread_global(&self, _: VarId) -> Option<u32> {
        None
    }
}
