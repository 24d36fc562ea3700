//! The method that every kernel for standard rings follows.
//!
//! A *row* is the ring read from some whole byte on. A rotation by `t` is the row that starts at
//! byte `ceil(t / 8)`, shifted left by the 0 to 7 bits by which that byte overshoots `t`. So the
//! tumblers are sorted into eight groups, one for each shift.
//!
//! A *tile* is the piece of the output that a kernel holds in registers. The kernel makes it by
//! Horner's rule: double the tile, combine it with one group's rows, and repeat for the next group.
//! That takes seven shifts in all, however many tumblers there are, and one load for each tumbler
//! and vector.
//!
//! Doubling loses the ring's top bits, which a rotation would bring round to the bottom.
//! `Groups::sort` combines those *wrapped* bits, and the kernel takes them as its first carry.
//!
//! Two layouts that need fewer unaligned loads were no faster as whole generators: a ring with its
//! bytes transposed, and a second ring shifted by four bits.
//!
//! ADC resolves its carries once a word, not once a rotation. For each 64-bit word a kernel keeps
//! two sums: of the words, wrapping, and of their high halves, which cannot wrap. Their difference
//! gives the sum of the low halves, and so the *overflow*: how often the first sum wrapped.

use zeroize::Zeroizing;

use super::op::Op;
use crate::core::ring::{Padded, STANDARD_BYTES};

#[derive(Clone, Default)]
pub struct Groups {
    /// The byte offset of each row, by group. The first group has a shift of 7, and the last of 0.
    rows: [Zeroizing<Vec<u16>>; 8],
    wrapped: Zeroizing<u64>,
}

impl Groups {
    pub fn sort(&mut self, ring: &[u8; STANDARD_BYTES], tumblers: &[u16], op: Op) {
        for rows in &mut self.rows {
            rows.clear();
            // Growing later would leave an unwiped copy behind.
            rows.reserve(tumblers.len());
        }
        let (mut xor, mut sum) = (0, 0);
        for &tumbler in tumblers {
            let bit_before = tumbler.wrapping_sub(1);
            let (byte, group) = (bit_before / 8, bit_before % 8);
            self.rows[usize::from(group)].push(byte + 1);
            let wrapped = u64::from(ring[usize::from(byte)]) >> (group + 1);
            xor ^= wrapped;
            sum += wrapped;
        }
        *self.wrapped = match op {
            Op::Xor => xor,
            Op::Adc => sum,
        };
    }

    /// Passes each row's offset through `map`, for a kernel that reads the ring in another layout.
    #[cfg(target_arch = "x86_64")]
    pub fn map_rows(&mut self, map: impl Fn(u16) -> u16) {
        for rows in &mut self.rows {
            rows.iter_mut().for_each(|row| *row = map(*row));
        }
    }

    /// Each group's row offsets, in the order of Horner's rule: the largest shift comes first.
    pub fn iter(&self) -> impl Iterator<Item = &[u16]> {
        self.rows.iter().map(|rows| rows.as_slice())
    }

    /// The XOR or the sum of the bits that the rotations bring round to the bottom of the ring.
    /// Doubling loses those bits, so a kernel combines this value into the bottom of its result.
    pub fn wrapped(&self) -> u64 {
        *self.wrapped
    }
}

/// The offset in the ring of the bytes that `row` adds to the tile at byte `tile` of the output.
#[inline(always)]
pub fn position(row: u16, tile: usize) -> usize {
    (usize::from(row) + tile) % STANDARD_BYTES
}

/// Returns `N` vectors of `V` bytes, from byte `position` of the ring on. They may run into the
/// pad, which repeats the ring's start.
#[inline(always)]
pub fn vectors<const V: usize, const N: usize>(ring: &Padded, position: usize) -> &[[u8; V]] {
    ring.0[position..][..V * N].as_chunks().0
}
