//! Representation selection: the machine values, or leaves, that stand for a value of each type.
//!
//! ```text
//! i32 * real64             two leaves            i32 option      a tag and an i32
//! string option            one, null for NONE    i32 list        one: null, or a 16-byte object
//! ```
//!
//! A value has the same leaves in registers, in a field and in an array.

use crate::Target;
use crate::ir::boxing::*;
use crate::ir::*;
use crate::low::{Kind, Value, abi, flat};
use std::ops::Range;

/// The most leaves in one object. The header could not describe many more.
const MAX_RECORD_LEAVES: usize = 60;
/// The highest tag in a header stands for all the constructors that come after the others.
pub const OVERFLOW_TAG: u32 = u16::MAX as u32;

#[derive(Clone, Default)]
pub struct Layout {
    pub kinds: Vec<Kind>,
    /// A traced leaf, and the least immediate that it never holds.
    niche: Option<(usize, u32)>,
    /// The leaf that tells constructors apart.
    pub discriminant: usize,
}

/// How a value shows which constructor made it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Code {
    /// The discriminant is this number: a tag, or an immediate in a traced leaf.
    Equal(u32),
    /// The discriminant points to an object with this tag.
    Header(u32),
    /// The header has no room for the constructor's tag, and holds `OVERFLOW_TAG`. The object is
    /// a `Record::numbered` that starts with this number.
    Numbered(u32),
    /// The value has no other constructor's code.
    Otherwise,
}

#[derive(Clone)]
pub enum Payload {
    /// Which of the value's leaves holds each leaf of the fields.
    Leaves(Vec<usize>),
    Object(Record),
}

/// The representation of a constructor, or of a tuple.
#[derive(Clone)]
pub struct Variant {
    pub code: Code,
    pub payload: Payload,
    /// Where each field starts among the fields' leaves, and then their total.
    pub starts: Vec<usize>,
}

/// The layout of a heap object.
#[derive(Clone)]
pub struct Record {
    pub header: u32,
    pub bytes: u32,
    pub leaves: Vec<(Kind, u32)>,
    /// With too many leaves, the last here points to another object that holds the rest.
    pub rest: Option<Box<Record>>,
}

/// The leaves with their offsets, and where they end.
fn arrange(target: Target, kinds: &[Kind], gap: u32, start: u32) -> (Vec<(Kind, u32)>, u32) {
    let extent = |kind: &Kind| {
        let bytes = kind.bytes(target);
        Extent { bytes, align: bytes, is_traced: *kind == Kind::Traced }
    };
    let (offsets, end) = place(&kinds.iter().map(extent).collect::<Vec<_>>(), gap, start);
    (kinds.iter().copied().zip(offsets).collect(), end)
}

fn count_traced(kinds: &[Kind]) -> u32 {
    kinds.iter().filter(|kind| **kind == Kind::Traced).count() as u32
}

impl Record {
    pub fn new(target: Target, kinds: &[Kind], tag: u32) -> Record {
        if kinds.len() > MAX_RECORD_LEAVES {
            let (own, rest) = kinds.split_at(MAX_RECORD_LEAVES - 1);
            let first = Record::new(target, &[own, &[Kind::Traced]].concat(), tag);
            return Record { rest: Some(Record::new(target, rest, 0).into()), ..first };
        }
        let (leaves, end) = arrange(target, kinds, 4, target.pointer_bytes.into());
        let bytes = end.next_multiple_of(abi::GRANULE);
        Record {
            header: abi::record_header(bytes, count_traced(kinds), tag),
            bytes,
            leaves,
            rest: None,
        }
    }

    /// A number, in a place that does not depend on the leaves, and the rest in another object.
    pub fn numbered(target: Target, kinds: &[Kind]) -> Record {
        let first = Record::new(target, &[Kind::I32, Kind::Traced], OVERFLOW_TAG);
        Record { rest: Some(Record::new(target, kinds, 0).into()), ..first }
    }

    pub fn weak(target: Target, kinds: &[Kind]) -> Record {
        let (leaves, end) = arrange(target, kinds, abi::GRANULE, abi::GRANULE);
        let bytes = end.next_multiple_of(abi::GRANULE);
        Record { header: abi::weak_header(bytes, count_traced(kinds)), bytes, leaves, rest: None }
    }

    /// One element of an array. `header` is the array's.
    pub fn element(target: Target, kinds: &[Kind]) -> Record {
        let (leaves, end) = arrange(target, kinds, 0, 0);
        let bytes =
            end.next_multiple_of(kinds.iter().map(|kind| kind.bytes(target)).max().unwrap_or(1));
        Record { header: abi::array_header(bytes, count_traced(kinds)), bytes, leaves, rest: None }
    }

