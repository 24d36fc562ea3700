//! How many tumblers to use (§9), and the paper's estimates of an attacker's work.
//!
//! The estimates assume that an attacker must solve a subset sum. `docs/security.md` shows
//! that there is no such need.

use num_bigint::BigUint;

use super::decompose::{binomial, check_initial_count, minimum_count};
use super::error::CipherError;
use super::ring::RingSize;
use super::seed::Seed;

/// The lower bound on the default initial count `M`, from §9.
pub const LEAST_DEFAULT_INITIAL: usize = 10;

/// The lower bound on the default loop count `T`. §7 and §9 ask for 48 tumblers a block, and §10
/// for at least 24, so 48 honours all three.
const LEAST_DEFAULT_LOOP: usize = 48;

/// Returns the initial count `M`, the number of tumblers that the seed is decomposed into. That is
/// `given` if it is in range, or the default for `seed` if none is given.
pub fn initial_count(
    seed: &Seed,
    size: RingSize,
    given: Option<usize>,
) -> Result<usize, CipherError> {
    let count = match given {
        Some(count) => count,
        None => minimum_count(seed, size.bits())?.max(LEAST_DEFAULT_INITIAL),
    };
    check_initial_count(count, size.bits())
}

/// Returns the loop count `T`, the number of tumblers in each block. That is `given` if it is in
/// range, or the default for the `initial` count if none is given.
pub fn loop_count(
    initial: usize,
    size: RingSize,
    given: Option<usize>,
) -> Result<usize, CipherError> {
    let most = size.words_in_half();
    match given {
        Some(count) if (2..=most).contains(&count) => Ok(count),
        Some(count) => Err(CipherError::LoopCount { count, most }),
        None => expanded_count(initial, size.bits())
            .map(|count| count.max(LEAST_DEFAULT_LOOP))
            .filter(|&count| count <= most)
            .ok_or(CipherError::NoDefaultLoopCount { size: size.bits(), most }),
    }
}

/// The expanded count (§9): the least even `T` with `C(size, T/2) >= C(size, initial) * C(T, T/2)`,
/// if there is one.
pub fn expanded_count(initial: usize, size: usize) -> Option<usize> {
    // Both sides are kept multiplied by (T/2)!, so that a step needs no division.
    let (mut left, mut right) = (BigUint::from(1u8), binomial(size, initial));
    for half in 1..=size {
        let (left_factor, right_factor) = (size - half + 1, 2 * (2 * half - 1));
        left *= left_factor;
        right *= right_factor;
        if left >= right {
            return Some(2 * half);
        }
        if left_factor <= right_factor {
            break; // From here on the left side only falls further behind.
        }
    }
    None
}

/// The paper's estimate of the work for brute force, in bits: `log2 C(size, initial)`.
pub fn brute_force_bits(initial: usize, size: usize) -> f64 {
    log2_binomial(size, initial)
}

/// The paper's bound on the work for a Horowitz-Sahni attack, in bits:
/// `log2 (C(size, T/2) / C(T, T/2))`, where `T` is `tumblers`.
pub fn horowitz_sahni_bits(tumblers: usize, size: usize) -> f64 {
    log2_binomial(size, tumblers / 2) - log2_binomial(tumblers, tumblers / 2)
}

fn log2_binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| ((n - i) as f64 / (i + 1) as f64).log2()).sum()
}
