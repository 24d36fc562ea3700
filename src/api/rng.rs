//! The paper's bitstring as a random number generator for simulations.

use std::convert::Infallible;
use std::io::Read;

use rand_core::utils::next_word_via_fill;
use rand_core::{SeedableRng, TryRng};

use super::bitstring::Bitstring;

/// A reproducible generator for simulations. **It is not a cryptographic generator**, and does
/// not implement `CryptoRng`.
///
/// Its output is the standard [`Bitstring`] of the seed, read as a big-endian integer, with no
/// IV. Integers are taken from it little-endian, and no byte is skipped.
///
/// **Give each stream a seed of its own**, such as one drawn from a first generator. IVs do not
/// make independent streams (see [`Bitstring`]), and there is no jumping ahead.
///
/// ```
/// use tumbler_cipher::TumblerRng;
/// use tumbler_cipher::rand_core::{Rng, SeedableRng};
///
/// let mut rng = TumblerRng::seed_from_u64(2013);
/// let mut unit = || f64::from(rng.next_u32()) / f64::from(u32::MAX);
/// let inside = (0..100_000).filter(|_| unit().hypot(unit()) < 1.0).count();
/// assert!((inside as f64 / 25_000.0 - std::f64::consts::PI).abs() < 0.02);
/// ```
///
/// Code that needs a cryptographic generator refuses it:
///
/// ```compile_fail,E0277
/// use tumbler_cipher::rand_core::{CryptoRng, SeedableRng};
///
/// fn make_key(_: impl CryptoRng) {}
/// make_key(tumbler_cipher::TumblerRng::seed_from_u64(2013));
/// ```
#[derive(Debug, Clone)]
pub struct TumblerRng(Bitstring);

impl SeedableRng for TumblerRng {
    type Seed = [u8; 32];

    fn from_seed(seed: Self::Seed) -> Self {
        Self(Bitstring::new(&seed, &[]).expect("the defaults take any 256-bit seed"))
    }
}

impl TryRng for TumblerRng {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        // Exhaustion needs fewer than 48 distinct values among 2048 16-bit words.
        self.0.read_exact(bytes).expect("a standard ring is out of reach of exhaustion");
        Ok(())
    }
}
