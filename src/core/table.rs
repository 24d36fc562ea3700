//! The JP-table (§1): a public ring with as many ones as zeros.
//!
//! It is a Fisher-Yates shuffle driven by MT19937, drawn as NumPy's `RandomState.shuffle` draws,
//! so that anyone can check that nothing hides in it.

use std::sync::LazyLock;

use rand_mt::Mt;

use super::error::CipherError;
use super::ring::{Ring, RingSize};

/// The standard table's seed: the date of the paper.
pub const STANDARD_TABLE_SEED: u32 = 20_130_107;

/// A JP-table.
#[derive(Clone)]
pub struct Table(Ring);

impl Table {
    /// It is shuffled once in a process.
    pub fn standard() -> &'static Self {
        static TABLE: LazyLock<Table> =
            LazyLock::new(|| Table::shuffle(RingSize::STANDARD, STANDARD_TABLE_SEED));
        &TABLE
    }

    pub fn generate(size: RingSize, seed: u32) -> Self {
        match (size, seed) {
            (RingSize::STANDARD, STANDARD_TABLE_SEED) => Self::standard().clone(),
            _ => Self::shuffle(size, seed),
        }
    }

    fn shuffle(size: RingSize, seed: u32) -> Self {
        let mut bits = vec![0u8; size.bits()];
        bits[..size.bits() / 2].fill(1);

        let mut twister = Mt::new(seed);
        let mut i = size.bits() - 1;
        while i > 0 {
            let j = (twister.next_u32() & u32::MAX >> (i as u32).leading_zeros()) as usize;
            // A rejected draw swaps `i` with itself. A branch here would be unpredictable,
            // and every run of the program pays for this loop.
            bits.swap(i, j.min(i));
            i -= usize::from(j <= i);
        }

        let mut ring = Ring::zeros(size);
        for (byte, eight) in ring.bytes_mut().iter_mut().zip(bits.as_chunks::<8>().0) {
            *byte = eight.iter().rev().fold(0, |byte, bit| byte << 1 | bit);
        }
        Self(ring)
    }

    /// Checks the contents of a table file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CipherError> {
        let ring = Ring::from_bytes(bytes)?;
        let size = ring.size();
        let ones = bytes.iter().map(|byte| byte.count_ones() as usize).sum();
        if ones != size.bits() / 2 {
            return Err(CipherError::UnbalancedTable { ones, zeros: size.bits() - ones });
        }
        Ok(Self(ring))
    }

    pub fn ring(&self) -> &Ring {
        &self.0
    }
}
