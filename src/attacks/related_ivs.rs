//! Recovering a seed from the first blocks of 25 related IVs.
//!
//! Flipping the low bit of one word of the IV moves one tumbler by one place. So the difference of
//! two first blocks shows half of the Intermediate Block, from that tumbler on, with a few wrong
//! bits. These *strips* overlap, and together they give that whole ring.
//!
//! The strips are compared by their *edges*: each bit XORed with the next. A ring and its
//! complement have the same edges, and the attacker does not know which of the two a strip shows.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::divide::{Divisor, TooManyQuotients};
use super::skipped_word::{count_if_skipped, possible_starts};
use crate::core::bitstring::{Generator, Settings, Variant};
use crate::core::churn::{Kernel, Op};
use crate::core::decompose::compose;
use crate::core::ring::{Ring, RingSize, STANDARD_BYTES};
use crate::core::seed::Seed;
use crate::core::table::Table;

pub const IV_LEN: usize = 48;
pub const BLOCK_LEN: usize = STANDARD_BYTES / 2;

/// The 16-bit words of an IV.
pub const WORDS: usize = IV_LEN / 2;

/// The base IV, and one more for each word.
pub const IV_COUNT: usize = 1 + WORDS;

const RING_BITS: usize = RingSize::STANDARD.bits();

/// Two strips that have so many bits in common do not have them by chance.
const MATCH_BITS: usize = 64;

/// With fewer strips than this, bits of the ring are likely to be missing or outvoted.
const LEAST_STRIPS: usize = WORDS / 2;

pub type Iv = [u8; IV_LEN];

/// What the attacker knows of the victim's cipher. The initial count is not needed, since the
/// division finds it.
pub struct Target<'a> {
    table: &'a Table,
    divisor: Divisor<'a>,
    op: Op,
    /// The tumblers in each block, or `None` for the default that goes with the initial count.
    loop_count: Option<usize>,
}

impl<'a> Target<'a> {
    /// `table` must have the standard size, and a `loop_count` must be at least [`WORDS`].
    pub fn new(
        table: &'a Table,
        op: Op,
        loop_count: Option<usize>,
    ) -> Result<Self, TooManyQuotients> {
        Ok(Self { table, divisor: Divisor::new(table.ring(), op)?, op, loop_count })
    }

    /// The blocks that the victim would make for [`ivs`], from `seed` with this `initial_count`.
    fn first_blocks(&self, seed: &Seed, initial_count: usize, base: &Iv) -> Option<Vec<u8>> {
        let settings = Settings {
            variant: Variant { op: self.op, ..Variant::default() },
            initial_count: Some(initial_count),
            loop_count: self.loop_count,
        };
        let mut generator =
            Generator::new(Kernel::chosen(), self.table, seed, base, settings).ok()?;
        let mut blocks = Vec::new();
        for iv in ivs(base) {
            generator.restart(&iv).ok()?;
            blocks.extend(generator.next_block().ok()?);
        }
        Some(blocks)
    }
}

/// A step that has succeeded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Milestone {
    /// So many strips overlap. A strip does not if its flip made two tumblers collide.
    Aligned { strips: usize },
    /// The ring's first words fit the places of so many strips.
    FoundStart { strips: usize },
    /// The block skipped a repeated word, and there are so many ways to put it back.
    SkippedWord { ways: usize },
    /// The Constant Bit Mask is the table's churn by so many tumblers.
    Divided { tumblers: usize },
    /// The seed makes every block again.
    MadeBlocks,
    /// Every block differs from the seed's own by the same bytes, so the seed explains every
    /// difference between them. One message under all the IVs would do that.
    MadeDifferences,
}

/// The step that failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("the blocks are all the same")]
    SameBlocks,
    #[error("the differences of the blocks do not overlap")]
    NoOverlap,
    #[error("the differences of the blocks overlap, but not in the order of the IV's words")]
    NoStart,
    #[error("the ring that was rebuilt is not a churn of the table")]
    NoTumblers,
    #[error("the seed that the ring gives does not make these blocks")]
    OtherBlocks,
}

