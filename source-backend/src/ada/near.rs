//! Finds the exceptions that a program uses for ordinary control flow.
//!
//! GNAT takes microseconds to propagate an exception, where a search that backtracks by `raise`
//! may have nanoseconds of work between two of them. So under a handler that runs again and again,
//! and is near all that can raise to it, functions raise by setting `Is_Raising` and returning.
//! A caller outside that group turns the flag into Ada's exception.

use crate::form::{Func, FuncId, Kind, Label, Program, Stmt};
use smelt_frontend::arena::Arena;
use smelt_middle::low::abi;

/// A handler is near if an exception can reach it from at most so many functions.
const MAX_FUNCTIONS: usize = 16;

struct Call {
    callee: FuncId,
    in_loop: bool,
    has_handler: bool,
}

fn collect_calls(stmts: &[Stmt], mut in_loop: bool, calls: &mut Vec<Call>) {
    for stmt in stmts {
        in_loop |= matches!(stmt, Stmt::Label(Label::Loop(_)));
        let has_handler = matches!(stmt, Stmt::Try { handler: Some(_), .. });
        for expr in stmt.exprs() {
            if let Kind::Call(callee) = expr.kind {
                calls.push(Call { callee, in_loop, has_handler });
            }
        }
        stmt.bodies().into_iter().for_each(|body| collect_calls(body, in_loop, calls));
    }
}

/// Whether each function can run any number of times. Callees come first, so a call of a function
/// that is not earlier closes a cycle.
fn repeated(program: &Program, calls: &Arena<FuncId, Vec<Call>>) -> Arena<FuncId, bool> {
    let exports =
        program.entries.iter().filter(|it| it.signature.name.as_deref() != Some(abi::MAIN));
    let mut pending: Vec<FuncId> = exports.map(|entry| entry.func).collect();
    for (caller, calls) in calls.iter() {
        let repeats = calls.iter().filter(|call| call.in_loop || call.callee.0 >= caller.0);
        pending.extend(repeats.map(|call| call.callee));
    }
    let mut repeated = Arena::filled(calls.len(), false);
    while let Some(func) = pending.pop() {
        if !std::mem::replace(&mut repeated[func], true) {
            pending.extend(calls[func].iter().map(|call| call.callee));
        }
    }
    repeated
}

/// Whether each function raises by the flag. So do all that it calls without a handler.
pub fn flagging_funcs(program: &Program) -> Arena<FuncId, bool> {
    let calls_of = |func: &Func| {
        let mut calls = Vec::new();
        collect_calls(&func.body, false, &mut calls);
        calls
    };
    let calls: Arena<FuncId, _> = program.funcs.values().map(calls_of).collect();
    let raisers = |first: FuncId| {
        let (mut found, mut next) = (vec![first], 0);
        while let Some(func) = found.get(next).copied() {
            for Call { callee, has_handler, .. } in &calls[func] {
                if !has_handler && program.funcs[*callee].raises && !found.contains(callee) {
                    found.push(*callee);
                }
                if found.len() > MAX_FUNCTIONS {
                    return Vec::new();
                }
            }
            next += 1;
        }
        found
    };
    let (repeated, mut flags) = (repeated(program, &calls), Arena::filled(calls.len(), false));
    for (caller, calls) in calls.iter() {
        for call in calls.iter().filter(|it| it.has_handler && (it.in_loop || repeated[caller])) {
            if !flags[call.callee] {
                raisers(call.callee).into_iter().for_each(|func| flags[func] = true);
            }
        }
    }
    flags
}
