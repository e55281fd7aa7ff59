//! The package of types. Representation clauses give each record the layout that the collector
//! expects.
//!
//! A pointer type `T` comes with `Object_Of_T`, which it designates, and with `To_T` and `From_T`,
//! which convert from and to an address.

use super::Printer;
use super::names::{Region, identifier, mixed};
use super::unit::{Half, Lines, Package, profile};
use crate::form::{Array, Member, Object, Shape, Type, TypeId, Variant, immediate};
use crate::project::File;
use smelt_frontend::core::OpaqueId;

/// A component hides the types of the same name from those that follow it.
const NOT_COMPONENTS: [&str; 10] = [
    "Tag", "Header", "Bits8", "Bits16", "Bits32", "Bits64", "Real32", "Real64", "Address",
    "Big_Int",
];

/// The names of the components of each variant. A type with no variants counts as one. In Ada, two
/// variants cannot share a name.
pub fn component_names(ty: &Type) -> Vec<Vec<String>> {
    let mut region = Region::without(NOT_COMPONENTS);
    let mut declare = |prefix: &str, members: &[Member]| -> Vec<String> {
        let name = |member: &Member| {
            let name = identifier(&format!("{prefix}_{}", member.name));
            let lower = name.to_ascii_lowercase();
            let may_hide = lower.starts_with("sml_") || lower.starts_with("held_");
            region.declare(&if may_hide { format!("The_{name}") } else { name })
        };
        members.iter().map(name).collect()
    };
    let variants = ty.variants();
    let is_shared = variants.iter().filter(|it| !it.members.is_empty()).count() > 1;
    let of_variant = |variant: &Variant| {
        declare(if is_shared { &variant.name["as_".len()..] } else { "" }, &variant.members)
    };
    match variants {
        [] => vec![declare("", ty.members())],
        _ => variants.iter().map(of_variant).collect(),
    }
}

/// Whether an element is its one member, and no record.
pub fn has_plain_elements(array: &Array, printer: &Printer) -> bool {
    matches!(&array.members[..], [only] if printer.ty(only.ty).bytes == array.element_bytes)
}

/// A component, and its offset and size in bytes.
struct Placed {
    name: String,
    ty: String,
    offset: u32,
    bytes: u32,
}

impl Placed {
    fn new(name: &str, ty: &str, offset: u32, bytes: u32) -> Placed {
        Placed { name: name.into(), ty: ty.into(), offset, bytes }
    }
}

#[derive(Default)]
struct Record {
    discriminant: Option<Placed>,
    /// The discriminant's default, with which a variable can change its variant.
    default: Option<String>,
    common: Vec<Placed>,
    /// A last component, which the compiler places.
    tail: Option<String>,
    variants: Vec<(String, Vec<Placed>)>,
    aspects: String,
}

impl Record {
    fn print(&self, name: &str, out: &mut Lines) {
        let declare = |components: &[Placed], out: &mut Lines| {
            components.iter().for_each(|it| out.line(format!("{} : {};", it.name, it.ty)));
        };
        let default = self.default.as_ref().map_or(String::new(), |it| format!(" := {it}"));
        let discriminant = self.discriminant.as_ref();
        let part = discriminant.map(|it| format!(" ({} : {}{default})", it.name, it.ty));
        out.open(format!("type {name}{} is record", part.unwrap_or_default()));
        declare(&self.common, out);
        self.tail.iter().for_each(|tail| out.line(tail));
        let filled: Vec<_> = self.variants.iter().filter(|(_, it)| !it.is_empty()).collect();
        if !filled.is_empty() {
            out.open("case Tag is");
            for (choice, components) in &filled {
                out.open(format!("when {choice} =>"));
                declare(components, out);
                out.outdent();
            }
            if filled.len() < self.variants.len() {
                out.line("when others => null;");
            }
            out.close("end case;");
        } else if self.common.is_empty() {
            out.line("null;");
        }
        out.close(format!("end record with {}, Suppress_Initialization;", self.aspects));

        let varying = self.variants.iter().flat_map(|(_, components)| components);
        out.open(format!("for {name} use record"));
        for Placed { name, offset, bytes, .. } in
            discriminant.into_iter().chain(&self.common).chain(varying)
        {
            out.line(format!("{name} at {offset} range 0 .. {};", i64::from(*bytes) * 8 - 1));
        }
        out.close("end record;");
        out.gap();
    }
}

/// The aspects of a record that is held by value. No parameter may be a reference into the heap.
fn by_value(bytes: u32, align: u32) -> String {
    format!("Size => {}, Alignment => {}, Convention => Ada_Pass_By_Copy", bytes * 8, align.max(1))
}

