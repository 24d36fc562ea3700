//! From the known bits of the mask's edges to the seed's tumblers.
//!
//! The mask is the XOR of the table's rotations by those tumblers. So the mask's edges are the XOR
//! of the same rotations of the table's edges, which are public.

use rand_mt::Mt64;

use crate::public::Cipher;
use crate::shared::bits::Bits;
use crate::shared::elimination::solve;
use crate::vote::KnownBit;

/// How many random choices of rotations are tried. On a ring of 1,024 bits, about a third of all
/// choices hold every one of six tumblers.
const ATTEMPTS: usize = 40;

/// How many more known bits than rotations an attempt has, so that a solution is likely unique.
const SPARE_BITS: usize = 8;

/// Finds `cipher.seed_tumblers` rotations of the table's edges whose XOR has the `known` bits.
///
/// The ring has more rotations than there are known bits, which is too many to solve for. So each
/// attempt leaves some out at random, and succeeds if no tumbler was among those.
pub fn find_seed_tumblers(cipher: &Cipher, known: &[KnownBit]) -> Option<Vec<u16>> {
    let chosen_count = known.len().checked_sub(SPARE_BITS)?;
    let target: Bits = known.iter().map(|bit| bit.value).collect();
    let table = Bits::from_bytes(cipher.table.ring().bytes());
    let mut rotations: Vec<usize> = (0..cipher.ring_bits()).collect();
    let mut random = Mt64::new_unseeded();

    for _ in 0..ATTEMPTS {
        // Sorting by random keys shuffles the rotations.
        rotations.sort_by_cached_key(|_| random.next_u64());
        let chosen = &rotations[..chosen_count];
        let rows = chosen.iter().map(|&rotation| rotated_edges(&table, rotation, known)).collect();
        if let Some(solution) = solve(rows, target.clone())
            && solution.len() == cipher.seed_tumblers
        {
            return Some(solution.into_iter().map(|index| chosen[index] as u16).collect());
        }
    }
    None
}

/// The edges of `table` after a rotation, at the positions of the `known` bits only.
fn rotated_edges(table: &Bits, rotation: usize, known: &[KnownBit]) -> Bits {
    let rotated = |position: usize| table.get((position + rotation) % table.len());
    known.iter().map(|bit| rotated(bit.position) != rotated(bit.position + 1)).collect()
}
