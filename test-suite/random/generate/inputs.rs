//! For each type, a pure SML function from a seed to a value, which no optimiser can foresee.

use super::derived::{DEPTH, Role};
use super::types::{Constructor, Former, MAX_NON_UNIFORM_SIZE, Ty, WORD};
use super::values::Field;
use super::{Binding, Generator};
use crate::random::Choose;
use crate::sketch::replaceable;

impl Generator {
    /// A value that varies from turn to turn. Its lists are short and its trees shallow.
    pub(super) fn input(&mut self, ty: &Ty) -> Option<String> {
        self.is_closed(ty).then(|| {
            let seed = self.seed_expression();
            self.input_from(ty, &seed)
        })
    }

    pub(super) fn input_from(&mut self, ty: &Ty, seed: &str) -> String {
        if *ty == WORD && self.chance(50) {
            return seed.into();
        }
        format!("({} ({DEPTH}, {seed}))", self.input_function(ty))
    }

    pub(super) fn seed_expression(&mut self) -> String {
        let variables = self.observable(0);
        match self.pick_recent(variables) {
            Some(variable) if self.scope.quiet || self.chance(15) => self.seed_of(&[variable]),
            Some(value) if self.chance(40) => {
                format!("(draw ({} + 0w{}))", self.checksum(&value.ty, &value.name), self.number())
            }
            None if self.scope.quiet => format!("(stir (Word.fromInt zero, 0w{}))", self.number()),
            _ => format!("(draw 0w{})", self.below(1 << 20)),
        }
    }

    /// A seed that depends on each of the values.
    pub(super) fn seed_of(&mut self, values: &[Binding]) -> String {
        let sums = values.iter().map(|value| self.checksum(&value.ty, &value.name));
        let sum = sums.reduce(|a, b| format!("mix ({a}, {b})")).unwrap_or("0w0".into());
        format!("(stir ({sum}, 0w{}))", self.number())
    }

    /// The variables from this position on that have a checksum which calls nothing.
    pub(super) fn observable(&self, first: usize) -> Vec<Binding> {
        let is_opaque = |ty: &Ty| matches!(ty, Ty::Var(_) | Ty::Apply(Former::Arrow(_), _));
        let is_observable = |value: &&Binding| !self.contains(&value.ty, is_opaque);
        self.scope.values[first..].iter().filter(is_observable).cloned().collect()
    }

    /// An expression that usually depends on all the variables from this position on.
    pub(super) fn dependent(&mut self, ty: &Ty, first: usize, size: i32) -> String {
        let mut values = self.observable(first);
        values.truncate(4);
        if values.is_empty() || !self.is_closed(ty) || self.chance(25) {
            return self.expr(ty, size.max(1));
        }
        let same: Vec<String> =
            values.iter().filter(|v| v.ty == *ty).map(|v| v.name.clone()).collect();
        let text = match self.pick_recent(same) {
            Some(same) if ty.is_number() && self.chance(60) => {
                values.retain(|value| value.name != same);
                let other = match values.as_slice() {
                    [only] if only.ty == *ty => only.name.clone(),
                    [] => self.expr(ty, 0),
                    _ => self.made_from(ty, &values),
                };
                self.combination(ty, same, other)
            }
            _ => self.made_from(ty, &values),
        };
        replaceable(&text, &self.simplest(ty))
    }

    fn made_from(&mut self, ty: &Ty, values: &[Binding]) -> String {
        let seed = self.seed_of(values);
        self.input_from(ty, &seed)
    }

    /// Some of these operators are associative, and some only seem to be.
    pub(super) fn combination(&mut self, ty: &Ty, mut left: String, mut right: String) -> String {
        if self.chance(50) {
            std::mem::swap(&mut left, &mut right);
        }
        let operator = self.pick(match ty {
            Ty::Word(_) => &["+", "+", "-", "*", "xorb"][..],
            Ty::Int(0) => &["+", "+", "-", "max"],
            _ => &["+", "+", "+", "-", "*"],
        });
        format!("({}.{operator} ({left}, {right}))", ty.structure())
    }

    pub(super) fn is_closed(&self, ty: &Ty) -> bool {
        !self.contains(ty, |ty| matches!(ty, Ty::Var(_)))
    }

    /// The function takes the depth to which it may nest datatypes, and the seed.
    pub(super) fn input_function(&mut self, ty: &Ty) -> String {
        self.derive(Role::Input, ty, |this| {
            let body = replaceable(&this.input_body(ty), &this.simplest(ty));
            format!("(d : int, s : word) : {ty} = {body}")
        })
    }

