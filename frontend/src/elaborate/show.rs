//! Prints types for messages, under the names that they have in the current scope.

use super::Elaborator;
use super::env::Structure;
use super::types::{Head, Primitive, Ty, TyFun, TyName, Type, is_equality_tyvar, tyvar_name};
use crate::syntax::Symbol;
use crate::syntax::ast::Label;
use rustc_hash::FxHashMap;

/// A type's text is cut short after this many bytes.
const MAX_TEXT: usize = 400;
/// The search for a type's name gives up after this many structures.
const MAX_STRUCTURES: usize = 2000;

/// Prints the types of one message, so that they agree on the names of their variables.
pub struct Printer<'a> {
    elaborator: &'a mut Elaborator,
    /// The path to each name that the scope reaches.
    pub names: FxHashMap<TyName, String>,
    variables: FxHashMap<Ty, String>,
    /// The explicit type variables, whose names no unknown may take.
    taken: Vec<String>,
    text: String,
    max_text: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Top,
    ArrowArgument,
    Operand,
}

impl Elaborator {
    /// A printer for these types and their parts.
    pub(super) fn printer(&mut self, tys: &[Ty]) -> Printer<'_> {
        let (mut wanted, mut taken) = (Vec::new(), Vec::new());
        for ty in self.types.nodes_since(tys, 0) {
            let ty = match self.types.get(ty) {
                Type::Overloaded(class) => self.default_type(class),
                _ => ty,
            };
            match self.types.get(ty) {
                Type::Con(Head::Name(name), _) => wanted.push(name),
                Type::Rigid(name) => taken.push(name.to_string()),
                Type::Param { index, .. } => taken.push(tyvar_name(index as usize, false)),
                _ => {}
            }
        }
        let names = self.names_in_scope(&wanted);
        Printer {
            elaborator: self,
            names,
            variables: <_>::default(),
            taken,
            text: String::new(),
            max_text: MAX_TEXT,
        }
    }

    pub(super) fn show(&mut self, ty: Ty) -> String {
        self.printer(&[ty]).show(ty)
    }

    pub(super) fn default_type(&mut self, class: u32) -> Ty {
        self.types.default_of(self.types.class(class), self.options.default_types)
    }

    /// Searches the scope breadth first for the simplest path to each name.
    fn names_in_scope(&mut self, wanted: &[TyName]) -> FxHashMap<TyName, String> {
        let mut found: FxHashMap<TyName, Option<(usize, bool, usize, String)>> =
            wanted.iter().map(|name| (*name, None)).collect();
        let mut level: Vec<(String, Structure)> = Vec::new();
        let mut defs: Vec<(String, Symbol, TyFun)> = Vec::new();
        for (name, binding) in self.scope.types.visible() {
            defs.push((String::new(), name, binding.item.function));
        }
        for (name, binding) in self.scope.structures.visible() {
            level.push((format!("{name}."), Structure { place: None, ..binding.item.clone() }));
        }
        let mut budget = MAX_STRUCTURES;
        for depth in 0.. {
            for (path, short, function) in defs.drain(..) {
                if let TyFun::Name(name) = self.types.normalize(function)
                    && let Some(best) = found.get_mut(&name)
                {
                    let (own, text) = (self.types.names[name].name, format!("{path}{short}"));
                    let stem = own.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
                    let renamed = short != own && !stem.starts_with(short.as_str());
                    let candidate = (depth, renamed, text.len(), text);
                    if best.as_ref().is_none_or(|best| candidate < *best) {
                        *best = Some(candidate);
                    }
                }
            }
            if level.is_empty() || found.values().all(Option::is_some) {
                break;
            }
            level.truncate(budget);
            budget -= level.len();
            for (path, outer) in std::mem::take(&mut level) {
                for (&name, binding) in &outer.env.types {
                    let function = self.types.realise_function(outer.subst, binding.item.function);
                    defs.push((path.clone(), name, function));
                }
                for (&name, binding) in &outer.env.structures {
                    let inner = self.substructure(&outer, name, &binding.item);
                    level.push((format!("{path}{name}."), inner));
                }
            }
        }
        found.into_iter().filter_map(|(name, best)| Some((name, best?.3))).collect()
    }
}

