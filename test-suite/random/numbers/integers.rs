//! What the operations on integers and words must give, in exact arithmetic.

use super::Table;
use super::values::{Outcome, Value, any_whole, text, whole, wrap};
use crate::generate::Ty;
use crate::random::{Choose, Random};
use num_bigint::{BigInt, Sign};

const INT: &Ty = &Ty::Int(32);
const LARGE: &Ty = &Ty::Int(0);
const RADIXES: [(&str, u32); 4] = [("BIN", 2), ("OCT", 8), ("DEC", 10), ("HEX", 16)];

type Binary = fn(&BigInt, &BigInt) -> Option<BigInt>;

const COMMON: [(&str, Binary); 7] = [
    ("+", |a, b| Some(a + b)),
    ("-", |a, b| Some(a - b)),
    ("*", |a, b| Some(a * b)),
    ("div", floor_quotient),
    ("mod", |a, b| Some(a - floor_quotient(a, b)? * b)),
    ("min", |a, b| Some(a.min(b).clone())),
    ("max", |a, b| Some(a.max(b).clone())),
];
const SIGNED: [(&str, Binary); 2] =
    [("quot", |a, b| a.checked_div(b)), ("rem", |a, b| Some(a - a.checked_div(b)? * b))];
const BITWISE: [(&str, Binary); 3] =
    [("andb", |a, b| Some(a & b)), ("orb", |a, b| Some(a | b)), ("xorb", |a, b| Some(a ^ b))];

fn floor_quotient(a: &BigInt, b: &BigInt) -> Option<BigInt> {
    let quotient = a.checked_div(b)?;
    let was_rounded_up =
        &quotient * b != *a && (a.sign() == Sign::Minus) != (b.sign() == Sign::Minus);
    Some(quotient - u8::from(was_rounded_up))
}

fn same(operands: &[Value]) -> Outcome {
    Ok(operands[0].clone())
}

pub fn add_operations(table: &mut Table, random: &mut Random) {
    let ty = &table.ty.clone();
    let is_word = matches!(ty, Ty::Word(_));
    let has_bits = is_word || ty == LARGE;
    let signed = SIGNED.into_iter().filter(|_| !is_word);
    for (name, exact) in
        COMMON.into_iter().chain(signed).chain(BITWISE.into_iter().filter(|_| has_bits))
    {
        let result = move |a: &BigInt, b: &BigInt| exact(a, b).map(Value::Whole).ok_or("Div");
        table.add(&format!("T.{name} (a, b)"), &[ty, ty], ty, move |v| {
            result(v[0].whole(), v[1].whole())
        });
        // A constant operand gets other code: a division becomes a multiplication or a shift.
        if matches!(name, "*" | "div" | "mod" | "quot" | "rem") {
            let b = any_whole(random, if ty == LARGE { INT } else { ty });
            let expression = format!("T.{name} (a, {})", ty.literal(&b));
            table.add(&expression, &[ty], ty, move |v| result(v[0].whole(), &b));
        }
    }
    table.add("T.~ a", &[ty], ty, |v| whole(-v[0].whole()));
    table.add("T.< (a, b)", &[ty, ty], &Ty::Bool, |v| text(v[0].whole() < v[1].whole()));
    table.add("T.>= (a, b)", &[ty, ty], &Ty::Bool, |v| text(v[0].whole() >= v[1].whole()));
    table.add("a = b", &[ty, ty], &Ty::Bool, |v| text(v[0].whole() == v[1].whole()));
    let order = "case T.compare (a, b) of LESS => ~1 | EQUAL => 0 | GREATER => 1";
    table.add(order, &[ty, ty], INT, |v| whole(v[0].whole().cmp(v[1].whole()) as i8));
    table.add("T.toInt a", &[ty], INT, same);
    table.add("T.fromInt a", &[INT], ty, same);
    add_text(table, ty, random);
    if has_bits {
        add_shifts(table, ty);
    }
    let other = random.pick(&[8, 16, 32, 64]);
    match *ty {
        Ty::Word(bits) => add_word_conversions(table, ty, bits, other),
        _ => add_signed(table, ty, other),
    }
    if ty == LARGE {
        add_large(table);
    }
}

fn add_signed(table: &mut Table, ty: &Ty, other: u32) {
    table.add("T.abs a", &[ty], ty, |v| whole(v[0].whole().magnitude().clone()));
    table.add("T.sign a", &[ty], INT, |v| whole(v[0].whole().cmp(&BigInt::ZERO) as i8));
    table.add("T.sameSign (a, b)", &[ty, ty], &Ty::Bool, |v| {
        text(v[0].whole().sign() == v[1].whole().sign())
    });
    table.add("T.fromLarge a", &[LARGE], ty, same);
    table.add(&format!("T.fromLarge (Int{other}.toLarge a)"), &[&Ty::Int(other)], ty, same);
    table.add(&format!("Int{other}.fromLarge (T.toLarge a)"), &[ty], &Ty::Int(other), same);
}

