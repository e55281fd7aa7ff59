//! The share of random testing that runs with every other test.

use crate::session::{Outcome, compiler};
use libtest_mimic::Trial;
use smelt_test_suite::{BLOCK, Comparison, Compilers, NumberTest};

/// One more configuration for each batch. The batches take in each mode, the last continuations.
const OTHERS: [&str; 5] = ["O2", "quick+mips", "O2", "quick+aarch64", "quick+sanitized"];
/// Enough for each type of 8, 16, 32 or 64 bits, and `IntInf`.
const NUMBER_TESTS: u64 = 5;

pub fn trials() -> impl Iterator<Item = Trial> {
    let programs = (0..).zip(OTHERS).map(|(batch, other): (u64, _)| {
        Trial::test(format!("random/programs-{batch}"), move || compare(batch * BLOCK, other))
    });
    let numbers = (0..NUMBER_TESTS)
        .map(|seed| Trial::test(format!("random/numbers-{seed}"), move || numbers(seed)));
    programs.chain(numbers)
}

fn compare(first: u64, other: &str) -> Outcome {
    let compilers = Compilers { smelt: compiler()?, gc_stress: true };
    let others = vec![compilers.named("quick+unroll")?, compilers.named(other)?];
    let seeds: Vec<u64> = (first..first + BLOCK).collect();
    let Some(failure) = Comparison::new(&compilers, others)?.check(&seeds)? else { return Ok(()) };
    let command = format!("smelt-random --seed {first} -n {BLOCK} -c quick+unroll,{other}");
    Err(format!("{}\nto shrink it: {command}", failure.description).into())
}

fn numbers(seed: u64) -> Outcome {
    let way = Compilers { smelt: compiler()?, gc_stress: false }.named("O2")?;
    NumberTest::new(seed).check(&way)?.map_or(Ok(()), |failure| Err(failure.into()))
}
