//! Limit cycles (§10): how long a run goes on before its whole state repeats.

use num_bigint::BigUint;
use rand_mt::Mt;

use super::bitstring::Generator;
use super::decompose::{binomial, check_initial_count};
use super::error::CipherError;
use super::ring::RingSize;
use super::seed::Seed;

/// How a run of the generator ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// After `tail` blocks the same `period` blocks repeat for ever.
    Cycle { tail: u64, period: u64 },
    /// The ring ran out of words after this many blocks.
    Exhausted { blocks: u64 },
    /// The run reached its limit of blocks before a cycle was found or the ring was exhausted.
    Limit,
}

/// The seed of trial number `trial`: six outputs of MT19937 seeded with `trial`, least
/// significant first, modulo `C(L, initial)`, so that it decomposes into `initial` tumblers.
pub fn trial_seed(size: RingSize, initial: usize, trial: u32) -> Result<Seed, CipherError> {
    check_initial_count(initial, size.bits())?;
    let mut twister = Mt::new(trial);
    let draw = BigUint::new((0..6).map(|_| twister.next_u32()).collect());
    Seed::from_integer(&(draw % binomial(size.bits(), initial)))
}

/// Finds how a run ends, by following a copy of `fresh` for at most `max_blocks` blocks.
///
/// It looks for a cycle by Brent's method, which needs constant memory. The price is that a cycle
/// shows only after up to three times `tail + period` blocks.
pub fn fate(fresh: &Generator, max_blocks: u64) -> Fate {
    match search(fresh, max_blocks) {
        Ok(fate) => fate,
        Err(blocks) => Fate::Exhausted { blocks },
    }
}

/// Does the work of [`fate`]. If the ring is exhausted, the error is the number of blocks made.
fn search(fresh: &Generator, max_blocks: u64) -> Result<Fate, u64> {
    // Only the first block reads its words from bit 0, so the search starts after that block.
    let mut first = fresh.clone();
    step(&mut first)?;

    let (mut tortoise, mut hare) = (first.clone(), first.clone());
    let period = loop {
        if hare.blocks() >= max_blocks {
            return Ok(Fate::Limit);
        }
        step(&mut hare)?;
        if hare.same_state(&tortoise) {
            break hare.blocks() - tortoise.blocks();
        }
        if hare.blocks().is_power_of_two() {
            tortoise = hare.clone();
        }
    };

    // Two runs a period apart first meet where the cycle begins.
    let (mut behind, mut ahead) = (first.clone(), first);
    for _ in 0..period {
        step(&mut ahead)?;
    }
    while !ahead.same_state(&behind) {
        step(&mut ahead)?;
        step(&mut behind)?;
    }
    Ok(Fate::Cycle { tail: behind.blocks() - 1, period })
}

fn step(generator: &mut Generator) -> Result<(), u64> {
    let blocks = generator.blocks();
    generator.next_block().map(drop).map_err(|_| blocks)
}
