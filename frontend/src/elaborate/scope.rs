//! The names in scope: a stack for each kind of name, with an index of its newest bindings.

use super::env::{Basis, Binding, Env, INCOMPLETE, Map, Signature, Structure, TypeDef, Value};
use super::typed::FunctorId;
use super::types::Ty;
use crate::syntax::Symbol;
use crate::syntax::ast::Fixity;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Table<T> {
    entries: Vec<Entry<T>>,
    newest: FxHashMap<Symbol, usize>,
    /// Entries below this belong to another ML Basis file.
    floor: usize,
}

struct Entry<T> {
    name: Symbol,
    binding: Binding<T>,
    shadowed: Option<usize>,
    /// By a `local`. Such an entry only passes on to the one that it shadowed.
    hidden: bool,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { entries: Vec::new(), newest: FxHashMap::default(), floor: 0 }
    }
}

impl<T: Clone> Table<T> {
    pub fn get(&self, name: Symbol) -> Option<&Binding<T>> {
        self.get_since(name, self.floor)
    }

    /// The binding, if it was made after the table had this height.
    pub fn get_since(&self, name: Symbol, height: usize) -> Option<&Binding<T>> {
        let index = self.newest.get(&name).filter(|index| **index >= height)?;
        Some(&self.entries[*index].binding)
    }

    pub fn push(&mut self, name: Symbol, binding: Binding<T>) {
        let shadowed = self.newest.insert(name, self.entries.len());
        self.entries.push(Entry { name, binding, shadowed, hidden: false });
    }

    pub fn height(&self) -> usize {
        self.entries.len()
    }

    /// What has been bound since the table had this height.
    pub fn since(&self, height: usize) -> impl Iterator<Item = &T> {
        self.entries[height..].iter().filter(|entry| !entry.hidden).map(|entry| &entry.binding.item)
    }

    /// The visible bindings, newest first.
    pub fn visible(&self) -> impl Iterator<Item = (Symbol, &Binding<T>)> {
        let entries = self.entries.iter().enumerate().skip(self.floor).rev();
        entries
            .filter(|(index, entry)| self.newest.get(&entry.name) == Some(index))
            .map(|(_, entry)| (entry.name, &entry.binding))
    }

    pub fn truncate(&mut self, height: usize) {
        self.unlink(height);
        self.entries.truncate(height);
    }

    fn unlink(&mut self, height: usize) {
        for index in (height..self.entries.len()).rev() {
            if !self.entries[index].hidden {
                self.uncover(index);
            }
        }
    }

    /// Makes what the entry shadows the newest binding of its name.
    fn uncover(&mut self, index: usize) {
        let Entry { name, shadowed, .. } = self.entries[index];
        let mut older = std::iter::successors(shadowed, |index| self.entries[*index].shadowed);
        match older.find(|index| !self.entries[*index].hidden) {
            Some(index) => self.newest.insert(name, index),
            None => self.newest.remove(&name),
        };
    }

    fn drain(&mut self, height: usize) -> impl Iterator<Item = (Symbol, Binding<T>)> {
        self.unlink(height);
        let entries = self.entries.drain(height..).filter(|entry| !entry.hidden);
        entries.map(|entry| (entry.name, entry.binding))
    }

    fn take(&mut self, height: usize) -> Map<T> {
        self.drain(height).collect()
    }

    /// Takes time in proportion to the hidden part alone, however deeply `local` nests.
    fn hide(&mut self, from: usize, to: usize) {
        if self.entries.len() - to <= to - from {
            let kept: Vec<_> = self.drain(to).collect();
            self.truncate(from);
            return kept.into_iter().for_each(|(name, binding)| self.push(name, binding));
        }
        for index in (from..to).rev() {
            if self.newest.get(&self.entries[index].name) == Some(&index) {
                self.uncover(index);
            }
            self.entries[index].hidden = true;
        }
    }

    fn extend(&mut self, map: &Map<T>) {
        map.iter().for_each(|(name, binding)| self.push(*name, binding.clone()));
    }
}

macro_rules! scope {
    ($($table:ident: $item:ty,)*) => {
        #[derive(Default)]
        pub struct Scope {
            $(pub $table: Table<$item>,)*
            /// Only a value declaration or a binding with parameters adds to these, for its extent.
            pub tyvars: Table<Ty>,
        }

        /// The height of each table.
        #[derive(Clone, Copy)]
        pub struct Mark {
            $(pub $table: usize,)*
        }

        impl Scope {
            pub fn mark(&self) -> Mark {
                Mark { $($table: self.$table.height(),)* }
            }

            pub fn truncate(&mut self, mark: Mark) {
                $(self.$table.truncate(mark.$table);)*
            }

            /// Removes the bindings made between two marks, as `local` does.
            pub fn hide(&mut self, from: Mark, to: Mark) {
                $(self.$table.hide(from.$table, to.$table);)*
            }

            /// Makes the bindings below `floor` invisible, and gives the old floor.
            pub fn set_floor(&mut self, floor: Mark) -> Mark {
                Mark { $($table: std::mem::replace(&mut self.$table.floor, floor.$table),)* }
            }
        }
    };
}

