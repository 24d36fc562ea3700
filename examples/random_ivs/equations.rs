//! From samples to linear equations, and from those to strips of the mask's edges.
//!
//! A block is the XOR of one rotation for each tumbler. Suppose that every salted tumbler is less
//! than half the ring. Then what such a tumbler adds to the block's columns depends only on its
//! own word of the IV. The unsalted tumblers do bring in overwritten bits, but each of those also
//! depends on one word at most. So there is one unknown row of bits for each value of each word,
//! and a sample is an equation: its columns are the XOR of the unknowns that its IV picks.
//!
//! The mask's *edges* are `mask XOR rot(mask, 1)`: a 1 wherever a bit differs from the next.

use std::collections::HashMap;

use crate::public::{Cipher, Sample};
use crate::shared::bits::Bits;
use crate::shared::elimination::{Basis, zero_sets};

/// A stretch of the mask's edges, as long as the columns. Some of its bits are wrong.
pub struct Strip {
    /// The even value of the IV's first word that, with the next value, gave this strip.
    pub iv_word: usize,
    pub bits: Bits,
}

/// The number of unknowns: one for each word of the IV and each value of that word's lower bits.
/// The top bit is left out, because it is the same throughout a group.
pub fn unknown_count(cipher: &Cipher) -> usize {
    cipher.iv_words * cipher.half_ring()
}

/// The equation of `sample`: a bit for each unknown, 1 if the IV picks it, and then the columns.
pub fn equation(cipher: &Cipher, sample: &Sample) -> Bits {
    let mut equation = empty_equation(cipher);

    let iv = Bits::from_bytes(&sample.iv);
    for word in 0..cipher.iv_words {
        let low_bit = word * cipher.word_bits();
        let top_bit = low_bit + cipher.word_bits() - 1;
        let value = iv.number(low_bit..top_bit);
        equation.set(word * cipher.half_ring() + value, true);
    }

    let block = Bits::from_bytes(&sample.block);
    for (index, column) in (unknown_count(cipher)..).zip(cipher.columns()) {
        equation.set(index, block.get(column));
    }
    equation
}

fn empty_equation(cipher: &Cipher) -> Bits {
    Bits::zeros(unknown_count(cipher) + cipher.columns().len())
}

/// Keeps the equations that other equations confirm. A wrong group normally has none.
///
/// An equation is false if its IV makes two tumblers equal, because the cipher then skips a word.
/// When the unknowns of some true equations cancel, so do their columns. The error in a false
/// equation usually does not, so that equation is in no set that XORs to zero. The false equations
/// that do get through add noise to the strips, which the vote removes.
pub fn keep_confirmed(equations: &[Bits]) -> Vec<Bits> {
    let mut sets_of_equation = vec![Vec::new(); equations.len()];
    for (set, members) in zero_sets(equations).into_iter().enumerate() {
        for member in members {
            sets_of_equation[member].push(set);
        }
    }

    let mut equations_with_sets: HashMap<&[usize], usize> = HashMap::new();
    for sets in &sets_of_equation {
        *equations_with_sets.entry(sets).or_default() += 1;
    }

    let mut confirmed = Vec::new();
    for (equation, sets) in equations.iter().zip(&sets_of_equation) {
        // Two false equations with the same error cancel each other, and always appear together.
        let has_twin = equations_with_sets[sets.as_slice()] > 1;
        if !sets.is_empty() && !has_twin {
            confirmed.push(equation.clone());
        }
    }
    confirmed
}

/// Solves `equations` for the XOR of each two unknowns of the IV's first word that differ only in
/// the low bit. A pair that the equations leave open is skipped.
///
/// Such a pair rotates the mask by two neighbouring amounts, so its XOR is a strip of the edges.
pub fn find_strips(cipher: &Cipher, equations: Vec<Bits>) -> Vec<Strip> {
    let unknowns = unknown_count(cipher);
    let mut basis = Basis::new(unknowns);
    for equation in equations {
        basis.cancel_or_insert(equation);
    }

    let mut strips = Vec::new();
    for iv_word in (0..cipher.half_ring()).step_by(2) {
        let mut pair = empty_equation(cipher);
        pair.set(iv_word, true);
        pair.set(iv_word + 1, true);
        if let Some(solved) = basis.cancel(pair) {
            let bits = (unknowns..solved.len()).map(|index| solved.get(index)).collect();
            strips.push(Strip { iv_word, bits });
        }
    }
    strips
}
