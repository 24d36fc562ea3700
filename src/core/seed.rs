//! The seed `P` (§4): a non-negative integer of at most 4096 bits.

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::error::CipherError;

pub(super) const MAX_SEED_BITS: u64 = 4096;

/// A seed, wiped when dropped.
#[derive(Clone)]
pub struct Seed(Zeroizing<Vec<u8>>);

impl Seed {
    /// Reads a seed as a big-endian integer. Leading zeros do not count towards the 4096 bits.
    pub fn from_be_bytes(bytes: &[u8]) -> Result<Self, CipherError> {
        let digits = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
        if digits.len() as u64 > MAX_SEED_BITS / 8 {
            return Err(CipherError::SeedTooLong);
        }
        Ok(Self(Zeroizing::new(digits.to_vec())))
    }

    pub fn from_integer(integer: &BigUint) -> Result<Self, CipherError> {
        Self::from_be_bytes(&Zeroizing::new(integer.to_bytes_be()))
    }

    /// Returns the seed as an integer. `BigUint` cannot wipe itself, so keep the result no longer
    /// than it is needed.
    pub fn to_integer(&self) -> BigUint {
        BigUint::from_bytes_be(&self.0)
    }
}
