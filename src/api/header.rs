//! What a file says about itself.

use crate::core::churn::Op;
use crate::format::header;
use crate::format::kdf::Kdf;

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
}