/// The IVs whose first blocks the attack needs, in order.
pub fn ivs(base: &Iv) -> [Iv; IV_COUNT] {
    let mut ivs = [*base; IV_COUNT];
    for (word, iv) in ivs[1..].iter_mut().enumerate() {
        iv[2 * word] ^= 1;
    }
    ivs
}

/// Finds the seed that gives `blocks` as the first blocks for [`ivs`]. Under XOR, the blocks may
/// all hide one message, since that cancels out of their differences.
pub fn recover_seed(
    blocks: &[u8; IV_COUNT * BLOCK_LEN],
    base: &Iv,
    target: &Target,
    mut reached: impl FnMut(Milestone),
) -> Result<Seed, Failure> {
    let op = target.op;
    let (base_block, others) = blocks.split_at(BLOCK_LEN);
    if others.chunks(BLOCK_LEN).all(|block| block == base_block) {
        return Err(Failure::SameBlocks);
    }
    let strips: Vec<_> =
        others.chunks(BLOCK_LEN).map(|block| edges_of_strip(block, base_block, op)).collect();

    let places = align(&strips).ok_or(Failure::NoOverlap)?;
    reached(Milestone::Aligned { strips: places.iter().flatten().count() });

    let turned = from_edges(&vote(&strips, &places));
    let (mut ring, fitting) = turn_to_start(&turned, &places, op).ok_or(Failure::NoStart)?;
    reached(Milestone::FoundStart { strips: fitting });

    // The ring's first words are those of the Constant Bit Mask, salted with the IV.
    ring.bytes_mut().iter_mut().zip(base).for_each(|(byte, salt)| *byte ^= salt);
    let tumblers = target.divisor.divide(&ring).tumblers.or_else(|| {
        let starts = possible_starts(&ring, base, count_if_skipped(&ring, target.loop_count)?);
        reached(Milestone::SkippedWord { ways: starts.len() });
        target.divisor.divide_with_starts(&ring, &starts)
    });
    let tumblers = tumblers.ok_or(Failure::NoTumblers)?;
    reached(Milestone::Divided { tumblers: tumblers.len() });

    let seed = compose(&tumblers).map_err(|_| Failure::OtherBlocks)?;
    let own_blocks =
        target.first_blocks(&seed, tumblers.len(), base).ok_or(Failure::OtherBlocks)?;
    reached(compare(blocks, &own_blocks)?);
    Ok(seed)
}

/// Checks the `blocks` that were seen against the `own_blocks` of the seed that was found.
fn compare(blocks: &[u8], own_blocks: &[u8]) -> Result<Milestone, Failure> {
    let hidden: Vec<u8> = blocks.iter().zip(own_blocks).map(|(seen, own)| seen ^ own).collect();
    if blocks == own_blocks {
        Ok(Milestone::MadeBlocks)
    } else if hidden.chunks(BLOCK_LEN).all(|message| message == &hidden[..BLOCK_LEN]) {
        Ok(Milestone::MadeDifferences)
    } else {
        Err(Failure::OtherBlocks)
    }
}

/// The edges of the strip that shows in the difference between `block` and `base_block`.
fn edges_of_strip(block: &[u8], base_block: &[u8], op: Op) -> Vec<bool> {
    let block = BigUint::from_bytes_le(block);
    let base_block = BigUint::from_bytes_le(base_block);
    let bits = 8 * BLOCK_LEN as u64;
    match op {
        // A rotation XORed with the next rotation is the edges already.
        Op::Xor => {
            let difference = block ^ base_block;
            (0..bits).map(|i| difference.bit(i)).collect()
        }
        // A move by one place halves or doubles a rotation. So the difference is a rotation, or its
        // negative, which is its complement.
        Op::Adc => {
            let difference = (BigUint::from(1u8) << bits) + block - base_block;
            (1..bits).map(|i| difference.bit(i - 1) ^ difference.bit(i)).collect()
        }
    }
}

