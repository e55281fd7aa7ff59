//! The expressions that make values, take them apart and tell their alternatives.

use super::*;

/// Stands for a value whose type has no bits.
pub fn nothing() -> Expr {
    Expr::leaf(TypeId::NOTHING, Kind::Zero)
}

/// `record` has no effect.
pub fn member(types: &Types, record: &Expr, index: usize) -> Expr {
    let ty = types[record.ty].members()[index].ty;
    match record.kind {
        Kind::Record => record.args[index].clone(),
        Kind::Zero => Expr::leaf(ty, Kind::Zero),
        _ => Expr::new(ty, Kind::Member(index as u32), [record.clone()]),
    }
}

/// How a value shows its alternative.
pub enum Test {
    /// There is only one.
    None,
    /// The condition holds for this alternative, and not for the only other.
    Either(Expr, usize),
    /// A number or an enumeration, which is [`Layouts::number`] of the alternative.
    Number(Expr),
}

impl Layouts<'_> {
    pub fn number(&self, ty: Ty, alternative: usize) -> u32 {
        self.layouts[ty].alternatives[alternative].number
    }

    /// The expressions for the members that hold `value` in the heap.
    pub fn parts(&self, value: Expr) -> Vec<Expr> {
        match &self.types[value.ty] {
            Type { shape: Shape::Nothing, .. } => Vec::new(),
            Type { shape: Shape::Record(members), traced: 1.., .. } => (0..members.len())
                .flat_map(|index| self.parts(member(&self.types, &value, index)))
                .collect(),
            _ => vec![value],
        }
    }

    /// The traced words among them.
    pub fn pointers(&self, value: Expr) -> impl Iterator<Item = Expr> {
        self.parts(value).into_iter().filter(|part| self.types[part.ty].is_traced_word())
    }

    /// The inverse of [`Self::parts`].
    pub fn assemble(&self, ty: TypeId, parts: &mut impl Iterator<Item = Expr>) -> Expr {
        match &self.types[ty] {
            Type { shape: Shape::Nothing, .. } => nothing(),
            Type { shape: Shape::Record(members), traced: 1.., .. } => {
                let members = members.iter().map(|member| self.assemble(member.ty, parts));
                Expr::new(ty, Kind::Record, members.collect::<Vec<_>>())
            }
            _ => parts.next().expect("a part for each member"),
        }
    }

    /// A value of one alternative. `keep` takes each new object but the outermost, and gives an
    /// expression that refers to it.
    pub fn make(
        &self,
        ty: Ty,
        alternative: usize,
        mut fields: Vec<Expr>,
        mut keep: impl FnMut(Expr) -> Expr,
    ) -> Expr {
        let Layout { id, form, alternatives, .. } = &self.layouts[ty];
        let (id, Alternative { number, starts, rest }) = (*id, &alternatives[alternative]);
        fields.retain(|field| field.ty != TypeId::NOTHING);
        match form {
            _ if id == TypeId::NOTHING => nothing(),
            Form::Enumeration => Expr::bits(id, (*number).into()),
            Form::Union => Expr::new(id, Kind::Make(*number), fields),
            Form::Niche { niche, empty } if alternative == *empty => {
                self.empty(id, &niche.path, niche.free)
            }
            Form::Plain | Form::Niche { .. } => Expr::new(id, Kind::Record, fields),
            Form::Tagged => {
                let zero = |member: &Member| Expr::leaf(member.ty, Kind::Zero);
                let mut members: Vec<Expr> = self.types[id].members().iter().map(zero).collect();
                members[0].kind = Kind::Bits((*number).into());
                members.splice(starts[0]..starts[0] + fields.len(), fields);
                Expr::new(id, Kind::Record, members)
            }
            Form::Object => {
                let mut parts: Vec<Expr> =
                    fields.into_iter().flat_map(|it| self.parts(it)).collect();
                for &link in rest.iter().rev() {
                    let count = self.types[link].variants()[0].members.len();
                    let members = parts.split_off(parts.len() - count);
                    parts.push(keep(Expr::new(link, Kind::Make(0), members)));
                }
                Expr::new(id, Kind::Make(*number), parts)
            }
        }
    }

    /// A value in which all is zero, but for an immediate at the end of `path`.
    fn empty(&self, ty: TypeId, path: &[u32], number: usize) -> Expr {
        let Some((next, path)) = path.split_first() else {
            return Expr::leaf(ty, Kind::Immediate(immediate(number)));
        };
        let value = |(index, member): (u32, &Member)| match index == *next {
            true => self.empty(member.ty, path, number),
            false => Expr::leaf(member.ty, Kind::Zero),
        };
        Expr::new(
            ty,
            Kind::Record,
            (0..).zip(self.types[ty].members()).map(value).collect::<Vec<_>>(),
        )
    }

    /// The places of the parts of a field in an object.
    pub fn places(&self, ty: Ty, alternative: usize, object: &Expr, field: usize) -> Vec<Expr> {
        let Alternative { number, starts, rest } = &self.layouts[ty].alternatives[alternative];
        let place = |mut index: usize| {
            let (mut object, mut number) = (object.clone(), *number);
            for _ in rest {
                let last = self.types[object.ty].variants()[number as usize].members.len() - 1;
                if index < last {
                    break;
                }
                (object, number, index) =
                    (self.variant_member(object, number, last), 0, index - last);
            }
            self.variant_member(object, number, index)
        };
        (starts[field]..starts[field + 1]).map(place).collect()
    }

    pub fn variant_member(&self, value: Expr, number: u32, index: usize) -> Expr {
        let ty = self.types[value.ty].variants()[number as usize].members[index].ty;
        Expr::new(ty, Kind::Field(number, index as u32), [value])
    }

    /// The places of the parts of an element.
    pub fn element(&self, array: &Expr, index: &Expr) -> Vec<Expr> {
        let place = |(number, member): (u32, &Member)| {
            Expr::new(member.ty, Kind::Element(number), [array.clone(), index.clone()])
        };
        (0..).zip(self.types[array.ty].members()).map(place).collect()
    }

    /// A field, of type `result`, of a value that is known to be of this alternative.
    pub fn field(
        &self,
        ty: Ty,
        alternative: usize,
        value: Expr,
        field: usize,
        result: TypeId,
    ) -> Expr {
        if result == TypeId::NOTHING {
            return nothing();
        }
        let Alternative { number, starts, .. } = &self.layouts[ty].alternatives[alternative];
        match self.layouts[ty].form {
            Form::Object => {
                self.assemble(result, &mut self.places(ty, alternative, &value, field).into_iter())
            }
            Form::Union => self.variant_member(value, *number, starts[field]),
            _ => member(&self.types, &value, starts[field]),
        }
    }

    /// The enumeration that tells the variant of a union or an object.
    pub fn tag(&self, value: Expr) -> Option<Expr> {
        match self.types[value.ty].shape {
            Shape::Union { tag, .. } | Shape::Object(Object { tag: Some(tag), .. }) => {
                Some(Expr::new(tag, Kind::Tag, [value]))
            }
            _ => None,
        }
    }

    pub fn test(&self, ty: Ty, value: Expr) -> Test {
        let Layout { form, alternatives, .. } = &self.layouts[ty];
        match form {
            Form::Plain => Test::None,
            Form::Enumeration => Test::Number(value),
            Form::Tagged => Test::Number(member(&self.types, &value, 0)),
            Form::Niche { niche, empty } => {
                let step = |record, index: &u32| member(&self.types, &record, *index as usize);
                let word = niche.path.iter().fold(value, step);
                let free = self.empty(word.ty, &[], niche.free);
                Test::Either(Expr::same(word, free), *empty)
            }
            Form::Object if alternatives.len() == 2 && self.is_immediate(value.ty, 0) => {
                let first = Expr::leaf(value.ty, Kind::Make(0));
                Test::Either(Expr::same(value, first), usize::from(alternatives[1].number == 0))
            }
            Form::Object | Form::Union => self.tag(value).map_or(Test::None, Test::Number),
        }
    }

    /// Whether this variant of the type is one word, and no object.
    pub fn is_immediate(&self, ty: TypeId, number: u32) -> bool {
        matches!(&self.types[ty].shape, Shape::Object(it) if (number as usize) < it.immediates)
    }
}
