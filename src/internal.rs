//! For this package's study commands, tests, benchmarks and fuzz targets. It is outside the
//! compatibility promise and may change in any release.

use std::io::Write;

pub use crate::attacks::{divide, related_ivs, subset_sum};
pub use crate::core::error::CipherError;
pub use crate::core::{bitstring, churn, counts, cycles, decompose, ring, seed, table};
use crate::format::engine::Engine;
use crate::format::header::Header;
pub use crate::format::magic::MAGIC;
pub use crate::format::{armor, hex, pipeline, text};
use crate::{Encryptor, Error, Secret};

/// The seed of `keystream -k`.
pub fn keystream_seed(key: &Secret, iv: &[u8]) -> Result<seed::Seed, Error> {
    crate::format::keys::keystream_seed(&key.credential, iv).map_err(Error::new)
}

/// Writes a file with the fields of `header`, its IV included, to compare with a known one.
pub fn encryptor_with_header<W: Write>(
    output: W,
    secret: &Secret,
    header: &[u8],
    armor: bool,
    (kernel, threads): (churn::Kernel, usize),
) -> Result<Encryptor<W>, Error> {
    let (header, _) = Header::parse(header).map_err(Error::new)?;
    Encryptor::with_header(output, secret, &header, armor, Engine { kernel, threads })
}
