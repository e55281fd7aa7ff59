//! Expressions.

use super::Printer;
use super::names::mixed;
use super::types::has_plain_elements;
use super::unit::apply;
use crate::form::{Expr, Kind, Shape, Support, TypeId, immediate};

/// Whether the text has an operator outside all parentheses. There are no string literals.
fn is_compound(text: &str) -> bool {
    let (mut depth, bytes) = (0, text.as_bytes());
    let mut is_operator = |at: usize| {
        depth += i32::from(bytes[at] == b'(') - i32::from(bytes[at] == b')');
        depth == 0 && bytes[at] == b' ' && (bytes[at + 1] != b'(' || !ends_name(&text[..at]))
    };
    text.starts_with('-') || (0..bytes.len()).any(&mut is_operator)
}

fn ends_name(text: &str) -> bool {
    text != "not" && text != "abs"
}

/// The text as an operand of an operator.
pub fn operand(text: String) -> String {
    if is_compound(&text) { format!("({text})") } else { text }
}

pub fn is_literal(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Bits(_) | Kind::Zero)
}

fn integer_literal(bits: u64) -> String {
    if bits < 1 << 24 { bits.to_string() } else { format!("16#{bits:X}#") }
}

/// A decimal that rounds to the number, if that is normal. Ada compares a decimal with the range
/// before it rounds it, so the largest numbers have none.
fn real_literal(width: u8, bits: u64) -> Option<String> {
    let (narrow, wide) = (f32::from_bits(bits as u32), f64::from_bits(bits));
    let (is_plain, size, shortest) = match width {
        32 => (
            narrow.is_normal() && narrow.abs() < f32::MAX,
            f64::from(narrow),
            format!("{narrow:?}"),
        ),
        _ => (wide.is_normal() && wide.abs() < f64::MAX, wide, format!("{wide:?}")),
    };
    // The shortest form of a large number can lie half-way between two reals, as 1e23 does.
    let text = if size.abs() < 1e7 { shortest } else { format!("{size:.17e}") };
    is_plain.then(|| if text.contains('.') { text } else { text.replace('e', ".0e") })
}

