//! Checks an application, and explains one that is ill typed.

use super::Demand;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::Elaborator;
use crate::elaborate::typed::{Access, Exp, ExpId, ExpKind};
use crate::elaborate::types::{Clash, Class, Primitive, Ty, Type};
use crate::syntax::ast;
use crate::syntax::fixity::Tree;
use smallvec::SmallVec;

/// An application, as it is written and as it is typed.
#[derive(Clone, Copy)]
struct Call<'a> {
    tree: &'a Tree<'a, ast::Exp>,
    function: ExpId,
    arg: ExpId,
}

/// The argument, or its field at this position, and the type that it must have.
struct Wrong {
    field: Option<usize>,
    expected: Ty,
    exp: ExpId,
    clash: Clash,
}

impl Call<'_> {
    /// The function's name if it has one, and which of its curried arguments this is, from 1.
    fn callee(&self) -> (Option<String>, usize) {
        let (mut tree, mut position) = (self.tree, 0);
        loop {
            match tree {
                Tree::Apply(parts, _) => (tree, position) = (&parts[0], position + 1),
                Tree::Infix(id, ..) => return (Some(id.to_string()), position + 1),
                Tree::Atom(ast::Exp { kind: ast::ExpKind::Var { id, .. }, .. }) => {
                    return (Some(id.to_string()), position);
                }
                Tree::Atom(ast::Exp { kind: ast::ExpKind::Selector(label), .. }) => {
                    return (Some(format!("#{label}")), position);
                }
                Tree::Atom(_) => return (None, position),
            }
        }
    }
}

impl Elaborator {
    /// The type of `tree`, which applies `function` to `arg`.
    pub(in crate::elaborate) fn result_type(
        &mut self,
        tree: &Tree<ast::Exp>,
        function: ExpId,
        arg: ExpId,
    ) -> Ty {
        let call = Call { tree, function, arg };
        let Exp { ty, span, .. } = self.program.exps[function];
        let (param, result) = match self.types.as_arrow(ty) {
            Some(parts) => parts,
            None if matches!(self.types.get(ty), Type::Error) => return Ty::ERROR,
            None => {
                let (param, result) = (self.types.unknown(), self.types.unknown());
                let arrow = self.types.arrow(param, result);
                if let Err(clash) = self.types.unify_at(ty, arrow, span) {
                    self.not_a_function(call, clash);
                    return Ty::ERROR;
                }
                (param, result)
            }
        };
        let Err(wrong) = self.unify_argument(param, arg) else { return result };
        self.wrong_argument(call, param, wrong);
        Ty::ERROR
    }

    /// Takes a tuple field by field, so that an error points at the field.
    fn unify_argument(&mut self, param: Ty, arg: ExpId) -> Result<(), Wrong> {
        let unify = |this: &mut Self, field, expected, exp| {
            this.unify_exp(expected, exp).map_err(|clash| Wrong { field, expected, exp, clash })
        };
        if let ExpKind::Tuple(fields) = &self.program.exps[arg].kind
            && let Type::Con(head, params) = self.types.get(param)
            && let Type::Con(other, _) = self.types.get(self.program.exps[arg].ty)
            && head == other
        {
            let fields = SmallVec::<[ExpId; 4]>::from_slice(fields);
            for (index, (param, field)) in
                self.types.args(params).into_iter().zip(fields).enumerate()
            {
                unify(self, Some(index), param, field)?;
            }
        }
        unify(self, None, param, arg)
    }

    #[cold]
    #[inline(never)]
    fn wrong_argument(&mut self, call: Call, param: Ty, wrong: Wrong) {
        if !self.wants_errors() {
            return;
        }
        let (name, position) = call.callee();
        let is_infix = matches!(call.tree, Tree::Infix(..));
        let problem = match (&name, wrong.field) {
            (Some(name), _) if is_infix && matches!(wrong.clash, Clash::NoEquality(_)) => {
                format!("`{name}` needs operands whose type admits equality")
            }
            (Some(name), Some(field)) if is_infix => {
                format!("the {} operand of `{name}` has the wrong type", ["left", "right"][field])
            }
            (Some(name), None) if is_infix => {
                format!("the operands of `{name}` have the wrong type")
            }
            (Some(name), _) if position > 1 => {
                format!("argument {position} of `{name}` has the wrong type")
            }
            (Some(name), _) => format!("the argument of `{name}` has the wrong type"),
            (None, _) => "the argument has the wrong type".into(),
        };
        let mut demand =
            Demand::from(&problem, self.program.exps[call.function].span, "this takes");
        demand.whole = Some(param);
        let (mut error, general) =
            self.describe_exp((wrong.expected, wrong.exp, wrong.clash), demand);
        if let Clash::Differ(..) | Clash::Field(_) = wrong.clash {
            error = self.with_definition(error, call, &wrong);
        }
        let special = match name {
            Some(name) if is_infix => self.operator_hint(&name, call.arg, &wrong),
            _ => self.currying_hint(call, &wrong),
        };
        error.hints.extend(special.or(general));
        self.report(error);
    }

    /// Marks what decided the parameter's type, which an instance of a polymorphic type forgets.
    fn with_definition(&mut self, error: Diagnostic, call: Call, wrong: &Wrong) -> Diagnostic {
        let (mut function, mut path) = (call.function, Vec::new());
        while let ExpKind::Apply(inner, _) = self.program.exps[function].kind {
            function = inner;
            path.push(1);
        }
        let ExpKind::Value(Access::Var(var)) = self.program.exps[function].kind else {
            return error;
        };
        let (rest, part, _) = self.types.first_difference(wrong.expected, self.exp_type(wrong.exp));
        path.extend([0].into_iter().chain(wrong.field).chain(rest));
        let causes = self.types.causes_along(self.program.vars[var].ty, &path);
        self.with_cause(error, &causes, part)
    }

