//! Finds the top bit of each of the seed's tumblers, which a folded block does not show.
//!
//! Without the oscillator's share, the gaps are the mask's first 24 words XOR its next 24. The mask
//! is the XOR of the table's rotations by the seed's tumblers, so its gaps are the XOR of those
//! rotations' gaps. That gives 384 linear equations in the top bits.

use tumbler_cipher::internal::table::Table;

use crate::folded::Secrets;
use crate::gaps::{Gaps, PAIRS};
use crate::public::{HALF_RING, MOST_SEED_TUMBLERS, WORD_BITS};
use crate::shared::bits::Bits;
use crate::shared::elimination::solve;

/// The bits in all the gaps together.
const GAP_BITS: usize = PAIRS * WORD_BITS;

/// Finds the seed's whole tumblers, in ascending order.
pub fn find_seed_tumblers(table: &Table, gaps: &Gaps, secrets: &Secrets) -> Option<Vec<u16>> {
    let folded = &secrets.folded_tumblers;
    if folded.len() > MOST_SEED_TUMBLERS {
        return None;
    }
    let table = Bits::from_bytes(table.ring().bytes());
    let mask_gaps = mask_gaps(gaps, &secrets.oscillator);

    // A tumbler is either a folded one, or that one plus half a ring. Both rotations go in as rows,
    // and the solution picks between them.
    let mut candidates = folded.clone();
    candidates.extend(folded.iter().map(|tumbler| tumbler + HALF_RING as u16));
    let rows: Vec<Bits> =
        candidates.iter().map(|&tumbler| rotation_gaps(&table, tumbler)).collect();
    let solution = solve(rows, mask_gaps)?;
    let mut tumblers: Vec<u16> = solution.into_iter().map(|index| candidates[index]).collect();
    tumblers.sort_unstable();
    Some(tumblers)
}

/// The gaps of the mask alone: `gaps`, with the oscillator's words XORed out.
fn mask_gaps(gaps: &Gaps, oscillator: &[u16]) -> Bits {
    let words = (0..PAIRS).map(|pair| gaps[pair] ^ oscillator[pair] ^ oscillator[pair + PAIRS]);
    Bits::from_bytes(&words.flat_map(u16::to_le_bytes).collect::<Vec<u8>>())
}

/// The gaps of `table` after a rotation by `tumbler`: its first 24 words XOR its next 24.
fn rotation_gaps(table: &Bits, tumbler: u16) -> Bits {
    let rotated = |position: usize| table.get((position + usize::from(tumbler)) % table.len());
    (0..GAP_BITS).map(|position| rotated(position) != rotated(position + GAP_BITS)).collect()
}