    pub fn has_traced(&self) -> bool {
        self.leaves.iter().any(|(kind, _)| *kind == Kind::Traced)
    }
}

pub struct Layouts {
    pub types: Arena<Ty, Layout>,
    pub tuples: Arena<Ty, Option<Variant>>,
    pub cons: Arena<ConId, Option<Variant>>,
    /// The first of each datatype's `Code::Equal` numbers, which are consecutive, and their count.
    pub immediates: Arena<Ty, Option<(u32, usize)>>,
}

fn pointer(free_from: u32) -> Layout {
    Layout { kinds: vec![Kind::Traced], niche: Some((0, free_from)), discriminant: 0 }
}

fn scalar(kind: Kind) -> Layout {
    Layout { kinds: vec![kind], ..Layout::default() }
}

impl Layouts {
    pub fn new(tables: &Tables) -> Layouts {
        let len = tables.types.all().len();
        let mut layouts = Layouts {
            types: Arena::filled(len, Layout::default()),
            tuples: Arena::filled(len, None),
            cons: Arena::filled(tables.cons.len(), None),
            immediates: Arena::filled(len, None),
        };
        let (mut boxed, order) = break_cycles(tables);
        for &ty in &order {
            let layout = match tables.types[ty] {
                Type::Bits(bits) => Some(scalar(Kind::integer(bits))),
                Type::Real(bits) => Some(scalar(Kind::real(bits))),
                Type::Pointer => Some(scalar(Kind::Address)),
                Type::Opaque(id) => {
                    let kinds = flat::pieces(&tables.templates, id).map(Kind::integer).collect();
                    Some(Layout { kinds, ..Layout::default() })
                }
                Type::BigInt => Some(scalar(Kind::Traced)),
                Type::Tuple(_) | Type::Data(..) if boxed[ty] => None,
                Type::Tuple(_) | Type::Data(..) => layouts.unboxed(tables, ty),
                _ => Some(pointer(0)),
            };
            boxed[ty] = layout.is_none();
            let nullary =
                alternatives(tables, ty).iter().filter(|fields| fields.is_empty()).count();
            layouts.types[ty] = layout.unwrap_or(pointer(abi::IMMEDIATES.min(nullary as u32)));
        }
        order.into_iter().filter(|ty| boxed[*ty]).for_each(|ty| layouts.arrange_boxed(tables, ty));
        layouts
    }

    /// The leaves of these fields side by side, and where each field starts.
    fn concatenate(&self, fields: &[Ty]) -> (Layout, Vec<usize>) {
        let (mut all, mut starts) = (Layout::default(), vec![0]);
        for field in fields.iter().map(|ty| &self.types[*ty]) {
            all.niche =
                all.niche.or(field.niche.map(|(leaf, free)| (all.kinds.len() + leaf, free)));
            all.kinds.extend(&field.kinds);
            starts.push(all.kinds.len());
        }
        (all, starts)
    }

    fn record_variants(&mut self, tables: &Tables, ty: Ty, mut variants: Vec<Variant>) {
        let mut numbers = variants.iter().filter_map(|variant| match variant.code {
            Code::Equal(number) => Some(number),
            _ => None,
        });
        self.immediates[ty] = numbers.next().map(|first| (first, 1 + numbers.count()));
        if matches!(tables.types[ty], Type::Tuple(_)) {
            self.tuples[ty] = variants.pop();
        }
        tables
            .cons_of(ty)
            .iter()
            .zip(variants)
            .for_each(|(con, variant)| self.cons[*con] = Some(variant));
    }

    fn arrange_boxed(&mut self, tables: &Tables, ty: Ty) {
        let (mut immediates, mut tags) = (0..abi::IMMEDIATES, 0..);
        let variant = |fields: &[Ty]| {
            let (all, starts) = self.concatenate(fields);
            if let Some(immediate) = fields.is_empty().then(|| immediates.next()).flatten() {
                return Variant {
                    code: Code::Equal(immediate),
                    payload: Payload::Leaves(Vec::new()),
                    starts,
                };
            }
            let tag = tags.next().expect("an endless supply");
            if tag >= OVERFLOW_TAG {
                return Variant {
                    code: Code::Numbered(tag),
                    payload: Payload::Object(Record::numbered(tables.target, &all.kinds)),
                    starts: starts.iter().map(|start| start + 1).collect(),
                };
            }
            Variant {
                code: Code::Header(tag),
                payload: Payload::Object(Record::new(tables.target, &all.kinds, tag)),
                starts,
            }
        };
        let mut variants: Vec<Variant> =
            alternatives(tables, ty).into_iter().map(variant).collect();
        if tags.start == 1 {
            variants
                .iter_mut()
                .filter(|v| v.code == Code::Header(0))
                .for_each(|v| v.code = Code::Otherwise);
        }
        self.record_variants(tables, ty, variants);
    }

