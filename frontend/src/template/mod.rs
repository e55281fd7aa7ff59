//! Template files, which declare types and operators of the target language. `docs/templates.md`
//! gives their grammar.

mod lexer;
mod names;
mod parser;
mod text;

pub use parser::parse;

use crate::core::{Declared, OpaqueType, Prelude, Snippet};
use crate::span::FileId;
use crate::syntax::ast::{Ident, Ty};
use std::path::Path;

pub const EXTENSION: &str = "smlt";

pub fn is_template_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// Where the headers and Ada units of the template at `path` are sought.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// One file, with no error but those that only the types in scope can show.
#[derive(Debug)]
pub struct Template {
    pub file: FileId,
    pub prelude: Prelude,
    pub decs: Vec<Dec>,
}

#[derive(Debug)]
pub enum Dec {
    Type(Ident, OpaqueType),
    Operator(Operator),
}

#[derive(Debug)]
pub struct Operator {
    pub name: Ident,
    /// Absent for a constant.
    pub params: Option<Vec<Operand>>,
    pub result: Option<Operand>,
    pub pure: bool,
    pub c: Option<Snippet>,
    pub ada: Option<Snippet>,
    pub declared: Declared,
}

#[derive(Debug)]
pub struct Operand {
    pub name: Ident,
    pub ty: Ty,
}
