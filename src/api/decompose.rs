//! A seed as a set of tumblers, and back.

use super::error::Error;
use crate::core::decompose as combinatorial;
use crate::core::error::CipherError;
use crate::core::ring::RingSize;
use crate::core::seed::Seed;

/// The descending tumblers of a big-endian `seed` of up to 4096 bits, on the standard table.
///
/// `count` is how many to make, from 1 to 2048, and `None` is the fewest that hold the seed.
/// A [`Bitstring`](crate::Bitstring) takes at least 10. The tumblers are as secret as the seed.
///
/// ```
/// use tumbler_cipher::decompose;
///
/// assert_eq!(decompose(&[18], Some(3))?, [5, 4, 2]);
/// assert_eq!(decompose(&[0xc0, 0xff, 0xee], None)?, [5030, 495]);
/// # Ok::<(), tumbler_cipher::Error>(())
/// ```
pub fn decompose(seed: &[u8], count: Option<usize>) -> Result<Vec<u16>, Error> {
    let run = || -> Result<Vec<u16>, CipherError> {
        let (seed, size) = (Seed::from_be_bytes(seed)?, RingSize::STANDARD.bits());
        let count = combinatorial::count_or_fewest(&seed, count, size)?;
        Ok(combinatorial::decompose(&seed, count, size)?.to_vec())
    };
    run().map_err(Error::new)
}

/// The seed that decomposes into `tumblers`, which may come in any order but not twice.
///
/// It is big-endian with no leading zeros, and the seed 0 is one zero byte.
///
/// ```
/// assert_eq!(tumbler_cipher::compose(&[2, 5, 4])?, [18]);
/// # Ok::<(), tumbler_cipher::Error>(())
/// ```
pub fn compose(tumblers: &[u16]) -> Result<Vec<u8>, Error> {
    Ok(combinatorial::compose(tumblers).map_err(Error::new)?.to_integer().to_bytes_be())
}
