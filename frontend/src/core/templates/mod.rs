//! What a program's templates declare: types and operators of the target language.

mod c;
mod header;

use super::{CType, Foreign, ForeignKind};
use crate::arena::Arena;
use crate::diagnostic::{Code, Diagnostic};
use crate::index_type;
use crate::span::Span;
use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

index_type!(OpaqueId, "opaque");
index_type!(OperatorId, "operator");

/// The declarations of all the templates, used or not, in the order in which they were read.
#[derive(Clone, Debug, Default)]
pub struct Templates {
    /// One for each template.
    pub preludes: Vec<Prelude>,
    pub types: Arena<OpaqueId, OpaqueType>,
    pub operators: Arena<OperatorId, Operator>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Ada,
}

/// Text in a target language, and where it starts.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub text: String,
    pub file: String,
    pub line: u32,
}

/// Where a type or an operator is declared.
#[derive(Clone, Debug)]
pub struct Declared {
    pub file: String,
    pub line: u32,
    /// Of its name.
    pub span: Span,
}

impl Declared {
    /// The file of an operator that stands for an `_import`.
    const IMPORT: &str = "<import>";
}

#[derive(Clone, Debug)]
pub struct Prelude {
    /// Includes and declarations.
    pub c: Option<Snippet>,
    /// Context clauses.
    pub ada: Option<Snippet>,
    /// The template's own folder, which holds its headers and its Ada packages.
    pub folder: PathBuf,
}

/// A type whose values SML can only hold and pass. The snippets are type names.
#[derive(Clone, Debug)]
pub struct OpaqueType {
    pub name: String,
    /// An upper bound on the size, from 1 to [`OpaqueType::MAX_BYTES`].
    pub bytes: u32,
    pub c: Option<Snippet>,
    pub ada: Option<Snippet>,
    pub declared: Declared,
}

impl OpaqueType {
    pub const MAX_BYTES: u32 = 256;
    pub const MAX_ALIGNMENT: u32 = 8;
}

/// The snippets are statements that read the parameters and assign the result, by their names.
/// Those are identifiers in both languages, and differ in more than case.
#[derive(Clone, Debug)]
pub struct Operator {
    /// As in SML, so it may be symbolic, and another operator may have it too.
    pub name: String,
    pub params: Vec<(String, CType)>,
    pub result: Option<(String, CType)>,
    pub pure: bool,
    pub c: Option<Snippet>,
    pub ada: Option<Snippet>,
    pub declared: Declared,
}

/// The types and operators that some code needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TemplateUses {
    pub types: BTreeSet<OpaqueId>,
    pub operators: BTreeSet<OperatorId>,
}

impl TemplateUses {
    /// Those of these operator calls and exports. A value of a template's type has no other source.
    pub fn of<'a>(foreigns: impl IntoIterator<Item = &'a Foreign>) -> TemplateUses {
        let mut uses = TemplateUses::default();
        for foreign in foreigns {
            uses.operators.extend(foreign.operator);
            let crossing = foreign.params.iter().chain(&foreign.result);
            uses.types.extend(crossing.filter_map(|ty| ty.as_opaque()));
        }
        uses
    }
}

impl Templates {
    /// What a use of the operator imports.
    pub fn foreign(&self, id: OperatorId) -> Foreign {
        let Operator { params, result, pure, .. } = &self.operators[id];
        Foreign {
            name: Some(self.c_function_name(id)),
            params: params.iter().map(|(_, ty)| *ty).collect(),
            result: result.as_ref().map(|(_, ty)| *ty),
            kind: if *pure { ForeignKind::Pure } else { ForeignKind::Impure },
            operator: Some(id),
        }
    }

    /// An error for each of the used types and operators that has no text in the language.
    pub fn missing_text(&self, uses: &TemplateUses, language: Language) -> Vec<Diagnostic> {
        let types = uses.types.iter().map(|id| &self.types[*id]);
        let types = types.map(|it| ("type", &it.name, &it.c, &it.ada, &it.declared));
        let operators = uses.operators.iter().map(|id| &self.operators[*id]);
        let operators = operators.map(|it| ("operator", &it.name, &it.c, &it.ada, &it.declared));
        let missing = types.chain(operators).filter(|(_, _, c, ada, _)| match language {
            Language::C => c.is_none(),
            Language::Ada => ada.is_none(),
        });
        let error = |(what, name, _, _, declared): (_, _, _, _, &Declared)| {
            if declared.file == Declared::IMPORT {
                let message = format!("an `_import` cannot pass a template's type in {language}");
                return Diagnostic::error(Code::MissingExpansion, declared.span, message)
                    .with_hint("declare an operator in the template instead");
            }
            let message = format!("the {what} `{name}` has no {language} text");
            Diagnostic::error(Code::MissingExpansion, declared.span, message)
                .with_label(format!("the program uses it, and this build needs it in {language}"))
                .with_hint(format!("add {} `...` to the declaration", language.keyword()))
        };
        missing.map(error).collect()
    }
}

impl Language {
    /// The word that marks its text in a template.
    pub fn keyword(self) -> &'static str {
        match self {
            Language::C => "c",
            Language::Ada => "ada",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Language::C => "C",
            Language::Ada => "Ada",
        })
    }
}
