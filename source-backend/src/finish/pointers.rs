//! The traced words in a function's locals, and where each is live.

use crate::draft::Draft;
use crate::form::*;
use crate::layout::Layouts;
use smelt_frontend::index_type;
use smelt_middle::ir::cfg::Cfg;
use smelt_middle::ir::{Arena, BlockId, ENTRY};
use std::ops::Range;

index_type!(
    /// One traced word: a local, or a member within one.
    Pointer, "p"
);

pub struct Pointers<'a> {
    types: &'a Types,
    pub places: Arena<Pointer, Expr>,
    of_locals: Arena<LocalId, Range<u32>>,
}

impl<'a> Pointers<'a> {
    /// A function that never collects has none that matter.
    pub fn new(layouts: &'a Layouts, draft: &Draft, collects: bool) -> Self {
        let mut places = Arena::<Pointer, Expr>::new();
        let number = |local| {
            let first = places.next_id().0;
            if collects && layouts.types[draft.locals[local]].traced > 0 {
                layouts.pointers(draft.local(local)).for_each(|place| _ = places.push(place));
            }
            first..places.next_id().0
        };
        let of_locals = draft.locals.ids().map(number).collect();
        Pointers { types: &layouts.types, places, of_locals }
    }

    pub fn of(&self, local: LocalId) -> impl Iterator<Item = Pointer> + use<> {
        self.of_locals[local].clone().map(Pointer)
    }

    /// Those in a local or in a member of one. None for any other expression.
    fn span(&self, expr: &Expr) -> Option<Range<u32>> {
        match expr.kind {
            Kind::Local(local) => Some(self.of_locals[local].clone()),
            Kind::Member(index) => {
                let whole = self.span(&expr.args[0])?;
                let before = &self.types[expr.args[0].ty].members()[..index as usize];
                let start =
                    whole.start + before.iter().map(|it| self.types[it.ty].traced).sum::<u32>();
                Some(start..whole.end.min(start + self.types[expr.ty].traced))
            }
            _ => None,
        }
    }

    /// Visits those that the expression reads.
    pub fn for_each_in(&self, expr: &Expr, visit: &mut impl FnMut(Pointer)) {
        match self.span(expr) {
            Some(span) => span.map(Pointer).for_each(visit),
            None => expr.args.iter().for_each(|arg| self.for_each_in(arg, visit)),
        }
    }

    /// For each block, in order, those that it or a later block may read. Its parameters are not.
    pub fn live_in(&self, draft: &Draft, cfg: &Cfg) -> Arena<BlockId, Vec<Pointer>> {
        let mut homes = Arena::filled(self.places.len(), ENTRY);
        let mut uses: Vec<(Pointer, BlockId)> = Vec::new();
        for &id in &cfg.order {
            let block = &draft.blocks[id];
            let results = block.steps.iter().filter_map(|step| step.defines());
            let defined = block.params.iter().copied().chain(results);
            defined.flat_map(|local| self.of(local)).for_each(|pointer| homes[pointer] = id);
            let mut note = |expr: &Expr| self.for_each_in(expr, &mut |it| uses.push((it, id)));
            block.steps.iter().for_each(|step| step.for_each_operand(&mut note));
            block.end.operands().iter().for_each(note);
        }
        uses.retain(|(pointer, block)| homes[*pointer] != *block);
        cfg.live_in(uses, |pointer, block| homes[pointer] == block)
    }
}
