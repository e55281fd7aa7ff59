//! Where a program's own code leads to each C function that the library imports.
//!
//! The text of such a place is the name that the user knows, as `OS.FileSys.mkDir` is for
//! `smelt_sys_mkdir`.

use super::{Dec, ExprId, ExprKind, Program, VarId};
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// A top-level variable of the library, or a C function.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Named {
    Var(VarId),
    Import(String),
}

#[derive(Default)]
struct Mentions {
    /// The library's variables whose definitions mention the name.
    by_library: Vec<VarId>,
    by_user: Vec<Span>,
}

/// It outlives the program, so it can be asked about the imports that survive optimisation.
#[derive(Default)]
pub struct ImportUses(FxHashMap<Named, Mentions>);

impl ImportUses {
    pub fn new(program: &Program, in_library: impl Fn(Span) -> bool) -> ImportUses {
        let groups: Vec<Vec<(VarId, ExprId)>> = program.decs.iter().map(definitions).collect();
        let top_level: FxHashSet<VarId> = groups.iter().flatten().map(|(var, _)| *var).collect();
        let mut uses = ImportUses::default();
        // From the end, so that a function that nothing mentions is known, and takes no blame.
        for group in groups.into_iter().rev() {
            let is_dead = group.iter().all(|&(var, value)| {
                matches!(program.exprs[value].kind, ExprKind::Fn(..) | ExprKind::Var(..))
                    && !uses.0.contains_key(&Named::Var(var))
            });
            let mut pending = if is_dead { Vec::new() } else { group };
            while let Some((owner, id)) = pending.pop() {
                let expr = &program.exprs[id];
                expr.kind.for_each_child(|child| pending.push((owner, child)));
                let named = match &expr.kind {
                    ExprKind::Var(var, _) if top_level.contains(var) => Named::Var(*var),
                    ExprKind::Address(symbol) => Named::Import(symbol.name.clone()),
                    ExprKind::Import(foreign, _) if let Some(name) = &foreign.name => {
                        Named::Import(name.clone())
                    }
                    _ => continue,
                };
                let mentions = uses.0.entry(named).or_default();
                if in_library(expr.span) {
                    mentions.by_library.push(owner);
                } else {
                    mentions.by_user.push(expr.span);
                }
            }
        }
        uses
    }

    /// The places that lead to the C function, those with the fewest steps between first, and
    /// then in the order of the source. A later one may reach it only through code that is dead.
    pub fn of(&self, import: &str) -> Vec<Span> {
        let (mut places, mut seen) = (Vec::new(), FxHashSet::default());
        let mut level = vec![Named::Import(import.into())];
        while !level.is_empty() {
            let (first, mut next) = (places.len(), Vec::new());
            for mentions in level.iter().filter_map(|named| self.0.get(named)) {
                places.extend(&mentions.by_user);
                let new = mentions.by_library.iter().filter(|var| seen.insert(**var));
                next.extend(new.map(|var| Named::Var(*var)));
            }
            places[first..].sort_by_key(|span: &Span| (span.file, span.start, span.end));
            level = next;
        }
        places.dedup();
        places
    }
}

fn definitions(dec: &Dec) -> Vec<(VarId, ExprId)> {
    match dec {
        Dec::Val { var, value, .. } => vec![(*var, *value)],
        Dec::Fun { binds, .. } => binds.to_vec(),
        Dec::Exception(_) => Vec::new(),
    }
}
