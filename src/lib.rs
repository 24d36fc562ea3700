//! The tumbler stream cipher of Christmas and Leidich (2013), and a file format built on it.
//!
//! The cipher is a research design with known weaknesses, and nothing here is audited. Files are
//! therefore sealed with AES-256-GCM under an independent key.
//!
//! | to | use |
//! |---|---|
//! | encrypt or decrypt a stream | [`encrypt`], [`decrypt`] |
//! | draw numbers for a simulation | [`TumblerRng`] |
//! | read the paper's bitstring | [`Bitstring`] |
//!
//! Secrets that this crate holds are wiped when dropped. Big integers made on the way from a seed
//! to its tumblers cannot wipe themselves; the `tumbler` command covers those with an allocator
//! that wipes what is freed, and a program can do the same.

#![deny(unsafe_code)]

#[warn(missing_docs)]
mod api;
mod core;
mod format;

pub use rand_core;

pub use crate::api::bitstring::{Bitstring, BitstringOptions};
pub use crate::api::error::Error;
pub use crate::api::files::{EncryptOptions, Secret, decrypt, encrypt};
pub use crate::api::rng::TumblerRng;
pub use crate::core::churn::Op;
pub use crate::format::error::ErrorKind;

/// For this package's own binary, tests, benchmarks and fuzz targets. It is outside the
/// compatibility promise and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::core::error::CipherError;
    pub use crate::core::{bitstring, churn, counts, cycles, decompose, ring, seed, table};
    pub use crate::format::error::{FormatError, OutOfRange};
    pub use crate::format::{
        armor, header, hex, kdf, keys, pipeline, reader, secret, text, writer,
    };
}
