//! Two slips that the rules of a match invite.
//!
//! ```text
//! case c of Red => 1 | Gren => 2                    `Gren` is a variable, and matches `Blue` too
//! case c of Red => case n of 0 => 1 | Green => 2    the inner `case` takes the last rule
//! ```

use crate::diagnostic::{Code, Diagnostic, Label, nearest};
use crate::elaborate::Elaborator;
use crate::elaborate::env::Status;
use crate::elaborate::typed::{ExpId, ExpKind, Pat, PatId, PatKind, Rule, Var};
use crate::elaborate::types::{Primitive, Ty};
use crate::span::Span;
use crate::syntax::Symbol;
use crate::syntax::ast;
use rustc_hash::FxHashSet;

/// The search for misspelt constructors ends when it has looked at this many names.
const MAX_COMPARED: usize = 2_000_000;

/// A match that ends the last rule of another, with no parentheses around it.
#[derive(Clone, Copy)]
pub struct Nested {
    pub span: Span,
    keyword: &'static str,
    /// Where to mark it.
    start: Span,
}

impl Nested {
    pub fn explain(self, diagnostic: &mut Diagnostic) {
        let Nested { keyword, start, .. } = self;
        let message = format!("this inner `{keyword}` takes all the rules after it");
        diagnostic.secondary.push(Label { span: start, message });
        diagnostic.hints.push(format!("put parentheses around the nested `{keyword}` expression"));
    }
}

impl Elaborator {
    /// Warns of each unused variable that is spelt like a constructor of its type.
    pub(in crate::elaborate) fn check_spelling(&mut self, rules: &[Rule]) {
        let mut pending: smallvec::SmallVec<[PatId; 8]> =
            rules.iter().flat_map(|rule| &rule.pats).rev().copied().collect();
        while let Some(pat) = pending.pop() {
            let Pat { kind, span, .. } = &self.program.pats[pat];
            match kind {
                PatKind::Var(var) if !self.program.vars[*var].used => {
                    let Var { name, ty, .. } = self.program.vars[*var];
                    self.check_variable(name, ty, *span, rules.len());
                }
                PatKind::Record { fields, .. } => {
                    pending.extend(fields.iter().rev().map(|it| it.1))
                }
                PatKind::Constructor(.., arg) | PatKind::Exception(.., arg) => pending.extend(*arg),
                PatKind::Layered(_, inner) => pending.push(*inner),
                PatKind::List(parts) | PatKind::Vector(parts) | PatKind::Or(parts) => {
                    pending.extend(parts.iter().rev().copied());
                }
                _ => {}
            }
        }
    }

    fn check_variable(&mut self, name: Symbol, ty: Ty, span: Span, rules: usize) {
        let is_capital = |name: &str| name.starts_with(|first: char| first.is_ascii_uppercase());
        let text = name.as_str();
        // Short names are all alike, and a small one is nearly always meant as a variable.
        let is_suspect =
            if is_capital(text) { text.len() > 2 } else { text.len() > 3 && rules > 1 };
        if !is_suspect || self.clues.compared > MAX_COMPARED {
            return;
        }
        let mut constructors = self.constructors_of(ty);
        constructors.retain(|other| is_capital(text) || !is_capital(other));
        // `Node'` and `Node2` are how some programs name a value that `Node` has made.
        let stem = text.trim_end_matches(|last: char| last == '\'' || last.is_ascii_digit());
        if stem != text && constructors.contains(&stem) {
            return;
        }
        let hint = match nearest(text, constructors.into_iter()) {
            None => return,
            Some(other) if other == text => {
                format!(
                    "the constructor `{name}` is not in scope; put its structure's name before it"
                )
            }
            Some(other) => format!("did you mean the constructor `{other}`?"),
        };
        let message = format!("`{name}` is a new variable here, not a constructor");
        let warning = Diagnostic::warning(Code::MisspeltConstructor, span, message)
            .with_label(format!("this matches every `{}`", self.show(ty)));
        self.clues.compared += self.scope.types.height() + 10_000;
        self.report_as(self.annotations.misspelt_constructor, warning.with_hint(hint));
    }

    /// For `exn`, those that are in scope.
    fn constructors_of(&mut self, ty: Ty) -> Vec<&'static str> {
        if self.types.resolve(ty) == Ty::EXN {
            self.clues.compared += self.scope.values.height();
            let values = self.scope.values.visible();
            let exceptions = values.filter(|(_, binding)| binding.item.status == Status::Exception);
            return exceptions.map(|(name, _)| name.as_str()).collect();
        }
        match self.types.as_primitive(ty) {
            Some(Primitive::Bool) => return vec!["true", "false"],
            Some(Primitive::List) => return vec!["nil"],
            _ => {}
        }
        let id = self.types.head_name(ty).and_then(|name| self.types.names[name].constructors);
        let family = id.map_or(&[][..], |id| &self.program.constructors[id].family);
        self.clues.compared += family.len();
        family.iter().map(|(name, _)| name.as_str()).collect()
    }

    /// Looks for rules at the end of `body` that were meant for the match around it, which takes a
    /// `param`. The diagnostics from `first` on are about `body`. Gives the inner match if it is
    /// well typed, and might still have taken such rules.
    pub(in crate::elaborate) fn check_nesting(
        &mut self,
        (written, body): (&ast::Exp, ExpId),
        param: Ty,
        first: usize,
    ) -> Option<Nested> {
        let (nested, rules) = self.final_match(written, body)?;
        let mut fits = |pat: &&PatId| self.types.could_unify(param, self.program.pats[**pat].ty);
        let suspect = rules[1..].last().filter(&mut fits).map(|_| nested);
        if self.diagnostics.len() == first {
            return suspect;
        }
        let strays = rules[1..].iter().filter(fits);
        let spans: FxHashSet<_> = strays.map(|pat| self.program.pats[*pat].span).collect();
        let is_stray = |error: &Diagnostic| {
            error.code == Code::TypeMismatch && error.span().is_some_and(|at| spans.contains(&at))
        };
        let Some(index) = self.diagnostics[first..].iter().position(is_stray) else {
            return suspect;
        };
        let later = self.diagnostics.split_off(first + index + 1);
        nested.explain(&mut self.diagnostics[first + index]);
        self.diagnostics.extend(later.into_iter().filter(|error| !is_stray(error)));
        None
    }

    /// The match that reaches the end of the expression, and its patterns.
    fn final_match(&self, written: &ast::Exp, exp: ExpId) -> Option<(Nested, Vec<PatId>)> {
        use ast::ExpKind as Ast;
        let (keyword, rules, typed) = match (&written.kind, &self.program.exps[exp].kind) {
            (Ast::If(.., last), ExpKind::If(.., typed)) if last.span.end == written.span.end => {
                return self.final_match(last, *typed);
            }
            (Ast::Case(_, rules), ExpKind::Case(_, typed)) => ("case", rules, typed),
            (Ast::Fn(rules), ExpKind::Fn(typed)) => ("fn", rules, typed),
            (Ast::Handle(_, rules), ExpKind::Handle(_, typed)) => ("handle", rules, typed),
            _ => return None,
        };
        // The span of an expression includes its parentheses.
        let span = written.span;
        if rules.last()?.body.span.end != span.end {
            return None;
        }
        let start = match keyword {
            "handle" => rules[0].pat.span,
            _ => Span { end: span.start + keyword.len() as u32, ..span },
        };
        Some((Nested { span, keyword, start }, typed.iter().map(|rule| rule.pats[0]).collect()))
    }
}
