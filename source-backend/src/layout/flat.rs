//! The layouts of tuples and datatypes that are small enough to need no heap object.

use super::*;

/// The fields of one alternative that have values.
struct Payload {
    /// Each has the number of its field, from 1.
    fields: Vec<(usize, TypeId)>,
    starts: Vec<usize>,
    leaves: usize,
    niche: Option<Niche>,
}

impl Payload {
    fn named(&self, prefix: &str) -> Vec<(String, TypeId)> {
        self.fields.iter().map(|(number, ty)| (format!("{prefix}{number}"), *ty)).collect()
    }
}

/// Starts the names of an alternative's members, where those of all alternatives lie together.
fn member_prefix(alternative: &str) -> String {
    format!("as_{alternative}_")
}

impl Layouts<'_> {
    fn payload(&self, fields: &[Ty]) -> Payload {
        let mut all = Payload { fields: Vec::new(), starts: vec![0], leaves: 0, niche: None };
        for (number, field) in (1..).zip(fields.iter().map(|ty| &self.layouts[*ty])) {
            if let (None, Some(Niche { path, free })) = (&all.niche, &field.niche) {
                let path = [&[all.fields.len() as u32], &path[..]].concat();
                all.niche = Some(Niche { path, free: *free });
            }
            all.fields.extend((field.id != TypeId::NOTHING).then_some((number, field.id)));
            all.starts.push(all.fields.len());
            all.leaves += field.leaves;
        }
        all
    }

    /// None if a value would be too large.
    pub(super) fn flat(&mut self, ty: Ty, hint: &str, names: &mut Names) -> Option<Layout> {
        let payloads: Vec<Payload> =
            alternatives(self.tables, ty).iter().map(|fields| self.payload(fields)).collect();
        let carriers: Vec<&Payload> = payloads.iter().filter(|it| !it.fields.is_empty()).collect();
        let (form, leaves, most) = self.choose_form(&payloads, &carriers);
        if leaves > most_leaves(self.tables, ty, most) {
            return None;
        }
        let mut alternatives: Vec<Alternative> = (payloads.iter().enumerate())
            .map(|(at, payload)| Alternative { starts: payload.starts.clone(), ..numbered(at) })
            .collect();
        if leaves == 0 {
            return Some(Layout { alternatives, ..Layout::default() });
        }
        let (name, own_names) = (names.global(hint), self.alternative_names(ty));
        let values: Vec<&String> = own_names.iter().collect();
        let (id, niche) = match &form {
            Form::Enumeration => (self.add_enumeration(name, &values, names), None),
            Form::Union => (self.add_union(name, &values, &payloads, names), None),
            Form::Tagged => {
                let mut fields = vec![("tag".into(), self.add_tag(&name, &values, names))];
                for ((payload, alternative), own) in
                    payloads.iter().zip(&mut alternatives).zip(values)
                {
                    alternative.starts.iter_mut().for_each(|start| *start += fields.len());
                    fields.extend(payload.named(&member_prefix(own)));
                }
                (self.add_record(name, fields), None)
            }
            Form::Niche { niche, empty } => {
                let id =
                    self.add_record(name, carriers[0].named(&member_prefix(values[1 - empty])));
                (id, Some(Niche { free: niche.free + 1, ..niche.clone() }))
            }
            _ => (self.add_record(name, carriers[0].named("f")), carriers[0].niche.clone()),
        };
        Some(Layout { id, leaves, niche, form, alternatives })
    }

    /// With the leaves of a value, and the most that it may have.
    fn choose_form(&self, all: &[Payload], carriers: &[&Payload]) -> (Form, usize, usize) {
        let sizes = || carriers.iter().map(|carrier| carrier.leaves);
        let mut fields = carriers.iter().flat_map(|carrier| &carrier.fields);
        let has_pointers = fields.any(|(_, ty)| self.types[*ty].traced > 0);
        match carriers {
            _ if all.len() <= 1 => (Form::Plain, sizes().sum(), MAX_PRODUCT_LEAVES),
            [] => (Form::Enumeration, 1, 1),
            [Payload { niche: Some(niche), leaves, .. }]
                if all.len() == 2 && niche.free < MAX_IMMEDIATES =>
            {
                let empty = usize::from(all[1].fields.is_empty());
                (Form::Niche { niche: niche.clone(), empty }, *leaves, MAX_PRODUCT_LEAVES)
            }
            _ if has_pointers => (Form::Tagged, 1 + sizes().sum::<usize>(), MAX_PRODUCT_LEAVES),
            [only] => (Form::Union, 1 + only.leaves, MAX_PRODUCT_LEAVES),
            _ => (Form::Union, 1 + sizes().max().unwrap_or(0), MAX_SUM_LEAVES),
        }
    }

    fn add_record(&mut self, name: String, fields: Vec<(String, TypeId)>) -> TypeId {
        let (members, end) = arrange(&self.types, fields, 0, 0);
        let (align, traced) =
            (alignment(&self.types, &members), traced_words(&self.types, &members));
        let (bytes, shape) = (end.next_multiple_of(align), Shape::Record(members));
        self.types.push(Type { name, shape, bytes, align, traced })
    }

    fn add_union(
        &mut self,
        name: String,
        values: &[&String],
        payloads: &[Payload],
        names: &mut Names,
    ) -> TypeId {
        let tag = self.add_tag(&name, values, names);
        let fields = payloads.iter().flat_map(|payload| &payload.fields).map(|(_, ty)| *ty);
        let align = fields.chain([tag]).map(|ty| self.types[ty].align).max().unwrap_or(1);
        let variant = |(payload, own): (&Payload, &&String)| {
            let (members, end) = arrange(&self.types, payload.named("f"), align, align);
            let (constructor, bytes) =
                (names.unique(format!("{name}_{own}")), end.next_multiple_of(align));
            Variant { name: format!("as_{own}"), constructor, members, bytes, traced: 0 }
        };
        let variants: Vec<Variant> = payloads.iter().zip(values).map(variant).collect();
        let bytes = variants.iter().map(|variant| variant.bytes).max().unwrap_or(align);
        let shape = Shape::Union { tag, variants };
        self.types.push(Type { name, shape, bytes, align, traced: 0 })
    }
}
