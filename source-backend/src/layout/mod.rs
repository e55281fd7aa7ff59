//! Chooses the type that stands for each type of SSA.
//!
//! ```text
//! i32 * real64     a record                     i32 option      a union with a tag
//! string option    a record, null for NONE      i32 list        a pointer to an object, or null
//! ```

mod flat;
mod heap;
mod naming;
mod values;

pub use values::{Test, member, nothing};

use crate::form::*;
use crate::names::{Names, words};
use rustc_hash::FxHashMap;
use smelt_middle::ir::boxing::*;
use smelt_middle::ir::{self, Arena, ConId, Tables, Ty};
use smelt_middle::low::abi;
use std::slice;

/// The immediates that are valid pointers.
const MAX_IMMEDIATES: usize = (abi::IMMEDIATES / abi::GRANULE) as usize;
/// So much of a template's type counts as one machine value.
const OPAQUE_LEAF_BYTES: u32 = 64;

/// A traced word within a value, and the first immediate that it never holds.
#[derive(Clone)]
struct Niche {
    /// The members that lead to it.
    path: Vec<u32>,
    free: usize,
}

#[derive(Clone, Default)]
enum Form {
    /// There is at most one alternative. Its fields, if it has any, are the members of a record.
    #[default]
    Plain,
    Enumeration,
    Union,
    /// A record with the fields of one alternative. The other is a free immediate in one of them.
    Niche {
        niche: Niche,
        empty: usize,
    },
    /// A record of a tag and the fields of all alternatives, since pointers cannot overlap.
    Tagged,
    Object,
}

/// One way to make a value: a constructor, or the only way for a tuple or a ref.
#[derive(Clone, Default)]
struct Alternative {
    /// That of its variant, or of its enumeration's value.
    number: u32,
    /// The first member of each field, and then the end. Those of `rest` count on from the first.
    starts: Vec<usize>,
    /// Further objects, for fields that one cannot hold. The last member of each leads to the next.
    rest: Vec<TypeId>,
}

#[derive(Clone, Default)]
struct Layout {
    id: TypeId,
    leaves: usize,
    niche: Option<Niche>,
    form: Form,
    alternatives: Vec<Alternative>,
}

pub struct Layouts<'a> {
    tables: &'a Tables,
    pub types: Types,
    layouts: Arena<Ty, Layout>,
    /// Where each constructor comes among those of its datatype.
    positions: Arena<ConId, usize>,
}

/// `fields` are the names and the types. Gives the end of the last member.
fn arrange(
    types: &Types,
    fields: Vec<(String, TypeId)>,
    gap: u32,
    start: u32,
) -> (Vec<Member>, u32) {
    let extent = |(_, ty): &(_, TypeId)| {
        let Type { bytes, align, traced, .. } = types[*ty];
        Extent { bytes, align, is_traced: traced > 0 }
    };
    let (offsets, end) = place(&fields.iter().map(extent).collect::<Vec<_>>(), gap, start);
    let member = |((name, ty), offset)| Member { name, ty, offset };
    (fields.into_iter().zip(offsets).map(member).collect(), end)
}

fn alignment<'a>(types: &Types, members: impl IntoIterator<Item = &'a Member>) -> u32 {
    members.into_iter().map(|member| types[member.ty].align).max().unwrap_or(1)
}

fn traced_words(types: &Types, members: &[Member]) -> u32 {
    members.iter().map(|member| types[member.ty].traced).sum()
}

/// In the order of the constants on [`TypeId`].
fn unnamed_types(pointer_bytes: u32) -> Types {
    let scalar = |shape, bytes: u32| Type { shape, bytes, align: bytes.max(1), ..Type::default() };
    let integers = [8, 16, 32, 64].map(|bits| scalar(Shape::Integer(bits), u32::from(bits) / 8));
    let reals = [32, 64].map(|bits| scalar(Shape::Real(bits), u32::from(bits) / 8));
    let big_int = Type { traced: 1, ..scalar(Shape::BigInt, pointer_bytes) };
    let first = [scalar(Shape::Nothing, 0), scalar(Shape::Bool, 1)];
    let last = [scalar(Shape::Address, pointer_bytes), big_int];
    first.into_iter().chain(integers).chain(reals).chain(last).collect()
}

/// The types that these lead to, themselves among them.
fn reachable(tables: &Tables, roots: impl Iterator<Item = Ty>) -> Arena<Ty, bool> {
    let mut is_used = Arena::filled(tables.types.all().len(), false);
    let mut pending = Vec::new();
    for root in roots {
        pending.push(root);
        while let Some(ty) = pending.pop() {
            if !std::mem::replace(&mut is_used[ty], true) {
                pending.extend(field_types(tables, ty).into_iter().flatten());
            }
        }
    }
    is_used
}

/// Those of each alternative. A container has one, with its contents as the field.
fn field_types(tables: &Tables, ty: Ty) -> Vec<&[Ty]> {
    use ir::Type::{Array, Ref, Vector, Weak};
    match &tables.types[ty] {
        Ref(contents) | Weak(contents) | Array(contents) | Vector(contents) => {
            vec![slice::from_ref(contents)]
        }
        _ => alternatives(tables, ty),
    }
}

