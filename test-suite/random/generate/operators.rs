//! Uses of the Basis Library, as templates in which each `$` stands for an operand.

use super::Generator;
use super::derived::DEPTH;
use super::types::{Former, INT, Ty, WORD};
use crate::random::Choose;

type Template = (String, Vec<Ty>);

fn template(text: &str, operands: &[&Ty]) -> Template {
    (text.into(), operands.iter().map(|ty| (*ty).clone()).collect())
}

impl Generator {
    pub(super) fn operator(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let templates = match ty {
            Ty::Bool => return Some(self.comparison(size)),
            Ty::Int(_) | Ty::Word(_) | Ty::Real(_) => self.arithmetic(ty),
            _ if self.scope.level == 0 => return None,
            _ => self.on_collections(ty),
        };
        (!templates.is_empty()).then(|| {
            let chosen = self.pick(&templates);
            self.fill(chosen, size)
        })
    }

    /// Reads a value of any type out of a container.
    pub(super) fn elimination(&mut self, ty: &Ty, size: i32) -> String {
        let (element, level) = (self.usual_type(), self.scope.level.saturating_sub(1));
        let step = Ty::arrow(&Ty::tuple(vec![element.clone(), ty.clone()]), ty, level);
        let mut templates = vec![
            template("! $", &[&Former::Ref.of(ty)]),
            template("getOpt ($, $)", &[&Former::Option.of(ty), ty]),
        ];
        if self.scope.level > 0 {
            templates.extend([
                template("foldl $ $ (short $)", &[&step, ty, &Former::List.of(&element)]),
                template("foldr $ $ (clip $)", &[&step, ty, &Former::List.of(&element)]),
                template("Array.foldl $ $ $", &[&step, ty, &Former::Array.of(&element)]),
                template("Vector.foldr $ $ $", &[&step, ty, &Former::Vector.of(&element)]),
            ]);
        }
        if !self.scope.quiet {
            templates.extend([
                template("Array.sub ($, $ mod 2)", &[&Former::Array.of(ty), &INT]),
                template(
                    "Array.sub ($, $) handle Subscript => $",
                    &[&Former::Array.of(ty), &INT, ty],
                ),
                template("Vector.sub ($, Int.rem ($, 2))", &[&Former::Vector.of(ty), &INT]),
                template("hd $ handle Empty => $", &[&Former::List.of(ty), ty]),
            ]);
        }
        let chosen = self.pick(&templates);
        self.fill(chosen, size)
    }

    fn fill(&mut self, (text, operands): Template, size: i32) -> String {
        let operands = self.exprs(&operands, size).into_iter().chain([String::new()]);
        let pieces =
            text.split('$').zip(operands).map(|(text, operand)| text.to_owned() + &operand);
        format!("({})", pieces.collect::<String>())
    }

    fn arithmetic(&mut self, ty: &Ty) -> Vec<Template> {
        let own = ty.structure();
        let (mut total, mut partial) = (Vec::new(), Vec::new());
        let binary = |names: &str| -> Vec<Template> {
            names
                .split(' ')
                .map(|name| template(&format!("{own}.{name} ($, $)"), &[ty, ty]))
                .collect()
        };
        let unary = |name: &str, from: &Ty| template(&format!("{own}.{name} $"), &[from]);
        let through = |into: &str, from: &Ty, out: &str| {
            template(&format!("{own}.{into} ({}.{out} $)", from.structure()), &[from])
        };
        let word = Ty::Word(if self.chance(25) { 32 } else { self.width() });
        let int = Ty::Int(if self.chance(40) { self.pick(&[0, 32]) } else { self.width() });
        match ty {
            Ty::Word(_) => {
                total.extend(binary("+ - * + - * andb orb xorb min"));
                total.extend([unary("notb", ty), unary("~", ty), unary("fromInt", &INT)]);
                total.push(through("fromLarge", &word, self.pick(&["toLarge", "toLargeX"])));
                total.push(through("fromLargeInt", &int, "toLarge"));
                for shift in ["<<", ">>", "~>>"] {
                    total.push(template(&format!("{own}.{shift} ($, $ mod 0w70)"), &[ty, &WORD]));
                }
                partial.extend(binary("div mod"));
            }
            Ty::Real(_) => {
                total.extend(binary("+ - * / + - *"));
                total.extend([unary("~", ty), unary("abs", ty), unary("Math.sqrt", ty)]);
                total.push(unary("fromInt", &INT));
                let other = Ty::Real(self.pick(&[32, 64]));
                total.push(through("fromLarge IEEEReal.TO_NEAREST", &other, "toLarge"));
            }
            Ty::Int(0) => {
                total.extend(binary("+ - andb xorb max"));
                total
                    .push(template("IntInf.rem ($ * $, 0x7fffffffffffffffffffffffff1)", &[ty, ty]));
                total.push(through("fromLarge", &int, "toLarge"));
                total.push(through("fromLarge", &word, self.pick(&["toLargeInt", "toLargeIntX"])));
                partial.extend(binary("div mod quot rem"));
            }
            _ => {
                total.extend(binary("min max"));
                if ty.range().1 >= 8 {
                    let halved = format!("{own}.quot ($, 2) + {own}.rem ($, 7)");
                    total.extend([&halved, "$ div 4 - $ mod 8"].map(|t| template(t, &[ty, ty])));
                    partial.extend(["$ + 1 + 2", "$ - 1 - 1"].map(|text| template(text, &[ty])));
                }
                partial.extend(binary("+ - * + - * div mod quot rem"));
                partial.extend([unary("~", ty), unary("abs", ty)]);
                partial.push(through("fromLarge", &int, "toLarge"));
                partial.push(through("fromInt", &word, "toIntX"));
                partial.push(through("fromInt", &Ty::Real(64), self.pick(&["floor", "trunc"])));
            }
        }
        if *ty == INT {
            total.extend([template("size $", &[&Ty::String]), template("ord $", &[&Ty::Char])]);
            total.push(template("length $", &[&Former::List.of(&self.usual_type())]));
        }
        total.extend(partial.into_iter().filter(|_| !self.scope.quiet));
        total
    }

