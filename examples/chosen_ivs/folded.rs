//! From the gaps to a block that is a whole ring, and from that to most of each seed tumbler.
//!
//! If the tumblers of every pair lie half a ring apart, the churned ring has two equal halves. The
//! block is then a whole ring of half the size, and can be divided. As polynomials,
//!
//! ```text
//! block = churns * (table * seed + oscillator + iv)
//! ```
//!
//! `churns` is the block's churn times the extra churn, if that is on. `table` is the table's fold,
//! and `seed` has a term for each of the seed's tumblers. `oscillator` and `iv` are the 48 words
//! that each adds to the tumblers, which the cipher writes over the start of the mask.

use rand_mt::Mt64;
use tumbler_cipher::internal::table::Table;

use crate::gaps::{Gaps, PAIRS, change_pair};
use crate::polynomial::Polynomial;
use crate::public::{BLOCK_TUMBLERS, Block, HALF_RING, TOP_BIT, WORD_BITS, Words, bytes_of};
use crate::questions::{NoMoreAnswers, Questions, random_words};
use crate::shared::bits::Bits;
use crate::shared::elimination::Basis;

/// The pair that is swapped to show the churns. Any pair would do.
const SWAPPED_PAIR: usize = 1;

/// The most bits of a folded block that a swap changes if the churns stay the same: 2 bits, moved
/// by each of 24 tumblers, and then by each of the extra churn's 48.
const MOST_CHANGED_BITS: usize = 2 * PAIRS * BLOCK_TUMBLERS;

/// The most factors `x + 1` that are divided out. Each further one is half as likely as the last.
const MOST_FACTORS: usize = 64;

/// The bits in the oscillator's 48 words, which are the unknowns.
const OSCILLATOR_BITS: usize = BLOCK_TUMBLERS * WORD_BITS;

/// How many equations are solved for the oscillator. The 64 spare ones expose a wrong stretch.
const STRETCH_BITS: usize = OSCILLATOR_BITS + 64;

/// An IV whose block is a whole ring, with that block and the churns that made it.
pub struct FoldedBlock {
    pub words: Words,
    pub block: Block,
    pub churns: Polynomial,
}

/// The two secrets that a folded block gives up.
pub struct Secrets {
    /// The oscillator's words for a still IV. They are zero if the oscillator is off.
    pub oscillator: Words,
    /// The seed's tumblers without their top bits. Two that lie half a ring apart are missing.
    pub folded_tumblers: Vec<u16>,
}

/// Asks for a random folded block, and finds its churns by swapping one pair of tumblers.
///
/// The swap flips two known bits of the ring, so the block changes by `churns` times those two
/// terms. Returns `None` if the swap also changed the extra churn's tumblers.
pub fn ask_for_folded_block(
    questions: &mut Questions,
    gaps: &Gaps,
    random: &mut Mt64,
) -> Result<Option<FoldedBlock>, NoMoreAnswers> {
    let mut words = random_words(random);
    for (pair, gap) in gaps.iter().enumerate() {
        words[pair + PAIRS] = words[pair] ^ gap ^ TOP_BIT;
    }
    let block = questions.ask(&words)?;
    let swapped_block = questions.ask(&change_pair(&words, SWAPPED_PAIR, TOP_BIT))?;

    let change = Polynomial::from_bytes(&block).plus(&Polynomial::from_bytes(&swapped_block));
    if !(1..=MOST_CHANGED_BITS).contains(&change.term_count()) {
        return Ok(None);
    }
    let top_bit_of = |word: usize| (word + 1) * WORD_BITS - 1;
    let churns =
        change.divided_by_two_terms(top_bit_of(SWAPPED_PAIR), top_bit_of(SWAPPED_PAIR + PAIRS));
    Ok(Some(FoldedBlock { words, block, churns }))
}

/// Solves the equation of a folded block for the oscillator and the seed.
///
/// `churns * table` has no inverse, so it is split into `(x + 1)^e` and a `rest` that has one. Then
///
/// ```text
/// (block + churns * iv) / rest = (x + 1)^e * seed + oscillator * churns / rest
/// ```
///
/// The seed's part is sparse. On a stretch where it is zero, only the oscillator is unknown.
pub fn find_secrets(table: &Table, folded: &FoldedBlock) -> Option<Secrets> {
    let churned_table = Polynomial::from_bytes(table.ring().bytes()).times(&folded.churns);
    let (factor_count, rest) = remove_factors_x_plus_one(churned_table)?;
    let inverse = rest.inverse();

    let churned_iv = folded.churns.times(&Polynomial::from_bytes(&bytes_of(&folded.words)));
    let known = Polynomial::from_bytes(&folded.block).plus(&churned_iv).times(&inverse);
    let multiplier = inverse.times(&folded.churns);
    let mut starts = (0..HALF_RING).step_by(STRETCH_BITS);
    let oscillator = starts.find_map(|start| solve_oscillator(&known, &multiplier, start))?;

    let oscillator_part = multiplier.times(&Polynomial::from_bytes(&bytes_of(&oscillator)));
    let mut seed = known.plus(&oscillator_part);
    for _ in 0..factor_count {
        seed = seed.divided_by_x_plus_one();
    }
    Some(Secrets { oscillator, folded_tumblers: seed.tumblers() })
}

/// Divides `polynomial` by `x + 1` as often as that goes. Returns how often, and the rest.
fn remove_factors_x_plus_one(mut polynomial: Polynomial) -> Option<(usize, Polynomial)> {
    for factor_count in 0..=MOST_FACTORS {
        // `x + 1` divides just those polynomials that have an even number of terms.
        if polynomial.term_count() % 2 == 1 {
            return Some((factor_count, polynomial));
        }
        polynomial = polynomial.divided_by_x_plus_one();
    }
    None
}

/// Finds the words for which `oscillator * multiplier` equals `known` on the stretch from `start`.
/// Returns `None` unless there is just one solution.
fn solve_oscillator(known: &Polynomial, multiplier: &Polynomial, start: usize) -> Option<Words> {
    // An equation has a bit for each unknown, and then its right-hand side.
    const RIGHT_SIDE: usize = OSCILLATOR_BITS;

    let mut basis = Basis::new(OSCILLATOR_BITS);
    for place in start..start + STRETCH_BITS {
        let reaches_place = |unknown| multiplier.has_term(HALF_RING + place - unknown);
        let left_side = (0..OSCILLATOR_BITS).map(reaches_place);
        let equation = left_side.chain([known.has_term(place)]).collect();
        if let Some(cancelled) = basis.cancel_or_insert(equation)
            && cancelled.get(RIGHT_SIDE)
        {
            // The equations say that 0 = 1, so the seed's part is not zero here.
            return None;
        }
    }

    let mut oscillator = [0; BLOCK_TUMBLERS];
    for unknown in 0..OSCILLATOR_BITS {
        let mut only_this_unknown = Bits::zeros(OSCILLATOR_BITS + 1);
        only_this_unknown.set(unknown, true);
        let value = basis.cancel(only_this_unknown)?.get(RIGHT_SIDE);
        oscillator[unknown / WORD_BITS] |= u16::from(value) << (unknown % WORD_BITS);
    }
    Some(oscillator)
}
