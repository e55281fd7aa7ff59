//! `_prim`, `_import`, `_export`, `_symbol` and `_address`: their names and attributes. Their
//! types are checked by [`lower`](super::lower), which knows the representations.

use super::Elaborator;
use super::typed::{ExpKind, Extern};
use super::types::Ty;
use crate::core::{ForeignKind, Prim};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::syntax::ast::{self, ExternKind};

const SCOPES: &[&str] = &["external", "private", "public"];
const DEFINED_SCOPES: &[&str] = &["private", "public"];
const CONVENTIONS: &[&str] = &["cdecl", "stdcall"];
const KINDS: &[&str] = &["impure", "pure", "reentrant", "runtime", "resumable"];
/// Hints to MLton's C back end.
const IGNORED: &[&str] = &["inline"];

impl Elaborator {
    pub(super) fn extern_exp(&mut self, phrase: &ast::Extern, span: Span) -> Option<(ExpKind, Ty)> {
        let ty = self.ty(&phrase.ty);
        self.check_attributes(phrase);
        let has = |wanted| phrase.attributes.iter().any(|it| it.name.as_str() == wanted);
        let name = phrase.name.clone();
        if phrase.kind != ExternKind::Prim
            && let Some(name) = name.as_ref().filter(|name| !is_symbol_name(name))
        {
            self.error(Code::BadExtern, span, format!("{name:?} is not the name of a C symbol"));
        }
        self.program.private_names.extend(name.clone().filter(|_| has("private")));
        let kind = match (phrase.kind, name) {
            (ExternKind::Prim, Some(name)) if name == "Cast" => Extern::Cast,
            (ExternKind::Prim, Some(name)) => match Prim::from_name(&name) {
                Some(prim) => Extern::Prim(prim),
                None => {
                    self.error(Code::BadExtern, span, format!("unknown primitive {name:?}"));
                    return Some((ExpKind::Error, ty));
                }
            },
            (ExternKind::Import, name) => {
                let kinds = [
                    ("resumable", ForeignKind::Resumable),
                    ("runtime", ForeignKind::Runtime),
                    ("reentrant", ForeignKind::Reentrant),
                    ("pure", ForeignKind::Pure),
                ];
                let kind = kinds.into_iter().find(|(attribute, _)| has(*attribute));
                Extern::Import(name, kind.map_or(ForeignKind::Impure, |(_, kind)| kind))
            }
            (ExternKind::Symbol, name) => Extern::Symbol { name, alloc: has("alloc") },
            (ExternKind::Export, Some(name)) => Extern::Export(name),
            (ExternKind::Address, Some(name)) => Extern::Address(name),
            (_, None) => {
                self.error(Code::BadExtern, span, "only `_import` and `_symbol` can take `*`");
                return None;
            }
        };
        self.has_extern = true;
        Some((ExpKind::Extern(Box::new(kind)), ty))
    }

    fn check_attributes(&mut self, phrase: &ast::Extern) {
        let groups: &[&[&str]] = match (phrase.kind, phrase.name.is_some()) {
            (ExternKind::Import, true) => &[CONVENTIONS, KINDS, SCOPES, IGNORED],
            (ExternKind::Import, false) => &[CONVENTIONS, KINDS],
            (ExternKind::Export, _) => &[CONVENTIONS, DEFINED_SCOPES],
            (ExternKind::Symbol, true) => &[&["alloc"], SCOPES],
            (ExternKind::Address, _) => &[SCOPES],
            (ExternKind::Prim | ExternKind::Symbol, _) => &[],
        };
        let mut seen = vec![None; groups.len()];
        for attribute in &phrase.attributes {
            let (name, span) = (attribute.name.as_str(), attribute.span);
            let Some(group) = groups.iter().position(|group| group.contains(&name)) else {
                let message = format!("`{name}` is not an attribute of this phrase");
                let error = Diagnostic::error(Code::BadExtern, span, message);
                self.report(match groups {
                    [] => error,
                    _ => error.with_note(format!("it takes {}", groups.concat().join(", "))),
                });
                continue;
            };
            // Calling back is independent of the other effects.
            if name != "reentrant"
                && let Some(other) = seen[group].replace(name)
            {
                self.error(Code::BadExtern, span, format!("`{name}` conflicts with `{other}`"));
            }
        }
    }
}

fn is_symbol_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '$'))
}