    /// Nothing here can double the size of a value without bound.
    fn on_collections(&mut self, ty: &Ty) -> Vec<Template> {
        let (other, level) = (self.usual_type(), self.scope.level - 1);
        let function = |from: &Ty, to: &Ty| Ty::arrow(from, to, level);
        let (element, count) = (ty.parts().first().unwrap_or(ty), self.below(5));
        let tabulate = |structure: &str| {
            template(&format!("{structure}.tabulate ({count}, $)"), &[&function(&INT, element)])
        };
        let map = |text: &str, former: Former| {
            template(text, &[&function(&other, element), &former.of(&other)])
        };
        // These are filled in place, which a continuation that is resumed twice would reveal.
        if self.callcc && (*ty == Ty::String || ty.is(Former::Array) || ty.is(Former::Vector)) {
            return Vec::new();
        }
        match ty {
            Ty::Char => vec![template("String.sub ($ ^ \"xy\", $ mod 2)", &[&Ty::String, &INT])],
            Ty::String => vec![
                template("clipString ($ ^ $)", &[ty, ty]),
                template("Int.toString $", &[&INT]),
                template("implode (clip $)", &[&Former::List.of(&Ty::Char)]),
                template("String.map $ $", &[&function(&Ty::Char, &Ty::Char), ty]),
            ],
            Ty::Apply(Former::List, _) => vec![
                template("clip $ @ $", &[ty, ty]),
                template("rev $", &[ty]),
                template("case $ of [] => [] | _ :: rest => rest", &[ty]),
                template("List.filter $ (short $)", &[&function(element, &Ty::Bool), ty]),
                map("map $ (clip $)", Former::List),
                tabulate("List"),
            ],
            Ty::Apply(Former::Option, _) => vec![
                map("Option.map $ $", Former::Option),
                template(
                    "List.find $ (clip $)",
                    &[&function(element, &Ty::Bool), &Former::List.of(element)],
                ),
            ],
            Ty::Apply(Former::Array, _) => {
                vec![tabulate("Array"), template("Array.array (3 + zero, $)", &[element])]
            }
            Ty::Apply(Former::Vector, _) => vec![
                tabulate("Vector"),
                map("Vector.map $ $", Former::Vector),
                template("Array.vector $", &[&Former::Array.of(element)]),
            ],
            _ => Vec::new(),
        }
    }

    fn comparison(&mut self, size: i32) -> String {
        let ty = self.variable_type();
        let chosen = match ty {
            Ty::Int(_) | Ty::Word(_) | Ty::Char | Ty::String => {
                let operator = self.pick(&["<", "<=", ">", ">=", "=", "<>"]);
                // MLton overloads no operator at `Int1.int`.
                if ty == Ty::Int(1) && !matches!(operator, "=" | "<>") {
                    format!("Int1.{operator} ($, $)")
                } else {
                    format!("$ {operator} $")
                }
            }
            Ty::Real(_) => {
                format!("{}.{} ($, $)", ty.structure(), self.pick(&["<", "<=", ">", "==", "!="]))
            }
            Ty::Bool => self.pick(&["$ andalso $", "$ orelse $", "not $ = $"]).into(),
            _ => {
                let same = if self.chance(30) { self.same_place() } else { None };
                return same.or_else(|| self.equality(&ty, size)).unwrap_or_else(|| {
                    let rules = self.rules(&ty, false, &mut |this| this.construct(&Ty::Bool, 0));
                    format!("(case {} of {rules})", self.expr(&ty, size - 1))
                });
            }
        };
        self.fill(template(&chosen, &[&ty, &ty]), size)
    }

    pub(super) fn equality(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let is_plain = !self.contains(ty, |ty| ty.lacks_equality());
        if is_plain && self.chance(35) {
            // Values that are equal, or nearly, but not the same objects.
            let seed = self.seed_expression();
            let [a, b] = ["s", "s + Word.andb (Word.>> (s, 0w20), 0wx100)"]
                .map(|seed| format!("{} ({DEPTH}, {seed})", self.input_function(ty)));
            return Some(format!("(case {seed} of s => {a} = {b})"));
        }
        if self.admits_equality(ty) {
            return Some(self.fill(template("$ = $", &[ty, ty]), size.max(1)));
        }
        // Sharing can make a tree exponentially large, so one side is built afresh.
        is_plain.then(|| {
            let fresh = self.nested(|this| {
                this.scope.values.clear();
                this.construct(ty, 0)
            });
            format!("({} = {fresh})", self.expr(ty, (size - 1).max(0)))
        })
    }
}
