//! What a basis defines, as specifications.

mod naming;
mod text;

use super::Elaborator;
use super::env::{Basis, Binding, Map, Status, Structure, TypeDef, Value};
use super::scope::Table;
use super::types::{Origin, Time, Ty, TyFun, TyName, tyvar_name};
use crate::span::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::Fixity;

/// Shared substructures can make the description exponentially longer than the program.
const MAX_SPECS: usize = 2_000_000;

/// A type, under the names that it has where it is specified.
pub struct TypeText {
    pub text: String,
    ty: Ty,
}

/// A type's name with its parameters.
pub struct TypeHead {
    pub text: String,
    name: Symbol,
    /// What it stands for, if that is just a name, and not a primitive one.
    own: Option<TyName>,
}

/// Each with the place where it is written.
pub(super) type Specs = Vec<(Option<Span>, Spec)>;

/// The components of a module, unless it lies too deep to be described.
type Components = Option<Vec<Spec>>;

pub enum Spec {
    /// An abstract type has no definition.
    Type {
        head: TypeHead,
        equality: bool,
        definition: Option<TypeText>,
    },
    Datatype {
        head: TypeHead,
        constructors: Vec<(Symbol, Option<TypeText>)>,
    },
    Exception(Symbol, Option<TypeText>),
    Value(Symbol, TypeText),
    Structure(Symbol, Components),
    Signature(Symbol, Components),
    /// With its parameter, which is called `Arg`, and its result.
    Functor(Symbol, Components, Components),
    Fixity(Symbol, Fixity),
}

/// Makes specifications whose types have no text yet.
struct Description<'a> {
    elaborator: &'a mut Elaborator,
    /// How many more levels of modules, and how many more specifications, may be described.
    depth: usize,
    budget: usize,
    tys: Vec<Ty>,
    /// The names that the specified types stand for.
    owns: Vec<TyName>,
}

impl Elaborator {
    /// The bindings in scope whose places of definition `wanted` accepts.
    pub fn describe(&mut self, wanted: &dyn Fn(Option<Span>) -> bool) -> String {
        let mut basis = Basis::default();
        basis.env.types = select(&self.scope.types, wanted);
        basis.env.values = select(&self.scope.values, wanted);
        basis.env.structures = select(&self.scope.structures, wanted);
        basis.signatures = select(&self.scope.signatures, wanted);
        basis.functors = select(&self.scope.functors, wanted);
        let mut out = String::new();
        for (_, spec) in self.specify(&basis, usize::MAX, None) {
            text::write(&mut out, &spec, 0);
        }
        out
    }

    /// Describes the bindings kind by kind, and `depth` levels into modules.
    ///
    /// A basis that was made since the time `new` is added to the scope as well. A new name for an
    /// older type is then explained by the name that the type had before.
    pub(super) fn specify(&mut self, basis: &Basis, depth: usize, new: Option<Time>) -> Specs {
        let (tys, owns) = <_>::default();
        let mut out = Description { elaborator: self, depth, budget: MAX_SPECS, tys, owns };
        let mut specs = Vec::new();
        for (&name, it) in &basis.fixities {
            specs.push((it.span, Spec::Fixity(name, it.item)));
        }
        for (&name, it) in &basis.env.types {
            specs.push((it.span, out.type_spec(name, it.item)));
        }
        for (&name, it) in &basis.env.values {
            specs.extend(out.value_spec(name, it.item).map(|spec| (it.span, spec)));
        }
        for (&name, it) in &basis.signatures {
            specs.push((it.span, Spec::Signature(name, out.module(&it.item.body))));
        }
        for (&name, it) in &basis.env.structures {
            specs.push((it.span, Spec::Structure(name, out.module(&it.item))));
        }
        for (&name, it) in &basis.functors {
            let functor = &out.elaborator.program.functors[it.item];
            let (param, result) = (functor.param.body.clone(), functor.result.clone());
            specs.push((it.span, Spec::Functor(name, out.module(&param), out.module(&result))));
        }

        let Description { tys, owns, .. } = out;
        let mut before = <_>::default();
        if let Some(new) = new {
            let older =
                |name| (self.types.names[name].time < new).then(|| self.types.named(name, &[]));
            let older: Vec<_> = owns.into_iter().filter_map(older).collect();
            before = self.printer(&older).names;
            self.scope.open_basis(basis);
        }
        naming::name_types(self, &tys, before, &mut specs);
        specs
    }
}

