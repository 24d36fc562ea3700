//! The method that every kernel for standard rings follows.
//!
//! A rotation by `t` is a *row*, the ring read from a whole byte `ceil(t / 8)`, shifted left by
//! the 0 to 7 bits that this overshoots. So the tumblers are sorted into eight groups by shift,
//! and a kernel applies Horner's rule to a *tile* of the output that it holds in registers:
//! double the tile, combine it with one group's rows, and so on. That makes seven shifts in all,
//! however many tumblers there are, and leaves one load per tumbler and vector.
//!
//! Doubling loses the ring's top bits where a rotation would bring them round to the bottom.
//! Those bits are combined here, and the kernel takes them as its first carry.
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
    /// Each group's rows, as byte offsets. The first group is to be shifted by 7.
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

    /// For a kernel that reads the ring in another layout.
    #[cfg(target_arch = "x86_64")]
    pub fn map_rows(&mut self, map: impl Fn(u16) -> u16) {
        for rows in &mut self.rows {
            rows.iter_mut().for_each(|row| *row = map(*row));
        }
    }

    /// The groups in the order of Horner's rule.
    pub fn iter(&self) -> impl Iterator<Item = &[u16]> {
        self.rows.iter().map(|rows| rows.as_slice())
    }

    /// What is to be combined into the bottom of the result.
    pub fn wrapped(&self) -> u64 {
        *self.wrapped
    }
}

/// Where in the ring `row` has the bytes for the tile at `tile`.
#[inline(always)]
pub fn position(row: u16, tile: usize) -> usize {
    (usize::from(row) + tile) % STANDARD_BYTES
}

/// `N` vectors of `V` bytes from `position` on. The pad is there so that they need not wrap.
#[inline(always)]
pub fn vectors<const V: usize, const N: usize>(ring: &Padded, position: usize) -> &[[u8; V]] {
    ring.0[position..][..V * N].as_chunks().0
}
