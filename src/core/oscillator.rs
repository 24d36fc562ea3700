//! The optional oscillator (§10): a lag-5, base-2^64 multiply-with-carry generator.
//!
//! Its period, about 10^115, keeps the bitstring out of short cycles. It is linear and adds no
//! secrecy that anyone has shown.

use num_bigint::BigUint;
use zeroize::{Zeroize, Zeroizing};

/// The largest 64-bit `a` for which `p = a * 2^320 - 1` is a safe prime.
const MULTIPLIER: u64 = u64::MAX - 38_241;

/// The oscillator, a multiply-with-carry generator whose words salt the tumblers.
#[derive(Clone)]
pub struct Oscillator {
    /// The Constant Bit Mask modulo `p - 1`. It is reduced once, so that a restart need not divide
    /// the whole mask again.
    mask: Zeroizing<Vec<u8>>,
    /// The state `S`, least significant limb first. The last limb is the carry.
    state: [u64; 6],
}

impl Oscillator {
    /// Makes an oscillator from the Constant Bit Mask. Call [`start`](Self::start) before using it.
    pub fn new(mask: &[u8]) -> Self {
        let mask = BigUint::from_bytes_le(mask) % p_minus_one();
        Self { mask: Zeroizing::new(mask.to_bytes_le()), state: [0; 6] }
    }

    /// Sets the state `S` to `1 + (mask + iv) mod (p - 1)`, avoiding the fixed points 0 and `p`.
    pub fn start(&mut self, iv: &[u8]) {
        let sum = BigUint::from_bytes_le(&self.mask) + BigUint::from_bytes_le(iv);
        let state = sum % p_minus_one() + 1u8;
        let mut limbs = state.iter_u64_digits();
        self.state = std::array::from_fn(|_| limbs.next().unwrap_or(0));
    }

    /// Steps once and returns the low 16 bits of the new state.
    pub fn step(&mut self) -> u16 {
        let [oldest, a, b, c, d, carry] = self.state;
        let product = u128::from(MULTIPLIER) * u128::from(oldest) + u128::from(carry);
        self.state = [a, b, c, d, product as u64, (product >> 64) as u64];
        a as u16
    }

    pub fn state(&self) -> &[u64; 6] {
        &self.state
    }
}

impl Drop for Oscillator {
    fn drop(&mut self) {
        self.state.zeroize();
    }
}

fn p_minus_one() -> BigUint {
    (BigUint::from(MULTIPLIER) << 320) - 2u8
}
