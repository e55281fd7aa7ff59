//! Puts two types that do not unify into words.

use super::with_suggestion;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::Elaborator;
use crate::elaborate::show::Printer;
use crate::elaborate::types::{Clash, Class, Equality, Fields, Head, Origin, Ty, Type};
use crate::span::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::Label;

/// Whether a type that is given for context is short enough to be shown whole.
pub fn is_brief(text: &str) -> bool {
    text.len() <= 48
}

/// The text of two types that clash, and what more there is to say about them.
pub struct Explanation {
    /// Each without the parts that agree with the other.
    pub expected: String,
    pub found: String,
    /// The type of which `expected` is a part, unless that is long.
    pub whole: Option<String>,
    /// Holds the code, and the notes, hints and places to add.
    more: Diagnostic,
}

impl Explanation {
    pub fn add_to(self, mut error: Diagnostic) -> Diagnostic {
        if error.code == Code::TypeMismatch {
            error.code = self.more.code;
        }
        // Why a library's type lacks equality is not the programmer's concern.
        let file = error.span().filter(|_| self.more.code == Code::NoEquality).map(|it| it.file);
        let places = self.more.secondary.into_iter();
        error.secondary.extend(places.filter(|it| file.is_none_or(|file| it.span.file == file)));
        error.notes.extend(self.more.notes);
        error.hints.extend(self.more.hints);
        error
    }
}

impl Elaborator {
    pub(in crate::elaborate) fn explain(
        &mut self,
        (expected, found): (Ty, Ty),
        whole: Ty,
        clash: Clash,
    ) -> Explanation {
        let mut printer = self.printer(&[whole, expected, found]);
        let whole = Some(printer.show(whole)).filter(|text| is_brief(text));
        let texts = printer.show_differences(expected, found);
        let mut more = Diagnostic::error(Code::TypeMismatch, Span::default(), "");
        match clash {
            Clash::Differ(a, b) => more = differ(&mut printer, more, (a, b)),
            Clash::Field(label) => more = lacks_field(&mut printer, more, (expected, found), label),
            Clash::Circular => {
                more.code = Code::CircularType;
                more.notes.push("the type would have to contain itself".into());
            }
            Clash::NoEquality(ty) => more = no_equality(&mut printer, more, ty),
            Clash::NameEscapes(name) => {
                let text = printer.name(name);
                more.code = Code::TypeEscapes;
                more.notes.push(format!(
                    "`{text}` would escape its scope, into the type of something declared before it"
                ));
                let span = printer.types().names[name].span;
                more = more.with_place(span, format!("`{text}` is declared here"));
            }
            Clash::VariableEscapes(ty) => {
                more.code = Code::TypeEscapes;
                more.notes.push(format!(
                    "`{}` would escape its scope, into a type that is not polymorphic there",
                    printer.show(ty)
                ));
            }
        }
        Explanation { expected: texts.0, found: texts.1, whole, more }
    }
}

fn differ(printer: &mut Printer, mut more: Diagnostic, (a, b): (Ty, Ty)) -> Diagnostic {
    let texts = [printer.show(a), printer.show(b)];
    let alike = texts[0] == texts[1];
    if alike {
        more.notes.push(format!("two different types have the name `{}`", texts[0]));
    }
    for ((ty, role), text) in [(a, "expected"), (b, "found")].into_iter().zip(&texts) {
        let unfolded = printer.show_unfolded(ty);
        let types = printer.types();
        match types.get(ty) {
            Type::Con(Head::Name(name), _) if alike => {
                let label = format!("the {role} `{text}` comes from here");
                more = more.with_place(types.names[name].span, label);
            }
            Type::Con(Head::Name(name), _)
                if matches!(types.names[name].origin, Origin::Abstract(..))
                    && types.names[name].constructors.is_none()
                    && unfolded == *text =>
            {
                more.notes.push(format!("`{text}` is abstract: a signature hides its definition"));
            }
            Type::Con(..) if unfolded != *text => {
                more.notes.push(format!("`{text}` stands for `{unfolded}`"));
            }
            Type::Rigid(name) => {
                return more.with_note(format!("`{name}` must stand for every type"));
            }
            Type::Overloaded(class) => more.notes.extend(class_note(text, types.class(class))),
            _ => {}
        }
    }
    more
}

/// Says what an overloaded type may be, since it is printed as the default.
fn class_note(text: &str, class: Class) -> Option<String> {
    let kinds = Class::KINDS.into_iter().zip(["integer", "word", "real", "character", "string"]);
    let kinds: Vec<_> = kinds.filter(|kind| class.meets(kind.0)).map(|kind| kind.1).collect();
    let (last, others) = kinds.split_last().filter(|(_, others)| !others.is_empty())?;
    Some(format!("in place of `{text}`, any {} or {last} type would do", others.join(", ")))
}

fn lacks_field(printer: &mut Printer, more: Diagnostic, tys: (Ty, Ty), label: Label) -> Diagnostic {
    let types = printer.types();
    let (_, expected, found) = types.first_difference(tys.0, tys.1);
    let Some((expected, found)) = types.fields(expected).zip(types.fields(found)) else {
        return more.with_note(format!("only one of the records has the field `{label}`"));
    };
    let role = if found.get(label).is_some() { "expected" } else { "found" };
    let more = more.with_note(format!("the {role} type has no field `{label}`"));
    // A selector asks for what was written, and any other record is what was written.
    let (written, right) = if expected.flexible { (expected, found) } else { (found, expected) };
    let only_in = |own: &Fields, other: &Fields| {
        let name = |(label, _): &(Label, Ty)| match *label {
            Label::Name(name) if other.get(*label).is_none() => Some(name),
            _ => None,
        };
        own.fields.iter().filter_map(name).collect::<Vec<Symbol>>()
    };
    match only_in(&written, &right).first() {
        Some(&wrong) => with_suggestion(more, wrong, only_in(&right, &written).into_iter()),
        None => more,
    }
}

fn no_equality(printer: &mut Printer, mut more: Diagnostic, ty: Ty) -> Diagnostic {
    more.code = Code::NoEquality;
    let text = printer.show(ty);
    let more = more.with_note(format!("`{text}` does not admit equality"));
    let types = printer.types();
    match types.get(ty) {
        _ if types.possible(ty).kind() == Some(Class::REAL) => {
            more.with_hint("compare reals with `Real.== (x, y)`, or within a tolerance")
        }
        Type::Rigid(name) => more.with_hint(format!("write `'{name}` for `{name}`")),
        Type::Con(Head::Name(name), _) => {
            let info = types.names[name];
            if info.equality == Equality::Hidden {
                more.with_hint("declare the comparison inside the `abstype`")
            } else if info.constructors.is_some() {
                more.with_place(info.span, "a constructor of this type holds one that does not")
                    .with_hint("tell the constructors apart with patterns")
            } else {
                more.with_place(info.span, "this is specified with `type`, not `eqtype`")
            }
        }
        _ => more,
    }
}