impl Printer<'_> {
    pub(super) fn ty(&self, ty: TypeId) -> &Type {
        &self.program.types[ty]
    }

    pub(super) fn type_name(&self, ty: TypeId) -> String {
        match self.ty(ty).shape {
            Shape::Bool => "Boolean".into(),
            Shape::Integer(bits) => format!("Bits{bits}"),
            Shape::Real(bits) => format!("Real{bits}"),
            Shape::Address => "Address".into(),
            Shape::BigInt => "Big_Int".into(),
            Shape::Opaque(id) => self.held_name(id),
            _ => mixed(&self.ty(ty).name),
        }
    }

    /// The bytes in which SML holds a value of a template's type.
    pub(super) fn held_name(&self, id: OpaqueId) -> String {
        format!("Held_{}_{}", identifier(&self.program.templates.types[id].name), id.0)
    }

    /// `None` for a procedure.
    pub(super) fn result_name(&self, ty: TypeId) -> Option<String> {
        (ty != TypeId::NOTHING).then(|| self.type_name(ty))
    }

    /// The specification, and the body if it needs one.
    pub(super) fn types_package(&self) -> Vec<File> {
        let (name, used) = (self.unit("Types"), self.context(&[]));
        let mut spec = Package::unchecked(&name, Half::Spec, "The program's types.", &used);
        let mut body = Package::unchecked(&name, Half::Body, "Allocation.", &[]);
        let (out, types) = (&mut spec.lines, &self.program.types);
        self.target_check(out);
        for (id, ty) in types.iter() {
            self.scalar(id, ty, out);
        }
        out.gap();
        for (id, ty) in types.iter() {
            self.value_record(id, ty, out);
        }
        for (id, ty) in types.iter() {
            match &ty.shape {
                Shape::Object(object) => self.object_record(id, object, out),
                Shape::Array(array) => self.array_record(id, array, out),
                _ => {}
            }
        }
        let mut needs_body = false;
        for (id, ty) in
            types.iter().filter(|(id, ty)| ty.is_traced_word() && *id != TypeId::BIG_INT)
        {
            let name = self.type_name(id);
            out.line(format!(
                "function To_{name} is new Ada.Unchecked_Conversion (Address, {name});"
            ));
            out.line(format!(
                "function From_{name} is new Ada.Unchecked_Conversion ({name}, Address);"
            ));
            if let Shape::Object(object) = &ty.shape {
                self.tag_function(&name, object, out);
                self.constructors(id, object, out, &mut body.lines);
                needs_body |= object.immediates < object.variants.len();
            }
            out.gap();
        }
        [spec.finish()].into_iter().chain(needs_body.then(|| body.finish())).collect()
    }

    fn target_check(&self, out: &mut Lines) {
        let target = self.program.target;
        let (bits, order) =
            (target.pointer_bytes * 8, if target.big_endian { "High" } else { "Low" });
        out.line(format!(
            "pragma Compile_Time_Error (Word'Size /= {bits} or Default_Bit_Order /= \
             {order}_Order_First, \"these layouts are for another target: see Smelt's --target\");"
        ));
        out.gap();
    }

    /// The types that depend on no other.
    fn scalar(&self, id: TypeId, ty: &Type, out: &mut Lines) {
        let (name, bits) = (self.type_name(id), ty.bytes * 8);
        match &ty.shape {
            Shape::Enumeration(values) => {
                let values: Vec<_> = values.iter().map(|value| mixed(value)).collect();
                let values =
                    if values.is_empty() { format!("No_{name}") } else { values.join(", ") };
                out.line(format!("type {name} is ({values}) with Size => {bits}, Discard_Names;"));
            }
            Shape::Opaque(_) => {
                let (count, unit) = (ty.bytes / ty.align, ty.align * 8);
                out.line(format!("subtype Index_Of_{name} is Positive range 1 .. {count};"));
                out.line(format!(
                    "type {name} is array (Index_Of_{name}) of Bits{unit} \
                     with Alignment => {}, Convention => Ada_Pass_By_Copy;",
                    ty.align
                ));
            }
            Shape::Object(_) | Shape::Array(_) => {
                out.line(format!("type Object_Of_{name};"));
                out.line(format!(
                    "type {name} is access all Object_Of_{name} with Storage_Size => 0;"
                ));
            }
            _ => {}
        }
    }

    fn placed(&self, members: &[Member], names: &[String]) -> Vec<Placed> {
        let place = |(member, name): (&Member, &String)| {
            Placed::new(name, &self.type_name(member.ty), member.offset, self.ty(member.ty).bytes)
        };
        members.iter().zip(names).map(place).collect()
    }

    fn variant_part(&self, id: TypeId, tag: TypeId) -> Vec<(String, Vec<Placed>)> {
        let variants = self.ty(id).variants().iter().zip(&self.components[id]).enumerate();
        let part = |(number, (variant, names)): (usize, (&Variant, &Vec<String>))| {
            (self.literal(tag, number as u64), self.placed(&variant.members, names))
        };
        variants.map(part).collect()
    }

    fn value_record(&self, id: TypeId, ty: &Type, out: &mut Lines) {
        let mut record = Record { aspects: by_value(ty.bytes, ty.align), ..Record::default() };
        match ty.shape {
            Shape::Record(_) => record.common = self.placed(ty.members(), &self.components[id][0]),
            Shape::Union { tag, .. } => {
                let bytes = self.ty(tag).bytes;
                record.discriminant = Some(Placed::new("Tag", &self.type_name(tag), 0, bytes));
                record.default = Some(self.literal(tag, 0));
                record.variants = self.variant_part(id, tag);
            }
            _ => return,
        }
        record.print(&self.type_name(id), out);
    }

    fn object_record(&self, id: TypeId, object: &Object, out: &mut Lines) {
        let mut record = Record { aspects: "Alignment => 8".into(), ..Record::default() };
        if let Some(tag) = object.tag {
            let (low, high) = if self.program.target.big_endian { (2, 0) } else { (0, 2) };
            record.discriminant = Some(Placed::new("Tag", &self.type_name(tag), high, 2));
            record.common.push(Placed::new("Header", "Bits16", low, 2));
            record.variants = self.variant_part(id, tag);
        } else {
            record.common.push(Placed::new("Header", "Bits32", 0, 4));
            let members = object.variants.first().map_or(&[][..], |only| &only.members);
            record.common.extend(self.placed(members, &self.components[id][0]));
        }
        record.print(&format!("Object_Of_{}", self.type_name(id)), out);
    }

    fn array_record(&self, id: TypeId, array: &Array, out: &mut Lines) {
        let (name, members) = (self.type_name(id), &array.members);
        let mut record = Record {
            discriminant: Some(Placed::new("Length", "Natural", 4, 4)),
            common: vec![Placed::new("Header", "Bits32", 0, 4)],
            aspects: "Alignment => 8".into(),
            ..Record::default()
        };
        if !members.is_empty() {
            let mut element = self.type_name(members[0].ty);
            if !has_plain_elements(array, self) {
                element = format!("Element_Of_{name}");
                let align = members.iter().map(|it| self.ty(it.ty).align).max().unwrap_or(1);
                let common = self.placed(members, &self.components[id][0]);
                let aspects = by_value(array.element_bytes, align);
                Record { common, aspects, ..Record::default() }.print(&element, out);
            }
            out.line(format!(
                "type Elements_Of_{name} is array (Positive range <>) of {element} \
                 with Component_Size => {}, Suppress_Initialization;",
                array.element_bytes * 8
            ));
            record.tail = Some(format!("Elements : Elements_Of_{name} (1 .. Length);"));
        }
        record.print(&format!("Object_Of_{name}"), out);
    }

    /// An object with no immediates has its discriminant instead.
    fn tag_function(&self, name: &str, object: &Object, out: &mut Lines) {
        let Some(tag) = object.tag.filter(|_| object.immediates > 0) else { return };
        let (tag_name, word) = (self.type_name(tag), format!("From_{name} (Object)"));
        let (test, small) = match object.immediates {
            1 => ("Object = null".into(), self.literal(tag, 0)),
            _ => (
                format!("Is_Immediate ({word})"),
                format!("{tag_name}'Val (Immediate_Number ({word}))"),
            ),
        };
        let value = match object.variants.len() - object.immediates {
            0 => small,
            1 => format!(
                "if {test} then {small} else {}",
                self.literal(tag, object.immediates as u64)
            ),
            _ => format!("if {test} then {small} else Object.Tag"),
        };
        out.line(format!(
            "function Tag_Of_{name} (Object : {name}) return {tag_name} is ({value}) \
             with Inline_Always;"
        ));
    }

    /// An aggregate would fill as many bytes as the largest variant has.
    fn constructors(&self, id: TypeId, object: &Object, spec: &mut Lines, body: &mut Lines) {
        let name = self.type_name(id);
        for (number, variant) in object.variants.iter().enumerate() {
            let (constructor, names) = (mixed(&variant.constructor), &self.components[id][number]);
            if number < object.immediates {
                let word = self.address_literal(immediate(number) as u64);
                spec.line(format!("{constructor} : constant {name} := To_{name} ({word});"));
                continue;
            }
            let members = variant.members.iter().enumerate();
            let params = members.map(|(at, it)| format!("X{at} : {}", self.type_name(it.ty)));
            let heading = profile(&constructor, &params.collect::<Vec<_>>(), Some(&name));
            spec.line(format!("{heading} with Inline_Always;"));
            body.open(format!("{heading} is"));
            body.line(format!(
                "Object : constant {name} := To_{name} (Allocate (16#{:X}#, {}));",
                object.header(number),
                variant.bytes
            ));
            body.reopen("begin");
            names
                .iter()
                .enumerate()
                .for_each(|(at, it)| body.line(format!("Object.{it} := X{at};")));
            body.line("return Object;");
            body.close(format!("end {constructor};"));
            body.gap();
        }
    }
}
