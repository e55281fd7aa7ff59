//! What the operations on reals must give. Rust's own conversions to and from text are exact.

use super::Table;
use super::values::{Outcome, Value, any_real, text, whole};
use crate::generate::Ty;
use crate::random::{Choose, Random};
use num_bigint::BigInt;

const INT: &Ty = &Ty::Int(32);
const LARGE: &Ty = &Ty::Int(0);

type Unary = fn(f64) -> f64;

/// The function to `int`, the function to a real, and the rounding mode.
const ROUNDINGS: [([&str; 3], Unary); 4] = [
    (["floor", "realFloor", "TO_NEGINF"], f64::floor),
    (["ceil", "realCeil", "TO_POSINF"], f64::ceil),
    (["trunc", "realTrunc", "TO_ZERO"], f64::trunc),
    (["round", "realRound", "TO_NEAREST"], f64::round_ties_even),
];

fn real(value: f64) -> Outcome {
    Ok(Value::Real(value))
}

fn parse(numeral: &str, bits: u32) -> Outcome {
    let value = if bits == 32 { numeral.parse::<f32>().map(f64::from) } else { numeral.parse() };
    real(value.expect("a numeral"))
}

pub fn add_operations(table: &mut Table, bits: u32) {
    let ty = &Ty::Real(bits);
    add_arithmetic(table, ty, bits);
    for ([to_int, to_real, mode], round) in ROUNDINGS {
        let integer = move |v: &[Value]| match round(v[0].real()) {
            value if value.is_nan() => Err("Domain"),
            value if value.is_infinite() => Err("Overflow"),
            value => whole(format!("{value:.0}").parse::<BigInt>().expect("digits")),
        };
        table.add(&format!("T.{to_int} a"), &[ty], INT, integer);
        table.add(&format!("T.toInt IEEEReal.{mode} a"), &[ty], INT, integer);
        table.add(&format!("T.toLargeInt IEEEReal.{mode} a"), &[ty], LARGE, integer);
        table.add(&format!("T.{to_real} a"), &[ty], ty, move |v| real(round(v[0].real())));
        table.add(&format!("T.fromLarge IEEEReal.{mode} a"), &[&Ty::Real(64)], ty, move |v| {
            real(if bits == 32 { narrowed(v[0].real(), mode).into() } else { v[0].real() })
        });
    }
    let nearest = move |v: &[Value]| parse(&v[0].whole().to_string(), bits);
    table.add("T.fromInt a", &[INT], ty, nearest);
    table.add("T.fromLargeInt a", &[LARGE], ty, nearest);
    table.add("T.fromLargeInt (Int64.toLarge a)", &[&Ty::Int(64)], ty, nearest);
    table.add("T.toLarge a", &[ty], &Ty::Real(64), |v| real(v[0].real()));
    add_text(table, ty, bits);
}

/// For these, rounding a double result to a single gives what rounding the exact one would.
fn add_arithmetic(table: &mut Table, ty: &Ty, bits: u32) {
    type Binary = fn(f64, f64) -> f64;
    let binary: [(&str, Binary); 4] =
        [("+", |a, b| a + b), ("-", |a, b| a - b), ("*", |a, b| a * b), ("/", |a, b| a / b)];
    for (name, exact) in binary {
        table.add(&format!("a {name} b"), &[ty, ty], ty, move |v| {
            real(exact(v[0].real(), v[1].real()))
        });
    }
    for (name, exact) in [("~", (|a| -a) as Unary), ("abs", f64::abs), ("Math.sqrt", f64::sqrt)] {
        table.add(&format!("T.{name} a"), &[ty], ty, move |v| real(exact(v[0].real())));
    }
    type Relation = fn(&f64, &f64) -> bool;
    let relations: [(&str, Relation); 5] =
        [("<", f64::lt), ("<=", f64::le), (">", f64::gt), ("==", f64::eq), ("!=", f64::ne)];
    for (name, holds) in relations {
        let expression = format!("T.{name} (a, b)");
        table.add(&expression, &[ty, ty], &Ty::Bool, move |v| {
            text(holds(&v[0].real(), &v[1].real()))
        });
    }
    table.add("T.*+ (a, b, c)", &[ty, ty, ty], ty, move |v| {
        let [a, b, c] = [0, 1, 2].map(|index| v[index].real());
        real(if bits == 32 {
            (a as f32).mul_add(b as f32, c as f32).into()
        } else {
            a.mul_add(b, c)
        })
    });
    // A product that is not fused with the sum is rounded first.
    table.add("a * b + c", &[ty, ty, ty], ty, move |v| {
        let product = Value::Real(v[0].real() * v[1].real()).fitted(&Ty::Real(bits))?;
        real(product.real() + v[2].real())
    });
    table.add("T.fromManExp (T.toManExp a)", &[ty], ty, |v| real(v[0].real()));
    table.add("#whole (T.split a)", &[ty], ty, |v| real(v[0].real().trunc()));
    table.add("T.isNormal a", &[ty], &Ty::Bool, move |v| {
        text(if bits == 32 { (v[0].real() as f32).is_normal() } else { v[0].real().is_normal() })
    });
}

