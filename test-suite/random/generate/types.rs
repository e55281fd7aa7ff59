//! The types of generated programs, and the choice of them.

use super::Generator;
use crate::random::Choose;
use crate::sketch::NAME;

#[derive(Clone, PartialEq)]
pub enum Ty {
    Bool,
    Char,
    String,
    Exn,
    /// With the number of bits; 0 for `IntInf`.
    Int(u32),
    Word(u32),
    Real(u32),
    /// A type variable, or a functor's type parameter. A value of it, `wN`, is always in scope.
    Var(u32),
    Apply(Former, Vec<Ty>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Former {
    Tuple,
    Record,
    List,
    Option,
    Ref,
    Array,
    Vector,
    /// With its level.
    Arrow(u8),
    Data(usize),
}

pub const UNIT: Ty = Ty::Apply(Former::Tuple, Vec::new());
pub const INT: Ty = Ty::Int(32);
pub const WORD: Ty = Ty::Word(32);
/// The variable in the constructors of a polymorphic datatype.
pub const PARAMETER: u32 = 0;
/// Variables from here on are the parameters of functors.
pub const FIRST_ABSTRACT: u32 = 1 << 20;

/// The instances of a non-uniform datatype are followed until they are this large.
pub const MAX_NON_UNIFORM_SIZE: usize = 8;

pub type Constructor = (String, Option<Ty>);

#[derive(Default)]
pub struct Datatype {
    /// The first has a value that holds no other of this datatype.
    pub constructors: Vec<Constructor>,
    pub is_recursive: bool,
}

impl Former {
    pub fn of(self, argument: &Ty) -> Ty {
        Ty::Apply(self, vec![argument.clone()])
    }
}

/// A tuple or record of types, expressions or patterns.
pub fn product(former: Former, parts: &[String], binder: &str) -> String {
    if former == Former::Tuple {
        return format!("({})", parts.join(", "));
    }
    // The labels are out of order, so the order of evaluation is not that of the layout.
    let field = |(index, part)| format!("{} {binder} {part}", label(index));
    format!("{{{}}}", parts.iter().enumerate().map(field).collect::<Vec<_>>().join(", "))
}

pub fn label(index: usize) -> String {
    format!("{}{index}", ["m", "z", "a"][index % 3])
}

impl Ty {
    pub fn arrow(from: &Ty, to: &Ty, level: u8) -> Ty {
        Ty::Apply(Former::Arrow(level), vec![from.clone(), to.clone()])
    }

    /// A tuple, unless there is one part.
    pub fn tuple(mut parts: Vec<Ty>) -> Ty {
        if parts.len() == 1 { parts.remove(0) } else { Ty::Apply(Former::Tuple, parts) }
    }

    pub fn parts(&self) -> &[Ty] {
        if let Ty::Apply(_, parts) = self { parts } else { &[] }
    }

    /// The parts of a tuple, or else the type itself.
    pub fn fields(&self) -> &[Ty] {
        if self.is(Former::Tuple) { self.parts() } else { std::slice::from_ref(self) }
    }

    pub fn is(&self, former: Former) -> bool {
        matches!(self, Ty::Apply(own, _) if *own == former)
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Ty::Int(_) | Ty::Word(_) | Ty::Real(_))
    }

    pub fn lacks_equality(&self) -> bool {
        matches!(self, Ty::Real(_) | Ty::Exn | Ty::Var(_) | Ty::Apply(Former::Arrow(_), _))
    }

    pub fn is_sequence(&self) -> bool {
        matches!(self, Ty::Apply(Former::List | Former::Array | Former::Vector, _))
    }

    /// The least and the greatest value of an integer or word type. `IntInf` counts as 120 bits.
    pub fn range(&self) -> (i128, i128) {
        match *self {
            Ty::Word(bits) => (0, (1 << bits) - 1),
            Ty::Int(bits @ 1..) => (-1 << (bits - 1), (1 << (bits - 1)) - 1),
            _ => Ty::Int(120).range(),
        }
    }

    /// The number of the type that has the same low bits.
    pub fn wrap(&self, value: i128) -> i128 {
        let (least, most) = self.range();
        (value.wrapping_sub(least) & (most - least)) + least
    }

    /// The special constant for a number of the type.
    pub fn literal(&self, value: impl std::fmt::Display) -> String {
        let prefix = if matches!(self, Ty::Word(_)) { "0w" } else { "" };
        format!("{prefix}{value}").replace('-', "~")
    }

    /// An atomic expression for a number, wrapped into the type.
    pub fn constant(&self, value: i128) -> String {
        let literal = self.literal(self.wrap(value));
        if *self == INT || *self == WORD { literal } else { format!("({literal} : {self})") }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Ty::size).sum::<usize>()
    }

