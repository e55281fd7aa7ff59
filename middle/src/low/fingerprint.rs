//! Hashes of code and data by content, for merging duplicates, naming and caching.

use super::*;
use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use xxhash_rust::xxh3::xxh3_128;

/// Collects bytes and hashes them at once, which is quicker than hashing many small pieces.
#[derive(Default)]
pub struct Fingerprint(Vec<u8>);

impl Hasher for Fingerprint {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.value() as u64
    }
}

impl Fingerprint {
    pub fn value(&self) -> u128 {
        xxh3_128(&self.0)
    }

    pub fn add(&mut self, item: impl Hash) -> &mut Self {
        item.hash(self);
        self
    }

    /// Everything but the name. Each callee counts as what `callee` gives for it, and each symbol
    /// as its name.
    pub fn add_func<T: Hash>(
        &mut self,
        func: &Func,
        symbols: &Arena<SymbolId, Symbol>,
        callee: impl Fn(FuncId) -> T,
    ) -> &mut Self {
        self.add((&func.convention, func.top_level, &func.origin, &func.results, &func.regs));
        for block in func.blocks.values() {
            self.add((&block.params, block.cold, block.insts.len(), discriminant(&block.exit)));
            for inst in &block.insts {
                self.add((discriminant(inst), inst.results()));
                match inst {
                    Inst::Compute(_, operator, _) | Inst::Overflowing(_, operator, _) => {
                        self.add(operator)
                    }
                    Inst::Load(_, place) | Inst::Store(place, _) => {
                        self.add((place.offset, place.region, place.aligned))
                    }
                    Inst::CallC { signature, effect, .. } => self.add((signature, effect)),
                    Inst::At(position) => self.add(crate::position::id_of(position)),
                    Inst::Copy(_) | Inst::Zero(_) | Inst::Call(..) => self,
                };
            }
            block.exit.for_each_target(|target| _ = self.add(target));
            if let Exit::Switch(_, arms, _) = &block.exit {
                self.add(arms);
            }
        }
        func.for_each_callee(|id| _ = self.add(callee(id)));
        func.for_each_operand(|value| match value {
            Value::Symbol(symbol) => _ = self.add((discriminant(value), &symbols[*symbol].name)),
            _ => _ = self.add(value),
        });
        self
    }

    pub fn add_data(&mut self, data: &Data, symbols: &Arena<SymbolId, Symbol>) -> &mut Self {
        self.add((&data.bytes, data.mutable, data.public, data.pointers.len()));
        data.pointers
            .iter()
            .for_each(|(at, symbol, offset)| _ = self.add((at, &symbols[*symbol].name, offset)));
        self
    }
}
