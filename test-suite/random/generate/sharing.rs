//! Values that are reached, changed, compared and passed on by more than one route.

use super::continuations::{CALLCC, THROW};
use super::types::{Former, INT, Ty, WORD, product};
use super::values::Field;
use super::{Binding, Generator};
use crate::random::Choose;
use crate::sketch::{removable, replaceable};

/// A pattern with `$` in one place, and the type of that place.
type Path = (String, Ty);

/// Each gives back `$`, whose type is `@`, after a detour.
const CARRIERS: &[&str] = &[
    "let exception Carry of @ in (raise Carry $) handle Carry y => y end",
    "let exception Carry of int * @ fun f (n, y) = if n < 2 then f (n + 1, y) + 1 \
     else raise Carry (n, y) in (f (zero, $); raise Match) handle Carry (_, y) => y end",
    "let val r = ref (Vector.fromList [$]) in Vector.sub (!r, zero * zero div 5) end",
    "Array.sub (Array.array (4, $), zero + 1)",
    "let val y = $ in (if zero = 0 then fn () => y else fn () => (note 0w1; y)) () end",
    "let val y = $ in List.nth ([y, y, y, y], zero + 1) end",
    "let datatype 'a t = A of 'a | B of 'a t fun f (A y) = y | f (B y) = f y \
     fun g (n, y) = if n < 2 then g (n + 1, B y) else y in f (g (zero, A $)) end",
    "let fun f (n, y) = if n < 2 then #2 (n, f (n + 1, y)) before note 0w2 else y \
     in f (zero, $) end",
];

pub fn is_mutable(ty: &Ty) -> bool {
    ty.is(Former::Ref) || ty.is(Former::Array)
}

impl Generator {
    /// The ways into a value that lead to a part that is wanted.
    fn paths(&self, ty: &Ty, wanted: &dyn Fn(&Ty) -> bool, depth: u32) -> Vec<Path> {
        let mut found = Vec::from_iter(wanted(ty).then(|| ("$".to_string(), ty.clone())));
        let mut enter = |outer: String, part: &Ty, depth| {
            let inner = self.paths(part, wanted, depth).into_iter();
            found.extend(inner.map(|(pattern, ty)| (outer.replace('$', &pattern), ty)));
        };
        if let Ty::Apply(former @ (Former::Tuple | Former::Record), parts) = ty {
            for (index, part) in parts.iter().enumerate().take(10) {
                let mut fields = vec!["_".to_string(); parts.len()];
                fields[index] = "$".into();
                enter(product(*former, &fields, "="), part, depth);
            }
        } else if depth > 0 && *ty != Ty::Exn {
            for (name, argument) in self.constructors(ty) {
                argument.inspect(|argument| enter(format!("({name} $)"), argument, depth - 1));
            }
        }
        found
    }

    /// A variable, and a way into it.
    fn route(&mut self, wanted: &dyn Fn(&Ty) -> bool) -> Option<(Binding, Path)> {
        let leads_there = |value: &&Binding| {
            value.generic.is_empty() && !self.paths(&value.ty, wanted, 2).is_empty()
        };
        let values = self.scope.values.iter().filter(leads_there).cloned().collect();
        let value = self.pick_recent(values)?;
        let path = self.pick(&self.paths(&value.ty, wanted, 2));
        Some((value, path))
    }

    /// A match that binds the end of a route. `body` is given that variable.
    fn follow(
        &mut self,
        (value, (pattern, ty)): (Binding, Path),
        otherwise: &str,
        body: impl FnOnce(&mut Self, &str, &Ty) -> String,
    ) -> String {
        if pattern == "$" {
            return body(self, &value.name, &ty);
        }
        self.nested(|this| {
            let part = this.bind(&ty);
            let (pattern, body) = (pattern.replace('$', &part), body(this, &part, &ty));
            format!(
                "(case {} : {} of {pattern} => {body} | _ => {otherwise})",
                value.name, value.ty
            )
        })
    }

    /// A part of some variable.
    pub(super) fn extract(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let route = self.route(&|part| part == ty).filter(|(_, (pattern, _))| pattern != "$")?;
        let otherwise = self.expr(ty, size / 2);
        Some(self.follow(route, &otherwise, |_, part, _| part.into()))
    }

    /// Assigns to a ref or an array inside some variable.
    pub(super) fn poke(&mut self, size: i32) -> Option<String> {
        let route = self.route(&is_mutable)?;
        Some(self.follow(route, "()", |this, place, ty| {
            let contents = &ty.parts()[0];
            let fresh = if this.chance(40) { this.input(contents) } else { None };
            let value = fresh.unwrap_or_else(|| this.expr(contents, size));
            if ty.is(Former::Ref) {
                return format!("({place} := {value})");
            }
            let index = this.expr(&INT, 0);
            format!("(Array.update ({place}, {index} mod 3, {value}) handle Subscript => ())")
        }))
    }

    /// Tests whether two routes lead to the same ref or array.
    pub(super) fn same_place(&mut self) -> Option<String> {
        let first = self.route(&is_mutable)?;
        let wanted = first.1.1.clone();
        let mut second = self.route(&|ty| *ty == wanted)?;
        if second.0.ty == first.0.ty && self.chance(70) {
            second.1 = first.1.clone();
        }
        Some(self.follow(first, "false", |this, a, _| {
            this.follow(second, "true", |_, b, _| format!("({a} = {b})"))
        }))
    }