scope! {
    values: Value,
    types: TypeDef,
    structures: Structure,
    signatures: Signature,
    functors: FunctorId,
    bases: Rc<Basis>,
    fixities: Fixity,
}

impl Scope {
    pub fn fixity(&self, name: Symbol) -> Fixity {
        self.fixities.get(name).map_or(Fixity::Nonfix, |binding| binding.item)
    }

    /// Records that an error has kept some names out of scope.
    pub fn mark_incomplete(&mut self) {
        self.values.push(*INCOMPLETE, Binding::new(Value::ERROR, None));
    }

    pub fn is_incomplete(&self) -> bool {
        self.values.get(*INCOMPLETE).is_some()
    }

    /// Removes the bindings made since `mark`, and gives those that a structure can have.
    pub fn take_env(&mut self, mark: Mark) -> Env {
        self.take_basis(mark).env
    }

    pub fn take_basis(&mut self, mark: Mark) -> Basis {
        Basis {
            env: Env {
                values: self.values.take(mark.values),
                types: self.types.take(mark.types),
                structures: self.structures.take(mark.structures),
                value_names: <_>::default(),
            },
            signatures: self.signatures.take(mark.signatures),
            functors: self.functors.take(mark.functors),
            bases: self.bases.take(mark.bases),
            fixities: self.fixities.take(mark.fixities),
        }
    }

    pub fn open_basis(&mut self, basis: &Basis) {
        self.values.extend(&basis.env.values);
        self.types.extend(&basis.env.types);
        self.structures.extend(&basis.env.structures);
        self.signatures.extend(&basis.signatures);
        self.functors.extend(&basis.functors);
        self.bases.extend(&basis.bases);
        self.fixities.extend(&basis.fixities);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*};

    #[derive(Clone, Debug)]
    enum Phrase {
        Bind(usize),
        Let(Vec<Phrase>),
        Local(Vec<Phrase>, Vec<Phrase>),
    }

    const NAMES: [&str; 3] = ["a", "b", "c"];

    /// Runs the phrases on the table, and on an array of what each name denotes.
    fn run(
        phrases: &[Phrase],
        table: &mut Table<u32>,
        model: &mut [Option<u32>; 3],
        next: &mut u32,
    ) {
        for phrase in phrases {
            let (start, before) = (table.height(), *model);
            match phrase {
                Phrase::Bind(name) => {
                    *next += 1;
                    table.push(Symbol::new(NAMES[*name]), Binding::new(*next, None));
                    model[*name] = Some(*next);
                }
                Phrase::Let(inner) => {
                    run(inner, table, model, next);
                    table.truncate(start);
                    *model = before;
                }
                Phrase::Local(hidden, visible) => {
                    run(hidden, table, model, next);
                    let (middle, between) = (table.height(), *model);
                    run(visible, table, model, next);
                    table.hide(start, middle);
                    *model = std::array::from_fn(|name| match model[name] == between[name] {
                        true => before[name],
                        false => model[name],
                    });
                }
            }
            assert_eq!(NAMES.map(|name| table.get(Symbol::new(name)).map(|it| it.item)), *model);
        }
    }

    fn phrase() -> impl Strategy<Value = Phrase> {
        (0..NAMES.len()).prop_map(Phrase::Bind).prop_recursive(5, 60, 5, |inner| {
            let some = vec(inner, 0..5);
            prop_oneof![
                1 => some.clone().prop_map(Phrase::Let),
                3 => (some.clone(), some).prop_map(|(hidden, visible)| Phrase::Local(hidden, visible)),
            ]
        })
    }

    proptest! {
        #[test]
        fn local_hides_exactly_its_first_part(phrases in vec(phrase(), 1..5)) {
            let (mut table, mut model) = (Table::default(), [None; 3]);
            run(&phrases, &mut table, &mut model, &mut 0);
            let taken = table.take(0);
            let found = NAMES.map(|name| taken.get(&Symbol::new(name)).map(|it| it.item));
            prop_assert_eq!(found, model);
            prop_assert!(table.newest.is_empty());
        }
    }
}