impl Printer<'_> {
    /// For a context that gives the type.
    pub(super) fn expr(&self, expr: &Expr) -> String {
        let args = &expr.args[..];
        match expr.kind {
            Kind::Local(local) => format!("V{}", local.0),
            Kind::Global(global) => mixed(&self.program.globals[global].name),
            Kind::Top(0) => "Roots".into(),
            Kind::Top(slots) => format!("Above (Roots, {slots})"),
            Kind::Caught => "Caught".into(),
            Kind::Bits(bits) => self.literal(expr.ty, bits),
            Kind::Zero => self.zero(expr.ty),
            Kind::Immediate(word) if let Some(name) = self.constant_constructor(expr.ty, word) => {
                name
            }
            Kind::Root(_) | Kind::Immediate(_) | Kind::Static(_) => {
                self.pointer(expr.ty, self.word(expr))
            }
            Kind::Symbol(symbol) => format!("{}'Address", mixed(&self.program.symbols[&symbol].0)),
            Kind::Record => self.aggregate(expr.ty, 0, self.exprs(args)),
            Kind::Make(number) => match &self.ty(expr.ty).shape {
                Shape::Object(object) => {
                    apply(&mixed(&object.variants[number as usize].constructor), self.exprs(args))
                }
                _ => self.aggregate(expr.ty, number, self.exprs(args)),
            },
            Kind::Member(_) | Kind::Field(..) | Kind::Element(_) => {
                self.select(&self.expr(&args[0]), expr)
            }
            Kind::Length => format!("Bits32 ({}.Length)", self.expr(&args[0])),
            Kind::Tag => match &self.ty(args[0].ty).shape {
                Shape::Object(object) if object.immediates > 0 => {
                    apply(&format!("Tag_Of_{}", self.type_name(args[0].ty)), self.exprs(args))
                }
                _ => format!("{}.Tag", self.expr(&args[0])),
            },
            Kind::Same => self.infix("=", args),
            Kind::Not if args[0].kind == Kind::Same => self.infix("/=", &args[0].args),
            Kind::Not => format!("not {}", operand(self.expr(&args[0]))),
            Kind::AndAlso => self.infix("and then", args),
            Kind::OrElse => self.infix("or else", args),
            Kind::Primitive(prim) => self.primitive(prim, expr.ty, args),
            Kind::Support(support) => self.support(support, expr.ty, args),
            Kind::Call(callee) => apply(&mixed(&self.program.funcs[callee].name), self.exprs(args)),
            Kind::Import(import) => self.import_call(&self.program.imports[&import], expr.ty, args),
        }
    }

    pub(super) fn exprs(&self, exprs: &[Expr]) -> Vec<String> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// For a context that does not give the type. Nor is a number static, for Ada would compute
    /// with it exactly and refuse a result out of range.
    pub(super) fn dynamic(&self, expr: &Expr) -> String {
        let bits = if let Kind::Bits(bits) = expr.kind { bits } else { 0 };
        match self.ty(expr.ty).shape {
            Shape::Integer(width) if is_literal(expr) => format!("Int{width}.Dynamic ({bits})"),
            Shape::Real(width) if is_literal(expr) => format!("To_Real{width} (16#{bits:X}#)"),
            _ => self.expr(expr),
        }
    }

    pub(super) fn infix(&self, operator: &str, args: &[Expr]) -> String {
        let is_zero = |expr: &Expr| matches!(expr.kind, Kind::Bits(0) | Kind::Zero);
        let left = if is_literal(&args[1]) { self.dynamic(&args[0]) } else { self.expr(&args[0]) };
        let right = match operator {
            "/" | "rem" if is_zero(&args[1]) => self.dynamic(&args[1]),
            _ => self.expr(&args[1]),
        };
        format!("{} {operator} {}", operand(left), operand(right))
    }

    pub(super) fn literal(&self, ty: TypeId, bits: u64) -> String {
        match &self.ty(ty).shape {
            Shape::Bool => if bits == 0 { "False" } else { "True" }.into(),
            Shape::Integer(_) => integer_literal(bits),
            Shape::Real(_) if bits == 0 => "0.0".into(),
            Shape::Real(width) => real_literal(*width, bits)
                .unwrap_or_else(|| format!("To_Real{width} (16#{bits:X}#)")),
            Shape::Enumeration(values) => match values.get(bits as usize) {
                Some(value) => mixed(value),
                None => format!("{}'First", self.type_name(ty)),
            },
            _ => self.pointer(ty, self.address_literal(bits)),
        }
    }

    pub(super) fn address_literal(&self, bits: u64) -> String {
        match bits & u64::MAX >> (64 - self.program.target.pointer_bytes * 8) {
            0 => "Null_Address".into(),
            bits => format!("System'To_Address ({})", integer_literal(bits)),
        }
    }

    pub(super) fn zero(&self, ty: TypeId) -> String {
        let members = match &self.ty(ty).shape {
            Shape::Opaque(_) => return format!("{}'(others => 0)", self.type_name(ty)),
            Shape::Record(members) => members,
            Shape::Union { variants, .. } => &variants[0].members,
            _ => return self.constant_constructor(ty, 0).unwrap_or_else(|| self.literal(ty, 0)),
        };
        self.aggregate(ty, 0, members.iter().map(|member| self.zero(member.ty)).collect())
    }

    fn constant_constructor(&self, ty: TypeId, word: i64) -> Option<String> {
        let Shape::Object(object) = &self.ty(ty).shape else { return None };
        let number =
            usize::try_from(word / immediate(1)).ok().filter(|it| *it < object.immediates)?;
        (immediate(number) == word).then(|| mixed(&object.variants[number].constructor))
    }

    /// A value of a record, or of this variant of a union.
    fn aggregate(&self, ty: TypeId, number: u32, values: Vec<String>) -> String {
        let tag = match self.ty(ty).shape {
            Shape::Union { tag, .. } => {
                Some(format!("Tag => {}", self.literal(tag, number.into())))
            }
            _ => None,
        };
        let members = self.components[ty][number as usize].iter().zip(values);
        let parts: Vec<_> =
            tag.into_iter().chain(members.map(|(name, it)| format!("{name} => {it}"))).collect();
        let parts = if parts.is_empty() { "null record".into() } else { parts.join(", ") };
        format!("{}'({parts})", self.type_name(ty))
    }

    /// A `Member`, a `Field` or an `Element`, given the text of its first operand.
    pub(super) fn select(&self, base: &str, selection: &Expr) -> String {
        let ty = selection.args[0].ty;
        let name =
            |variant: u32, member: u32| &self.components[ty][variant as usize][member as usize];
        match (selection.kind, &self.ty(ty).shape) {
            (Kind::Member(member), _) => format!("{base}.{}", name(0, member)),
            (Kind::Field(variant, member), _) => format!("{base}.{}", name(variant, member)),
            (Kind::Element(member), Shape::Array(array)) => {
                let index = match selection.args[1].kind {
                    Kind::Bits(index) if index < i32::MAX as u64 => (index + 1).to_string(),
                    _ => format!("Nth ({})", self.expr(&selection.args[1])),
                };
                match has_plain_elements(array, self) {
                    true => format!("{base}.Elements ({index})"),
                    false => format!("{base}.Elements ({index}).{}", name(0, member)),
                }
            }
            _ => unreachable!("not a selection"),
        }
    }

    fn is_address(&self, ty: TypeId) -> bool {
        matches!(self.ty(ty).shape, Shape::Address | Shape::BigInt)
    }

    /// A traced word or a C pointer, as an `Address`.
    pub(super) fn word(&self, expr: &Expr) -> String {
        match expr.kind {
            Kind::Root(slot) => format!("Roots ({slot})"),
            Kind::Zero => self.address_literal(0),
            Kind::Immediate(word) => self.address_literal(word as u64),
            Kind::Static(id) => format!("{}'Address", mixed(&self.program.statics[id].name)),
            _ if self.is_address(expr.ty) => self.expr(expr),
            _ => format!("From_{} ({})", self.type_name(expr.ty), self.expr(expr)),
        }
    }

    /// An `Address` as a value of the type.
    pub(super) fn pointer(&self, ty: TypeId, word: String) -> String {
        if self.is_address(ty) { word } else { format!("To_{} ({word})", self.type_name(ty)) }
    }

    pub(super) fn address_of(&self, place: &Expr) -> String {
        match place.kind {
            Kind::Root(_) => format!("{}'Address", self.word(place)),
            _ => format!("{}'Address", self.expr(place)),
        }
    }

    fn support(&self, support: Support, ty: TypeId, args: &[Expr]) -> String {
        let header = |ty| match &self.ty(ty).shape {
            Shape::Array(array) => format!("16#{:X}#", array.header()),
            _ => unreachable!("not an array"),
        };
        let plain = |arg: &Expr| match self.ty(arg.ty).is_traced_word() {
            true => self.word(arg),
            false => self.expr(arg),
        };
        let call = |name, header: Option<String>| {
            apply(name, header.into_iter().chain(args.iter().map(plain)))
        };
        match support {
            Support::MustCollect => call("Must_Collect", None),
            Support::Collect => call("Collect", None),
            Support::SetTop => format!("Root_Top := {}", self.expr(&args[0])),
            Support::NewArray => self.pointer(ty, call("New_Array", Some(header(ty)))),
            Support::CopyElements => call("Copy_Elements", Some(header(args[0].ty))),
            Support::ByteAddress => call("Byte_Address", None),
            Support::AddressOf => self.address_of(&args[0]),
            Support::EqualVectors => call("Equal_Vectors", None),
            Support::EqualBigInts => call("Equal_Big_Ints", None),
            Support::HashVector => call("Hash_Vector", None),
            Support::HashBits => call("Hash_Bits", None),
            Support::HashBigInt => call("Hash_Big_Int", None),
            Support::SizeOf if args.len() == 1 => format!("Size_Of ((0 => {}))", plain(&args[0])),
            Support::SizeOf => format!("Size_Of ({})", call("", None).trim_start()),
            Support::Pin => call(&format!("{}_Memory.Pin", self.type_name(ty)), None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_operators_need_parentheses() {
        for simple in ["V1", "F (A + B, C).D (2)", "T'(A => 1)", "1.5e-7"] {
            assert!(!is_compound(simple), "{simple}");
        }
        for compound in ["A + B", "(A) and (B)", "not (A)", "abs (A)", "-1.0", "F (A) = G (B)"] {
            assert!(is_compound(compound), "{compound}");
        }
    }

    #[test]
    fn reals_are_decimals_where_that_is_exact() {
        let wide = |real: f64| real_literal(64, real.to_bits());
        assert_eq!(wide(0.1).as_deref(), Some("0.1"));
        assert_eq!(wide(-1e-9).as_deref(), Some("-1.0e-9"));
        assert_eq!(wide(1e23).as_deref(), Some("9.99999999999999916e22"));
        assert_eq!([-0.0, 5e-324, f64::MIN, f64::NAN].map(wide), [None, None, None, None]);
    }
}
