//! Functor instances, and the way from a name's use to its declaration in one of them.

use super::super::env::Env;
use super::super::typed::{Access, ApplicationId, PlaceId, PlaceKind, VarId};
use super::super::types::Time;
use super::{Lowering, Meaning};
use crate::arena::Arena;
use crate::core::Prim;
use crate::index_type;
use crate::syntax::Symbol;
use rustc_hash::FxHashMap;

index_type!(
    /// One expansion of a functor's body, or the program outside all functors.
    Frame, "frame"
);

impl Frame {
    pub const MAIN: Frame = Frame(0);

    /// The frame that has something seen from this one. Functors do not nest, so what is not in
    /// the functor is in the main frame.
    fn owner(self, in_functor: bool) -> Frame {
        if in_functor { self } else { Frame::MAIN }
    }
}

#[derive(Clone, Copy)]
pub struct Instance {
    pub application: ApplicationId,
    pub caller: Frame,
    /// The position of its first declaration in the expanded program.
    base: u64,
}

pub struct Frames {
    instances: Arena<Frame, Option<Instance>>,
    children: FxHashMap<(Frame, ApplicationId), Frame>,
    /// The `struct` expression behind each place.
    places: FxHashMap<(Frame, PlaceId), (Frame, PlaceId)>,
    pub(super) members: FxHashMap<(Frame, PlaceId, Symbol), Meaning>,
}

impl Default for Frames {
    fn default() -> Self {
        let (children, places, members) = <_>::default();
        Frames { instances: Arena::from_iter([None]), children, places, members }
    }
}

impl Frames {
    pub fn base(&self, frame: Frame) -> u64 {
        self.instances[frame].map_or(0, |instance| instance.base)
    }

    pub fn instance(&self, frame: Frame) -> Instance {
        self.instances[frame].expect("only a functor has an argument")
    }
}

impl<'a> Lowering<'a> {
    /// The frame of an application that is seen from `frame`.
    pub(super) fn frame_of(&mut self, frame: Frame, application: ApplicationId) -> Frame {
        let info = &self.source.applications[application];
        let caller = frame.owner(info.in_functor);
        let instance =
            Instance { application, caller, base: self.frames.base(caller) + info.offset };
        let Frames { children, instances, .. } = &mut *self.frames;
        *children.entry((caller, application)).or_insert_with(|| instances.push(Some(instance)))
    }

    /// The frame that has a type name of this time that is seen from `frame`.
    pub(super) fn frame_at(&self, frame: Frame, time: Time) -> Frame {
        frame.owner(self.frames.instances[frame].is_some_and(|instance| {
            let functor = self.source.applications[instance.application].functor;
            let functor = &self.source.functors[functor];
            (functor.param.times.start..functor.times.end).contains(&time)
        }))
    }

    fn structure(&mut self, frame: Frame, place: PlaceId) -> (Frame, &'a Env) {
        let (frame, place) = self.follow(frame, Some(place));
        match &self.source.places[place].kind {
            PlaceKind::Struct(env) => (frame, env),
            _ => unreachable!("a place leads to a `struct`"),
        }
    }

    fn follow(&mut self, frame: Frame, place: Option<PlaceId>) -> (Frame, PlaceId) {
        let (source, place) = (self.source, place.expect("a checked structure has a place"));
        let frame = frame.owner(source.places[place].in_functor);
        if let Some(found) = self.frames.places.get(&(frame, place)) {
            return *found;
        }
        let (next_frame, next) = match source.places[place].kind {
            PlaceKind::Struct(_) => return (frame, place),
            PlaceKind::Field(outer, name) => {
                let (frame, env) = self.structure(frame, outer);
                (frame, env.structures[&name].item.place)
            }
            PlaceKind::Argument => {
                let Instance { application, caller, .. } = self.frames.instance(frame);
                (caller, source.applications[application].argument)
            }
            PlaceKind::Result(application) => {
                let functor = &source.functors[source.applications[application].functor];
                (self.frame_of(frame, application), functor.result.place)
            }
        };
        let found = self.follow(next_frame, next);
        self.frames.places.insert((frame, place), found);
        found
    }

    pub(super) fn meaning(&mut self, access: Access) -> Meaning {
        self.meaning_in(self.local.frame, access)
    }

    fn meaning_in(&mut self, frame: Frame, access: Access) -> Meaning {
        match access {
            Access::Var(var) => {
                let Some(item) = self.source.vars[var].item else {
                    return self.local.vars[&var].clone();
                };
                let frame = frame.owner(self.source.items[item].in_functor);
                if let Some(meaning) = self.globals.get(&(frame, var)) {
                    return meaning.clone();
                }
                self.item(item, frame);
                self.globals[&(frame, var)].clone()
            }
            Access::Member(place, name) => {
                let key = (frame.owner(self.source.places[place].in_functor), place, name);
                if let Some(meaning) = self.frames.members.get(&key) {
                    return meaning.clone();
                }
                let (frame, env) = self.structure(frame, place);
                let meaning = self.meaning_in(frame, env.values[&name].item.access);
                self.frames.members.insert(key, meaning.clone());
                meaning
            }
            Access::Constructor(name) => Meaning::Constructor(name),
            Access::PredefinedException(con) => Meaning::Exception(con),
            Access::Equal => Meaning::Prim(Prim::Equal),
            Access::None => unreachable!("a checked program uses only what has a value"),
        }
    }

    pub(super) fn define(&mut self, var: VarId, meaning: Meaning) {
        match self.source.vars[var].item {
            Some(_) => self.globals.insert((self.local.frame, var), meaning),
            None => self.local.vars.insert(var, meaning),
        };
    }
}
