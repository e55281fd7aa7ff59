//! The order of the passes.

use crate::OptLevel::{self, O0, O1, O2};
use crate::closure_convert::closure_convert;
use crate::ir::{self, Program};
use crate::monomorphize::monomorphize;
use crate::passes::*;
use crate::represent::represent;
use crate::{Fault, Observer, Options, low};
use smelt_frontend::core;

struct Pass {
    name: &'static str,
    run: fn(&mut Program),
    /// The output depends on it for more than speed, so it cannot be switched off.
    required: bool,
}

const fn optional(name: &'static str, run: fn(&mut Program)) -> Pass {
    Pass { name, run, required: false }
}

const SIMPLIFY: Pass = Pass { name: "simplify", run: simplify::run, required: true };
const CLOSURE_CONVERT: Pass =
    Pass { name: "closure-convert", run: closure_convert, required: true };
const CONSTANTS: Pass = optional("constants", constants::run);
const CONTIFY: Pass = optional("contify", contify::run);
const FLATTEN: Pass = optional("flatten", flatten::run);
const FLATTEN_DATATYPES: Pass = optional("flatten-datatypes", flatten::run_on_datatypes);
const INLINE: Pass = optional("inline", inline::run);
const INLINE_TINY: Pass = optional("inline-tiny", inline::run_on_tiny);
const LOCAL_REFS: Pass = optional("local-refs", local_refs::run);
const MODULO_CONS: Pass = optional("modulo-cons", modulo_cons::run);
const SINK: Pass = optional("sink", sink::run);
const SHARE_CALLS: Pass = optional("share-calls", share_calls::run);
const UNROLL_RECURSION: Pass = optional("unroll-recursion", unroll_recursion::run);
const RELEASE_GLOBALS: Pass = optional("release-globals", release_globals::run);
const REMOVE_UNREACHABLE: Pass = optional("remove-unreachable", remove_unreachable::run);
const REMOVE_UNUSED: Pass = optional("remove-unused", remove_unused::run);
const SPECIALIZE: Pass = optional("specialize", specialize::run);
const SPLIT_HUGE: Pass = optional("split-huge", split_huge::run);

/// Each pass with the lowest level at which it runs in that place.
const PIPELINE: &[(Pass, OptLevel)] = &[
    (SIMPLIFY, O0),
    // Wrappers of primitives go first, so that the sizes that later choices rest on are true.
    (INLINE_TINY, O0),
    (REMOVE_UNREACHABLE, O0),
    // Specialisation sees a closure only once it is out of its argument tuple.
    (FLATTEN, O0),
    (REMOVE_UNUSED, O0),
    (SPECIALIZE, O1),
    (INLINE, O1),
    (CONSTANTS, O2),
    (FLATTEN_DATATYPES, O2),
    (FLATTEN, O2),
    (SPECIALIZE, O2),
    (CONTIFY, O2),
    (INLINE, O2),
    (SPECIALIZE, O2),
    // Code that is dead would still merge classes of closures.
    (REMOVE_UNREACHABLE, O1),
    (REMOVE_UNUSED, O1),
    (CLOSURE_CONVERT, O0),
    // The code of closures is now free to change its parameters.
    (FLATTEN_DATATYPES, O1),
    (FLATTEN, O1),
    (CONTIFY, O1),
    (INLINE, O1),
    (CONSTANTS, O1),
    (REMOVE_UNREACHABLE, O1),
    (REMOVE_UNUSED, O1),
    (FLATTEN_DATATYPES, O2),
    (FLATTEN, O2),
    (INLINE, O2),
    // A ref is local only after the loops that use it have joined the function that makes it.
    (LOCAL_REFS, O1),
    (FLATTEN, O2),
    (REMOVE_UNUSED, O2),
    // No pass that follows values through fields may come after this one.
    (MODULO_CONS, O0),
    (UNROLL_RECURSION, O2),
    (SHARE_CALLS, O2),
    (SINK, O1),
    // Late, since it relies on the order of the top level and on the final call graph.
    (RELEASE_GLOBALS, O0),
    // Last, or other passes would join the pieces again.
    (SPLIT_HUGE, O0),
];

const FIRST: &str = "monomorphize";
const LAST: &str = "represent";

/// The names of the passes, each once, in the order they first run.
pub fn pass_names() -> Vec<&'static str> {
    let mut names = vec![FIRST];
    for (pass, _) in PIPELINE {
        if !names.contains(&pass.name) {
            names.push(pass.name);
        }
    }
    names.push(LAST);
    names
}

pub fn compile(
    core: core::Program,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<low::Program, Fault> {
    let finished = |observer: &mut dyn Observer,
                    pass,
                    program: &dyn std::fmt::Display,
                    check: &dyn Fn() -> Result<(), String>| {
        observer.after_pass(pass, program);
        if options.check_ir { check().map_err(|message| Fault { pass, message }) } else { Ok(()) }
    };
    observer.before_pass(FIRST);
    let mut program = monomorphize(&core, options.target);
    drop(core);
    program.tables.for_size = options.for_size;
    finished(observer, FIRST, &program, &|| ir::check::check(&program))?;
    for (pass, level) in PIPELINE {
        let disabled = !pass.required && options.disabled.iter().any(|name| name == pass.name);
        if *level <= options.level && !disabled {
            observer.before_pass(pass.name);
            (pass.run)(&mut program);
            finished(observer, pass.name, &program, &|| ir::check::check(&program))?;
        }
    }
    observer.before_pass(LAST);
    let program = represent(program);
    finished(observer, LAST, &program, &|| low::check(&program))?;
    Ok(program)
}
