//! Expressions.

use super::Printer;
use super::data::is_zero;
use super::types::by_offset;
use crate::form::*;

/// An expression, with how tightly it holds together.
pub enum Text {
    /// A name, a call or a member: it can stand anywhere.
    Primary(String),
    /// A cast or a unary operator.
    Prefix(String),
    Infix(String),
}

use Text::{Infix, Prefix, Primary};

impl Text {
    pub fn plain(self) -> String {
        let (Primary(text) | Prefix(text) | Infix(text)) = self;
        text
    }

    /// As an operand of an operator or a cast.
    pub fn operand(self) -> String {
        if let Infix(text) = self { format!("({text})") } else { self.plain() }
    }

    fn primary(self) -> String {
        if let Primary(text) = self { text } else { format!("({})", self.plain()) }
    }
}

fn real(value: impl std::fmt::Debug, suffix: &str) -> Text {
    let text = format!("{value:?}{suffix}");
    if text.starts_with('-') { Infix(text) } else { Primary(text) }
}

impl Printer<'_> {
    pub fn expr(&self, expr: &Expr) -> String {
        self.text(expr).plain()
    }

    pub fn operand(&self, expr: &Expr) -> String {
        self.text(expr).operand()
    }

    pub fn list(&self, exprs: &[Expr]) -> String {
        exprs.iter().map(|expr| self.expr(expr)).collect::<Vec<_>>().join(", ")
    }

    pub fn call(&self, name: &str, args: &[Expr]) -> Text {
        Primary(format!("{name}({})", self.list(args)))
    }

    pub fn cast(&self, ty: TypeId, operand: &str) -> Text {
        Prefix(format!("({}){operand}", self.type_name(ty)))
    }

    pub fn infix(&self, operator: &str, args: &[Expr]) -> Text {
        Infix(format!("{} {operator} {}", self.operand(&args[0]), self.operand(&args[1])))
    }

    pub fn bits(&self, ty: TypeId, bits: u64) -> String {
        self.number(ty, bits).plain()
    }

    fn number(&self, ty: TypeId, bits: u64) -> Text {
        let (single, double) = (f32::from_bits(bits as u32), f64::from_bits(bits));
        let digits = if bits < 1 << 24 { bits.to_string() } else { format!("{bits:#x}") };
        Primary(match &self.program.types[ty].shape {
            Shape::Bool => (bits != 0).to_string(),
            Shape::Enumeration(values) => values[bits as usize].clone(),
            Shape::Integer(64) => format!("UINT64_C({digits})"),
            Shape::Integer(32) => digits + "u",
            Shape::Real(32) if single.is_finite() => return real(single, "f"),
            Shape::Real(64) if double.is_finite() => return real(double, ""),
            Shape::Real(width) => format!("smelt_real_of_bits{width}({bits:#x}u)"),
            Shape::Address if bits == 0 => "NULL".into(),
            Shape::Address => return Prefix(format!("(void *)(uintptr_t){digits}u")),
            _ => digits,
        })
    }

    /// The designator of some number or pointer within a value.
    fn scalar_within(&self, ty: TypeId) -> Option<String> {
        let inside = |it: &Member| Some(format!(".{}{}", it.name, self.scalar_within(it.ty)?));
        match &self.program.types[ty].shape {
            Shape::Record(members) => members.iter().find_map(inside),
            Shape::Union { .. } => Some(".tag".into()),
            Shape::Opaque(_) => None,
            _ => Some(String::new()),
        }
    }

    pub fn zero(&self, ty: TypeId) -> String {
        match self.program.types[ty].shape {
            // Within another initialiser, gcc warns of the braces that `{0}` leaves out.
            Shape::Record(_) | Shape::Union { .. } | Shape::Opaque(_) => {
                let start = self.scalar_within(ty).map(|designator| designator + " = ");
                format!("({}){{{}0}}", self.type_name(ty), start.unwrap_or_default())
            }
            Shape::BigInt | Shape::Object(_) | Shape::Array(_) => "NULL".into(),
            _ => self.bits(ty, 0),
        }
    }

    /// The start of an access to a member of what `value` is, or points to.
    fn inside(&self, value: &Expr) -> String {
        match value.kind {
            Kind::Static(id)
                if matches!(self.program.statics[id].contents, Contents::Object(..)) =>
            {
                format!("{}.", self.program.statics[id].name)
            }
            _ if !self.program.types[value.ty].is_traced_word() => self.text(value).primary() + ".",
            Kind::Zero | Kind::Immediate(0) => self.cast(value.ty, "NULL").primary() + "->",
            _ => self.text(value).primary() + "->",
        }
    }

    fn is_constructor_constant(&self, ty: TypeId, number: u32) -> bool {
        let shape = &self.program.types[ty].shape;
        matches!(shape, Shape::Object(object) if (number as usize) < object.immediates)
    }

    pub fn text(&self, expr: &Expr) -> Text {
        let (Expr { ty, kind, args }, program) = (expr, self.program);
        let (own, of) = (&program.types[*ty], args.first().map(|arg| &program.types[arg.ty]));
        let of = || of.expect("it has an operand");
        Primary(match *kind {
            Kind::Local(local) => local.to_string(),
            Kind::Global(id) => program.globals[id].name.clone(),
            Kind::Root(slot) => format!("sp[{slot}]"),
            Kind::Top(0) => "sp".into(),
            Kind::Top(slot) => return Infix(format!("sp + {slot}")),
            Kind::Caught => "smelt_exception".into(),
            Kind::Bits(bits) => return self.number(*ty, bits),
            Kind::Zero | Kind::Immediate(0) => self.zero(*ty),
            Kind::Immediate(word) => {
                format!("SMELT_IMMEDIATE({}, {word})", self.type_name(*ty).trim_end_matches(" *"))
            }
            Kind::Static(id) => return self.cast(*ty, &format!("&{}", program.statics[id].name)),
            Kind::Symbol(id) => program.symbols[&id].0.clone(),
            Kind::Record if is_zero(expr) => self.zero(*ty),
            Kind::Record => {
                let given = by_offset(own.members()).into_iter();
                let given = given.filter(|(at, _)| !is_zero(&args[*at]));
                let member =
                    |(at, it): (usize, &Member)| format!(".{} = {}", it.name, self.expr(&args[at]));
                format!("({}){{{}}}", own.name, given.map(member).collect::<Vec<_>>().join(", "))
            }
            Kind::Make(number) => match &own.variants()[number as usize].constructor {
                name if self.is_constructor_constant(*ty, number) => name.clone(),
                name => return self.call(name, args),
            },
            Kind::Member(index) => self.inside(&args[0]) + &of().members()[index as usize].name,
            Kind::Field(number, index) => {
                let name = &of().variants()[number as usize].members[index as usize].name;
                self.inside(&args[0]) + &self.variant_path(args[0].ty, number) + name
            }
            Kind::Element(index) => {
                let item = format!("{}items[{}]", self.inside(&args[0]), self.expr(&args[1]));
                match of().members() {
                    [_] => item,
                    members => format!("{item}.{}", members[index as usize].name),
                }
            }
            Kind::Length => self.inside(&args[0]) + "length",
            Kind::Tag => match &of().shape {
                Shape::Object(Object { immediates, variants, .. }) => {
                    format!("smelt_tag({}, {immediates}, {})", self.list(args), variants.len())
                }
                _ => self.inside(&args[0]) + "tag",
            },
            Kind::Same => return self.same(args, true),
            Kind::Not => return self.negation(&args[0]),
            Kind::AndAlso => return self.infix("&&", args),
            Kind::OrElse => return self.infix("||", args),
            Kind::Primitive(prim) => return self.primitive(prim, *ty, args),
            Kind::Support(support) => return self.support(support, *ty, args),
            Kind::Call(callee) => return self.call(&program.funcs[callee].name, args),
            Kind::Import(id) => return self.import(id, args),
        })
    }

    fn support(&self, support: Support, ty: TypeId, args: &[Expr]) -> Text {
        let with_header = |name, array| {
            Primary(format!("{name}({}, {})", self.list(args), self.array_header(array)))
        };
        let name = match support {
            Support::MustCollect => "smelt_must_collect",
            Support::Collect => "smelt_collect_below",
            Support::SetTop => return Infix(format!("smelt_sp = {}", self.list(args))),
            Support::NewArray => return with_header("smelt_new_array", ty),
            Support::CopyElements => return with_header("smelt_copy_elements", args[0].ty),
            Support::ByteAddress => "smelt_byte_address",
            Support::AddressOf => return Prefix(format!("&{}", self.operand(&args[0]))),
            Support::EqualVectors => "smelt_equal_vectors",
            Support::EqualBigInts => "smelt_equal_big_ints",
            Support::HashVector => "smelt_bytes_hash",
            Support::HashBits => "smelt_hash_bits",
            Support::HashBigInt => "smelt_hash_big_int",
            Support::SizeOf => {
                let (words, count) = (self.list(args), args.len());
                return self.cast(ty, &format!("smelt_size_of((void *[]){{{words}}}, {count})"));
            }
            Support::Pin => &format!("smelt_pin_{}", self.scalar_name(ty)),
        };
        self.call(name, args)
    }
}
