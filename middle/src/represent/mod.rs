//! SSA to Low, in two steps that each treat all functions in parallel.
//!
//! `lower` gives every value its layout, which shows where a function allocates. `effects` then
//! settles how each function is called, and `finish` makes that explicit.

mod canonical;
mod draft;
mod effects;
mod emit;
mod finish;
mod foreign;
mod layout;
mod lower;
mod memory;
mod output;
mod positions;
mod primitives;
mod reload;
mod roots;
mod sites;
mod stack_checks;
mod statics;
mod tail_cycles;

pub use sites::history_table;

use crate::ir::calls::References;
use crate::ir::{self, Arena, Id, Role, Tables};
use crate::low::{self, Signature, abi, flat};
use crate::passes::Usage;
use rayon::prelude::*;

/// What the lowering of every function reads.
pub struct Shared<'a> {
    tables: &'a Tables,
    layouts: &'a layout::Layouts,
    statics: &'a statics::Statics,
    usage: &'a Usage,
    /// Each function's index in Low.
    numbers: &'a Arena<ir::FuncId, low::FuncId>,
}

pub fn represent(mut program: ir::Program) -> low::Program {
    let references = References::of(&program);
    references.remove_unreachable(&mut program);
    let usage = Usage::of(&program);
    let ir::Program { tables, mut funcs, main, exports, .. } = program;
    let layouts = layout::Layouts::new(&tables);
    let leaves =
        |func: &ir::Func| func.param_types().iter().map(|ty| layouts.types[*ty].kinds.len()).sum();
    let most_params = references.bottom_up.iter().map(|id| leaves(&funcs[*id])).max().unwrap_or(0);
    let (statics, mut symbols) = statics::build(&tables, &layouts, &usage, most_params);
    let mut numbers = Arena::filled(funcs.len(), low::FuncId(0));
    references
        .bottom_up
        .iter()
        .enumerate()
        .for_each(|(number, id)| numbers[*id] = low::FuncId::new(number));

    let mut heads: Vec<(String, Option<Signature>, bool)> = (references.bottom_up.iter())
        .map(|id| {
            let func = &funcs[*id];
            (func.name.to_string(), None, func.role == Role::TopLevel)
        })
        .collect();
    heads[numbers[main].index()] =
        (abi::MAIN.into(), Some(Signature { params: Vec::new(), result: None }), true);
    let mut exported = vec![None; heads.len()];
    for (foreign, func) in exports {
        let (foreign, index) = (&tables.foreigns[foreign], numbers[func].index());
        let signature = flat::signature(&tables.templates, foreign);
        heads[index] = (flat::name(foreign).unwrap_or_default(), Some(signature), false);
        exported[index] = Some(foreign);
    }
    let polls = heads.iter().any(|(name, ..)| name == abi::SIGNAL_EXPORT);

    let shared = Shared {
        tables: &tables,
        layouts: &layouts,
        statics: &statics,
        usage: &usage,
        numbers: &numbers,
    };
    let bodies: Vec<ir::Func> =
        references.bottom_up.iter().map(|id| std::mem::take(&mut funcs[*id])).collect();
    let lower = |(func, export)| lower::lower(&shared, &func, export);
    let drafts: Vec<draft::Draft> = bodies.into_par_iter().zip(exported).map(lower).collect();
    let drafts = Arena::from_iter(drafts);

    let protocols = effects::protocols(&drafts, polls);
    if tables.debug.history {
        symbols.push(sites::table(&drafts, &protocols, tables.target));
    }
    let environment = finish::Environment {
        target: tables.target,
        runtime: &statics.runtime,
        protocols: &protocols,
        polls,
        for_size: tables.for_size,
    };
    let mut funcs: Vec<low::Func> = (drafts.into_vec().into_par_iter().zip(heads).enumerate())
        .map(|(number, (draft, (name, signature, top_level)))| low::Func {
            top_level,
            ..finish::finish(&environment, low::FuncId::new(number), draft, name, signature)
        })
        .collect();
    let target = tables.target;
    // Before `canonicalize`, after which a region's number holds only within one function.
    if !target.tail_calls {
        funcs = tail_cycles::merge_cycles(funcs, &mut symbols, low::Kind::word(target));
    }
    if target.checks_stacks {
        let check = |func| stack_checks::check_stacks(func, &statics.runtime, target);
        funcs.par_iter_mut().for_each(check);
    }
    low::Program { funcs: canonical::canonicalize(funcs, &symbols), symbols, target }
}
