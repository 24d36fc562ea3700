//! Putting back a word of the Constant Bit Mask that the first block skipped.
//!
//! The cipher skips a word that would repeat a tumbler. Each later tumbler then comes from the
//! mask's next word, and the skipped word is overwritten. So the Intermediate Block, without its
//! IV, is no longer the mask.

use std::ops::RangeInclusive;

use crate::core::ring::Ring;

/// The tumblers in a block, for seeds of up to 512 bits. The search grows with the square of that
/// count, so none is made above this range.
const DEFAULT_COUNTS: RangeInclusive<usize> = 48..=106;

/// The number of tumblers in the block, if `unsalted` shows that it skipped a word. `unsalted` is the
/// Intermediate Block without its IV, and `given` is the number if that is known.
///
/// After a skip the last tumbler comes from the word that follows it, which is not overwritten, so
/// those two words are equal. No earlier pair can be, since the tumblers all differ.
pub fn count_if_skipped(unsalted: &Ring, given: Option<usize>) -> Option<usize> {
    let words: Vec<_> = unsalted.words(0).collect();
    let mut counts = given.map_or(DEFAULT_COUNTS, |count| count..=count);
    let count = counts.find(|&count| words[count - 1] == words[count])?;
    (count <= *DEFAULT_COUNTS.end()).then_some(count)
}

/// Every way that the mask's first `count` words can have been, as bytes: one for each place of the
/// skip, and each earlier tumbler that the word there can have repeated.
pub fn possible_starts(unsalted: &Ring, iv: &[u8], count: usize) -> Vec<Vec<u8>> {
    let words: Vec<_> = unsalted.words(0).take(count - 1).collect();
    let salt =
        |place: usize| iv.as_chunks().0.get(place).map_or(0, |&bytes| u16::from_le_bytes(bytes));
    let mut starts = Vec::new();
    for place in 1..count {
        for earlier in 0..place {
            let repeated_tumbler = words[earlier] ^ salt(earlier);
            let mut start = words.clone();
            start.insert(place, repeated_tumbler ^ salt(place));
            starts.push(start.into_iter().flat_map(u16::to_le_bytes).collect());
        }
    }
    starts
}
