//! Tests the limits of both stacks on entry to a function, for a target with no guard pages.

use super::emit::{Emit, state};
use super::output::Output;
use super::statics::Runtime;
use crate::Target;
use crate::low::*;

/// A function with no more registers than this, and no SML callee, has a frame that fits in the
/// room that the runtime keeps below the native limit.
const MAX_UNCHECKED_REGS: usize = 24;

/// The bytes of the root stack that the function itself writes.
fn root_bytes(func: &Func, target: Target) -> u32 {
    let ends = func.blocks.values().flat_map(|block| &block.insts).filter_map(|inst| match inst {
        Inst::Store(Place { region: Region::Roots, offset, .. }, _) => {
            Some(offset + u32::from(target.pointer_bytes))
        }
        _ => None,
    });
    ends.max().unwrap_or(0)
}

pub fn check_stacks(func: &mut Func, runtime: &Runtime, target: Target) {
    let (root_bytes, mut calls) = (root_bytes(func, target), false);
    func.for_each_callee(|_| calls = true);
    if root_bytes == 0 && !calls && func.regs.len() <= MAX_UNCHECKED_REGS {
        return;
    }
    let (regs, blocks) = (std::mem::take(&mut func.regs), std::mem::take(&mut func.blocks));
    let mut out = Output { regs, blocks, block: ENTRY, word: Kind::word(target) };
    let params = std::mem::take(&mut out.blocks[ENTRY].params);
    let body = std::mem::replace(&mut out.blocks[ENTRY], Block { params, ..Block::default() });

    let top = out.compute(Kind::Address, Operator::StackPointer, &[]);
    let limit = out.load(Kind::Address, state(runtime.native_limit));
    let mut is_full = out.test(Operator::LessUnsigned, top, limit);
    if root_bytes > 0 {
        let frame = match func.convention {
            Convention::C(_) => out.load(Kind::Address, state(runtime.sp)),
            _ => out.blocks[ENTRY].params[1].into(),
        };
        let end = out.offset(frame, root_bytes);
        let limit = out.load(Kind::Address, state(runtime.roots_limit));
        let roots_are_full = out.test(Operator::LessUnsigned, limit, end);
        is_full = out.binary(Operator::Or, is_full, roots_are_full);
    }
    let overflow = out.rarely(is_full, true);
    out.blocks[out.block] = body;
    out.block = overflow;
    out.call_runtime(None, runtime.stack_overflow, &[], CEffect::Any);
    (func.regs, func.blocks) = (out.regs, out.blocks);
}
