//! Translation for a session: one Core program that grows with each input.

use super::super::typed::{self, Access, Body};
use super::super::types::{Ty, Types};
use super::frames::Frame;
use super::{Local, Lowered, Lowering, Meaning, Roots};
use crate::core::{self, ConId};
use crate::diagnostic::Diagnostic;
use crate::span::Span;

/// The Core of one input.
pub struct Extension {
    /// Droppable declarations of earlier inputs, which this is the first to need.
    pub earlier: Vec<core::Dec>,
    pub own: Vec<core::Dec>,
    /// The variable that holds each of the values that were asked for.
    pub shown: Vec<core::VarId>,
    /// The unknowns that are left, and the free type variable for each.
    pub undecided: Vec<(Ty, core::TyVar)>,
    pub start: Watermark,
}

/// The first variable and the first exception of an extension.
#[derive(Clone, Copy)]
pub struct Watermark(core::VarId, ConId);

impl Lowered {
    /// Translates the steps of `body`, whose first has the position `first`.
    pub fn extend(
        &mut self,
        (source, body): (&typed::Program, &Body),
        types: &mut Types,
        first: u64,
        shown: &[(Access, Ty)],
    ) -> Result<Extension, Vec<Diagnostic>> {
        let start = Watermark(self.core.vars.next_id(), self.core.cons.next_id());
        let mut vars = Vec::new();
        self.translated.undecided = Some(<_>::default());
        let groups = self.translate(source, types, |lowering| {
            lowering.body(body, Frame::MAIN, Roots::Live);
            vars.extend(shown.iter().map(|&(access, scheme)| lowering.hold(access, scheme)));
        });
        let undecided = self.translated.undecided.take().into_iter().flatten().collect();
        let groups = groups.inspect_err(|_| self.retract(start))?;
        let (mut earlier, mut own) = (Vec::new(), Vec::new());
        for (position, decs) in groups {
            if position < first { &mut earlier } else { &mut own }.extend(decs);
        }
        Ok(Extension { earlier, own, shown: vars, undecided, start })
    }

    /// Forgets an extension that has not run, so that what it took from earlier inputs is
    /// translated again when it is next needed.
    pub fn retract(&mut self, Watermark(first_var, first_con): Watermark) {
        let is_older = |meaning: &Meaning| match meaning {
            Meaning::Var(var, _) => *var < first_var,
            Meaning::Exception(con) => *con < first_con,
            _ => true,
        };
        self.globals.retain(|_, meaning| is_older(meaning));
        self.frames.members.retain(|_, meaning| is_older(meaning));
        self.translated.forget_nodes();
    }

    /// The representation of a type of the top level.
    pub fn core_type(
        &mut self,
        source: &typed::Program,
        types: &mut Types,
        ty: Ty,
    ) -> Option<core::Ty> {
        let mut found = None;
        let translate = |it: &mut Lowering| found = it.closed_type(ty, Frame::MAIN);
        self.translate(source, types, translate).ok().and(found)
    }

    /// The type of an exception's argument, as the top level sees it.
    pub fn exception_argument(
        &self,
        source: &typed::Program,
        types: &mut Types,
        con: ConId,
    ) -> Option<Ty> {
        let (mut ty, mut frame) = *self.exceptions.get(&con)?;
        while frame != Frame::MAIN {
            let instance = self.frames.instance(frame);
            let application = &source.applications[instance.application];
            let subst = types.compose(application.realisation, application.renaming);
            (ty, frame) = (types.realise(subst, ty), instance.caller);
        }
        Some(ty)
    }
}

impl Lowering<'_> {
    /// A top-level variable that has the value of an identifier. One that is polymorphic may have
    /// no value until it is instantiated.
    fn hold(&mut self, access: Access, scheme: Ty) -> core::VarId {
        self.local = Local { context: self.translated.new_context(), ..Local::default() };
        let meaning = match self.meaning(access) {
            Meaning::Var(var, tyvars) if tyvars.is_empty() => return var,
            meaning => meaning,
        };
        let instance = self.types.instantiate(scheme);
        let (ty, mut decs) = (self.ty(instance), Vec::new());
        let value = self.value(meaning, ty, Span::default());
        let var = self.name_value(value, &mut decs);
        self.output.push((u64::MAX, decs));
        var
    }
}