fn narrowed(value: f64, mode: &str) -> f32 {
    let nearest = value as f32;
    let goes_down = mode == "TO_NEGINF" || mode == "TO_ZERO" && value > 0.0;
    match mode {
        "TO_NEAREST" => nearest,
        _ if goes_down && f64::from(nearest) > value => nearest.next_down(),
        _ if !goes_down && f64::from(nearest) < value => nearest.next_up(),
        _ => nearest,
    }
}

fn add_text(table: &mut Table, ty: &Ty, bits: u32) {
    for style in ["FIX", "SCI"] {
        let expression = format!("T.fmt (StringCvt.{style} (SOME b)) a");
        table.add_sampled(&expression, &[ty, INT], &Ty::String, move |random| {
            let (value, places) =
                (any_real(random, bits), random.pick(&[0, 1, 2, 3, 6, 16, 17, 40]));
            // Only `EXACT` shows the sign of a zero.
            let shown = if value == 0.0 { 0.0 } else { value };
            let outcome = match style {
                _ if value.is_nan() => text("nan"),
                "FIX" => text(format!("{shown:.places$}")),
                _ => text(format!("{shown:.places$e}").replace('e', "E")),
            };
            (vec![Value::Real(value), Value::Whole(places.into())], outcome)
        });
    }
    // Where two numerals are equally short and equally near, either will do.
    let exact = "valOf (T.fromString (T.fmt StringCvt.EXACT a))";
    table.add(exact, &[ty], ty, |v| real(v[0].real()));
    table.add("length (#digits (T.toDecimal a))", &[ty], INT, move |v| {
        let value = v[0].real();
        let shortest =
            if bits == 32 { format!("{:e}", value as f32) } else { format!("{value:e}") };
        let digits = shortest.chars().take_while(|c| *c != 'e').filter(char::is_ascii_digit);
        whole(if value == 0.0 { 0 } else { digits.count() })
    });
    table.add("valOf (T.fromString (T.toString a))", &[ty], ty, move |v| {
        parse(&format!("{:.11e}", if v[0].real() == 0.0 { 0.0 } else { v[0].real() }), bits)
    });
    table.add_sampled("valOf (T.fromString a)", &[&Ty::String], ty, move |random| {
        let numeral = numeral(random, bits);
        let written = if random.chance(70) { numeral.replace('-', "~") } else { numeral.clone() };
        (vec![Value::Text(written)], parse(&numeral, bits))
    });
}

/// The hard ones lie at the middle between two reals, or a last digit away from it.
fn numeral(random: &mut Random, bits: u32) -> String {
    let value = Some(any_real(random, bits)).filter(|value| value.is_finite()).unwrap_or(0.5);
    let precision = if bits == 32 { 24 } else { 53 };
    match random.below(5) {
        0 => format!("{value:e}"),
        1 => format!("{value:.*E}", random.below(30)),
        2 => format!("{}.{}e{}", random.below(100), random.bits(), random.offset(330)),
        _ => {
            let middle = BigInt::from(random.bits() >> (63 - precision) | 1 << precision | 1);
            let halvings = random.below(120) as u32;
            let digits = middle * BigInt::from(5).pow(halvings) * 1000 + random.offset(1);
            format!("{digits}e-{}", halvings + 3)
        }
    }
}