fn add_word_conversions(table: &mut Table, ty: &Ty, bits: u32, other: u32) {
    let extended = move |v: &[Value]| whole(wrap(v[0].whole(), &Ty::Int(bits)));
    table.add("T.toIntX a", &[ty], INT, extended);
    table.add("T.toLargeIntX a", &[ty], LARGE, extended);
    table.add("T.toLargeX a", &[ty], &Ty::Word(64), extended);
    table.add("T.toLarge a", &[ty], &Ty::Word(64), same);
    table.add("T.fromLarge a", &[&Ty::Word(64)], ty, same);
    table.add("T.fromLargeInt a", &[LARGE], ty, same);
    let int = &Ty::Int(other);
    table.add(&format!("T.fromLargeInt (Int{other}.toLarge a)"), &[int], ty, same);
    table.add(&format!("Int{other}.fromLarge (T.toLargeInt a)"), &[ty], int, same);
    table.add(&format!("Int{other}.fromLarge (T.toLargeIntX a)"), &[ty], int, extended);
}

fn add_shifts(table: &mut Table, ty: &Ty) {
    table.add("T.notb a", &[ty], ty, |v| whole(!v[0].whole()));
    let names = if ty == LARGE { &["<<", "~>>"][..] } else { &["<<", "~>>", ">>"] };
    for &name in names {
        let own = ty.clone();
        table.add_sampled(&format!("T.{name} (a, b)"), &[ty, &Ty::Word(32)], ty, move |random| {
            let value = any_whole(random, &own);
            let amount = match own {
                Ty::Word(_) if random.chance(15) => random.pick(&[64, 256, 1 << 31, u32::MAX]),
                Ty::Word(bits) => random.below(bits as usize + 2) as u32,
                _ => random.below(200) as u32,
            };
            let result = match (name, &own) {
                ("<<", _) => &value << amount.min(200),
                ("~>>", Ty::Word(bits)) => wrap(&value, &Ty::Int(*bits)) >> amount,
                _ => &value >> amount,
            };
            (vec![Value::Whole(value), Value::Whole(amount.into())], whole(result))
        });
    }
}

fn add_large(table: &mut Table) {
    table.add("T.log2 a", &[LARGE], INT, |v| match v[0].whole().sign() {
        Sign::Plus => whole(v[0].whole().bits() - 1),
        _ => Err("Domain"),
    });
    for (name, quotient) in [("divMod", floor_quotient as Binary), ("quotRem", SIGNED[0].1)] {
        let both = format!("case T.{name} (a, b) of (q, r) => T.toString q ^ \" \" ^ T.toString r");
        table.add(&both, &[LARGE, LARGE], &Ty::String, move |v| {
            let quotient = quotient(v[0].whole(), v[1].whole()).ok_or("Div")?;
            text(format!("{quotient} {}", v[0].whole() - &quotient * v[1].whole()))
        });
    }
    table.add_sampled("T.pow (a, b)", &[LARGE, INT], LARGE, |random| {
        let (base, power) = (any_whole(random, &Ty::Int(70)), random.offset(9) as i32);
        let outcome = match (power, base.bits()) {
            (..0, 0) => Err("Div"),
            (..0, 2..) => whole(0),
            _ => whole(base.pow(power.unsigned_abs())),
        };
        (vec![Value::Whole(base), Value::Whole(power.into())], outcome)
    });
}

fn add_text(table: &mut Table, ty: &Ty, random: &mut Random) {
    let usual = if matches!(ty, Ty::Word(_)) { 16 } else { 10 };
    let (name, other) = random.pick(&RADIXES);
    let scan = format!("valOf (StringCvt.scanString (T.scan StringCvt.{name}) a)");
    let ways = [
        ("T.toString a".to_string(), "valOf (T.fromString a)".to_string(), usual),
        (format!("T.fmt StringCvt.{name} a"), scan, other),
    ];
    for (write, read, radix) in ways {
        let digits = move |v: &[Value]| text(v[0].whole().to_str_radix(radix).to_uppercase());
        table.add(&write, &[ty], &Ty::String, digits);
        let own = ty.clone();
        table.add_sampled(&read, &[&Ty::String], ty, move |random| numeral(random, &own, radix));
    }
}

/// The text of a number that may be just too large, with what may come before and after it.
fn numeral(random: &mut Random, ty: &Ty, radix: u32) -> (Vec<Value>, Outcome) {
    let is_word = matches!(ty, Ty::Word(_));
    let value = any_whole(random, ty) * random.pick(&[1, 1, 1, 2, radix]) + random.below(2);
    let sign = match value.sign() {
        Sign::Minus => random.pick(&["~", "-"]),
        _ if is_word => "",
        _ => random.pick(&["", "", "+"]),
    };
    let prefix = random.pick(match (is_word, radix) {
        (true, 16) => &["", "00", "0x", "0wx", "0wX"][..],
        (true, _) => &["", "00", "0w"],
        (false, 16) => &["", "00", "0x", "0X"],
        (false, _) => &["", "", "00"],
    });
    let digits = value.magnitude().to_str_radix(radix);
    let digits = if random.chance(50) { digits.to_uppercase() } else { digits };
    let [before, after] = [&["", " ", "\t "], &["", " 1", ".5"]].map(|texts| random.pick(texts));
    let overflows = is_word && wrap(&value, ty) != value;
    let outcome = if overflows { Err("Overflow") } else { whole(value) };
    (vec![Value::Text(format!("{before}{sign}{prefix}{digits}{after}"))], outcome)
}