    /// A layout without a heap object, if there is a small one.
    fn unboxed(&mut self, tables: &Tables, ty: Ty) -> Option<Layout> {
        let payloads: Vec<(Layout, Vec<usize>)> =
            alternatives(tables, ty).iter().map(|fields| self.concatenate(fields)).collect();
        let carriers: Vec<&Layout> =
            payloads.iter().map(|(all, _)| all).filter(|all| !all.kinds.is_empty()).collect();
        let others = (payloads.len() - carriers.len()) as u32;
        let (layout, codes, limit): (Layout, Vec<Code>, usize) = match carriers[..] {
            _ if payloads.len() <= 1 => (
                carriers.first().copied().cloned().unwrap_or_default(),
                vec![Code::Otherwise],
                MAX_PRODUCT_LEAVES,
            ),
            // The constructors without fields take immediates that the one with fields never holds.
            [Layout { kinds, niche: Some((leaf, free)), .. }]
                if free + others <= abi::IMMEDIATES =>
            {
                let mut immediates = *free..;
                let mut code = |all: &Layout| {
                    immediates.by_ref().take(usize::from(all.kinds.is_empty())).next()
                };
                let codes = payloads
                    .iter()
                    .map(|(all, _)| code(all).map_or(Code::Otherwise, Code::Equal))
                    .collect();
                (
                    Layout {
                        kinds: kinds.clone(),
                        niche: Some((*leaf, free + others)),
                        discriminant: *leaf,
                    },
                    codes,
                    MAX_PRODUCT_LEAVES,
                )
            }
            _ => {
                let tag = match payloads.len() {
                    2 => Kind::Bool,
                    ..=0x100 => Kind::I8,
                    0x101..=0x1_0000 => Kind::I16,
                    _ => Kind::I32,
                };
                let limit = if carriers.len() == 1 { MAX_PRODUCT_LEAVES } else { MAX_SUM_LEAVES };
                (scalar(tag), (0..payloads.len() as u32).map(Code::Equal).collect(), limit)
            }
        };
        let Layout { mut kinds, niche, discriminant } = layout;
        let first_shared = usize::from(!codes.contains(&Code::Otherwise));
        let mut variants = Vec::new();
        for ((all, starts), code) in payloads.into_iter().zip(codes) {
            let mut leaves = Vec::new();
            for kind in all.kinds {
                let free = (first_shared..kinds.len())
                    .find(|leaf| kinds[*leaf] == kind && !leaves.contains(leaf));
                leaves.push(free.unwrap_or(kinds.len()));
                kinds.extend(free.is_none().then_some(kind));
            }
            if kinds.len() > most_leaves(tables, ty, limit) {
                return None;
            }
            variants.push(Variant { code, payload: Payload::Leaves(leaves), starts });
        }
        self.record_variants(tables, ty, variants);
        Some(Layout { kinds, niche, discriminant })
    }

    /// The object of a recursive or mutable constructor, and the leaves of its field at `index`.
    pub fn written_field(&self, con: ConId, index: u32) -> (&Record, Range<usize>) {
        match &self.cons[con] {
            Some(Variant { payload: Payload::Object(record), starts, .. }) => {
                (record, starts[index as usize]..starts[index as usize + 1])
            }
            _ => unreachable!("a recursive or mutable constructor is boxed"),
        }
    }

    /// The representation of what `op`, a `Tuple` or a `Construct`, makes.
    pub fn variant(&self, op: Op, ty: Ty) -> &Variant {
        match op {
            Op::Construct(con) | Op::Field(con, _) => self.cons[con].as_ref(),
            _ => self.tuples[ty].as_ref(),
        }
        .expect("a tuple, or a constructor that the program builds")
    }
}

impl Variant {
    /// The leaves of the object, given those of the fields.
    pub fn object_leaves(&self, fields: &[Value]) -> Vec<Value> {
        match self.code {
            Code::Numbered(number) => [&[Value::Imm(Kind::I32, number.into())], fields].concat(),
            _ => fields.to_vec(),
        }
    }

    pub fn is_unboxed(&self) -> bool {
        matches!(self.payload, Payload::Leaves(_))
    }
}
