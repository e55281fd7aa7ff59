//! Writes the types in specifications as they would be written there.
//!
//! Inside `structure S`, the type `S.t` is `t`. A type that a signature or a functor introduces
//! has the path of its first specification, and one that no path reaches is `?.t`.

use super::super::Elaborator;
use super::super::show::Printer;
use super::super::types::{Ty, TyName};
use super::{Components, Spec, Specs, TypeText};
use rustc_hash::{FxHashMap, FxHashSet};

const FUNCTOR_PARAMETER: &str = "Arg.";

struct Naming<'a> {
    printer: Printer<'a>,
    in_scope: FxHashSet<TyName>,
    introduced: FxHashSet<TyName>,
    /// Whether paths start at a signature or a functor, and not at the top level.
    relative: bool,
}

/// `tys` are all the types in `specs`. The paths in `preferred` win over those in scope.
pub fn name_types(
    elaborator: &mut Elaborator,
    tys: &[Ty],
    preferred: FxHashMap<TyName, String>,
    specs: &mut Specs,
) {
    // The primitive names are of time 0.
    let names = elaborator.types.names_since(tys, 1).into_iter();
    let hidden = |name| (name, format!("?.{}", elaborator.types.names[name].name));
    let hidden: Vec<_> = names.map(hidden).collect();
    // One printer serves them all, since finding the names of types takes a search of the scope.
    let mut printer = elaborator.printer(tys);
    printer.names.extend(preferred);
    let in_scope = printer.names.keys().copied().collect();
    for (name, text) in hidden {
        printer.names.entry(name).or_insert(text);
    }
    let mut naming = Naming { printer, in_scope, introduced: <_>::default(), relative: false };
    for (_, spec) in specs {
        naming.introduced.clear();
        naming.relative = matches!(spec, Spec::Signature(..) | Spec::Functor(..));
        visit(spec, "", &mut |spec, path| naming.introduce(spec, path));
        visit(spec, "", &mut |spec, path| naming.fill(spec, path));
    }
}

/// Calls `leaf` on each specification that is not a module's, with the path that leads to it.
fn visit(spec: &mut Spec, path: &str, leaf: &mut impl FnMut(&mut Spec, &str)) {
    let mut module = |components: &mut Components, path: &str| {
        components.iter_mut().flatten().for_each(|spec| visit(spec, path, leaf));
    };
    match spec {
        Spec::Structure(name, components) => module(components, &format!("{path}{name}.")),
        Spec::Signature(_, components) => module(components, ""),
        Spec::Functor(_, param, result) => {
            module(param, FUNCTOR_PARAMETER);
            module(result, "");
        }
        _ => leaf(spec, path),
    }
}

impl Naming<'_> {
    fn introduce(&mut self, spec: &Spec, path: &str) {
        if let Spec::Type { head, .. } | Spec::Datatype { head, .. } = spec
            && let Some(own) = head.own.filter(|own| !self.in_scope.contains(own))
            && self.introduced.insert(own)
        {
            self.printer.names.insert(own, format!("{path}{}", head.name));
        }
    }

    fn fill(&mut self, spec: &mut Spec, path: &str) {
        match spec {
            Spec::Type { head, definition, .. } => {
                let is_new = head.own.is_some_and(|own| {
                    self.printer.name(own) == format!("{path}{}", head.name)
                        && !(self.relative && self.in_scope.contains(&own))
                });
                definition.take_if(|_| is_new);
                definition.iter_mut().for_each(|ty| self.write(ty, path));
            }
            Spec::Datatype { constructors, .. } => {
                constructors
                    .iter_mut()
                    .flat_map(|it| &mut it.1)
                    .for_each(|ty| self.write(ty, path));
            }
            Spec::Exception(_, Some(ty)) | Spec::Value(_, ty) => self.write(ty, path),
            _ => {}
        }
    }

    fn write(&mut self, ty: &mut TypeText, path: &str) {
        let text = self.printer.show_alone(ty.ty);
        let words = text.split_inclusive([' ', '(']);
        ty.text = words.map(|word| word.strip_prefix(path).unwrap_or(word)).collect();
    }
}
