//! Finds the names that are declared under `warnUnused` and never used.

use super::env::{Basis, Binding, Env, Status, Value};
use super::typed::ConstructorsId;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

/// One declaration of a name. Every copy of its binding has the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Usage(u32);

impl Usage {
    pub const UNTRACKED: Usage = Usage(u32::MAX);
}

#[derive(Default)]
pub struct Usages {
    /// The kind and name of each declaration, until it is used.
    unused: Vec<Option<(&'static str, Ident)>>,
    /// The usage of each constructor, for a replication to share.
    constructors: FxHashMap<(ConstructorsId, u32), Usage>,
}

impl Usages {
    pub fn track(&mut self, kind: &'static str, name: Ident) -> Usage {
        self.unused.push(Some((kind, name)));
        Usage(self.unused.len() as u32 - 1)
    }

    pub fn add_constructor(&mut self, binding: &Binding<Value>) {
        if let Status::Constructor(id, index) = binding.item.status
            && binding.usage != Usage::UNTRACKED
        {
            self.constructors.insert((id, index), binding.usage);
        }
    }

    pub fn of_constructor(&self, status: Status) -> Usage {
        let Status::Constructor(id, index) = status else { return Usage::UNTRACKED };
        self.constructors.get(&(id, index)).copied().unwrap_or(Usage::UNTRACKED)
    }

    pub fn mark<T>(&mut self, binding: &Binding<T>) {
        if let Some(entry) = self.unused.get_mut(binding.usage.0 as usize) {
            *entry = None;
        }
    }

    pub fn mark_env(&mut self, env: &Env) {
        if self.unused.is_empty() {
            return;
        }
        let (mut pending, mut seen) = (vec![env], FxHashSet::default());
        while let Some(env) = pending.pop() {
            env.values.values().for_each(|binding| self.mark(binding));
            env.types.values().for_each(|binding| self.mark(binding));
            for binding in env.structures.values() {
                self.mark(binding);
                if seen.insert(std::rc::Rc::as_ptr(&binding.item.env)) {
                    pending.push(&binding.item.env);
                }
            }
        }
    }

    pub fn mark_basis(&mut self, basis: &Basis) {
        self.mark_env(&basis.env);
        basis.signatures.values().for_each(|binding| self.mark(binding));
        basis.functors.values().for_each(|binding| self.mark(binding));
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut unused: Vec<_> = self.unused.iter().flatten().collect();
        unused.sort_by_key(|(_, name)| (name.span.file, name.span.start));
        unused.dedup_by_key(|(_, name)| name.span);
        let warn = |(kind, name): &(&str, Ident)| {
            Diagnostic::warning(Code::Unused, name.span, format!("unused {kind} `{}`", name.name))
        };
        unused.into_iter().map(warn).collect()
    }
}
