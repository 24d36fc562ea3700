//! The tumbler stream cipher of Christmas and Leidich (2013), and a file format built on it.
//!
//! The cipher is a research design with known weaknesses, and nothing here is audited. Files are
//! therefore sealed with AES-256-GCM under an independent key.
//!
//! | to | use |
//! |---|---|
//! | encrypt or decrypt a whole stream, on all cores | [`encrypt`], [`decrypt`] |
//! | encrypt what another library writes | [`Encryptor`] |
//! | read or seek in the plaintext | [`Decryptor`] |
//! | see a file's header and size, check it or rescue it | [`EncryptedFile`] |
//! | make a key, and write or read its file | [`Secret::random_key`], [`Secret::to_key_file`], [`Secret::from_key_file`] |
//! | encrypt many files under one passphrase | [`SharedSalt`] |
//! | draw numbers for a simulation | [`TumblerRng`] |
//! | read the paper's bitstring | [`Bitstring`] |
//! | turn a seed into tumblers, and back | [`decompose`], [`compose`] |
//!
//! The default `cli` feature only builds the `tumbler` command. Turn it off with
//! `default-features = false` to leave out the command's crates.
//!
//! Secrets that this crate holds are wiped when dropped. Big integers made on the way from a seed
//! to its tumblers cannot wipe themselves; the `tumbler` command covers those with an allocator
//! that wipes what is freed, and a program can do the same.

#![deny(unsafe_code)]

#[warn(missing_docs)]
mod api;
mod attacks;
mod core;
mod format;

pub use rand_core;

pub use crate::api::bitstring::{Bitstring, BitstringOptions};
pub use crate::api::decompose::{compose, decompose};
pub use crate::api::decrypt::{EncryptedFile, decrypt};
pub use crate::api::decryptor::Decryptor;
pub use crate::api::encrypt::{Encryptor, encrypt};
pub use crate::api::error::{Error, Reason};
pub use crate::api::header::{Argon2Cost, Header};
pub use crate::api::options::{EncryptOptions, SharedSalt};
pub use crate::api::rng::TumblerRng;
pub use crate::api::secret::{Caution, Secret};
pub use crate::api::survey::Survey;
pub use crate::core::churn::Op;
pub use crate::format::error::ErrorKind;
pub use crate::format::key_file::KeyFileDoubt;

/// Bytes of plaintext in each chunk of a file but the last, which has fewer. A chunk is the least
/// that can be verified, and the least that damage costs.
pub const CHUNK_LEN: usize = format::chunk::PLAIN_LEN;

/// The last line of an armored file, without its line end.
pub const ARMOR_END: &str = format::armor::END;

#[doc(hidden)]
pub mod internal;