impl<'a> Layouts<'a> {
    /// Lays out the `used` types. The error says which one source output cannot express.
    pub fn new(
        tables: &'a Tables,
        used: impl Iterator<Item = Ty>,
        names: &mut Names,
    ) -> Result<Self, String> {
        let is_used = reachable(tables, used.chain([Ty::EXN, Ty::BITS32]));
        let mut this = Layouts {
            tables,
            types: unnamed_types(tables.target.pointer_bytes.into()),
            layouts: Arena::filled(is_used.len(), Layout::default()),
            positions: Arena::filled(tables.cons.len(), 0),
        };
        for datatype in tables.datatypes.values() {
            datatype.cons.iter().enumerate().for_each(|(at, con)| this.positions[*con] = at);
        }
        let (boxed, mut order) = break_cycles(tables);
        order.retain(|ty| is_used[*ty]);
        let hints = naming::Hints::new(tables, &order);
        // An array becomes a vector in place, so the two have one type.
        let mut sequences: FxHashMap<Ty, Layout> = FxHashMap::default();
        for &ty in &order {
            let hint = hints.of(ty);
            this.layouts[ty] = match tables.types[ty] {
                ir::Type::Array(element) | ir::Type::Vector(element) => {
                    let new = || this.pointer(0, names.global(&hint));
                    sequences.entry(element).or_insert_with(new).clone()
                }
                ir::Type::Ref(_) | ir::Type::Weak(_) => this.pointer(0, names.global(&hint)),
                _ if let Some(layout) = this.scalar(ty) => layout,
                _ if !boxed[ty]
                    && let Some(layout) = this.flat(ty, &hint, names) =>
                {
                    layout
                }
                _ => {
                    let empty = alternatives(tables, ty).iter().filter(|it| it.is_empty()).count();
                    this.pointer(empty.min(MAX_IMMEDIATES), names.global(&hint))
                }
            };
        }
        for ty in order {
            if matches!(this.layouts[ty].form, Form::Object) {
                this.arrange_in_heap(ty, names)?;
            }
        }
        Ok(this)
    }

    pub fn id(&self, ty: Ty) -> TypeId {
        self.layouts[ty].id
    }

    pub fn position(&self, con: ConId) -> usize {
        self.positions[con]
    }

    /// The layout of a type that needs no declaration.
    fn scalar(&mut self, ty: Ty) -> Option<Layout> {
        let one = |id| Layout { id, leaves: 1, ..Layout::default() };
        Some(match self.tables.types[ty] {
            _ if ty == Ty::BOOL => {
                let value = |con: &ConId| numbered(usize::from(*con == ConId::TRUE));
                let alternatives = self.tables.cons_of(ty).iter().map(value).collect();
                Layout { form: Form::Enumeration, alternatives, ..one(TypeId::BOOL) }
            }
            ir::Type::Bits(bits) => one(TypeId::integer(bits)),
            ir::Type::Real(bits) => one(TypeId::real(bits)),
            ir::Type::Pointer => one(TypeId::ADDRESS),
            ir::Type::BigInt => Layout { niche: Some(Niche::at(0)), ..one(TypeId::BIG_INT) },
            ir::Type::Opaque(opaque) => {
                let align = abi::GRANULE;
                let bytes = self.tables.templates.types[opaque].bytes.next_multiple_of(align);
                let shape = Shape::Opaque(opaque);
                let id = self.types.push(Type { shape, bytes, align, ..Type::default() });
                Layout { leaves: bytes.div_ceil(OPAQUE_LEAF_BYTES) as usize, ..one(id) }
            }
            // The program makes no value of these.
            ir::Type::Arrow(..) | ir::Type::Var(_) => Layout::default(),
            _ => return None,
        })
    }

    /// A pointer that can also be so many immediates. What it points to is arranged later.
    fn pointer(&mut self, immediates: usize, name: String) -> Layout {
        let id = self.types.push(Type { name, ..self.types[TypeId::BIG_INT].clone() });
        let niche = Some(Niche::at(immediates));
        Layout { id, leaves: 1, niche, form: Form::Object, alternatives: Vec::new() }
    }

    /// Those of the constructors, unique among themselves.
    fn alternative_names(&self, ty: Ty) -> Vec<String> {
        let mut names = Names::default();
        let name = |con: &ConId| names.unique(words(&self.tables.cons[*con].name));
        match self.tables.types[ty] {
            ir::Type::Data(..) => self.tables.cons_of(ty).iter().map(name).collect(),
            _ => vec!["new".into()],
        }
    }

    fn add_enumeration(&mut self, name: String, values: &[&String], names: &mut Names) -> TypeId {
        let bytes = match values.len() {
            ..=0x100 => 1,
            0x101..=0x1_0000 => 2,
            _ => 4,
        };
        let values = values.iter().map(|value| names.unique(format!("{name}_{value}"))).collect();
        let shape = Shape::Enumeration(values);
        self.types.push(Type { name, shape, bytes, align: bytes, traced: 0 })
    }

    /// The enumeration that tells apart the alternatives of the type named `owner`.
    fn add_tag(&mut self, owner: &str, values: &[&String], names: &mut Names) -> TypeId {
        self.add_enumeration(names.unique(format!("{owner}_tag")), values, names)
    }
}

impl Niche {
    fn at(free: usize) -> Niche {
        Niche { path: Vec::new(), free }
    }
}

fn numbered(number: usize) -> Alternative {
    Alternative { number: number as u32, ..Alternative::default() }
}