/// Puts them in the order in which they were written.
pub(super) fn in_order(mut specs: Specs) -> Vec<Spec> {
    specs.sort_by_key(|(span, _)| span.map(|span| (span.file, span.start)));
    specs.into_iter().map(|(_, spec)| spec).collect()
}

/// In order of declaration.
fn select<T: Clone>(table: &Table<T>, wanted: &dyn Fn(Option<Span>) -> bool) -> Map<T> {
    let chosen = table.visible().filter(|(_, binding)| wanted(binding.span));
    let mut map: Map<T> = chosen.map(|(name, binding)| (name, Binding::clone(binding))).collect();
    map.reverse();
    map
}

impl Description<'_> {
    fn text(&mut self, ty: Ty) -> TypeText {
        self.tys.push(ty);
        TypeText { text: String::new(), ty }
    }

    fn module(&mut self, structure: &Structure) -> Components {
        if self.depth == 0 || self.budget == 0 {
            return None;
        }
        self.depth -= 1;
        let (outer, mut specs) = (Structure { place: None, ..structure.clone() }, Vec::new());
        for (&name, binding) in &outer.env.structures {
            let inner = self.elaborator.substructure(&outer, name, &binding.item);
            specs.push((binding.span, Spec::Structure(name, self.module(&inner))));
        }
        for (&name, binding) in &outer.env.types {
            let def = self.elaborator.member_type(&outer, binding.item);
            specs.push((binding.span, self.type_spec(name, def)));
        }
        for (&name, binding) in &outer.env.values {
            let value = self.elaborator.member_value(&outer, name, binding.item);
            specs.extend(self.value_spec(name, value).map(|spec| (binding.span, spec)));
        }
        self.depth += 1;
        self.budget = self.budget.saturating_sub(specs.len() + 1);
        Some(in_order(specs))
    }

    fn type_spec(&mut self, name: Symbol, def: TypeDef) -> Spec {
        let types = &mut self.elaborator.types;
        let function = types.normalize(def.function);
        let params = (0..types.arity(function).unwrap_or(0) as usize).map(|i| tyvar_name(i, false));
        let text = match params.collect::<Vec<_>>().as_slice() {
            [] => name.to_string(),
            [param] => format!("{param} {name}"),
            params => format!("({}) {name}", params.join(", ")),
        };
        let own = match function {
            TyFun::Name(own) if !matches!(types.names[own].origin, Origin::Primitive(_)) => {
                Some(own)
            }
            _ => None,
        };
        let head = TypeHead { text, name, own };
        self.owns.extend(own);
        if let Some(constructors) = def.constructors {
            let values = self.elaborator.constructor_values(constructors).into_iter();
            let constructors = values.map(|(name, _, it)| (name, self.argument(it))).collect();
            return Spec::Datatype { head, constructors };
        }
        let (body, equality) =
            (types.body(function), own.is_some() && types.admits_equality(function));
        Spec::Type { head, equality, definition: Some(self.text(body)) }
    }

    fn value_spec(&mut self, name: Symbol, value: Value) -> Option<Spec> {
        match value.status {
            Status::Constructor(..) => None,
            Status::Exception => Some(Spec::Exception(name, self.argument(value))),
            Status::Variable | Status::Overloaded(_) => {
                Some(Spec::Value(name, self.text(value.scheme)))
            }
        }
    }

    fn argument(&mut self, constructor: Value) -> Option<TypeText> {
        self.elaborator.types.as_arrow(constructor.scheme).map(|(arg, _)| self.text(arg))
    }
}
