//! Patterns and matches. A pattern's variables join the current scope.

use super::Generator;
use super::types::{Constructor, Former, Ty, product};
use crate::random::Choose;
use crate::sketch::removable;

impl Generator {
    pub(super) fn irrefutable(&mut self, ty: &Ty) -> String {
        self.pattern(ty, 0)
    }

    /// It tests constructors and constants to this depth.
    fn pattern(&mut self, ty: &Ty, depth: u32) -> String {
        if let Ty::Apply(former @ (Former::Tuple | Former::Record), parts) = ty
            && self.chance(80)
        {
            let parts: Vec<String> = parts.iter().map(|part| self.pattern(part, depth)).collect();
            let whole = product(*former, &parts, "=");
            return if self.chance(15) { format!("({} as {whole})", self.bind(ty)) } else { whole };
        }
        if depth > 0 && self.chance(45) {
            return self.refutable(ty, depth);
        }
        if self.chance(8) { "_".into() } else { self.bind(ty) }
    }

    fn refutable(&mut self, ty: &Ty, depth: u32) -> String {
        if let Some(constructor) = self.pick_recent(self.constructors(ty)) {
            return self.constructor_pattern(constructor, depth - 1);
        }
        match ty {
            Ty::Real(_) => self.bind(ty),
            _ => self.literal(ty).unwrap_or_else(|| self.pattern(ty, depth - 1)),
        }
    }

    fn constructor_pattern(&mut self, constructor: Constructor, depth: u32) -> String {
        match constructor {
            (name, Some(argument)) => format!("({name} {})", self.pattern(&argument, depth)),
            (name, None) => name,
        }
    }

    /// The rules of a match on `subject`. Unless `partial`, they cover every value.
    pub(super) fn rules(
        &mut self,
        subject: &Ty,
        partial: bool,
        body: &mut dyn FnMut(&mut Self) -> String,
    ) -> String {
        let mut rule = |this: &mut Self, pattern: &dyn Fn(&mut Self) -> String| {
            this.nested(|this| format!("{} => {}", pattern(this), body(this)))
        };
        let constructors = self.constructors(subject);
        let (mut early, last);
        if (1..=4).contains(&constructors.len()) && *subject != Ty::Exn && self.chance(60) {
            early = Vec::new();
            for constructor in constructors {
                early.push(rule(self, &|this| this.constructor_pattern(constructor.clone(), 0)));
            }
            last = early.pop().expect("a constructor");
        } else {
            let is_testable = !constructors.is_empty() || self.literal(subject).is_some();
            let most = if is_testable { 3 } else { 1 };
            early = self.some(0, most, |this| rule(this, &|this| this.refutable(subject, 2)));
            last = rule(self, &|this| {
                if partial { this.refutable(subject, 1) } else { this.irrefutable(subject) }
            });
        }
        early.iter().map(|rule| removable(&format!("{rule}\n  | "))).collect::<String>() + &last
    }
}