    fn input_body(&mut self, ty: &Ty) -> String {
        let own = ty.structure();
        match *ty {
            Ty::Bool => "below (s, 0w2) = 0".into(),
            Ty::Char => "chr (below (s, 0w4) * 85)".into(),
            Ty::String => "anyString s".into(),
            Ty::Exn => "case below (s, 0w3) of 0 => Div | 1 => Empty | _ => Subscript".into(),
            Ty::Int(0) => "LargeWord.toLargeIntX (anyLarge s)".into(),
            Ty::Int(64) => "Int64.fromLarge (LargeWord.toLargeIntX (anyLarge s))".into(),
            Ty::Word(64) => "anyLarge s".into(),
            Ty::Int(32) => "Word.toIntX (anyBits (0wx80000000, s))".into(),
            Ty::Int(bits) => {
                let word = Ty::Word(bits);
                format!("{own}.fromInt ({}.toIntX ({}))", word.structure(), self.input_body(&word))
            }
            Ty::Word(bits) => {
                format!("{own}.fromLarge (Word.toLarge (anyBits (0w{}, s)))", 1u32 << (bits - 1))
            }
            Ty::Real(64) => "anyReal s".into(),
            Ty::Real(_) => format!("{own}.fromLarge IEEEReal.TO_NEAREST (anyReal s)"),
            Ty::Apply(former, ref parts) => self.input_of_parts(ty, former, parts),
            Ty::Var(_) => unreachable!("the type is closed"),
        }
    }

    fn part(&mut self, ty: &Ty, depth: &str) -> String {
        format!("{} ({depth}, stir (s, 0w{}))", self.input_function(ty), self.number())
    }

    fn input_fields(&mut self, maker: &str, former: Former, types: &[Ty], depth: &str) -> String {
        let field = |ty: &Ty| match ty {
            Ty::Apply(Former::Ref, parts) => Field::NewRef(self.part(&parts[0], depth)),
            _ => Field::Value(self.part(ty, depth)),
        };
        let fields = types.iter().map(field).collect();
        self.assemble(maker, former, fields)
    }

    fn input_of_parts(&mut self, ty: &Ty, former: Former, parts: &[Ty]) -> String {
        match former {
            Former::Tuple | Former::Record => self.input_fields("", former, parts, "d"),
            Former::List | Former::Array | Former::Vector => self.input_sequence(former, &parts[0]),
            Former::Ref => format!("ref ({})", self.part(&parts[0], "d")),
            Former::Arrow(_) => format!("fn _ => {}", self.part(&parts[1], "d")),
            Former::Data(_) if ty.size() > MAX_NON_UNIFORM_SIZE => self.simplest(ty),
            Former::Data(_) | Former::Option => {
                let mut constructors = self.constructors(ty);
                // A constructor that one flow lacks may be removed from it.
                if constructors.len() > 2 && self.chance(40) {
                    constructors.swap_remove(self.below(constructors.len()));
                }
                let continues = |(_, argument): &&Constructor| {
                    argument.as_ref().is_some_and(|it| self.depth_inside(ty, it) == "d - 1")
                };
                let link = constructors.iter().rfind(continues).cloned();
                let mut arms = Vec::new();
                let count = constructors.len() + if link.is_some() { 5 } else { 0 };
                // A chain usually goes on, by the last arm.
                if let Some(link) = link {
                    constructors.retain(|other| *other != link);
                    constructors.push(link);
                }
                let last = constructors.len() - 1;
                for (index, (name, argument)) in constructors.into_iter().enumerate() {
                    let value = argument.map_or(name.clone(), |argument| {
                        let depth = self.depth_inside(ty, &argument);
                        self.input_fields(&name, Former::Tuple, argument.fields(), depth)
                    });
                    let pattern = if index < last { index.to_string() } else { "_".into() };
                    arms.push(format!("{pattern} => {value}"));
                }
                let choice = format!("case below (s, 0w{count}) of {}", arms.join("\n  | "));
                match self.is_recursive(ty) {
                    true => format!("if d <= 0 then {} else {choice}", self.simplest(ty)),
                    false => choice,
                }
            }
        }
    }

    fn input_sequence(&mut self, former: Former, element: &Ty) -> String {
        let is_flat = !self.contains(element, |ty| ty.is_sequence() || self.is_recursive(ty));
        let lengths = if !is_flat {
            4
        } else if former == Former::List {
            10
        } else {
            5
        };
        let count = format!("below (s, 0w{lengths})");
        let item = format!("{} (d div 2, stir (s, Word.fromInt i))", self.input_function(element));
        match (former, self.below(3)) {
            (Former::Array, _) => format!("Array.tabulate ({count}, fn i => {item})"),
            (Former::Vector, _) => format!("Vector.tabulate ({count}, fn i => {item})"),
            (_, 0) => format!("List.tabulate ({count}, fn i => {item})"),
            (_, 1) => {
                format!("let fun go 0 = [] | go i = {item} :: go (i - 1) in go ({count}) end")
            }
            _ => format!(
                "let fun go (0, xs) = xs | go (i, xs) = go (i - 1, {item} :: xs)\n  \
                 in go ({count}, []) end"
            ),
        }
    }
}