    /// The Basis structure of a numeric type.
    pub fn structure(&self) -> String {
        match *self {
            Ty::Int(0) => "IntInf".into(),
            Ty::Int(32) => "Int".into(),
            Ty::Word(32) => "Word".into(),
            Ty::Int(bits) => format!("Int{bits}"),
            Ty::Word(bits) => format!("Word{bits}"),
            Ty::Real(bits) => format!("Real{bits}"),
            Ty::Char => "Char".into(),
            _ => "String".into(),
        }
    }

    pub fn substitute(&self, images: &[(u32, Ty)]) -> Ty {
        match self {
            Ty::Var(var) => images.iter().find(|(v, _)| v == var).map_or(self, |(_, t)| t).clone(),
            Ty::Apply(former, parts) => {
                Ty::Apply(*former, parts.iter().map(|part| part.substitute(images)).collect())
            }
            _ => self.clone(),
        }
    }

    /// Extends `images` of the `generic` variables so that this type becomes `goal`, if it can.
    pub fn matches(&self, goal: &Ty, generic: &[u32], images: &mut Vec<(u32, Ty)>) -> bool {
        match (self, goal) {
            (Ty::Var(var), _) if generic.contains(var) => {
                if images.iter().all(|(other, _)| other != var) {
                    images.push((*var, goal.clone()));
                }
                self.substitute(images) == *goal
            }
            (Ty::Apply(former, parts), Ty::Apply(other, goals)) => {
                former == other
                    && parts.len() == goals.len()
                    && parts.iter().zip(goals).all(|(a, b)| a.matches(b, generic, images))
            }
            _ => self == goal,
        }
    }
}

impl std::fmt::Display for Ty {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let parts: Vec<String> = self.parts().iter().map(Ty::to_string).collect();
        f.write_str(&match self {
            Ty::Bool => "bool".into(),
            Ty::Char => "char".into(),
            Ty::String => "string".into(),
            Ty::Exn => "exn".into(),
            Ty::Int(_) => self.structure() + ".int",
            Ty::Word(_) => self.structure() + ".word",
            Ty::Real(_) => self.structure() + ".real",
            Ty::Var(var @ FIRST_ABSTRACT..) => format!("t{var}"),
            Ty::Var(var) => format!("'a{var}"),
            Ty::Apply(Former::Tuple, _) if parts.is_empty() => "unit".into(),
            Ty::Apply(Former::Tuple, _) => format!("({})", parts.join(" * ")),
            Ty::Apply(Former::Record, _) => product(Former::Record, &parts, ":"),
            Ty::Apply(Former::Arrow(_), _) => format!("({})", parts.join(" -> ")),
            Ty::Apply(Former::Data(data), _) => format!("{} {NAME}d{data}", parts.concat()),
            Ty::Apply(Former::List, _) => parts.concat() + " list",
            Ty::Apply(Former::Option, _) => parts.concat() + " option",
            Ty::Apply(Former::Ref, _) => parts.concat() + " ref",
            Ty::Apply(Former::Array, _) => parts.concat() + " array",
            Ty::Apply(Former::Vector, _) => parts.concat() + " vector",
        })
    }
}

impl Generator {
    /// A number of bits: usually one that machines have.
    pub(super) fn width(&mut self) -> u32 {
        if self.chance(65) { self.pick(&[8, 16, 64, 64]) } else { self.between(1, 31) as u32 }
    }

