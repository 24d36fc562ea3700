//! The JP-table (§1): a public ring with as many ones as zeros.
//!
//! A table is made by a Fisher-Yates shuffle, which draws from MT19937 just as NumPy's
//! `RandomState.shuffle` does. So anyone can check that nothing hides in it.

use std::sync::LazyLock;

use rand_mt::Mt;

use super::error::CipherError;
use super::ring::{Ring, RingSize};

/// The standard table's seed: the date of the paper.
pub const STANDARD_TABLE_SEED: u32 = 20_130_107;

/// A JP-table: the public ring that the cipher starts from, with as many ones as zeros.
#[derive(Clone)]
pub struct Table(Ring);

impl Table {
    /// The standard table of 65536 bits. It is made at the first call, and then shared.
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

    /// Makes a table from the bytes of a table file. It fails unless they have a ring's length, and
    /// as many ones as zeros.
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
