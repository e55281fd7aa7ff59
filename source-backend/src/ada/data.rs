//! The package of constants and top-level variables.

use super::Printer;
use super::names::mixed;
use super::types::has_plain_elements;
use super::unit::{Half, Lines, Package, string};
use crate::form::{Array, Contents, Expr, Kind, Shape, Static, StaticId, TypeId};
use crate::project::File;
use smelt_middle::low::abi;

/// The aggregate of an array whose first index is `first`.
fn array_aggregate(first: u32, items: Vec<String>, filler: &str) -> String {
    match &items[..] {
        [] => format!("({} .. {first} => {filler})", first + 1),
        [only] => format!("({first} => {only})"),
        _ => format!("({})", items.join(", ")),
    }
}

impl Printer<'_> {
    pub(super) fn data_package(&self) -> [File; 2] {
        let (name, used) = (self.unit("Data"), self.context(&["Types", "Foreign"]));
        let mut spec = Package::unchecked(&name, Half::Spec, "The program's data.", &used);
        let (program, out, mut repairs) = (self.program, &mut spec.lines, Vec::new());
        out.line("pragma Elaborate_Body;");
        out.gap();
        for (id, data) in program.statics.iter() {
            self.declare_static(id, data, &mut repairs, out);
        }
        out.gap();
        for global in program.globals.values() {
            let (name, ty) = (mixed(&global.name), self.type_name(global.ty));
            out.line(format!("{name} : {ty} := {};", self.expr(&global.initial)));
        }
        out.gap();
        out.comment("The value of the latest exception.");
        out.line(format!("Caught : {};", self.type_name(program.exception)));
        out.gap();
        self.runtime_tables(out);
        let mut body =
            Package::unchecked(&name, Half::Body, "Sets the pointers to later data.", &[]);
        if !repairs.is_empty() {
            body.lines.reopen("begin");
        }
        repairs.iter().for_each(|repair| body.lines.line(repair));
        [spec.finish(), body.finish()]
    }

    fn runtime_tables(&self, out: &mut Lines) {
        let mut export = |declaration: String, symbol| {
            out.line(format!("{declaration} {};", self.linkage("Export", symbol)));
        };
        let roots = &self.program.roots;
        let slots = roots.iter().map(|place| format!("{}'Address", self.static_place(place)));
        let slots = array_aggregate(0, slots.collect(), "Null_Address");
        export(format!("Static_Roots : constant Addresses := {slots} with"), abi::STATIC_ROOTS);
        let count = format!("Static_Root_Count : constant Bits32 := {} with", roots.len());
        export(count, abi::STATIC_ROOT_COUNT);
        if let Some(history) = &self.program.history {
            let bytes = array_aggregate(0, history.iter().map(u8::to_string).collect(), "0");
            let table = format!("History_Sites : constant Bytes := {bytes} with Alignment => 8,");
            export(table, abi::HISTORY_SITES);
        }
    }

    /// A place whose address the linker can work out.
    fn static_place(&self, place: &Expr) -> String {
        match place.args.first().map(|base| base.kind) {
            Some(Kind::Static(id)) => self.select(&mixed(&self.program.statics[id].name), place),
            _ => self.expr(place),
        }
    }

    /// Ada cannot name a later object, so such a pointer starts as null and has a repair.
    fn declare_static(
        &self,
        id: StaticId,
        data: &Static,
        repairs: &mut Vec<String>,
        out: &mut Lines,
    ) {
        let (name, ty) = (mixed(&data.name), self.type_name(data.ty));
        let mut initial = |value: &Expr, place: &dyn Fn() -> String| {
            let mut looks_ahead = false;
            value.walk(&mut |it| {
                looks_ahead |= matches!(it.kind, Kind::Static(other) if other.0 >= id.0)
            });
            if !looks_ahead {
                return self.expr(value);
            }
            repairs.push(format!("{name}.{} := {};", place(), self.expr(value)));
            self.zero(value.ty)
        };
        let header = |bits: u32| format!("Header => 16#{:X}#", bits | abi::STATIC);
        let (subtype, parts) = match (&data.contents, &self.ty(data.ty).shape) {
            (Contents::Text(bytes), _) => {
                let (length, header) = (bytes.len(), header(abi::array_header(1, 0)));
                let parts = format!("Length => {length}, {header}, Elements => {}", string(bytes));
                (format!("Text ({length})"), parts)
            }
            (Contents::Array(length, values), Shape::Array(array)) => {
                let elements = self.elements(data.ty, array, values, &mut initial);
                let parts = format!("Length => {length}, {}{elements}", header(array.header()));
                (format!("Object_Of_{ty} ({length})"), parts)
            }
            (Contents::Object(number, values), Shape::Object(object)) => {
                let bits = object.header(*number as usize);
                let tag = object.tag.map(|tag| self.literal(tag, (*number).into()));
                let (constraint, mut parts) = match tag {
                    Some(tag) => {
                        (format!(" ({tag})"), format!("Tag => {tag}, {}", header(bits & 0xFFFF)))
                    }
                    None => (String::new(), header(bits)),
                };
                for (name, value) in self.components[data.ty][*number as usize].iter().zip(values) {
                    parts += &format!(", {name} => {}", initial(value, &|| name.clone()));
                }
                (format!("Object_Of_{ty}{constraint}"), parts)
            }
            _ => unreachable!("static data has the shape of its type"),
        };
        let constant = if data.is_mutable { "" } else { "constant " };
        out.line(format!("{name} : aliased {constant}{subtype} := ({parts});"));
    }

    /// The association of `Elements`, if the type has that component.
    fn elements(
        &self,
        ty: TypeId,
        array: &Array,
        values: &[Expr],
        initial: &mut impl FnMut(&Expr, &dyn Fn() -> String) -> String,
    ) -> String {
        if array.members.is_empty() {
            return String::new();
        }
        let (names, is_plain) = (&self.components[ty][0], has_plain_elements(array, self));
        let element = |(at, values): (usize, &[Expr])| {
            if is_plain {
                return initial(&values[0], &|| format!("Elements ({})", at + 1));
            }
            let part = |(name, value): (&String, &Expr)| {
                format!("{name} => {}", initial(value, &|| format!("Elements ({}).{name}", at + 1)))
            };
            format!("({})", names.iter().zip(values).map(part).collect::<Vec<_>>().join(", "))
        };
        let elements = values.chunks(names.len()).enumerate().map(element).collect();
        format!(", Elements => {}", array_aggregate(1, elements, "<>"))
    }
}
