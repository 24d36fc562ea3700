//! Finds the gap of each pair of tumblers, by looking for IVs that swap the pair.
//!
//! Pair `j` is tumblers `j` and `j + 24`. Its *gap* is their XOR when the IV's words are zero.
//! XORing both of the pair's words by its tumblers' XOR swaps the two tumblers. The churn then has
//! the same set of tumblers, and a ring that differs in only a few bits, so the two blocks are
//! alike. The extra churn hides that unless its own tumblers stay the same, as they do two times
//! in five.

use rand_mt::Mt64;

use crate::public::{BLOCK_TUMBLERS, Block, Words};
use crate::questions::{NoMoreAnswers, Questions, random_words};

pub const PAIRS: usize = BLOCK_TUMBLERS / 2;

/// The gap of each pair of tumblers.
pub type Gaps = [u16; PAIRS];

/// How many bits at the start of two blocks are compared.
const COMPARED_BITS: usize = 8192;

/// The most compared bits in which alike blocks differ. Unrelated blocks differ in about half.
const MOST_DIFFERENCES: usize = COMPARED_BITS * 45 / 100;

/// How many fresh IVs a gap is tried under before it counts as false.
const CONFIRMATION_TRIES: usize = 16;

/// Finds every pair's gap, trying random IVs until one gives a gap that a fresh IV confirms.
pub fn find_gaps(questions: &mut Questions, random: &mut Mt64) -> Result<Gaps, NoMoreAnswers> {
    let mut gaps = [0; PAIRS];
    for (pair, gap) in gaps.iter_mut().enumerate() {
        *gap = loop {
            if let Some(guess) = guess_gap(questions, pair, &random_words(random))?
                && confirm_gap(questions, pair, guess, random)?
            {
                break guess;
            }
        };
    }
    Ok(gaps)
}

/// `words` with both words of `pair` XORed by `change`. That swaps the pair's tumblers if `change`
/// is their XOR.
pub fn change_pair(words: &Words, pair: usize, change: u16) -> Words {
    let mut changed = *words;
    changed[pair] ^= change;
    changed[pair + PAIRS] ^= change;
    changed
}

/// Looks for two changes of `base` that swap `pair`, and returns the gap that they imply.
///
/// The tumblers' XOR is some low byte XOR some high byte. So 256 changes of the low byte and 256
/// of the high byte cover all 65,536 values, if each block of one lot is compared with the other lot.
fn guess_gap(
    questions: &mut Questions,
    pair: usize,
    base: &Words,
) -> Result<Option<u16>, NoMoreAnswers> {
    let mut low_blocks = Vec::new();
    for low in 0..256 {
        low_blocks.push(questions.ask(&change_pair(base, pair, low))?);
    }
    for high in (0..=u16::MAX).step_by(256) {
        let high_block = questions.ask(&change_pair(base, pair, high))?;
        if let Some(low) = low_blocks.iter().position(|block| are_alike(block, &high_block)) {
            let tumblers_xor = high ^ low as u16;
            return Ok(Some(tumblers_xor ^ base[pair] ^ base[pair + PAIRS]));
        }
    }
    Ok(None)
}

/// Whether `gap` swaps `pair` under a fresh IV too.
///
/// An IV that repeats a tumbler makes the cipher skip a word of the mask, and gives a false gap.
/// If a fresh IV repeats one too, the false gap can pass. That happens in about one attack of 50.
fn confirm_gap(
    questions: &mut Questions,
    pair: usize,
    gap: u16,
    random: &mut Mt64,
) -> Result<bool, NoMoreAnswers> {
    for _ in 0..CONFIRMATION_TRIES {
        let words = random_words(random);
        let tumblers_xor = gap ^ words[pair] ^ words[pair + PAIRS];
        let block = questions.ask(&words)?;
        let swapped_block = questions.ask(&change_pair(&words, pair, tumblers_xor))?;
        if are_alike(&block, &swapped_block) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether two blocks agree far more than by chance. Equal blocks do not count: they come from
/// asking for one IV twice.
fn are_alike(one: &Block, other: &Block) -> bool {
    let (one, _) = one[..COMPARED_BITS / 8].as_chunks();
    let (other, _) = other[..COMPARED_BITS / 8].as_chunks();
    let mut differences = 0;
    for (&a, &b) in one.iter().zip(other) {
        differences += (u64::from_le_bytes(a) ^ u64::from_le_bytes(b)).count_ones() as usize;
    }
    (1..=MOST_DIFFERENCES).contains(&differences)
}
