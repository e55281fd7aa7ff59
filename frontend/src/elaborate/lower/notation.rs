//! The notation of an exception's argument, for the report of an uncaught one.

use super::super::types::{Head, Origin, Primitive, Ty, TyFun, TyName, Type};
use super::Lowering;
use super::frames::Frame;
use crate::core::Notation;
use crate::syntax::ast::Label;
use std::rc::Rc;

/// The most compound values in a notation. Each becomes code, in programs that never fail too.
const ROOM: usize = 64;
/// A datatype needs one unit of room for so many constructors.
const CONSTRUCTORS_PER_UNIT: usize = 8;
/// The most types to look at, since a few abstractions can hide an exponential number.
const STEPS: u32 = 10_000;

const ELIDED: Notation = Notation::Opaque("...");
const UNKNOWN: Notation = Notation::Opaque("_");

/// A type, with the frame and the parameters that give it its meaning.
#[derive(Clone)]
struct Scoped {
    ty: Ty,
    frame: Frame,
    params: Rc<[Scoped]>,
}

struct Describer<'a, 'l> {
    lowering: &'a mut Lowering<'l>,
    steps: u32,
}

impl Lowering<'_> {
    pub(super) fn notation(&mut self, ty: Ty) -> Notation {
        let whole = Scoped { ty, frame: self.local.frame, params: [].into() };
        Describer { lowering: self, steps: 0 }.describe(&whole, ROOM)
    }
}

/// The room for each of so many parts of a compound value.
fn share(room: usize, parts: usize) -> usize {
    room.saturating_sub(1) / parts.max(1)
}

impl Describer<'_, '_> {
    fn describe(&mut self, scoped: &Scoped, room: usize) -> Notation {
        self.steps += 1;
        if self.steps > STEPS {
            return ELIDED;
        }
        let types = &mut *self.lowering.types;
        let (head, args) = match types.get(scoped.ty) {
            Type::Con(head, args) => (head, types.args(args)),
            Type::Param { index, .. } => {
                return self.describe(&scoped.params[index as usize], room);
            }
            _ => return UNKNOWN,
        };
        let args: Rc<[_]> = args.into_iter().map(|ty| Scoped { ty, ..scoped.clone() }).collect();
        match head {
            Head::Arrow => Notation::Opaque("fn"),
            Head::Record(_) if room == 0 && !args.is_empty() => ELIDED,
            Head::Record(row) => {
                let labels = types.labels(row).to_vec();
                let is_tuple = labels.len() != 1
                    && labels.iter().zip(1..).all(|(label, at)| *label == Label::Number(at));
                let field = |(label, field): (&Label, &Scoped)| {
                    let label = (!is_tuple).then(|| label.to_string().into());
                    (label, self.describe(field, share(room, args.len())))
                };
                Notation::Record(labels.iter().zip(&*args).map(field).collect())
            }
            Head::Name(name) => self.named(name, scoped.frame, args, room),
        }
    }

    fn named(&mut self, name: TyName, frame: Frame, params: Rc<[Scoped]>, room: usize) -> Notation {
        let frame = self.lowering.frame_at(frame, self.lowering.types.names[name].time);
        match self.lowering.definition(name, frame) {
            Ok((TyFun::Name(name), frame)) => self.named(name, frame, params, room),
            Ok((TyFun::Lambda(_, ty), frame)) => self.describe(&Scoped { ty, frame, params }, room),
            Err(Origin::Primitive(primitive)) => self.primitive(primitive, &params, room),
            Err(Origin::Datatype(id)) => {
                let constructors = &self.lowering.source.constructors[id];
                if constructors.family.len() / CONSTRUCTORS_PER_UNIT > room {
                    return ELIDED;
                }
                let with_argument: Vec<_> = (constructors.family.iter().zip(&constructors.schemes))
                    .filter_map(|((name, _), (scheme, _))| {
                        Some((*name, self.lowering.types.as_arrow(*scheme)?.0))
                    })
                    .collect();
                let each = share(room, with_argument.len());
                let argument = |(name, ty)| {
                    let argument = Scoped { ty, frame, params: params.clone() };
                    let notation = if room == 0 { ELIDED } else { self.describe(&argument, each) };
                    (self.lowering.name(name), notation)
                };
                Notation::Data(with_argument.into_iter().map(argument).collect())
            }
            _ => UNKNOWN,
        }
    }

    fn primitive(&mut self, primitive: Primitive, args: &[Scoped], room: usize) -> Notation {
        let mut element = || Box::new(self.describe(&args[0], share(room, 1)));
        match primitive {
            Primitive::Int(bits) => Notation::Int(bits),
            Primitive::IntInf => Notation::BigInt,
            Primitive::Word(_) => Notation::Word,
            Primitive::Char(_) => Notation::Char,
            Primitive::Real(_) => Notation::Real,
            Primitive::Exn => Notation::Exception,
            Primitive::Bool => Notation::Data(Vec::new()),
            Primitive::List | Primitive::Ref if room == 0 => ELIDED,
            Primitive::List => Notation::List(element()),
            Primitive::Ref => Notation::Ref(element()),
            Primitive::Vector => match element() {
                element if room > 0 || matches!(*element, Notation::Char) => {
                    Notation::Vector(element)
                }
                _ => ELIDED,
            },
            // Its elements may not have been written yet.
            Primitive::Array => Notation::Opaque("[|...|]"),
            Primitive::Pointer | Primitive::Weak => UNKNOWN,
        }
    }
}
