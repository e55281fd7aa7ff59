//! Suggests how to get a value of one type from an expression of another.

use crate::elaborate::Elaborator;
use crate::elaborate::typed::{Access, ExpId, ExpKind};
use crate::elaborate::types::{Class, Primitive, Ty, Type};

impl Elaborator {
    pub(super) fn conversion(&mut self, expected: Ty, exp: ExpId) -> Option<String> {
        let found = self.exp_type(exp);
        let is_literal = matches!(self.program.exps[exp].kind, ExpKind::Literal(_));
        let [from, to] = [found, expected].map(|ty| self.types.possible(ty).kind());
        let is_plain = [found, expected].iter().all(|ty| self.can_be_default(*ty));
        let hint = match (from, to) {
            _ if self.types.could_unify(expected, found) => return None,
            (Some(Class::INT), Some(Class::REAL)) if is_literal => {
                "a real constant has a point, as in `1.0`"
            }
            (Some(Class::INT), Some(Class::WORD)) if is_literal => {
                "a word constant starts with `0w`, as in `0w1`"
            }
            (Some(Class::STRING), Some(Class::CHAR)) if is_literal => {
                "a character constant starts with `#`, as in `#\"a\"`"
            }
            (Some(_), Some(_)) if !is_plain => return self.sized_conversion(found, expected),
            (Some(Class::INT), Some(Class::REAL)) => "convert an `int` to a `real` with `real`",
            (Some(Class::REAL), Some(Class::INT)) => {
                "convert the `int` with `real`, or the `real` with `floor`, `ceil` or `round`"
            }
            (Some(Class::INT), Some(Class::STRING)) => "`Int.toString` makes a string of an `int`",
            (Some(Class::REAL), Some(Class::STRING)) => {
                "`Real.toString` makes a string of a `real`"
            }
            (Some(Class::CHAR), Some(Class::STRING)) => "`str` makes a string of a `char`",
            _ if self.contents(Primitive::Ref, found, expected) => {
                "this is a reference; read its contents with `!`"
            }
            _ if self.is_option_of(found, expected) => {
                "this may be `NONE`; take it apart with `case`, or use `valOf`"
            }
            _ if self.is_option_of(expected, found) => "make an option of it with `SOME`",
            _ => return self.missing_arguments(expected, found),
        };
        Some(hint.into())
    }

    /// Whether it may be `int`, `word`, `real`, `char` or `string`.
    fn can_be_default(&mut self, ty: Ty) -> bool {
        let Some(kind) = self.types.possible(ty).kind() else { return false };
        let default = self.types.default_of(kind, self.options.default_types);
        self.types.could_unify(ty, default)
    }

    /// The library's structure for a type of numbers, or `String`.
    fn structure_for(&mut self, ty: Ty) -> Option<String> {
        let is_default = self.can_be_default(ty);
        let (family, bits) = match (self.types.possible(ty).kind()?, self.types.as_primitive(ty)) {
            (Class::STRING, _) if is_default => ("String", 0),
            (Class::INT, _) if is_default => ("Int", 0),
            (Class::WORD, _) if is_default => ("Word", 0),
            (Class::REAL, _) if is_default => ("Real", 0),
            (_, Some(Primitive::IntInf)) => ("IntInf", 0),
            (_, Some(Primitive::Int(bits))) => ("Int", bits),
            (_, Some(Primitive::Word(bits))) => ("Word", bits),
            (_, Some(Primitive::Real(bits))) => ("Real", bits),
            _ => return None,
        };
        Some(if bits == 0 { family.into() } else { format!("{family}{bits}") })
    }

    /// Between two types of which one is not a default, so that `real` and its kind do not fit.
    fn sized_conversion(&mut self, found: Ty, expected: Ty) -> Option<String> {
        let (from, to) = (self.structure_for(found)?, self.structure_for(expected)?);
        let [source, target] = [found, expected].map(|ty| self.types.possible(ty).kind());
        let function = match (source?, target?) {
            (Class::INT | Class::REAL, Class::STRING) => format!("{from}.toString"),
            (Class::INT, Class::INT | Class::WORD | Class::REAL) if from == "Int" => {
                format!("{to}.fromInt")
            }
            (Class::INT | Class::WORD, Class::INT) if to == "Int" => format!("{from}.toInt"),
            (Class::INT, Class::INT) | (Class::WORD, Class::WORD) => {
                format!("{to}.fromLarge o {from}.toLarge")
            }
            (Class::INT, Class::REAL) => format!("{to}.fromLargeInt o {from}.toLarge"),
            _ => return None,
        };
        Some(format!("convert it with `{function}`"))
    }

    /// For an expression whose type would have to contain itself.
    pub(super) fn misused_cons(&self, exp: ExpId) -> Option<String> {
        let ExpKind::Apply(function, _) = self.program.exps[exp].kind else { return None };
        let ExpKind::Constructor(Access::Constructor(name)) = self.program.exps[function].kind
        else {
            return None;
        };
        let hint = "`::` takes one element on its left; add one at the end with `list @ [element]`";
        (name.as_str() == "::").then(|| hint.into())
    }

    /// Whether `outer` could be the `container` of `inner`.
    pub(super) fn contents(&mut self, container: Primitive, outer: Ty, inner: Ty) -> bool {
        self.types.as_primitive(outer) == Some(container) && self.holds(outer, inner)
    }

    fn is_option_of(&mut self, outer: Ty, inner: Ty) -> bool {
        let name = self.types.head_name(outer).map(|name| self.types.names[name].name.as_str());
        name == Some("option") && self.holds(outer, inner)
    }

    fn holds(&mut self, outer: Ty, inner: Ty) -> bool {
        let Type::Con(_, args) = self.types.get(outer) else { return false };
        matches!(self.types.args(args)[..], [arg] if self.types.could_unify(arg, inner))
    }

    /// For a function whose result would do.
    fn missing_arguments(&mut self, expected: Ty, mut found: Ty) -> Option<String> {
        if self.types.as_arrow(expected).is_some() {
            return None;
        }
        let mut params = Vec::new();
        while let Some((param, result)) = self.types.as_arrow(found) {
            params.push(param);
            found = result;
        }
        let takes_unit = |this: &mut Self, param| {
            this.types.fields(param).is_some_and(|it| it.fields.is_empty() && !it.flexible)
        };
        let advice = "a call that is itself an argument needs parentheses, as in `f (g x)`";
        match params[..] {
            [] => None,
            _ if !self.types.could_unify(expected, found) => None,
            [param] if takes_unit(self, param) => {
                Some("call this function by applying it to `()`".into())
            }
            [_] => Some(format!("this function lacks its argument; {advice}")),
            _ => Some(format!("this function lacks {} arguments; {advice}", params.len())),
        }
    }
}
