//! Finds the top bit of each of the seed's tumblers, which a folded block does not show.
//!
//! Without the oscillator's share, the gaps are the mask's first 24 words XOR its next 24. The mask
//! is the XOR of the table's rotations by the seed's tumblers, so its gaps are the XOR of those
//! rotations' gaps. That gives 384 linear equations in the top bits.

use tumbler_cipher::internal::table::Table;

use crate::folded::Secrets;
use crate::gaps::{Gaps, PAIRS};
use crate::public::{HALF_RING, MOST_SEED_TUMBLERS, TOP_BIT, WORD_BITS};
use crate::shared::bits::Bits;
use crate::shared::elimination::solve;

/// The bits in all the gaps together.
const GAP_BITS: usize = PAIRS * WORD_BITS;

/// How many places are tried at once for two hidden tumblers. Each place adds two unknowns, and the
/// unknowns must stay well below the 384 equations.
const BATCH_PLACES: usize = 128;

/// Finds the seed's whole tumblers, in ascending order.
pub fn find_seed_tumblers(table: &Table, gaps: &Gaps, secrets: &Secrets) -> Option<Vec<u16>> {
    let folded = secrets.folded_tumblers.as_slice();
    if folded.len() > MOST_SEED_TUMBLERS {
        return None;
    }
    let table = Bits::from_bytes(table.ring().bytes());
    let mask_gaps = mask_gaps(gaps, &secrets.oscillator);

    // In about one seed of 350, two tumblers lie half a ring apart and cancel in the fold. So every
    // place is offered too, a batch at a time. For any other seed the first batch succeeds.
    let all_places: Vec<u16> = (0..HALF_RING as u16).collect();
    all_places.chunks(BATCH_PLACES).find_map(|batch| {
        let places = [folded, batch].concat();
        choose_tumblers(&table, &places, &mask_gaps)
    })
}

/// Finds the tumblers whose rotations of `table` give `mask_gaps`, in ascending order. Each is one
/// of `places`, or lies half a ring after one.
fn choose_tumblers(table: &Bits, places: &[u16], mask_gaps: &Bits) -> Option<Vec<u16>> {
    let candidates: Vec<u16> = places.iter().flat_map(|&place| [place, place | TOP_BIT]).collect();
    let rows = candidates.iter().map(|&tumbler| rotation_gaps(table, tumbler)).collect();
    let solution = solve(rows, mask_gaps.clone())?;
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
