//! Arithmetic on rings of `L / 2` bits, as polynomials modulo `x^(L/2) + 1`.
//!
//! Bit `i` is the term `x^i`. Adding is XOR, and a rotation by `t` multiplies by `x^-t`. So a churn
//! multiplies by a *sparse* polynomial: one with few terms, here one for each tumbler.

use tumbler_cipher::Op;
use tumbler_cipher::internal::churn::{Churn, Kernel};
use tumbler_cipher::internal::ring::Ring;

use crate::public::HALF_RING;
use crate::shared::bits::Bits;

/// A polynomial modulo `x^(L/2) + 1`.
#[derive(Clone)]
pub struct Polynomial(Bits);

impl Polynomial {
    /// Reads bytes in the cipher's order. The bits of a whole ring wrap round, so that its two
    /// halves are XORed together. The result is called the ring's *fold*.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut folded = [0; HALF_RING / 8];
        for (index, byte) in bytes.iter().enumerate() {
            folded[index % folded.len()] ^= byte;
        }
        Self(Bits::from_bytes(&folded))
    }

    /// Whether `x^exponent` is a term. The exponent wraps round.
    pub fn has_term(&self, exponent: usize) -> bool {
        self.0.get(exponent % HALF_RING)
    }

    pub fn term_count(&self) -> usize {
        (0..HALF_RING).filter(|&exponent| self.has_term(exponent)).count()
    }

    /// The tumblers whose churn multiplies by this polynomial, in ascending order.
    pub fn tumblers(&self) -> Vec<u16> {
        let tumblers = (0..HALF_RING).filter(|tumbler| self.has_term(HALF_RING - tumbler));
        tumblers.map(|tumbler| tumbler as u16).collect()
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        sum.xor(&other.0, 0);
        Self(sum)
    }

    /// Multiplies with the library's churn. It is quickest if `other` has few terms.
    pub fn times(&self, other: &Self) -> Self {
        let byte = |start| self.0.number(start..start + 8) as u8;
        let bytes: Vec<u8> = (0..HALF_RING).step_by(8).map(byte).collect();
        let mut ring = Ring::from_bytes(&bytes).expect("half of the standard size is a ring size");
        Churn::new(Kernel::chosen(), Op::Xor, ring.size()).apply(&mut ring, &other.tumblers());
        Self::from_bytes(ring.bytes())
    }

    /// The inverse of this polynomial, which must have an odd number of terms.
    ///
    /// The power `L/2` of such a polynomial is 1. So its inverse is its power
    /// `L/2 - 1 = 1 + 2 + 4 + ...`.
    pub fn inverse(&self) -> Self {
        let mut inverse = Self::from_bytes(&[1]);
        let mut power = self.clone();
        for _ in 0..HALF_RING.ilog2() {
            inverse = inverse.times(&power);
            power = power.times(&power);
        }
        inverse
    }

    /// Divides by `x^low + x^high`, where `low < high`, and returns the sparsest quotient.
    ///
    /// Steps of `high - low` lead round the ring in cycles. On each cycle the quotient is a running
    /// XOR, or else its complement, so the one with fewer ones is taken.
    pub fn divided_by_two_terms(&self, low: usize, high: usize) -> Self {
        let step = high - low;
        // The greatest common divisor of the step and the ring's size, which is a power of two.
        let cycle_count = 1 << step.trailing_zeros();
        let cycle_len = HALF_RING / cycle_count;

        let mut quotient = Bits::zeros(HALF_RING);
        for start in 0..cycle_count {
            let cycle = (0..cycle_len).map(|steps| (start + steps * step) % HALF_RING);
            let mut running_xor = false;
            let mut ones = 0;
            for place in cycle.clone() {
                running_xor ^= self.has_term(place + low);
                quotient.set(place, running_xor);
                ones += usize::from(running_xor);
            }
            if ones > cycle_len / 2 {
                cycle.for_each(|place| quotient.set(place, !quotient.get(place)));
            }
        }
        Self(quotient)
    }

    /// Divides by `x + 1`, and returns the sparser of the two quotients.
    pub fn divided_by_x_plus_one(&self) -> Self {
        self.divided_by_two_terms(0, 1)
    }
}