    /// A copy of a variable that shares some fields with it.
    pub(super) fn rebuild(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let fitting = self.scope.values.iter().filter(|value| value.ty == *ty);
        let original = self.pick_recent(fitting.map(|value| value.name.clone()).collect())?;
        let mut makers = self.constructors(ty);
        makers.retain(|(_, argument)| argument.is_some() && !ty.is(Former::Ref));
        let (name, argument) = match self.pick_recent(makers) {
            Some((name, argument)) => (name, argument?),
            None if ty.is(Former::Tuple) || ty.is(Former::Record) => (String::new(), ty.clone()),
            None => return None,
        };
        let former = if argument.is(Former::Record) { Former::Record } else { Former::Tuple };
        let types = if former == Former::Record { argument.parts() } else { argument.fields() };
        Some(self.nested(|this| {
            let old: Vec<String> = types.iter().map(|ty| this.bind(ty)).collect();
            let field = |(old, ty): (&String, &Ty)| match this.below(8) {
                0 | 1 => this.field(ty, size / 3),
                2..=6 if ty.is(Former::Ref) => Field::NewRef(format!("!{old}")),
                _ => Field::Value(old.clone()),
            };
            let new = old.iter().zip(types).map(field).collect();
            let (old, new) = (product(former, &old, "="), this.assemble(&name, former, new));
            format!("(case {original} : {ty} of {name} {old} => {new} | y => y)")
        }))
    }

    /// A value that has been through an exception, a container, a closure or a continuation.
    pub(super) fn carry(&mut self, ty: &Ty, size: i32) -> Option<String> {
        Some(format!("({}{})", self.detour(ty), self.expr(ty, size - 2)))
    }

    /// A function that gives back its argument.
    pub(super) fn detour(&mut self, ty: &Ty) -> String {
        let escape = format!("{CALLCC} (fn k => {THROW} k $)");
        let carrier = if self.callcc && self.chance(20) { &escape } else { self.pick(CARRIERS) };
        let carrier = carrier.replace('@', &ty.to_string()).replace('$', "z");
        removable(&format!("(fn z : {ty} => {carrier})\n  "))
    }

    /// A few values of one type, and a loop that applies operations to them in an unforeseen order.
    /// Each may come to share parts with the others, and all are looked at after every step.
    pub(super) fn workbench(&mut self, ty: &Ty, size: i32) -> Option<String> {
        if self.scope.level < 2 || self.scope.quiet || self.holds_function(ty) {
            return None;
        }
        let starts = [(); 3].map(|()| self.expr(ty, 0));
        let [step, count, slots] = ["loop", "n", "slots"].map(|prefix| self.name(prefix));
        let (seed, in_array) = (self.seed_expression(), self.chance(40));
        Some(self.repeated(|this| {
            let (first, chooser) = (this.scope.values.len(), this.bind(&WORD));
            let [c, a, b] = [(); 3].map(|()| this.bind(ty));
            let mut operations = Vec::new();
            for index in 0..this.between(3, 5) {
                let operation = this.operation(ty, &a, size / 4);
                operations.push(removable(&format!("{index} => {operation}\n  | ")));
            }
            let new = format!(
                "(case below ({chooser}, 0w{}) of {}_ => {b}) handle e => (note (hashExn e); {a})",
                operations.len() + 1,
                operations.concat()
            );
            let look = format!("note {}", this.seed_of(&this.observable(first + 1)));
            let (next, [x, y, z]) = (format!("stir ({chooser}, 0w1)"), starts);
            if !in_array {
                return format!(
                    "(let fun {step} ({count}, {chooser}, {a} : {ty}, {b}, {c}) = ({look};\n  \
                     if {count} = 0 then {a}\n  \
                     else {step} ({count} - 1, {next}, {b}, {c}, {new}))\n  \
                     in {step} (9, {seed}, {x}, {y}, {z}) end)"
                );
            }
            format!(
                "(let val {slots} : {ty} array = Array.fromList [{x}, {y}, {z}]\n  \
                 fun {step} ({count}, {chooser}) = let fun at i = Array.sub ({slots}, i mod 3)\n  \
                 val ({a}, {b}, {c}) = (at {count}, at ({count} + 1), at ({count} + 2))\n  \
                 in {look}; if {count} = 0 then {a} else\n  \
                 (Array.update ({slots}, {count} mod 3, {new});\n  \
                 {step} ({count} - 1, {next})) end\n  \
                 in {step} (9, {seed}) end)"
            )
        }))
    }

    /// The next value of a place on a workbench.
    fn operation(&mut self, ty: &Ty, old: &str, size: i32) -> String {
        let effect = match self.below(10) {
            0..=2 => self.poke(2),
            3 | 4 => {
                let same = if self.chance(60) { self.same_place() } else { None };
                let same = same.or_else(|| self.equality(ty, 0));
                same.map(|same| format!("note (if {same} then 0w1 else 0w2)"))
            }
            _ => None,
        };
        if let Some(effect) = effect {
            return format!("({}; {old})", replaceable(&effect, "()"));
        }
        let special = match self.below(5) {
            0 => self.rebuild(ty, size),
            1 => self.extract(ty, 0),
            2 => Some(self.construct(ty, 2)),
            _ => None,
        };
        special.unwrap_or_else(|| self.expr(ty, size))
    }
}
