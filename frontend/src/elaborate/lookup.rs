//! Finds what names denote, in scope and inside structures.

use super::Elaborator;
use super::env::{Binding, Map, Status, Structure, TypeDef, Value};
use super::report::with_suggestion;
use super::scope::{Scope, Table};
use super::typed::{Access, Place, PlaceId, PlaceKind};
use super::types::{TyFun, Work};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Ident, LongId};

impl Elaborator {
    /// A binding for a declaration of the program.
    pub(super) fn declare<T>(&mut self, kind: &'static str, name: Ident, item: T) -> Binding<T> {
        if self.errors > 0 {
            self.note_late_declaration(kind, name);
        }
        self.track(kind, name, item)
    }

    /// A binding that is reported if it is never used.
    pub(super) fn track<T>(&mut self, kind: &'static str, name: Ident, item: T) -> Binding<T> {
        let mut binding = Binding::new(item, Some(name.span));
        if self.annotations.warn_unused {
            binding.usage = self.usages.track(kind, name);
        }
        binding
    }

    pub(super) fn new_place(&mut self, kind: PlaceKind) -> PlaceId {
        self.program.places.push(Place { kind, in_functor: self.in_functor })
    }

    /// The view of `inner`, which is the component `name` of `outer`'s environment.
    pub(super) fn substructure(
        &mut self,
        outer: &Structure,
        name: Symbol,
        inner: &Structure,
    ) -> Structure {
        let place = outer.place.map(|place| {
            let places = &mut self.program.places;
            *self.field_places.entry((place, name)).or_insert_with(|| {
                let in_functor = places[place].in_functor;
                places.push(Place { kind: PlaceKind::Field(place, name), in_functor })
            })
        });
        let subst = self.types.compose(inner.subst, outer.subst);
        Structure { env: inner.env.clone(), subst, place }
    }

    pub(super) fn member_value(&mut self, outer: &Structure, name: Symbol, value: Value) -> Value {
        let access = match (value.status, outer.place) {
            (Status::Variable | Status::Exception, Some(place)) => Access::Member(place, name),
            _ => value.access,
        };
        Value { scheme: self.types.realise(outer.subst, value.scheme), access, ..value }
    }

    pub(super) fn member_type(&mut self, outer: &Structure, def: TypeDef) -> TypeDef {
        let constructors =
            def.constructors.map(|(id, subst)| (id, self.types.compose(subst, outer.subst)));
        TypeDef { function: self.types.realise_function(outer.subst, def.function), constructors }
    }

    pub(super) fn open(&mut self, structure: &Structure) {
        self.types.spend(Work::Component, structure.env.len());
        for (&name, binding) in &structure.env.values {
            let value = self.member_value(structure, name, binding.item);
            self.scope.values.push(name, binding.with(value));
        }
        for (&name, binding) in &structure.env.types {
            let def = self.member_type(structure, binding.item);
            self.scope.types.push(name, binding.with(def));
        }
        for (&name, binding) in &structure.env.structures {
            let inner = self.substructure(structure, name, &binding.item);
            self.scope.structures.push(name, binding.with(inner));
        }
    }

    /// Finds an unqualified name, or reports it.
    pub(super) fn find<T: Clone>(
        &mut self,
        kind: &'static str,
        name: Ident,
        table: impl Fn(&Scope) -> &Table<T>,
    ) -> Option<Binding<T>> {
        if let Some(binding) = table(&self.scope).get(name.name) {
            self.usages.mark(binding);
            return Some(binding.clone());
        }
        if !self.scope.is_incomplete() && self.wants_errors() {
            let visible: Vec<_> = table(&self.scope).visible().map(|(name, _)| name).collect();
            self.unbound(kind, name, &visible);
        }
        None
    }

    /// Finds a component of the structure that `path` leads to, or reports it.
    pub(super) fn find_member<T: Clone>(
        &mut self,
        kind: &str,
        (outer, map): (&Structure, &Map<T>),
        (path, name): (&[Symbol], Symbol),
        span: Span,
    ) -> Option<Binding<T>> {
        if let Some(binding) = map.get(&name) {
            self.usages.mark(binding);
            return Some(binding.clone());
        }
        if !outer.env.is_incomplete() && self.wants_errors() {
            let message = match path {
                [] => format!("the signature has no {kind} `{name}`"),
                _ => format!("structure `{}` has no {kind} `{name}`", dotted(path)),
            };
            let error = Diagnostic::error(Code::Unbound, span, message);
            self.report(with_suggestion(error, name, map.keys().copied()));
        }
        None
    }

    /// Follows `path` from its element `start` on, inside `structure`.
    pub(super) fn descend(
        &mut self,
        mut structure: Structure,
        path: &[Symbol],
        start: usize,
        span: Span,
    ) -> Option<Structure> {
        for (index, &name) in path.iter().enumerate().skip(start) {
            let within = (&structure, &structure.env.structures);
            let inner = self.find_member("structure", within, (&path[..index], name), span)?;
            structure = self.substructure(&structure, name, &inner.item);
        }
        Some(structure)
    }

    fn find_path(&mut self, path: &[Symbol], span: Span) -> Option<Structure> {
        let first = self.find("structure", Ident { name: path[0], span }, |s| &s.structures)?;
        self.descend(first.item, path, 1, span)
    }

    pub(super) fn find_structure(&mut self, id: &LongId) -> Structure {
        let path = [&id.qualifiers[..], &[id.name]].concat();
        self.find_path(&path, id.span).unwrap_or_else(Structure::error)
    }

    pub(super) fn find_value(&mut self, kind: &'static str, id: &LongId) -> Option<Binding<Value>> {
        if let Some(name) = id.as_ident() {
            return self.find(kind, name, |scope| &scope.values);
        }
        let outer = self.find_path(&id.qualifiers, id.span)?;
        let (within, path) = ((&outer, &outer.env.values), (&id.qualifiers[..], id.name));
        let binding = self.find_member(kind, within, path, id.span)?;
        Some(binding.with(self.member_value(&outer, id.name, binding.item)))
    }

    pub(super) fn find_type(&mut self, id: &LongId) -> TypeDef {
        self.clues.written_types.extend(id.qualifiers.last().map(|owner| (*owner, id.name)));
        let found = match id.as_ident() {
            Some(name) => self.find("type", name, |scope| &scope.types).map(|found| found.item),
            None => self.find_path(&id.qualifiers, id.span).and_then(|it| self.type_in(&it, id)),
        };
        found.unwrap_or(TyFun::Error.into())
    }

    /// The type `id`, given the structure that its qualifiers lead to.
    pub(super) fn type_in(&mut self, outer: &Structure, id: &LongId) -> Option<TypeDef> {
        let (within, path) = ((outer, &outer.env.types), (&id.qualifiers[..], id.name));
        let binding = self.find_member("type", within, path, id.span)?;
        Some(self.member_type(outer, binding.item))
    }
}

pub fn dotted(path: &[Symbol]) -> String {
    path.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(".")
}
