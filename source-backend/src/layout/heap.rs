//! The layouts of objects and arrays, as `rt/c/abi.h` asks for them.

use super::*;

/// The most that a header can describe.
const MAX_BYTES: u32 = 63 * abi::GRANULE;
const MAX_TRACED: u32 = 63;
const MAX_VARIANTS: usize = 1 << 16;
const HEADER_BYTES: u32 = 4;

type Parts = Vec<(String, TypeId)>;

impl Layouts<'_> {
    /// Adds the members that hold a value in the heap. A record with pointers is taken apart.
    fn add_parts(&self, name: String, ty: TypeId, parts: &mut Parts) {
        match &self.types[ty] {
            Type { shape: Shape::Nothing, .. } => {}
            Type { shape: Shape::Record(members), traced: 1.., .. } => {
                for (number, member) in (1..).zip(members) {
                    let own =
                        if members.len() == 1 { name.clone() } else { format!("{name}_{number}") };
                    self.add_parts(own, member.ty, parts);
                }
            }
            _ => parts.push((name, ty)),
        }
    }

    /// With where those of each field start, and then their end.
    fn parts_of_fields(&self, fields: &[Ty]) -> (Parts, Vec<usize>) {
        let (mut parts, mut starts) = (Vec::new(), vec![0]);
        for (number, field) in (1..).zip(fields) {
            self.add_parts(format!("f{number}"), self.id(*field), &mut parts);
            starts.push(parts.len());
        }
        (parts, starts)
    }

    pub(super) fn arrange_in_heap(&mut self, ty: Ty, names: &mut Names) -> Result<(), String> {
        let id = self.id(ty);
        self.types[id].shape = match self.tables.types[ty] {
            ir::Type::Array(element) | ir::Type::Vector(element) => {
                self.array(self.parts_of_fields(&[element]).0)
            }
            ir::Type::Weak(contents) => self.weak(ty, contents, names),
            _ => self.object(ty, names)?,
        };
        Ok(())
    }

    fn array(&self, parts: Parts) -> Shape {
        let (members, end) = arrange(&self.types, parts, 0, 0);
        let element_bytes = end.next_multiple_of(alignment(&self.types, &members));
        Shape::Array(Array { traced: traced_words(&self.types, &members), members, element_bytes })
    }

    /// The array of machine words that holds a big integer.
    pub fn add_limbs(&mut self, names: &mut Names) -> TypeId {
        let word = TypeId::integer(self.tables.target.pointer_bytes * 8);
        let id = self.pointer(0, names.global("limbs")).id;
        self.types[id].shape = self.array(vec![("f1".into(), word)]);
        id
    }

    /// `gap` is where the header ends. Traced words start at `start`.
    fn variant(&self, own: &str, parts: Parts, gap: u32, start: u32) -> Variant {
        let (members, end) = arrange(&self.types, parts, gap, start);
        let (bytes, traced) =
            (end.next_multiple_of(abi::GRANULE), traced_words(&self.types, &members));
        Variant { name: format!("as_{own}"), constructor: String::new(), members, bytes, traced }
    }

    fn record_variant(&self, own: &str, parts: Parts) -> Variant {
        self.variant(own, parts, HEADER_BYTES, self.tables.target.pointer_bytes.into())
    }

    /// Its fields are the flag and the contents.
    fn weak(&mut self, ty: Ty, contents: Ty, names: &mut Names) -> Shape {
        let (parts, _) = self.parts_of_fields(&[contents]);
        let starts = vec![0, 1, 1 + parts.len()];
        self.layouts[ty].alternatives = vec![Alternative { starts, ..numbered(0) }];
        let mut variant = self.variant("new", parts, abi::GRANULE, abi::GRANULE);
        let offset = abi::WEAK_ALIVE_OFFSET;
        variant.members.insert(0, Member { name: "alive".into(), ty: TypeId::BITS32, offset });
        variant.constructor = names.unique(format!("{}_new", self.types[self.id(ty)].name));
        Shape::Object(Object { variants: vec![variant], is_weak: true, ..Object::default() })
    }

    fn object(&mut self, ty: Ty, names: &mut Names) -> Result<Shape, String> {
        let (fields, own_names) = (field_types(self.tables, ty), self.alternative_names(ty));
        let name = self.types[self.id(ty)].name.clone();
        if fields.len() > MAX_VARIANTS {
            let name = &name["sml_".len()..];
            return Err(format!(
                "a datatype with more than {MAX_VARIANTS} constructors (`{name}`)"
            ));
        }
        let immediates = self.layouts[ty].niche.as_ref().map_or(0, |niche| niche.free);
        let mut order: Vec<usize> = (0..fields.len()).collect();
        order.sort_by_key(|position| !fields[*position].is_empty());
        let mut alternatives = vec![Alternative::default(); fields.len()];
        let mut variants = Vec::new();
        for (number, &position) in order.iter().enumerate() {
            let (parts, starts) = self.parts_of_fields(fields[position]);
            let (variant, rest) = self.chain(&name, &own_names[position], parts, names);
            alternatives[position] = Alternative { starts, rest, ..numbered(number) };
            variants.push(variant);
        }
        self.layouts[ty].alternatives = alternatives;
        let values: Vec<&String> = order.iter().map(|position| &own_names[*position]).collect();
        let tag = (values.len() > 1).then(|| self.add_tag(&name, &values, names));
        Ok(Shape::Object(Object { tag, immediates, variants, is_weak: false }))
    }

    /// A variant, and the further objects that its parts need.
    fn chain(
        &mut self,
        owner: &str,
        own: &str,
        mut parts: Parts,
        names: &mut Names,
    ) -> (Variant, Vec<TypeId>) {
        let mut variant = self.record_variant(own, parts.clone());
        let mut rest = Vec::new();
        if variant.bytes > MAX_BYTES || variant.traced > MAX_TRACED {
            // The header and the pointer to the rest take a granule each at most.
            let mut bytes = 2 * abi::GRANULE;
            let fits = |(_, ty): &&(_, TypeId)| {
                bytes += self.types[*ty].bytes.next_multiple_of(abi::GRANULE);
                bytes <= MAX_BYTES
            };
            let later = parts.split_off(parts.iter().take_while(fits).count());
            let name = names.global(&format!("{own} rest"));
            let (next, further) = self.chain(&name, "new", later, names);
            let id = self.pointer(0, name).id;
            self.types[id].shape =
                Shape::Object(Object { variants: vec![next], ..Object::default() });
            rest = [vec![id], further].concat();
            parts.push(("rest".into(), id));
            variant = self.record_variant(own, parts);
        }
        variant.constructor = names.unique(format!("{owner}_{own}"));
        (variant, rest)
    }
}
