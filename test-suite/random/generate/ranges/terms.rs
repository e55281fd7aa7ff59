//! Arithmetic on one integer or word type that can be both printed and evaluated.

use crate::generate::types::Ty;

/// The value of each variable.
pub type State = Vec<i128>;

#[derive(Clone)]
pub enum Term {
    Variable(usize),
    Constant(i128),
    /// With the name in the type's structure.
    Binary(&'static str, Box<[Term; 2]>),
    Unary(&'static str, Box<Term>),
    /// A shift of a word to the left, or to the right if the amount is negative.
    Shift(Box<Term>, i32),
    /// Conversion to a word of this width and back, with or without its sign.
    Through(Box<Term>, u32, bool),
    Choice(Box<Test>, Box<[Term; 2]>),
}

#[derive(Clone)]
pub enum Test {
    Compare(&'static str, [Term; 2]),
    /// `<` after conversion to `LargeWord`.
    Below([Term; 2]),
    And(Box<[Test; 2]>),
    Or(Box<[Test; 2]>),
    Not(Box<Test>),
}

pub fn binary(operator: &'static str, left: Term, right: Term) -> Term {
    Term::Binary(operator, Box::new([left, right]))
}

/// The type, and the text of each variable.
#[derive(Clone)]
pub struct Arithmetic {
    pub ty: Ty,
    pub names: Vec<String>,
}

impl Arithmetic {
    /// None if it raises an exception.
    pub fn value(&self, term: &Term, state: &State) -> Option<i128> {
        let exact = match term {
            Term::Variable(index) => state[*index],
            Term::Constant(value) => *value,
            Term::Binary(operator, operands) => {
                let (a, b) = (self.value(&operands[0], state)?, self.value(&operands[1], state)?);
                let borrows =
                    a.checked_rem(b).is_some_and(|rest| rest != 0 && (rest < 0) != (b < 0));
                match *operator {
                    "+" => a + b,
                    "-" => a - b,
                    // Only a product of words can pass 127 bits, and it is cut to 64.
                    "*" => a.wrapping_mul(b),
                    "quot" => a.checked_div(b)?,
                    "rem" => a.checked_rem(b)?,
                    "div" => a.checked_div(b)? - i128::from(borrows),
                    "mod" => a.checked_rem(b)? + if borrows { b } else { 0 },
                    "min" => a.min(b),
                    "max" => a.max(b),
                    "andb" => a & b,
                    "orb" => a | b,
                    _ => a ^ b,
                }
            }
            Term::Unary("abs", operand) => self.value(operand, state)?.abs(),
            Term::Unary(_, operand) => -self.value(operand, state)?,
            Term::Shift(operand, amount @ 0..) => self.value(operand, state)? << amount,
            Term::Shift(operand, amount) => self.value(operand, state)? >> -amount,
            Term::Through(operand, bits, signed) => {
                let middle = if *signed { Ty::Int(*bits) } else { Ty::Word(*bits) };
                middle.wrap(self.value(operand, state)?)
            }
            Term::Choice(test, arms) => {
                self.value(&arms[usize::from(!self.holds(test, state)?)], state)?
            }
        };
        let wrapped = self.ty.wrap(exact);
        (wrapped == exact || matches!(self.ty, Ty::Word(_))).then_some(wrapped)
    }

    pub fn holds(&self, test: &Test, state: &State) -> Option<bool> {
        Some(match test {
            Test::Compare(operator, [left, right]) => {
                let (a, b) = (self.value(left, state)?, self.value(right, state)?);
                match *operator {
                    "<" => a < b,
                    "<=" => a <= b,
                    ">" => a > b,
                    ">=" => a >= b,
                    "=" => a == b,
                    _ => a != b,
                }
            }
            Test::Below([a, b]) => (self.value(a, state)? as u64) < self.value(b, state)? as u64,
            Test::And(both) => self.holds(&both[0], state)? && self.holds(&both[1], state)?,
            Test::Or(both) => self.holds(&both[0], state)? || self.holds(&both[1], state)?,
            Test::Not(test) => !self.holds(test, state)?,
        })
    }

    pub fn term(&self, term: &Term) -> String {
        let own = self.ty.structure();
        match term {
            Term::Variable(index) => self.names[*index].clone(),
            Term::Constant(value) => self.ty.constant(*value),
            Term::Binary(operator, operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.term(operand));
                match *operator {
                    "+" | "-" | "*" | "div" | "mod" => format!("({a} {operator} {b})"),
                    _ => format!("({own}.{operator} ({a}, {b}))"),
                }
            }
            Term::Unary(operator, operand) => format!("({own}.{operator} {})", self.term(operand)),
            Term::Shift(operand, amount) => {
                let operator = if *amount < 0 { ">>" } else { "<<" };
                format!("({own}.{operator} ({}, 0w{}))", self.term(operand), amount.abs())
            }
            Term::Through(operand, bits, signed) => {
                let (word, sign) = (Ty::Word(*bits).structure(), if *signed { "X" } else { "" });
                let operand = self.term(operand);
                let (of_word, of_own) = match self.ty {
                    Ty::Word(_) => ("Large", "Large"),
                    Ty::Int(..=32) => ("Int", "Int"),
                    _ => ("LargeInt", "Large"),
                };
                let middle = format!("{word}.from{of_word} ({own}.to{of_own} {operand})");
                format!("({own}.from{of_own} ({word}.to{of_word}{sign} ({middle})))")
            }
            Term::Choice(test, arms) => {
                let [yes, no] = arms.each_ref().map(|arm| self.term(arm));
                format!("(if {} then {yes} else {no})", self.test(test))
            }
        }
    }

    pub fn test(&self, test: &Test) -> String {
        match test {
            Test::Compare(operator, [a, b]) => {
                format!("{} {operator} {}", self.term(a), self.term(b))
            }
            Test::Below(operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.widened(&self.term(operand)));
                format!("{a} < {b}")
            }
            Test::And(both) => format!("({} andalso {})", self.test(&both[0]), self.test(&both[1])),
            Test::Or(both) => format!("({} orelse {})", self.test(&both[0]), self.test(&both[1])),
            Test::Not(test) => format!("not ({})", self.test(test)),
        }
    }

    /// As a word that is ordered like the number's 64 bits.
    fn widened(&self, value: &str) -> String {
        match self.ty {
            Ty::Word(_) => value.into(),
            Ty::Int(64) => format!("LargeWord.fromLargeInt (Int64.toLarge {value})"),
            _ => format!("Word.fromInt ({}.toInt {value})", self.ty.structure()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_raise_where_words_wrap() {
        let value = |ty, operator, a, b| {
            let term = binary(operator, Term::Constant(a), Term::Constant(b));
            Arithmetic { ty, names: Vec::new() }.value(&term, &Vec::new())
        };
        assert_eq!(value(Ty::Int(8), "+", 127, 1), None);
        assert_eq!(value(Ty::Word(8), "+", 255, 2), Some(1));
        assert_eq!(value(Ty::Int(8), "div", -7, 2), Some(-4));
        assert_eq!(value(Ty::Int(8), "mod", 7, -2), Some(-1));
        assert_eq!(value(Ty::Int(8), "quot", -128, -1), None);
        assert_eq!(value(Ty::Int(8), "rem", 1, 0), None);
    }
}
