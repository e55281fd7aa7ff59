//! Merges functions that have become the same, and names the rest.
//!
//! The instances of a polymorphic function often differ only in types that have one layout. Functions
//! with one source name are told apart by their content. Such a name survives edits elsewhere, so
//! its callers' cached objects do too.

use crate::low::*;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Makes names unique, by counting the uses of each.
#[derive(Default)]
pub struct Names(FxHashMap<String, u32>);

impl Names {
    pub fn unique(&mut self, name: String) -> String {
        let uses = self.0.entry(name.clone()).or_default();
        *uses += 1;
        if *uses == 1 { name } else { format!("{name}.{uses}") }
    }
}

/// A source name as the assembler, the linker and debuggers can all take it.
pub fn plain(name: &str) -> String {
    name.chars().map(|c| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' }).collect()
}

/// Regions only tell apart the accesses of one function, so each numbers its own.
fn renumber_regions(func: &mut Func) {
    let mut numbers = FxHashMap::default();
    for inst in func.blocks.values_mut().flat_map(|block| &mut block.insts) {
        if let Inst::Load(_, Place { region, .. }) | Inst::Store(Place { region, .. }, _) = inst {
            let (old, next) = (*region, numbers.len() as u32);
            if let Region::Refs(number) | Region::Elements(number) | Region::Cell(number) = region {
                *number = *numbers.entry(old).or_insert(next);
            }
        }
    }
}

pub fn canonicalize(
    mut funcs: Vec<Func>,
    symbols: &Arena<SymbolId, Symbol>,
) -> Arena<FuncId, Func> {
    funcs.par_iter_mut().for_each(renumber_regions);
    let shapes: Vec<u128> = funcs
        .par_iter()
        .map(|func| Fingerprint::default().add_func(func, symbols, |_| ()).value())
        .collect();
    let mut kept: Arena<FuncId, Func> = Arena::new();
    let mut images: Arena<FuncId, FuncId> = Arena::new();
    let mut by_content: FxHashMap<(u128, Vec<_>), FuncId> = FxHashMap::default();
    let mut names = Names::default();
    let mut namesakes: FxHashMap<String, usize> = FxHashMap::default();
    funcs.iter().for_each(|func| *namesakes.entry(func.name.clone()).or_default() += 1);
    for (mut func, shape) in funcs.into_iter().zip(shapes) {
        // A callee is this function, one already merged, or a later member of its cycle.
        let (own, mut callees) = (images.next_id(), Vec::new());
        func.for_each_callee(|callee| {
            callees.push((callee != own).then(|| images.get(callee).copied().ok_or(callee)))
        });
        images.push(match func.convention {
            Convention::C(_) => kept.push(func),
            _ => *by_content.entry((shape, callees)).or_insert_with(|| {
                let name = plain(&func.name);
                func.name = names.unique(if namesakes[&func.name] > 1 {
                    format!("{name}.{:04x}", shape as u16)
                } else {
                    name
                });
                kept.push(func)
            }),
        });
    }
    kept.values_mut()
        .for_each(|func| func.for_each_call_mut(|callee, _| *callee = images[*callee]));
    kept
}
