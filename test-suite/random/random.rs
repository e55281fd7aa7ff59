//! Seeded choices.

/// SplitMix64, written out so that a seed means the same with any version of any crate.
#[derive(Default)]
pub struct Random(pub u64);

pub fn scramble(mut bits: u64) -> u64 {
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

impl Choose for Random {
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        scramble(self.0)
    }
}

pub trait Choose: Sized {
    fn bits(&mut self) -> u64;

    fn below(&mut self, limit: usize) -> usize {
        (self.bits() % limit as u64) as usize
    }

    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    /// A number from `-reach` to `reach`.
    fn offset(&mut self, reach: usize) -> i128 {
        self.below(2 * reach + 1) as i128 - reach as i128
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Any of the choices, but more often a late one.
    fn pick_recent<T>(&mut self, mut choices: Vec<T>) -> Option<T> {
        let last = choices.len().checked_sub(1)?;
        let reach = if self.chance(50) { last.min(2) } else { last };
        Some(choices.swap_remove(last - self.below(reach + 1)))
    }

    fn several<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    fn some<T>(&mut self, least: usize, most: usize, make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.between(least, most);
        self.several(count, make)
    }
}
