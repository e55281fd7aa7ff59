//! For each type, an SML function that reduces a value to a word.

use super::Generator;
use super::derived::{DEPTH, Role};
use super::types::{Former, INT, MAX_NON_UNIFORM_SIZE, Ty, WORD, product};
use crate::random::Choose;
use crate::sketch::replaceable;

const MAX_TYPE_SIZE: usize = 100;

impl Generator {
    /// The checksum of an expression. It calls the functions that the value holds.
    pub(super) fn checksum(&mut self, ty: &Ty, value: &str) -> String {
        self.checksum_to(&DEPTH.to_string(), ty, value)
    }

    /// A ref is read in place, since one that is passed to a function needs an object of its own.
    fn checksum_to(&mut self, depth: &str, ty: &Ty, value: &str) -> String {
        match ty {
            &INT => format!("Word.fromInt ({value})"),
            &WORD => format!("({value})"),
            Ty::Apply(Former::Ref, parts) => {
                self.checksum_to(depth, &parts[0], &format!("! ({value})"))
            }
            _ => format!("{} ({depth}, {value})", self.checksum_function(ty)),
        }
    }

    /// A pattern for a product, and the checksum of its variables.
    fn checksum_of_fields(&mut self, depth: &str, former: Former, types: &[Ty]) -> [String; 2] {
        let names: Vec<String> = (0..types.len()).map(|i| format!("y{i}")).collect();
        let mut sum = "0w6".to_string();
        // Some fields go unread, so that the optimiser can remove them.
        for (ty, name) in types.iter().zip(&names) {
            if types.len() == 1 || self.chance(93) {
                sum = format!("mix ({sum}, {})", self.checksum_to(depth, ty, name));
            }
        }
        [product(former, &names, "="), sum]
    }

    /// The function takes the depth to which it may look into datatypes, and the value.
    fn checksum_function(&mut self, ty: &Ty) -> String {
        self.derive(Role::Checksum, ty, |this| {
            format!("(d : int, x) : word = {}", replaceable(&this.checksum_body(ty), "0w0"))
        })
    }

    fn checksum_body(&mut self, ty: &Ty) -> String {
        let structure = ty.structure();
        match ty {
            Ty::Bool => "if x then 0w1 else 0w2".into(),
            Ty::Char => "Word.fromInt (ord x)".into(),
            Ty::String => "hashString x".into(),
            Ty::Exn => "hashExn x".into(),
            Ty::Int(0) => "Word.fromLargeInt (x mod 4294967291)".into(),
            Ty::Int(64) => "hashLarge (LargeWord.fromLargeInt (Int64.toLarge x))".into(),
            Ty::Int(_) => format!("Word.fromInt ({structure}.toInt x)"),
            Ty::Word(_) => format!("hashLarge ({structure}.toLarge x)"),
            Ty::Real(_) => {
                format!(
                    "if {structure}.isNan x then 0w3 else {}",
                    match ty {
                        Ty::Real(64) => "hashLarge (MLton.Real64.castToWord x)",
                        _ => "MLton.Real32.castToWord x",
                    }
                )
            }
            Ty::Apply(former, parts) if ty.size() < MAX_TYPE_SIZE => {
                self.checksum_of_parts(ty, *former, parts)
            }
            _ => "0w4".into(),
        }
    }

    fn checksum_of_parts(&mut self, ty: &Ty, former: Former, parts: &[Ty]) -> String {
        match former {
            // The stores into an array that is never read can go.
            Former::Array if self.chance(10) => "Word.fromInt (Array.length x)".into(),
            Former::List | Former::Array | Former::Vector => {
                let step = format!("mix (h, {} (d, y))", self.checksum_function(&parts[0]));
                match former {
                    Former::Array => format!("Array.foldl (fn (y, h) => {step}) 0w5 x"),
                    Former::Vector => format!("Vector.foldl (fn (y, h) => {step}) 0w5 x"),
                    _ if self.chance(40) => format!("foldl (fn (y, h) => {step}) 0w5 x"),
                    _ => format!(
                        "let fun go ([], h) = h | go (y :: r, h) = go (r, {step})\n  \
                         in go (x, 0w5) end"
                    ),
                }
            }
            Former::Tuple | Former::Record => {
                let [pattern, sum] = self.checksum_of_fields("d", former, parts);
                format!("case x of {pattern} => {sum}")
            }
            Former::Arrow(_) if !self.is_closed(&parts[0]) => "0w7".into(),
            Former::Arrow(_) => {
                let (result, input) =
                    (self.checksum_function(&parts[1]), self.input_function(&parts[0]));
                format!(
                    "{result} (d, x ({input} (4, draw (Word.fromInt d)))) handle e => hashExn e"
                )
            }
            Former::Data(_) if ty.size() > MAX_NON_UNIFORM_SIZE => "0w8".into(),
            Former::Data(_) | Former::Option | Former::Ref => {
                let mut arms = Vec::new();
                for (index, (name, argument)) in self.constructors(ty).into_iter().enumerate() {
                    let Some(argument) = argument else {
                        arms.push(format!("{name} => 0w{index}"));
                        continue;
                    };
                    let depth = self.depth_inside(ty, &argument);
                    let [pattern, sum] =
                        self.checksum_of_fields(depth, Former::Tuple, argument.fields());
                    arms.push(format!("{name} {pattern} => 0w{index} + {sum}"));
                }
                let limit = if self.is_recursive(ty) { "if d < 0 then 0w9 else " } else { "" };
                format!("{limit}case x of {}", arms.join("\n  | "))
            }
        }
    }
}