    pub(super) fn scalar_type(&mut self) -> Ty {
        match self.below(16) {
            0..=2 => INT,
            3 => WORD,
            4 | 5 => Ty::Int(self.width()),
            6 | 7 => Ty::Word(self.width()),
            8 => Ty::Int(0),
            9 | 10 => Ty::Real(self.pick(&[32, 64, 64])),
            11 | 12 => Ty::String,
            13 => Ty::Bool,
            _ => self.pick(&[Ty::Char, Ty::Bool, Ty::Exn, UNIT]),
        }
    }

    /// A type that is likely to be in use.
    pub(super) fn usual_type(&mut self) -> Ty {
        if self.scope.pool.is_empty() || self.chance(15) {
            return self.scalar_type();
        }
        self.pick_recent(self.scope.pool.clone()).expect("a pool")
    }

    pub(super) fn small_type(&mut self) -> Ty {
        let ty = self.usual_type();
        if ty.size() > 5 || self.chance(30) { self.scalar_type() } else { ty }
    }

    pub(super) fn fields(&mut self) -> Vec<Ty> {
        match self.below(200) {
            0 => self.some(58, 66, Self::scalar_type),
            1..=20 => self.some(5, 10, Self::small_type),
            _ => self.some(2, 4, Self::small_type),
        }
    }

    pub(super) fn new_type(&mut self) -> Ty {
        let part = self.small_type();
        match self.below(16) {
            0 | 1 => Ty::tuple(self.fields()),
            2 => Ty::Apply(Former::Record, self.fields()),
            3 | 4 => Former::List.of(&part),
            5 | 6 => Former::Option.of(&part),
            7 => Former::Option.of(&Former::Option.of(&part)),
            8 | 9 => Former::Ref.of(&part),
            10 => Former::Array.of(&part),
            11 => Former::Vector.of(&part),
            12 => {
                let rest = Ty::arrow(&self.small_type(), &part, self.between(1, 3) as u8);
                Ty::arrow(&self.small_type(), &rest, 0)
            }
            _ => Ty::arrow(&self.small_type(), &part, self.between(1, 3) as u8),
        }
    }

    /// The ways to make a value of a datatype, if `ty` is one.
    pub(super) fn constructors(&self, ty: &Ty) -> Vec<Constructor> {
        let plain = |name: &str| (name.to_string(), None);
        match ty {
            Ty::Bool => vec![plain("false"), plain("true")],
            Ty::Exn => self.scope.exceptions.clone(),
            Ty::Apply(Former::Option, parts) => {
                vec![plain("NONE"), ("SOME".into(), Some(parts[0].clone()))]
            }
            Ty::Apply(Former::List, parts) => {
                let cell = Ty::tuple(vec![parts[0].clone(), ty.clone()]);
                vec![plain("nil"), ("op ::".into(), Some(cell))]
            }
            Ty::Apply(Former::Ref, parts) => vec![("ref".into(), Some(parts[0].clone()))],
            Ty::Apply(Former::Data(data), parts) => {
                let images: Vec<_> = parts.iter().map(|part| (PARAMETER, part.clone())).collect();
                let instance = |(name, argument): &Constructor| {
                    (name.clone(), argument.as_ref().map(|ty| ty.substitute(&images)))
                };
                self.datatypes[*data].constructors.iter().map(instance).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn is_recursive(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Apply(Former::Data(data), _) if self.datatypes[*data].is_recursive)
    }

    pub(super) fn holds_function(&self, ty: &Ty) -> bool {
        self.contains(ty, |ty| matches!(ty, Ty::Apply(Former::Arrow(_), _)))
    }

    /// Whether `=` can compare two values in a time that sharing does not make exponential.
    pub(super) fn admits_equality(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Apply(Former::Ref | Former::Array, _))
            || !self.contains(ty, |ty| ty.lacks_equality() || self.is_recursive(ty))
    }

    /// Whether `test` holds for the type or for one that its values may contain.
    pub(super) fn contains(&self, ty: &Ty, test: impl Fn(&Ty) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            if *ty != Ty::Var(PARAMETER) && test(ty) {
                return true;
            }
            pending.extend(ty.parts());
            if let Ty::Apply(Former::Data(data), _) = ty
                && !seen.contains(data)
            {
                seen.push(*data);
                let constructors = &self.datatypes[*data].constructors;
                pending.extend(constructors.iter().filter_map(|(_, argument)| argument.as_ref()));
            }
        }
        false
    }
}
