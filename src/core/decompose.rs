//! Combinatorial decomposition (§4 to §6): a seed as a set of distinct tumblers, and back.
//!
//! This is the combinatorial number system. It is a public bijection and hides nothing: whoever
//! has the tumblers has the seed.

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::error::CipherError;
use super::ring::RingSize;
use super::seed::{MAX_SEED_BITS, Seed};

/// The most initial tumblers that may be asked for.
const MAX_INITIAL_COUNT: usize = 2048;

/// The binomial coefficient `C(n, k)`, which is 0 when `k > n`.
pub fn binomial(n: usize, k: usize) -> BigUint {
    let Some(others) = n.checked_sub(k) else { return BigUint::ZERO };
    let (n, k) = (n as u64, k.min(others) as u64);
    let mut result = BigUint::from(1u8);
    let mut i = 0;
    while i < k {
        // Gather the factors that fit a machine word, to save passes over the big integer.
        // Each division is exact, since it leaves C(n, i).
        let (mut above, mut below) = (1u64, 1u64);
        while i < k
            && let Some(product) = above.checked_mul(n - i)
        {
            i += 1;
            (above, below) = (product, below * i);
        }
        result *= above;
        result /= below;
    }
    result
}

/// The fewest tumblers that `seed` can be decomposed into: the least `M >= 1` with
/// `C(size, M) > seed`.
pub fn minimum_count(seed: &Seed, size: usize) -> Result<usize, CipherError> {
    check_size(size)?;
    let seed = seed.to_integer();
    let mut sets = BigUint::from(1u8);
    // C(size, count) is largest at count = size / 2, so no higher count can help.
    for count in 1..=size / 2 {
        sets = sets * (size - count + 1) / count;
        if sets > seed {
            return Ok(count);
        }
    }
    Err(CipherError::SeedExceedsTable { size })
}

/// Refuses an initial count outside `1..=min(size, 2048)`.
pub fn check_initial_count(count: usize, size: usize) -> Result<usize, CipherError> {
    check_size(size)?;
    let most = size.min(MAX_INITIAL_COUNT);
    if (1..=most).contains(&count) {
        Ok(count)
    } else {
        Err(CipherError::InitialCount { count, most })
    }
}

/// Returns how many tumblers to decompose `seed` into: `given` if it is in range, or the fewest
/// that can hold the seed if none is given.
pub fn count_or_fewest(
    seed: &Seed,
    given: Option<usize>,
    size: usize,
) -> Result<usize, CipherError> {
    given.map_or_else(|| minimum_count(seed, size), |count| check_initial_count(count, size))
}

/// Decomposes `seed` into `count` tumblers below `size`. They are the descending list `m` with
/// `seed = C(m[0], count) + ... + C(m[count - 1], 1)`.
pub fn decompose(
    seed: &Seed,
    count: usize,
    size: usize,
) -> Result<Zeroizing<Vec<u16>>, CipherError> {
    check_size(size)?;
    let mut rest = seed.to_integer();
    if binomial(size, count) <= rest {
        let minimum = minimum_count(seed, size)?;
        return Err(CipherError::SeedExceedsCount { count, size, minimum });
    }

    let mut tumblers = Zeroizing::new(Vec::with_capacity(count));
    let mut above = size;
    for k in (1..=count).rev() {
        // §5's binary search, keeping C(tumbler, k) = term <= rest < C(above, k).
        let (mut tumbler, mut term) = (k - 1, BigUint::ZERO);
        while above - tumbler > 1 {
            let middle = tumbler.midpoint(above);
            let candidate = binomial(middle, k);
            if candidate <= rest {
                (tumbler, term) = (middle, candidate);
            } else {
                above = middle;
            }
        }
        rest -= term;
        tumblers.push(tumbler as u16);
        above = tumbler;
    }
    Ok(tumblers)
}

/// The seed that decomposes into `tumblers`, which may come in any order.
pub fn compose(tumblers: &[u16]) -> Result<Seed, CipherError> {
    let mut ascending = Zeroizing::new(tumblers.to_vec());
    ascending.sort_unstable();
    if let Some(pair) = ascending.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(CipherError::RepeatedTumbler(pair[0]));
    }
    let mut sum = BigUint::ZERO;
    // Largest term first, so that an oversized seed is refused at once.
    for (i, &tumbler) in ascending.iter().enumerate().rev() {
        sum += binomial(tumbler.into(), i + 1);
        if sum.bits() > MAX_SEED_BITS {
            return Err(CipherError::SeedTooLong);
        }
    }
    Seed::from_integer(&sum)
}

/// Refuses a `size` outside 2 to 65536 bits. Decomposition needs no ring, so the size need not be a
/// power of two: §4's example has 6 bits.
fn check_size(size: usize) -> Result<(), CipherError> {
    if (2..=RingSize::STANDARD.bits()).contains(&size) {
        Ok(())
    } else {
        Err(CipherError::DecompositionSize(size))
    }
}