/// Where each strip starts on the ring, counted from one of them. A strip that overlaps no other
/// has no place.
fn align(strips: &[Vec<bool>]) -> Option<Vec<Option<usize>>> {
    let mut attempts = (0..strips.len()).map(|first| align_to(first, strips));
    attempts.find(|places| places.iter().flatten().count() >= LEAST_STRIPS)
}

fn align_to(first: usize, strips: &[Vec<bool>]) -> Vec<Option<usize>> {
    let mut places = vec![None; strips.len()];
    // The place of every run of `MATCH_BITS` bits in the strips that have been placed.
    let mut known_runs = HashMap::new();
    let mut next = Some((first, 0));
    while let Some((index, place)) = next {
        places[index] = Some(place);
        known_runs.extend(strips[index].windows(MATCH_BITS).zip(place..));
        let place_of = |index: usize| {
            let mut runs = strips[index].chunks(MATCH_BITS).zip((0..).step_by(MATCH_BITS));
            runs.find_map(|(run, at)| Some((known_runs.get(run)? + RING_BITS - at) % RING_BITS))
        };
        let mut unplaced = (0..strips.len()).filter(|&index| places[index].is_none());
        next = unplaced.find_map(|index| Some((index, place_of(index)?)));
    }
    places
}

/// For each bit of the ring, what most of the strips that cover it say.
fn vote(strips: &[Vec<bool>], places: &[Option<usize>]) -> Vec<bool> {
    let mut votes = vec![0; RING_BITS];
    for (strip, place) in strips.iter().zip(places) {
        let Some(place) = place else { continue };
        for (i, &bit) in strip.iter().enumerate() {
            votes[(place + i) % RING_BITS] += if bit { 1 } else { -1 };
        }
    }
    votes.iter().map(|&vote| vote > 0).collect()
}

/// The ring that has these `edges` and starts with a zero. Its complement has them too.
fn from_edges(edges: &[bool]) -> Vec<bool> {
    let mut ring = vec![false; edges.len()];
    for i in 1..ring.len() {
        ring[i] = ring[i - 1] ^ edges[i - 1];
    }
    ring
}

/// Turns the ring, and complements it if need be, so that it is the Intermediate Block. That
/// block's first words are the tumblers, so they say where the strips start. Also returns how many
/// do.
fn turn_to_start(turned: &[bool], places: &[Option<usize>], op: Op) -> Option<(Ring, usize)> {
    let word_at =
        |at: usize| -> u16 { (0..16).map(|i| u16::from(turned[(at + i) % RING_BITS]) << i).sum() };
    let words: Vec<u16> = (0..RING_BITS).map(word_at).collect();
    let word = |(start, complement): (usize, u16), index: usize| {
        words[(start + 16 * index) % RING_BITS] ^ complement
    };
    // The tumbler moves between an even place and the next. The strip starts at one of the two.
    let strip_start = |tumbler: u16| if op == Op::Adc { tumbler | 1 } else { tumbler & !1 };
    let fitting = |guess: (usize, u16)| {
        let place = |index| (guess.0 + usize::from(strip_start(word(guess, index)))) % RING_BITS;
        (0..WORDS).filter(|&index| places[index] == Some(place(index))).count()
    };

    let mut guesses = (0..RING_BITS).flat_map(|start| [(start, 0), (start, u16::MAX)]);
    let guess = guesses.find(|&guess| fitting(guess) >= LEAST_STRIPS)?;
    let mut ring = Ring::zeros(RingSize::STANDARD);
    for (index, pair) in ring.bytes_mut().as_chunks_mut().0.iter_mut().enumerate() {
        *pair = word(guess, index).to_le_bytes();
    }
    Some((ring, fitting(guess)))
}
