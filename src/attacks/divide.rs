//! Undoing a churn by division, given the whole ring.
//!
//! A churn multiplies the table by a number that has bit `-t` set for each tumbler `t`. Under XOR
//! the numbers are polynomials modulo `x^L + 1`. Under ADC they are integers modulo `2^L - 1`, and
//! the churn has dropped a small carry. A table that shares a factor with the modulus leaves
//! several quotients, and the one with the fewest bits set is meant.

use num_bigint::{BigInt, BigUint};
use num_integer::{ExtendedGcd, Integer};

use super::churned;
use crate::core::churn::Op;
use crate::core::ring::{Ring, RingSize};

/// The most tumblers that are looked for on any ring.
const MAX_TUMBLERS: usize = 256;

/// The most quotients that a table may leave to try.
pub const MAX_QUOTIENTS: u32 = 1 << 16;

/// The table leaves more than [`MAX_QUOTIENTS`].
#[derive(Debug, PartialEq, Eq)]
pub struct TooManyQuotients;

/// What a division found.
#[derive(Default)]
pub struct Division {
    pub quotients_tried: u64,
    /// The set with the fewest tumblers that gives the ring, in descending order.
    pub tumblers: Option<Vec<u16>>,
    /// How many other sets of that size give the ring too.
    pub ties: u64,
}

/// A table, made ready to divide by.
pub struct Divisor<'a> {
    table: &'a Ring,
    op: Op,
    /// The factor that the table shares with the modulus. Under XOR it is a power of `x + 1`, and
    /// this is its exponent.
    shared: u32,
    /// The inverse of the table without that factor.
    inverse: BigUint,
}

impl<'a> Divisor<'a> {
    pub fn new(table: &'a Ring, op: Op) -> Result<Self, TooManyQuotients> {
        let (shared, inverse) = match op {
            Op::Xor => invert_polynomial(table)?,
            Op::Adc => invert_integer(table)?,
        };
        Ok(Self { table, op, shared, inverse })
    }

    /// The most tumblers that count as a result. A dense set fits almost any ring.
    pub fn most_tumblers(&self) -> usize {
        MAX_TUMBLERS.min(self.table.size().bits() / 4)
    }

    /// Finds the tumblers that churn the table into `ring`, which has the table's size.
    pub fn divide(&self, ring: &Ring) -> Division {
        let mut division = Division::default();
        let consider = |quotient: &BigUint| self.consider(quotient, ring, &mut division);
        match self.op {
            Op::Xor => self.for_each_polynomial_quotient(ring, consider),
            Op::Adc => self.for_each_integer_quotient(ring, consider),
        }
        division
    }

    /// Tries each of `starts` in place of the first bytes of `ring`, and returns the tumblers of the
    /// first ring that has any. The starts must have one length.
    ///
    /// Division is linear, so the rest of the ring is multiplied by the inverse only once. That
    /// product is the quotient times the small shared factor, so a right start leaves it sparse.
    pub fn divide_with_starts(&self, ring: &Ring, starts: &[Vec<u8>]) -> Option<Vec<u16>> {
        let len = starts.first()?.len();
        let mut ring = ring.clone();
        ring.bytes_mut()[..len].fill(0);
        let size = ring.size();
        let modulus = all_ones(size);
        let is_sparse = |product: &BigUint| product.count_ones() < size.bits() as u64 / 4;
        let times_inverse = |factor: BigUint| match self.op {
            Op::Xor => multiply_polynomials(&self.inverse, &factor, size),
            Op::Adc => factor * &self.inverse % &modulus,
        };
        let of_rest = times_inverse(integer_of(&ring));
        let may_be_right = |start: &&Vec<u8>| {
            let of_start = times_inverse(BigUint::from_bytes_le(start));
            if self.op == Op::Xor {
                return is_sparse(&(of_start ^ &of_rest));
            }
            // Each carry that may have been dropped adds the inverse once more.
            let mut product = of_start + &of_rest;
            (0..self.most_tumblers()).any(|_| {
                while product >= modulus {
                    product -= &modulus;
                }
                let fits = is_sparse(&product);
                product += &self.inverse;
                fits
            })
        };
        starts.iter().filter(may_be_right).find_map(|start| {
            ring.bytes_mut()[..len].copy_from_slice(start);
            self.divide(&ring).tumblers
        })
    }

    /// Records `quotient` in `division` if it is among the sparsest so far, and gives `ring`.
    fn consider(&self, quotient: &BigUint, ring: &Ring, division: &mut Division) {
        division.quotients_tried += 1;
        let fewest = division.tumblers.as_ref().map(Vec::len);
        let count = quotient.count_ones() as usize;
        if count == 0 || count > fewest.unwrap_or(self.most_tumblers()) {
            return;
        }
        let tumblers = tumblers_of(quotient, ring.size());
        if churned(self.table, self.op, &tumblers).bytes() != ring.bytes() {
            return;
        }
        if Some(count) == fewest {
            division.ties += 1;
        } else {
            division.tumblers = Some(tumblers);
            division.ties = 0;
        }
    }