impl Printer<'_> {
    pub fn show(&mut self, ty: Ty) -> String {
        self.write(ty, Context::Top);
        std::mem::take(&mut self.text)
    }

    /// For a listing: with variables named afresh, and cut short only if it is enormous.
    pub fn show_alone(&mut self, ty: Ty) -> String {
        self.variables.clear();
        self.taken.clear();
        self.max_text = 250 * MAX_TEXT;
        let types = &mut self.elaborator.types;
        for part in types.nodes_since(&[ty], 0) {
            if let Type::Unknown { equality } = types.get(part)
                && !types.is_generic(part)
            {
                let mut name = tyvar_name(self.variables.len(), equality);
                name.insert(1 + usize::from(equality), '_');
                self.variables.insert(part, name);
            }
        }
        self.show(ty)
    }

    pub fn name(&self, name: TyName) -> String {
        let own = || self.elaborator.types.names[name].name.to_string();
        self.names.get(&name).cloned().unwrap_or_else(own)
    }

    fn write(&mut self, ty: Ty, context: Context) {
        if self.text.len() > self.max_text {
            return self.text.push('…');
        }
        let types = &mut self.elaborator.types;
        let ty = types.resolve(ty);
        match types.get(ty) {
            Type::Link(_) | Type::Error => self.text.push('_'),
            Type::Unknown { equality } => self.write_variable(ty, equality),
            Type::Rigid(name) => self.text.push_str(name.as_str()),
            Type::Param { index, equality } => self.text += &tyvar_name(index as usize, equality),
            Type::Overloaded(class) => {
                let default = self.elaborator.default_type(class);
                self.write(default, context);
            }
            Type::Flexible { known, .. } => {
                let (row, args) = types.record_parts(known);
                let (labels, fields) = (types.labels(row).to_vec(), types.args(args));
                self.write_record(&labels, &fields, true);
            }
            Type::Con(Head::Arrow, args) => {
                let (from, to) = (types.arg(args, 0), types.arg(args, 1));
                self.parenthesize(context > Context::Top, |this| {
                    this.write(from, Context::ArrowArgument);
                    this.text.push_str(" -> ");
                    this.write(to, Context::Top);
                });
            }
            Type::Con(Head::Record(row), args) => {
                let (labels, fields) = (types.labels(row).to_vec(), types.args(args));
                if labels.is_empty() {
                    self.text.push_str("unit");
                } else if labels.len() > 1
                    && labels.last() == Some(&Label::Number(labels.len() as u32))
                {
                    self.parenthesize(context == Context::Operand, |this| {
                        this.write_all(&fields, " * ", Context::Operand)
                    });
                } else {
                    self.write_record(&labels, &fields, false);
                }
            }
            Type::Con(Head::Name(name), args) => {
                let args = types.args(args);
                if let Some(element) = types.element(ty) {
                    let element = match types.get(element) {
                        Type::Overloaded(class) => self.elaborator.default_type(class),
                        _ => element,
                    };
                    if self.elaborator.types.as_primitive(element) == Some(Primitive::Char(8)) {
                        return self.text.push_str("string");
                    }
                }
                match args[..] {
                    [] => {}
                    [arg] => self.write(arg, Context::Operand),
                    _ => self.parenthesize(true, |it| it.write_all(&args, ", ", Context::Top)),
                }
                let separator = if args.is_empty() { "" } else { " " };
                self.text += &format!("{separator}{}", self.name(name));
            }
        }
    }

    fn write_variable(&mut self, ty: Ty, equality: bool) {
        let name = self.variables.entry(ty).or_insert_with(|| {
            let is_free = |index: &usize| {
                let name = tyvar_name(*index, false);
                let plain = |taken: &String| {
                    let extra = usize::from(is_equality_tyvar(Symbol::new(taken)));
                    taken[extra..] == name
                };
                !self.taken.iter().any(plain)
            };
            let name = tyvar_name((0..).find(is_free).unwrap_or(0), equality);
            self.taken.push(name.clone());
            name
        });
        self.text.push_str(name);
    }

    fn parenthesize(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.text.extend(needed.then_some('('));
        write(self);
        self.text.extend(needed.then_some(')'));
    }

    fn write_all(&mut self, tys: &[Ty], separator: &str, context: Context) {
        for (index, ty) in tys.iter().enumerate() {
            self.text.push_str(if index > 0 { separator } else { "" });
            let last = self.text.len() > self.max_text;
            self.write(*ty, context);
            if last {
                break;
            }
        }
    }

    fn write_record(&mut self, labels: &[Label], fields: &[Ty], flexible: bool) {
        self.text.push('{');
        for (index, (label, field)) in labels.iter().zip(fields).enumerate() {
            self.text += &format!("{}{label}: ", if index > 0 { ", " } else { "" });
            let last = self.text.len() > self.max_text;
            self.write(*field, Context::Top);
            if last {
                break;
            }
        }
        self.text.push_str(match (flexible, labels.is_empty()) {
            (false, _) => "}",
            (true, false) => ", ...}",
            (true, true) => "...}",
        });
    }
}