    fn operator_hint(&mut self, name: &str, operands: ExpId, wrong: &Wrong) -> Option<String> {
        let ExpKind::Tuple(operands) = &self.program.exps[operands].kind else { return None };
        let (left, right) = (self.exp_type(operands[0]), self.exp_type(operands[1]));
        let kinds = [left, right].map(|ty| self.types.possible(ty).kind());
        let lists = [left, right].map(|ty| self.types.as_primitive(ty) == Some(Primitive::List));
        let (both, is_circular) =
            (|kind| kinds == [Some(kind); 2], matches!(wrong.clash, Clash::Circular));
        let hint = match name {
            "-" if self.types.as_arrow(left).is_some() => {
                "`-` subtracts; a negative number is written with `~`, as in `f ~1`"
            }
            "/" if kinds.contains(&Some(Class::INT)) && !kinds.contains(&Some(Class::REAL)) => {
                "`/` divides reals; divide integers with `div`"
            }
            "div" if both(Class::REAL) => "`div` divides integers; divide reals with `/`",
            "+" if both(Class::STRING) => "join strings with `^`",
            "+" | "^" if lists == [true; 2] => "join lists with `@`",
            "@" if both(Class::STRING) => "`@` joins lists; join strings with `^`",
            "@" if lists == [false, true] => "put one element in front of a list with `::`",
            "::" if lists == [true; 2] && self.types.could_unify(left, right) => {
                "`::` takes one element on its left; join two lists with `@`"
            }
            "::" | "@" if lists[0] && (!lists[1] || is_circular) => {
                "add an element at the end of a list with `list @ [element]`"
            }
            "=" if self.contents(Primitive::Ref, left, right) => {
                "`=` compares; assign with `:=`, or read the reference with `!`"
            }
            ":=" if wrong.field == Some(0) => {
                "only a reference can be assigned; make one with `ref`"
            }
            "=" | "<>" if lists[0] && matches!(wrong.clash, Clash::NoEquality(_)) => {
                "to test for the empty list, use `null` or a pattern"
            }
            _ => return None,
        };
        Some(hint.into())
    }

    /// For `f (a, b)` in place of `f a b`, and the reverse.
    fn currying_hint(&mut self, call: Call, wrong: &Wrong) -> Option<String> {
        let name = call.callee().0.unwrap_or("f".into());
        let (function, found) = (self.exp_type(call.function), self.exp_type(wrong.exp));
        let mut first_field =
            |ty| Some(self.types.fields(ty).filter(|it| it.is_tuple())?.fields[0].1);
        match (first_field(wrong.expected), first_field(found)) {
            _ if wrong.field.is_some() => None,
            (None, Some(first)) => {
                let (_, result) = self.types.as_arrow(function)?;
                self.types.as_arrow(result)?;
                let hint = format!("`{name}` is curried: write `{name} a b`, not `{name} (a, b)`");
                self.types.could_unify(wrong.expected, first).then_some(hint)
            }
            (Some(first), None) => {
                let hint =
                    format!("`{name}` takes a tuple: write `{name} (a, b)`, not `{name} a b`");
                self.types.could_unify(first, found).then_some(hint)
            }
            _ => None,
        }
    }

    /// For a function that is specified with a tuple and defined as curried, or the reverse.
    pub(in crate::elaborate) fn currying_difference(
        &mut self,
        specified: Ty,
        defined: Ty,
    ) -> Option<String> {
        let hint = if self.is_curried_form(specified, defined) {
            "the specification takes a tuple, as in `f (a, b)`, but the definition is curried"
        } else if self.is_curried_form(defined, specified) {
            "the specification is curried, as in `f a b`, but the definition takes a tuple"
        } else {
            return None;
        };
        Some(hint.into())
    }

    fn is_curried_form(&mut self, tupled: Ty, mut curried: Ty) -> bool {
        let types = &mut self.types;
        let Some((param, result)) = types.as_arrow(tupled) else { return false };
        let Some(tuple) = types.fields(param).filter(|it| it.is_tuple()) else { return false };
        for (_, field) in tuple.fields {
            match types.as_arrow(curried) {
                Some((param, rest)) if types.could_unify(param, field) => curried = rest,
                _ => return false,
            }
        }
        types.could_unify(result, curried)
    }

    #[cold]
    #[inline(never)]
    fn not_a_function(&mut self, Call { function, arg, .. }: Call, clash: Clash) {
        // An unknown operator, as in `a && b`, has been reported as an unbound argument.
        let is_echo = self.errors > 0 && matches!(self.program.exps[arg].kind, ExpKind::Error);
        if is_echo || !self.wants_errors() {
            return;
        }
        let Exp { ty, span, .. } = self.program.exps[function];
        let message = "this is applied to an argument but is not a function";
        let mut error = Diagnostic::error(Code::TypeMismatch, span, message)
            .with_label(format!("has type `{}`", self.show(ty)))
            .with_secondary(self.program.exps[arg].span, "the argument");
        match (clash, &self.program.exps[function].kind) {
            (Clash::NoEquality(_), _) => {
                error = error.with_note("it is compared with `=`, and no function can be");
            }
            (_, ExpKind::Apply(..)) => {
                error = error.with_hint("there may be an argument too many, or a `;` missing");
            }
            (_, &ExpKind::Value(Access::Var(var))) => {
                let causes = self.types.causes_along(self.program.vars[var].ty, &[]);
                error = self.with_cause(error, &causes, ty);
            }
            _ => error = error.with_hint("an operator, a `,` or a `;` may be missing between them"),
        }
        self.report(error);
    }
}