    fn for_each_polynomial_quotient(&self, ring: &Ring, mut each: impl FnMut(&BigUint)) {
        let size = ring.size();
        let mut quotient = multiply_polynomials(&integer_of(ring), &self.inverse, size);
        // Each division by `x + 1` leaves it open whether to add the ring of all ones. `choices`
        // has what each such addition has become by the last division.
        let mut choices = Vec::new();
        let mut choice = all_ones(size);
        for _ in 0..self.shared {
            quotient = running_xor(quotient, size);
            choices.push(choice.clone());
            choice = running_xor(choice, size);
        }
        each(&quotient);
        // A Gray code reaches every combination of the choices, by changing one at a time.
        for step in 1..1u32 << self.shared {
            quotient ^= &choices[step.trailing_zeros() as usize];
            each(&quotient);
        }
    }

    fn for_each_integer_quotient(&self, ring: &Ring, mut each: impl FnMut(&BigUint)) {
        let modulus = all_ones(ring.size()) / self.shared;
        let result = integer_of(ring);
        // The dropped carry is below the number of tumblers. With it, the result is a multiple of
        // the shared factor, so each further carry that can be right adds 1 before the inverse.
        let carries = 0..self.most_tumblers() as u32;
        let mut carries = carries.filter(|&carry| (&result + carry) % self.shared == BigUint::ZERO);
        let Some(first_carry) = carries.next() else { return };
        let mut least = (&result + first_carry) / self.shared * &self.inverse % &modulus;
        for _ in 0..=carries.count() {
            let mut quotient = least.clone();
            for _ in 0..self.shared {
                each(&quotient);
                quotient += &modulus;
            }
            least = (least + &self.inverse) % &modulus;
        }
    }
}

/// Writes the table as `(x + 1)^v` times a rest. Returns `v`, and the inverse of the rest.
fn invert_polynomial(table: &Ring) -> Result<(u32, BigUint), TooManyQuotients> {
    let size = table.size();
    let mut rest = integer_of(table);
    let mut exponent = 0;
    // `x + 1` divides just those polynomials that have an even number of ones.
    while rest.count_ones().is_multiple_of(2) {
        rest = running_xor(rest, size);
        exponent += 1;
        if 1 << exponent > MAX_QUOTIENTS {
            return Err(TooManyQuotients);
        }
    }
    // The rest's `L`th power is 1, so its inverse is its power `L - 1 = 1 + 2 + 4 + ...`.
    let mut inverse = BigUint::from(1u8);
    for _ in 0..size.word_bits() {
        inverse = multiply_polynomials(&inverse, &rest, size);
        rest = multiply_polynomials(&rest, &rest, size);
    }
    Ok((exponent, inverse))
}

/// Returns the greatest common divisor `g` of the table and `2^L - 1`, and the inverse of
/// `table / g` modulo `(2^L - 1) / g`.
fn invert_integer(table: &Ring) -> Result<(u32, BigUint), TooManyQuotients> {
    let modulus = BigInt::from(all_ones(table.size()));
    // Modulo `2^L - 1`, the table times `factor` is `gcd`.
    let ExtendedGcd { gcd, x: factor, .. } = BigInt::from(integer_of(table)).extended_gcd(&modulus);
    let shared = u32::try_from(gcd).ok().filter(|&shared| shared <= MAX_QUOTIENTS);
    let shared = shared.ok_or(TooManyQuotients)?;
    let inverse = factor.mod_floor(&(modulus / shared));
    Ok((shared, inverse.into_parts().1))
}

/// Multiplies modulo `x^L + 1`, which is what an XOR churn does.
fn multiply_polynomials(one: &BigUint, other: &BigUint, size: RingSize) -> BigUint {
    let mut ring = Ring::zeros(size);
    ring.bytes_mut().iter_mut().zip(one.to_bytes_le()).for_each(|(to, byte)| *to = byte);
    integer_of(&churned(&ring, Op::Xor, &tumblers_of(other, size)))
}

/// Divides by `x + 1`: each bit becomes the XOR of itself and all the bits below it.
fn running_xor(mut bits: BigUint, size: RingSize) -> BigUint {
    for doubling in 0..size.word_bits() {
        bits ^= &bits << (1usize << doubling);
    }
    bits & all_ones(size)
}

/// The tumblers whose churn multiplies by `multiplier`, in descending order.
fn tumblers_of(multiplier: &BigUint, size: RingSize) -> Vec<u16> {
    let is_set = |&tumbler: &usize| multiplier.bit(((size.bits() - tumbler) % size.bits()) as u64);
    (0..size.bits()).rev().filter(is_set).map(|tumbler| tumbler as u16).collect()
}

fn integer_of(ring: &Ring) -> BigUint {
    BigUint::from_bytes_le(ring.bytes())
}

fn all_ones(size: RingSize) -> BigUint {
    (BigUint::from(1u8) << size.bits()) - 1u8
}
