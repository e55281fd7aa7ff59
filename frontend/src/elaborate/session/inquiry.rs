//! Questions about the scope, which leave it as it is.

use super::super::describe::{self, Spec};
use super::super::env::{Basis, Binding, Map, Status, Structure, Value};
use super::super::scope::Table;
use super::Incremental;
use crate::diagnostic::Diagnostic;
use crate::mlb::Source;
use crate::syntax::Symbol;
use crate::syntax::ast::Fixity;

impl Incremental {
    /// What the source would bind.
    pub(crate) fn preview(
        &mut self,
        source: &Source,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<Spec>> {
        let (mark, size) = (self.elaborator.scope.mark(), self.elaborator.body.size);
        let time = self.elaborator.types.tick();
        let basis = self.check(|elaborator| elaborator.source(source), diagnostics);
        let specs = basis.map(|basis| self.elaborator.specify(&basis, usize::MAX, Some(time)));
        self.elaborator.scope.truncate(mark);
        self.elaborator.types.undo_changes();
        self.elaborator.body.size = size;
        specs.map(describe::in_order)
    }

    /// Everything that a name, which may be long, stands for.
    pub fn meanings(&mut self, long_name: &str, depth: usize) -> Vec<Spec> {
        let (path, name) = split(long_name);
        let (name, mut basis) = (Symbol::new(name), Basis::default());
        let outer = self.structure(path);
        let elaborator = &mut self.elaborator;
        let mark = elaborator.scope.mark();
        let since = match (path, outer) {
            (None, _) => {
                basis.signatures = entry(&elaborator.scope.signatures, name, 0);
                basis.functors = entry(&elaborator.scope.functors, name, 0);
                basis.fixities = entry(&elaborator.scope.fixities, name, 0);
                [0; 3]
            }
            (_, Some(outer)) => {
                elaborator.open(&outer);
                [mark.values, mark.types, mark.structures]
            }
            (_, None) => return Vec::new(),
        };
        basis.env.values = entry(&elaborator.scope.values, name, since[0]);
        basis.env.types = entry(&elaborator.scope.types, name, since[1]);
        basis.env.structures = entry(&elaborator.scope.structures, name, since[2]);
        elaborator.scope.truncate(mark);
        // A constructor has no specification of its own, so it is given that of a variable.
        for Binding { item: value, .. } in basis.env.values.values_mut() {
            if let Status::Constructor(..) = value.status {
                *value = Value { status: Status::Variable, ..*value };
            }
        }
        elaborator.specify(&basis, depth, None).into_iter().map(|(_, spec)| spec).collect()
    }

    /// The long names that start with `prefix`, in order. A structure's ends with a dot.
    pub fn completions(&mut self, prefix: &str) -> Vec<String> {
        fn visible<T: Clone>(table: &Table<T>) -> impl Iterator<Item = Symbol> {
            table.visible().map(|(name, _)| name)
        }
        let (path, start) = split(prefix);
        let (outer, scope) = (self.structure(path), &self.elaborator.scope);
        let (structures, others): (Vec<_>, Vec<_>) = match (path, outer) {
            (None, _) => {
                let modules = visible(&scope.signatures).chain(visible(&scope.functors));
                let others = visible(&scope.values).chain(visible(&scope.types)).chain(modules);
                (visible(&scope.structures).collect(), others.collect())
            }
            (_, Some(Structure { env, .. })) => {
                let others = env.values.keys().chain(env.types.keys());
                (env.structures.keys().copied().collect(), others.copied().collect())
            }
            (_, None) => return Vec::new(),
        };
        let qualifiers = &prefix[..prefix.len() - start.len()];
        let names = structures.iter().map(|it| (it, ".")).chain(others.iter().map(|it| (it, "")));
        let mut found: Vec<_> = names
            .filter(|(name, _)| name.as_str().starts_with(start))
            .map(|(name, dot)| format!("{qualifiers}{name}{dot}"))
            .collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn fixity(&self, name: &str) -> Fixity {
        self.elaborator.scope.fixity(Symbol::new(name))
    }

    fn structure(&mut self, path: Option<&str>) -> Option<Structure> {
        let mut names = path?.split('.').map(Symbol::new);
        let first = self.elaborator.scope.structures.get(names.next()?)?.item.clone();
        names.try_fold(first, |outer, name| {
            Some(self.elaborator.substructure(&outer, name, &outer.env.structures.get(&name)?.item))
        })
    }
}

/// The qualifiers, if there are any, and the last part.
fn split(long_name: &str) -> (Option<&str>, &str) {
    long_name.rsplit_once('.').map_or((None, long_name), |(path, name)| (Some(path), name))
}

fn entry<T: Clone>(table: &Table<T>, name: Symbol, since: usize) -> Map<T> {
    table.get_since(name, since).map(|binding| (name, binding.clone())).into_iter().collect()
}
