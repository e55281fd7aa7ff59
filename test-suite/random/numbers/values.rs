//! Operands and results: how they are chosen, and how they pass to and from the program.

use crate::generate::Ty;
use crate::random::{Choose, Random};
use num_bigint::BigInt;

#[derive(Clone)]
pub enum Value {
    Whole(BigInt),
    /// A `Real32.real` is held exactly.
    Real(f64),
    /// A string, or the name of a constructor.
    Text(String),
}

/// A value, or the name of an exception.
pub type Outcome = Result<Value, &'static str>;

pub fn whole(value: impl Into<BigInt>) -> Outcome {
    Ok(Value::Whole(value.into()))
}

/// With SML's minus sign.
pub fn text(value: impl ToString) -> Outcome {
    Ok(Value::Text(value.to_string().replace('-', "~")))
}

/// The number of a fixed-width type that has the same low bits.
pub fn wrap(value: &BigInt, ty: &Ty) -> BigInt {
    let (least, most) = ty.range();
    ((value - least) & BigInt::from(most - least)) + least
}

impl Value {
    pub fn whole(&self) -> &BigInt {
        if let Value::Whole(value) = self { value } else { unreachable!("an integer operand") }
    }

    pub fn real(&self) -> f64 {
        if let Value::Real(value) = self { *value } else { unreachable!("a real operand") }
    }

    pub fn fitted(self, ty: &Ty) -> Outcome {
        match (self, ty) {
            (Value::Whole(value), Ty::Word(_)) => whole(wrap(&value, ty)),
            (Value::Whole(value), Ty::Int(1..)) if wrap(&value, ty) != value => Err("Overflow"),
            (Value::Real(value), Ty::Real(32)) => Ok(Value::Real(f64::from(value as f32))),
            (value, _) => Ok(value),
        }
    }

    /// What `reader` takes and `writer` gives. A real goes as its bits.
    pub fn line(&self, ty: &Ty) -> String {
        match self {
            Value::Whole(value) => value.to_string().replace('-', "~"),
            Value::Real(value) if value.is_nan() => "~1".into(),
            Value::Real(value) if *ty == Ty::Real(32) => (*value as f32).to_bits().to_string(),
            Value::Real(value) => value.to_bits().to_string(),
            Value::Text(text) => text.clone(),
        }
    }

    pub fn constant(&self, ty: &Ty) -> Option<String> {
        match self {
            Value::Whole(value) => Some(ty.literal(value)),
            Value::Real(value) if *ty == Ty::Real(32) && value.is_finite() => {
                Some(ty.literal(format!("{:e}", *value as f32)))
            }
            Value::Real(value) if value.is_finite() => Some(ty.literal(format!("{value:e}"))),
            _ => None,
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Value::Whole(value) => write!(f, "{value}"),
            Value::Real(value) => write!(f, "{value:e}"),
            Value::Text(text) => write!(f, "{text:?}"),
        }
    }
}

/// An SML expression that reads a value.
pub fn reader(ty: &Ty) -> String {
    let own = ty.structure();
    match ty {
        Ty::Int(_) => format!("{own}.fromLarge (whole ())"),
        Ty::Word(_) => format!("{own}.fromLargeInt (whole ())"),
        Ty::Real(bits) => format!("MLton.{own}.castFromWord ({})", reader(&Ty::Word(*bits))),
        _ => "text ()".into(),
    }
}

/// An SML expression for the text of a value.
pub fn writer(ty: &Ty, value: &str) -> String {
    let own = ty.structure();
    match ty {
        Ty::Int(_) => format!("IntInf.toString ({own}.toLarge ({value}))"),
        Ty::Word(_) => format!("IntInf.toString ({own}.toLargeInt ({value}))"),
        Ty::Real(width) => {
            let bits = writer(&Ty::Word(*width), &format!("MLton.{own}.castToWord r"));
            format!("case {value} of r => if {own}.isNan r then \"~1\" else {bits}")
        }
        Ty::Bool => format!("Bool.toString ({value})"),
        _ => value.into(),
    }
}

/// At times, an operand is the same as the one before it, or next to it.
pub fn operands(random: &mut Random, types: &[Ty]) -> Vec<Value> {
    let mut values: Vec<Value> = Vec::new();
    for (index, ty) in types.iter().enumerate() {
        let is_alike = index > 0 && types[index - 1] == *ty && random.chance(10);
        values.push(match (values.last().filter(|_| is_alike), ty) {
            (Some(Value::Whole(last)), _) => Value::Whole(within(last + random.offset(1), ty)),
            (Some(last), _) => last.clone(),
            (None, Ty::Real(bits)) => Value::Real(any_real(random, *bits)),
            (None, _) => Value::Whole(any_whole(random, ty)),
        });
    }
    values
}

fn within(value: BigInt, ty: &Ty) -> BigInt {
    if *ty == Ty::Int(0) { value } else { wrap(&value, ty) }
}

/// Carries and corrections of a quotient happen at powers of two and in runs of equal bits.
pub fn any_whole(random: &mut Random, ty: &Ty) -> BigInt {
    let width = match *ty {
        Ty::Int(bits @ 1..) | Ty::Word(bits) => bits as usize,
        _ => random.pick(&[8, 31, 32, 33, 63, 64, 65, 128, 200, 700, 3000]),
    };
    let one = BigInt::from(1);
    let magnitude = match random.below(8) {
        0 => BigInt::from(random.below(4)),
        1 => (one << (width - 1)) + random.offset(2),
        2 => (one << random.between(0, width)) + random.offset(1),
        kind => {
            let mut value = BigInt::ZERO;
            for _ in 0..width.div_ceil(32) {
                let any = random.bits() as u32;
                let limb = if kind < 5 { random.pick(&[0, !0, !0, 1 << 31, 1, any]) } else { any };
                value = (value << 32) + limb;
            }
            let length = if random.chance(50) { width } else { random.between(1, width) };
            value & ((one << length) - 1)
        }
    };
    within(if random.chance(40) { -magnitude } else { magnitude }, ty)
}

pub fn any_real(random: &mut Random, bits: u32) -> f64 {
    let any = random.bits();
    let from_bits = |any: u64| match bits {
        32 => f64::from(f32::from_bits(any as u32)),
        _ => f64::from_bits(any),
    };
    let magnitude = match random.below(10) {
        0 => random.pick(&[0.0, 1.0, f64::INFINITY, f64::NAN, f64::MAX, f64::from(f32::MAX)]),
        1 => from_bits(any >> random.between(12, 63)),
        2 => random.below(2000) as f64 / 8.0,
        3 => random.below(100_000) as f64 / 1000.0,
        4 => {
            2f64.powi(random.pick(&[7, 15, 23, 24, 31, 52, 53, 63])) + random.offset(3) as f64 / 2.0
        }
        5 => 10f64.powi(random.offset(25) as i32),
        6 | 7 => any as f64 * 2f64.powi(random.offset(40) as i32 - 64),
        _ => from_bits(any),
    };
    let value = if random.chance(40) { -magnitude } else { magnitude };
    if bits == 32 { f64::from(value as f32) } else { value }
}
