//! Lines up the strips, and lets them vote on each bit of the mask's edges.

use crate::equations::Strip;
use crate::public::Cipher;

/// A bit of the mask's edges on which the vote was clear.
pub struct KnownBit {
    pub position: usize,
    pub value: bool,
}

/// The strips' votes on one bit of the edges.
#[derive(Clone, Copy, Default)]
struct Votes {
    zeros: usize,
    ones: usize,
}

/// Finds the mask's first word, with its top and low bits cleared.
///
/// That word decides where each strip belongs. Under the right guess, overlapping strips agree
/// almost everywhere, so the fewest votes are on a losing side.
pub fn find_mask_word(cipher: &Cipher, strips: &[Strip]) -> usize {
    let losing_votes = |guess: &usize| -> usize {
        let tally = count_votes(cipher, strips, *guess);
        tally.iter().map(|votes| votes.zeros.min(votes.ones)).sum()
    };
    let guesses = (0..cipher.half_ring()).step_by(2);
    guesses.min_by_key(losing_votes).expect("0 is always a guess")
}

/// The bits of the edges on which one side wins clearly, with the strips placed by `mask_word`.
///
/// A narrow lead is not trusted, because strips are noisy and few of them reach the ends of the
/// ring. One wrong bit would hide the seed, while an unknown bit only slows the search for it.
pub fn known_bits(cipher: &Cipher, strips: &[Strip], mask_word: usize) -> Vec<KnownBit> {
    let mut known = Vec::new();
    for (position, votes) in count_votes(cipher, strips, mask_word).into_iter().enumerate() {
        let lead = votes.ones.abs_diff(votes.zeros);
        if lead > cipher.block_tumblers {
            known.push(KnownBit { position, value: votes.ones > votes.zeros });
        }
    }
    known
}

/// The votes on each bit of the edges, if the mask's first word is `mask_word`.
fn count_votes(cipher: &Cipher, strips: &[Strip], mask_word: usize) -> Vec<Votes> {
    let mut tally = vec![Votes::default(); cipher.ring_bits()];
    for strip in strips {
        let tumbler = mask_word ^ strip.iv_word;
        let start = cipher.columns().start + tumbler;
        for index in 0..strip.bits.len() {
            let is_one = strip.bits.get(index);
            tally[start + index].ones += usize::from(is_one);
            tally[start + index].zeros += usize::from(!is_one);
        }
    }
    tally
}
