//! Type definitions, and the functions that make values.

use super::Printer;
use super::text::{braces, declare, parameters};
use crate::form::*;
use std::fmt::Write;

const HEADER: &str = "_Alignas(8) uint32_t header;";

/// In the order in which they lie in memory.
pub fn by_offset(members: &[Member]) -> Vec<(usize, &Member)> {
    let mut sorted: Vec<_> = members.iter().enumerate().collect();
    sorted.sort_by_key(|(_, member)| member.offset);
    sorted
}

/// Whether the type is a C union of its variants, and not the struct of its only one in the heap.
pub fn is_overlaid(object: &Object) -> bool {
    object.variants.len() - object.immediates > 1
}

impl Printer<'_> {
    pub fn type_name(&self, ty: TypeId) -> String {
        let Type { name, shape, .. } = &self.program.types[ty];
        match shape {
            Shape::Nothing => "void".into(),
            Shape::Bool => "bool".into(),
            Shape::Integer(bits) => format!("uint{bits}_t"),
            Shape::Real(32) => "float".into(),
            Shape::Real(_) => "double".into(),
            Shape::Address => "void *".into(),
            Shape::BigInt => "smelt_big_int *".into(),
            Shape::Opaque(id) => {
                self.program.templates.c_type(smelt_middle::ir::CType::Opaque(*id))
            }
            Shape::Object(_) | Shape::Array(_) => format!("{name} *"),
            Shape::Enumeration(_) | Shape::Record(_) | Shape::Union { .. } => name.clone(),
        }
    }

    pub fn declare(&self, ty: TypeId, name: &str) -> String {
        declare(&self.type_name(ty), name)
    }

    fn members(&self, members: &[Member], indent: &str) -> String {
        let line = |(_, it): (_, &Member)| format!("{indent}{};\n", self.declare(it.ty, &it.name));
        by_offset(members).into_iter().map(line).collect()
    }

    /// What stands between a value and the name of a member of this variant.
    pub fn variant_path(&self, ty: TypeId, number: u32) -> String {
        let ty = &self.program.types[ty];
        match &ty.shape {
            Shape::Object(object) if !is_overlaid(object) => String::new(),
            _ => format!("{}.", ty.variants()[number as usize].name),
        }
    }

    pub fn object_header(&self, ty: TypeId, number: u32) -> String {
        let Type { name, shape: Shape::Object(object), .. } = &self.program.types[ty] else {
            unreachable!("only an object has variants in the heap")
        };
        let Variant { constructor, traced, .. } = &object.variants[number as usize];
        let whole =
            if is_overlaid(object) { format!("struct {constructor}") } else { name.clone() };
        let kind = if object.is_weak { "SMELT_WEAK" } else { "SMELT_RECORD" };
        let tag = object.tag.map_or("0".into(), |tag| self.bits(tag, number.into()));
        format!("SMELT_HEADER({kind}, sizeof({whole}), {traced}, {tag})")
    }

    /// None if an element has no members.
    pub fn element_type(&self, ty: TypeId) -> Option<String> {
        match self.program.types[ty].members() {
            [] => None,
            [only] => Some(self.type_name(only.ty)),
            _ => Some(format!("struct element_of_{}", self.program.types[ty].name)),
        }
    }

    pub fn array_header(&self, ty: TypeId) -> String {
        let bytes = self.element_type(ty).map_or("0".into(), |it| format!("sizeof({it})"));
        let types = &self.program.types;
        let traced: u32 = types[ty].members().iter().map(|member| types[member.ty].traced).sum();
        format!("SMELT_ELEMENTS({bytes}, {traced})")
    }

    pub fn types(&self) -> String {
        let (target, types) = (self.program.target, &self.program.types);
        let (bits, order) =
            (target.pointer_bytes * 8, if target.big_endian { "BIG" } else { "LITTLE" });
        let mut out = format!(
            "\n_Static_assert(sizeof(void *) * 8 == {bits} && __BYTE_ORDER__ == __ORDER_{order}_ENDIAN__,\n\
             {:15}\"this is for a {bits}-bit {}-endian processor: give smelt another --target\");\n\n",
            "",
            order.to_ascii_lowercase(),
        );
        for Type { name, shape, .. } in types.values() {
            let keyword = match shape {
                Shape::Object(object) if is_overlaid(object) => "union",
                Shape::Object(_) | Shape::Array(_) => "struct",
                _ => continue,
            };
            let _ = writeln!(out, "typedef {keyword} {name} {name};");
        }
        // The heap's types hold the others in place.
        for in_heap in [false, true] {
            for (id, _) in types.iter().filter(|(_, ty)| ty.is_traced_word() == in_heap) {
                out += &self.definition(id);
            }
        }
        out
    }

    fn definition(&self, id: TypeId) -> String {
        let Type { name, shape, bytes, .. } = &self.program.types[id];
        match shape {
            Shape::Enumeration(values) => {
                let values = braces(values.iter().cloned());
                format!("\ntypedef uint{}_t {name};\nenum {values};\n", bytes * 8)
            }
            Shape::Record(members) => {
                format!("\ntypedef struct {{\n{}}} {name};\n", self.members(members, "    "))
            }
            Shape::Union { tag, variants } => self.union(name, *tag, variants),
            Shape::Object(object) => self.object(id, object),
            Shape::Array(Array { members, .. }) => {
                let element = self.element_type(id);
                let definition = match (&element, members.len()) {
                    (Some(own), 2..) => {
                        format!("\n{own} {{\n{}}};\n", self.members(members, "    "))
                    }
                    _ => String::new(),
                };
                let items = element.map(|it| format!("    {};\n", declare(&it, "items[]")));
                let items = items.unwrap_or_default();
                format!(
                    "{definition}\nstruct {name} {{\n    {HEADER}\n    uint32_t length;\n{items}}};\n"
                )
            }
            _ => String::new(),
        }
    }

    fn constructor_head(
        &self,
        result: &str,
        Variant { constructor, members, .. }: &Variant,
    ) -> String {
        let params = parameters(members.iter().map(|it| self.declare(it.ty, &it.name)));
        format!("SMELT_INLINE {}({params})", declare(result, constructor))
    }

    fn union(&self, name: &str, tag: TypeId, variants: &[Variant]) -> String {
        let mut out =
            format!("\ntypedef struct {{\n    {} tag;\n    union {{\n", self.type_name(tag));
        for Variant { name, members, .. } in variants.iter().filter(|it| !it.members.is_empty()) {
            let members = self.members(members, "            ");
            let _ = writeln!(out, "        struct {{\n{members}        }} {name};");
        }
        let _ = writeln!(out, "    }};\n}} {name};");
        for (number, variant) in (0..).zip(variants) {
            let own =
                variant.members.iter().map(|it| format!(".{}.{1} = {1}", variant.name, it.name));
            let value =
                braces([format!(".tag = {}", self.bits(tag, number))].into_iter().chain(own));
            let head = self.constructor_head(name, variant);
            let _ = writeln!(out, "\n{head} {{\n    return ({name}){value};\n}}");
        }
        out
    }

    fn object(&self, id: TypeId, object: &Object) -> String {
        let name = &self.program.types[id].name;
        let (immediates, in_heap) = object.variants.split_at(object.immediates);
        let mut out = String::new();
        if is_overlaid(object) {
            let _ = writeln!(out, "\nunion {name} {{");
            for Variant { name, constructor, members, .. } in in_heap {
                let members = self.members(members, "        ");
                let _ = writeln!(
                    out,
                    "    struct {constructor} {{\n        {HEADER}\n{members}    }} {name};"
                );
            }
        } else {
            let members = in_heap.first().map(|only| self.members(&only.members, "    "));
            let _ =
                write!(out, "\nstruct {name} {{\n    {HEADER}\n{}", members.unwrap_or_default());
        }
        out += "};\n";
        for (number, Variant { constructor, .. }) in immediates.iter().enumerate() {
            let _ = writeln!(
                out,
                "#define {constructor} SMELT_IMMEDIATE({name}, {})",
                immediate(number)
            );
        }
        for (number, variant) in (object.immediates as u32..).zip(in_heap) {
            let (head, path) = (
                self.constructor_head(&self.type_name(id), variant),
                self.variant_path(id, number),
            );
            let whole = if path.is_empty() {
                "*object".into()
            } else {
                format!("object->{}", variant.name)
            };
            let _ =
                writeln!(out, "\n{head} {{\n    {name} *object = smelt_allocate(sizeof {whole});");
            let _ = writeln!(out, "    object->{path}header = {};", self.object_header(id, number));
            for (_, Member { name, .. }) in by_offset(&variant.members) {
                let _ = writeln!(out, "    object->{path}{name} = {name};");
            }
            out += "    return object;\n}\n";
        }
        out
    }
}
