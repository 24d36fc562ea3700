//! What a file says about itself.

use super::error::{Error, Reason};
use crate::core::churn::Op;
use crate::format::armor::{BEGIN, armored_len};
use crate::format::chunk::{binary_len, chunk_count};
use crate::format::header::{self, HEADER_LEN};
use crate::format::kdf::Kdf;
use crate::format::reader::FileReader;

/// A key of 512 bits, protected, has under half as many bytes.
const MAX_PROTECTED_KEY_LEN: u64 = 1024;

/// A file's settings, from [`EncryptedFile::header`](crate::EncryptedFile::header).
///
/// Anyone could have written them, until a secret has opened the file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    pub(super) fields: header::Header,
    pub(super) armored: bool,
}

/// What a guess at a passphrase costs. The default is that of a new file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Argon2Cost {
    /// Memory, in KiB.
    pub memory_kib: u32,
    /// Passes over that memory.
    pub passes: u32,
    /// Parts that can be worked on side by side.
    pub lanes: u32,
}

impl Argon2Cost {
    pub(super) fn of(Kdf { lanes, passes, memory_kib }: Kdf) -> Self {
        Self { memory_kib, passes, lanes }
    }
}

impl Default for Argon2Cost {
    fn default() -> Self {
        Self::of(Kdf::default())
    }
}

impl Header {
    /// The format: 2 for a file that [shares its salt](crate::SharedSalt), and else 1.
    pub fn version(&self) -> u8 {
        self.fields.version()
    }

    /// Whether the file is base64 text.
    pub fn is_armored(&self) -> bool {
        self.armored
    }

    /// The cost of the file's passphrase, or `None` if a key opens it.
    pub fn argon2(&self) -> Option<Argon2Cost> {
        self.fields.kdf.map(Argon2Cost::of)
    }

    /// Whether secrecy rests on the paper's weak cipher alone.
    pub fn is_pure(&self) -> bool {
        self.fields.mode.pure
    }

    /// How rotations are combined.
    pub fn op(&self) -> Op {
        self.fields.mode.variant.op
    }

    /// Tumblers in each block.
    pub fn tumblers(&self) -> usize {
        self.fields.mode.tumblers
    }

    /// Whether the oscillator salts the tumblers.
    pub fn oscillator(&self) -> bool {
        self.fields.mode.variant.oscillator
    }

    /// Whether each block is churned twice.
    pub fn extra_churn(&self) -> bool {
        self.fields.mode.variant.extra_churn
    }

    /// The file's random IV, which no other file has.
    pub fn iv(&self) -> &[u8] {
        &self.fields.iv
    }

    /// How many chunks a file with this header takes for `plaintext_len` bytes.
    pub fn chunk_count(&self, plaintext_len: u64) -> u64 {
        chunk_count(plaintext_len)
    }

    /// The length of such a file, as this library writes it.
    pub fn file_len(&self, plaintext_len: u64) -> u64 {
        let len = binary_len(plaintext_len);
        if self.armored { armored_len(len) } else { len }
    }

    /// Whether one Argon2 run serves a passphrase for both files.
    pub fn shares_argon2_run_with(&self, other: &Self) -> bool {
        self.fields.kdf.is_some()
            && self.fields.kdf == other.fields.kdf
            && self.fields.argon2_salt() == other.fields.argon2_salt()
    }

    /// Whether a file of `file_len` bytes with this header looks like a protected key: armored, in
    /// format 1, under a passphrase, and of at most 1 KiB.
    pub fn may_be_protected_key(&self, file_len: u64) -> bool {
        self.armored
            && self.version() == 1
            && self.argon2().is_some()
            && file_len <= MAX_PROTECTED_KEY_LEN
    }

    /// Whether `file` is empty, or is an encrypted file that was cut before its header's end.
    /// The first 512 bytes of a longer file give the same answer as all of it.
    pub fn is_cut_short(file: &[u8]) -> bool {
        let Err(error) = FileReader::open(file) else { return false };
        if file.iter().zip(BEGIN.bytes().chain([b'\n'])).all(|(&byte, begin)| byte == begin) {
            return (file.len() as u64) < armored_len(binary_len(0));
        }
        file.len() < HEADER_LEN && Error::new(error).reason() == Some(Reason::DamagedHeader)
    }
}
