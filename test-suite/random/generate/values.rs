//! Literals, and the expressions that construct a value of each type.

use super::expressions::share;
use super::types::{Former, Ty, product};
use super::{Generator, Theme};
use crate::random::Choose;

pub enum Field {
    Value(String),
    /// With its contents.
    NewRef(String),
}

impl Generator {
    /// A value that needs no declaration but those of its type.
    pub(super) fn simplest(&self, ty: &Ty) -> String {
        match ty {
            Ty::Char => "#\"a\"".into(),
            Ty::String => "\"s\"".into(),
            Ty::Exn => "Empty".into(),
            Ty::Int(_) | Ty::Word(_) => ty.constant(1),
            Ty::Real(_) => format!("(1.0 : {ty})"),
            Ty::Var(var) => format!("w{var}"),
            Ty::Apply(former @ (Former::Tuple | Former::Record), parts) => {
                product(*former, &parts.iter().map(|ty| self.simplest(ty)).collect::<Vec<_>>(), "=")
            }
            Ty::Apply(Former::Array, _) => "(Array.fromList [])".into(),
            Ty::Apply(Former::Vector, _) => "(Vector.fromList [])".into(),
            Ty::Apply(Former::Arrow(_), parts) => format!("(fn _ => {})", self.simplest(&parts[1])),
            _ => match self.constructors(ty).swap_remove(0) {
                (name, Some(argument)) => format!("({name} {})", self.simplest(&argument)),
                (name, None) => name,
            },
        }
    }

    /// A special constant, if the type has any.
    pub(super) fn literal(&mut self, ty: &Ty) -> Option<String> {
        let small = self.below(9) as i128;
        let text = match *ty {
            Ty::Char => self.pick(&["#\"a\"", "#\"b\"", "#\"\\000\"", "#\"\\255\""]).into(),
            Ty::String => {
                let texts = ["", "a", "b", "s", "ab", "a\\000c", "abcdefgh", "abcdefghijklmnopq"];
                format!("\"{}\"", self.pick(&texts))
            }
            Ty::Int(bits) => {
                let bits = if bits == 0 { self.pick(&[32, 62, 63, 64, 65, 100]) } else { bits };
                let half = 1i128 << (bits - 1);
                let value = match self.below(20) {
                    0 => half - 1 - small / 4,
                    1 => small / 4 - half,
                    2 => i128::from(self.bits() as i64) % half,
                    3..=5 => -small,
                    _ => small,
                };
                return Some(ty.constant(value));
            }
            Ty::Word(bits) => {
                let (all, any) = (u64::MAX >> (64 - bits), self.bits());
                let small = small as u64;
                let value = self.pick(&[all, all / 2 + 1, any, any, small, small]);
                return Some(ty.constant(value.into()));
            }
            Ty::Real(_) => {
                let texts = ["0.0", "~0.0", "1.0", "0.1", "~2.5", "3.0", "7.75", "1e30", "1e~30"];
                self.pick(&texts).into()
            }
            _ => return None,
        };
        Some(format!("({text} : {ty})"))
    }

    pub(super) fn construct(&mut self, ty: &Ty, size: i32) -> String {
        if let Some(literal) = self.literal(ty) {
            return literal;
        }
        match ty {
            Ty::Var(_) => self.simplest(ty),
            Ty::Bool if self.chance(70) => format!("(zero {} 0)", self.pick(&["=", "<"])),
            Ty::Apply(former @ (Former::Tuple | Former::Record), parts) => {
                let fields = self.fields_of(parts, size);
                self.assemble("", *former, fields)
            }
            _ if size < -3 => self.simplest(ty),
            Ty::Apply(Former::Arrow(level), parts) => self.lambda(parts, *level, size),
            Ty::Apply(Former::List, parts) if self.chance(50) => {
                self.list_literal(&parts[0], size - 1)
            }
            Ty::Apply(former @ (Former::Array | Former::Vector), parts) => {
                let structure = if *former == Former::Array { "Array" } else { "Vector" };
                format!("({structure}.fromList {})", self.list_literal(&parts[0], size - 1))
            }
            _ => match self.pick(&self.constructors(ty)) {
                (name, Some(argument)) if self.chance(85) => {
                    let fields = self.fields_of(argument.fields(), size);
                    self.assemble(&name, Former::Tuple, fields)
                }
                (name, Some(argument)) => format!("({name} {})", self.expr(&argument, size - 1)),
                (name, None) => name,
            },
        }
    }

    /// A constant if it can be, when the size is negative.
    pub(super) fn list_literal(&mut self, element: &Ty, size: i32) -> String {
        let most = if element.parts().is_empty() { 6 } else { 2 };
        let count = self.between(usize::from(size >= 0), most);
        let items = match size < 0 && self.literal(element).is_some() {
            true => self.several(count, |this| this.construct(element, size)),
            false => self.exprs(&vec![element.clone(); count], size),
        };
        format!("[{}]", items.join(", "))
    }

    /// A ref can be merged with what holds it only if each holder is made with a new one.
    pub(super) fn field(&mut self, ty: &Ty, size: i32) -> Field {
        if self.theme == Theme::Refs && ty.is(Former::Ref) && self.chance(95) {
            return Field::NewRef(self.expr(&ty.parts()[0], size.min(0) - 1));
        }
        Field::Value(self.expr(ty, size))
    }

    pub(super) fn fields_of(&mut self, types: &[Ty], size: i32) -> Vec<Field> {
        types.iter().map(|ty| self.field(ty, share(size, types.len()))).collect()
    }

    /// Applies a constructor, or nothing, to a product. It usually makes the new refs last, so that
    /// no call comes between them and their holder.
    pub(super) fn assemble(&mut self, maker: &str, former: Former, fields: Vec<Field>) -> String {
        let refs_last = fields.iter().any(|f| matches!(f, Field::NewRef(_))) && self.chance(90);
        let (mut declarations, mut parts) = (String::new(), Vec::new());
        for field in fields {
            let (prefix, mut value) = match field {
                Field::NewRef(contents) => ("ref ", format!("({contents})")),
                Field::Value(value) => ("", value),
            };
            if refs_last {
                let name = self.name("x");
                declarations += &format!("val {name} = {value}\n  ");
                value = name;
            }
            parts.push(format!("{prefix}{value}"));
        }
        let whole = product(former, &parts, "=");
        match (refs_last, maker) {
            (true, _) => format!("(let {declarations}in {maker} {whole} end)"),
            (false, "") => whole,
            (false, _) => format!("({maker} {whole})"),
        }
    }

    /// `ends` are the types of the argument and of the result.
    pub(super) fn lambda(&mut self, ends: &[Ty], level: u8, size: i32) -> String {
        self.nested(|this| {
            this.scope.level = level;
            let parameter = this.irrefutable(&ends[0]);
            format!("(fn {parameter} : {} => {})", ends[0], this.expr(&ends[1], size - 1))
        })
    }
}
