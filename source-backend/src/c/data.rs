//! Static objects, global variables and the tables that the runtime reads.

use super::Printer;
use super::text::{braces, declare, string};
use super::types::by_offset;
use crate::form::*;
use smelt_middle::low::abi;
use std::fmt::Write;

/// Whether all of a constant's bits are zero, so that an initialiser can leave it out.
pub fn is_zero(constant: &Expr) -> bool {
    match constant.kind {
        Kind::Zero | Kind::Bits(0) | Kind::Immediate(0) => true,
        Kind::Record => constant.args.iter().all(is_zero),
        _ => false,
    }
}

impl Printer<'_> {
    /// An array has a type of its own, for its length. Other files need not know it.
    fn static_type(&self, Static { name, ty, is_mutable, contents }: &Static) -> String {
        let qualifier = if *is_mutable { "" } else { "const " };
        match contents {
            Contents::Object(..) => format!("{qualifier}{}", self.program.types[*ty].name),
            _ => format!("{qualifier}union {name}"),
        }
    }

    pub fn data_declarations(&self) -> String {
        let mut out = String::from("\n");
        for data in self.program.statics.values() {
            let _ = writeln!(out, "extern {} {};", self.static_type(data), data.name);
        }
        for Global { name, ty, .. } in self.program.globals.values() {
            let _ = writeln!(out, "extern {};", self.declare(*ty, name));
        }
        out
    }

    /// `.name = value` for each member that is not zero.
    fn designated(&self, path: &str, members: &[Member], values: &[Expr]) -> Vec<String> {
        let given = by_offset(members).into_iter().filter(|(at, _)| !is_zero(&values[*at]));
        given
            .map(|(at, it)| format!(".{path}{} = {}", it.name, self.initial(&values[at])))
            .collect()
    }

    /// A constant, as it must be written at file scope.
    fn initial(&self, constant: &Expr) -> String {
        let Expr { ty, kind, args } = constant;
        match (*kind, &self.program.types[*ty].shape) {
            (Kind::Record, Shape::Record(members)) => braces(self.designated("", members, args)),
            (Kind::Make(number), Shape::Union { tag, variants }) => {
                let members = &variants[number as usize].members;
                let own = self.designated(&self.variant_path(*ty, number), members, args);
                braces(
                    [format!(".tag = {}", self.bits(*tag, number.into()))].into_iter().chain(own),
                )
            }
            (Kind::Zero, Shape::Record(_) | Shape::Union { .. } | Shape::Opaque(_)) => "{0}".into(),
            (Kind::Symbol(id), _) => format!("at_{}", self.program.symbols[&id].0),
            _ => self.expr(constant),
        }
    }

    /// `capacity` is the number of elements that `items` initialises.
    fn array(&self, data: &Static, length: usize, capacity: usize, items: String) -> String {
        let Static { name, ty, .. } = data;
        let element = self.element_type(*ty).filter(|_| capacity > 0);
        let (room, items) = match element {
            Some(it) => {
                (format!(" {};", declare(&it, &format!("items[{capacity}]"))), format!(", {items}"))
            }
            None => <_>::default(),
        };
        format!(
            "{} {{\n    struct {{ uint32_t header, length;{room} }} data;\n    {} view;\n\
             }} {name} = {{{{{} | SMELT_STATIC, {length}{items}}}}};\n",
            self.static_type(data),
            self.program.types[*ty].name,
            self.array_header(*ty),
        )
    }

    fn static_definition(&self, data: &Static) -> String {
        let ty = &self.program.types[data.ty];
        match &data.contents {
            Contents::Text(bytes) => self.array(data, bytes.len(), bytes.len() + 1, string(bytes)),
            Contents::Array(length, values) => {
                let element = |values: &[Expr]| match values {
                    [only] => self.initial(only),
                    _ => braces(self.designated("", ty.members(), values)),
                };
                let items = braces(values.chunks(ty.members().len().max(1)).map(element));
                self.array(data, *length, *length, items)
            }
            Contents::Object(number, values) => {
                let path = self.variant_path(data.ty, *number);
                let header = format!(
                    ".{path}header = {} | SMELT_STATIC",
                    self.object_header(data.ty, *number)
                );
                let members =
                    self.designated(&path, &ty.variants()[*number as usize].members, values);
                let value = braces([header].into_iter().chain(members));
                format!("{} {} = {value};\n", self.static_type(data), data.name)
            }
        }
    }

    pub fn data(&self) -> String {
        let Program { statics, globals, roots, history, .. } = self.program;
        let mut out = format!("\nbool smelt_raised;\nvoid *smelt_exception;\n{}", self.symbols());
        for data in statics.values() {
            let _ = write!(out, "\n{}", self.static_definition(data));
        }
        out += "\n";
        for Global { name, ty, initial } in globals.values() {
            let value = (!is_zero(initial)).then(|| format!(" = {}", self.initial(initial)));
            let _ = writeln!(out, "{}{};", self.declare(*ty, name), value.unwrap_or_default());
        }
        let slots = braces(roots.iter().map(|place| format!("(void **)&{}", self.expr(place))));
        let _ = writeln!(out, "\nvoid **const {}[] = {slots};", abi::STATIC_ROOTS);
        let _ = writeln!(out, "const uint32_t {} = {};", abi::STATIC_ROOT_COUNT, roots.len());
        if let Some(table) = history {
            let (name, table) = (abi::HISTORY_SITES, string(table));
            let _ = writeln!(out, "\n_Alignas(8) const char {name}[] = {table};");
        }
        out
    }
}
