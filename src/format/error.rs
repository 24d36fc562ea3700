//! What can go wrong with a file or a secret. No message holds any part of a secret.

use std::io;

use super::armor::ArmorError;
use super::foreign::{Foreign, ForeignKey};
use super::hex::HexError;
use super::text::TextError;
use crate::core::error::CipherError;

/// The class of an error. The `tumbler` command's exit codes follow it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A reader or a writer failed.
    Io,
    /// A key, passphrase, seed, IV, table or setting is not allowed.
    InvalidValue,
    /// The key or passphrase does not open the file, or the header was altered.
    WrongSecret,
    /// The input is not a tumbler file, or is damaged or truncated.
    BadFile,
    /// Anything else, such as too little memory for Argon2 or an exhausted ring.
    Other,
}

#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    #[error("reading failed")]
    Read(#[source] io::Error),
    #[error("writing failed")]
    Write(#[source] io::Error),
    #[error("the operating system gave no random bytes")]
    Random(#[from] getrandom::Error),
    #[error("Argon2 needs {} MiB of memory, and that much cannot be had", kib.div_ceil(1024))]
    NoMemory { kib: u32 },
    #[error("{0} failed unexpectedly")]
    Primitive(&'static str),
    #[error(transparent)]
    Cipher(#[from] CipherError),

    #[error(transparent)]
    Setting(OutOfRange),
    #[error("a key has 16 to 64 bytes, and this one has {0}")]
    KeyLength(usize),
    #[error("a key has an even number of hex digits from 32 to 128, and this one has {0}")]
    KeyDigits(usize),
    #[error(transparent)]
    ForeignKey(ForeignKey),
    #[error("it is a protected key that cannot be read: {0}")]
    DamagedKey(Box<FormatError>),
    #[error(transparent)]
    Hex(#[from] HexError),
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("it is empty")]
    EmptyPassphrase,
    #[error("it has a line break inside, and a passphrase is one line")]
    PassphraseLineBreak,
    #[error("it has a NUL character, as UTF-16 with no byte-order mark would")]
    PassphraseNul,

    #[error("wrong key, or the header was altered")]
    WrongKey,
    #[error("wrong passphrase, or the header was altered")]
    WrongPassphrase,
    #[error("it needs a key file, not a passphrase")]
    NeedsKey,
    #[error("it needs a passphrase, not a key file")]
    NeedsPassphrase,
    #[error("it is a protected key, and needs its passphrase")]
    ProtectedKey,

    #[error(transparent)]
    Foreign(Foreign),
    #[error("it is in format version {0}, newer than this tumbler reads, or its header is damaged")]
    NewerVersion(u8),
    #[error("damaged header: {0}")]
    Header(OutOfRange),
    #[error("truncated: the file ends at offset {0}, inside its 100-byte header")]
    TruncatedHeader(usize),
    #[error("truncated: chunk {chunk} at offset {offset} is missing or too short")]
    Truncated { chunk: u64, offset: u64 },
    #[error("damaged: chunk {chunk} at offset {offset} fails authentication")]
    Damaged { chunk: u64, offset: u64 },
    #[error(
        "damaged, truncated or appended to: chunk {chunk} at offset {offset}, \
         the last one present, fails authentication"
    )]
    DamagedEnd { chunk: u64, offset: u64 },
    #[error(
        "appended to: after chunk {chunk} at offset {offset} there is a second file, at offset \
         {start}; `tail -c +{}` cuts it out",
        start + 1
    )]
    SecondFile { chunk: u64, offset: u64, start: u64 },
    #[error(transparent)]
    Armor(ArmorError),
}

/// A header field, or the setting that would become one, outside its range.
#[derive(Debug, thiserror::Error)]
#[error("{field} must be {}, not {value}", if least == most { least.to_string() } else { format!("from {least} to {most}") })]
pub struct OutOfRange {
    field: &'static str,
    value: u64,
    least: u64,
    most: u64,
}

impl OutOfRange {
    pub(super) fn check(
        field: &'static str,
        value: u64,
        least: u64,
        most: u64,
    ) -> Result<(), Self> {
        if (least..=most).contains(&value) {
            Ok(())
        } else {
            Err(Self { field, value, least, most })
        }
    }
}

impl FormatError {
    pub fn kind(&self) -> ErrorKind {
        use FormatError::*;
        match self {
            Read(_) | Write(_) => ErrorKind::Io,
            Random(_) | NoMemory { .. } | Primitive(_) => ErrorKind::Other,
            Cipher(CipherError::RingExhausted { .. }) => ErrorKind::Other,
            Cipher(_) | Setting(_) | KeyLength(_) | KeyDigits(_) => ErrorKind::InvalidValue,
            EmptyPassphrase | PassphraseLineBreak | PassphraseNul => ErrorKind::InvalidValue,
            ForeignKey(_) | DamagedKey(_) | Hex(_) | Text(_) => ErrorKind::InvalidValue,
            ProtectedKey => ErrorKind::WrongSecret,
            WrongKey | WrongPassphrase | NeedsKey | NeedsPassphrase => ErrorKind::WrongSecret,
            Foreign(_) | NewerVersion(_) | Header(_) | Armor(_) => ErrorKind::BadFile,
            TruncatedHeader(_) | Truncated { .. } => ErrorKind::BadFile,
            Damaged { .. } | DamagedEnd { .. } | SecondFile { .. } => ErrorKind::BadFile,
        }
    }

    /// A failed read. Bad armor comes this way too, since its decoder is a reader.
    pub(super) fn from_read(error: io::Error) -> Self {
        error.downcast().map_or_else(Self::Read, Self::Armor)
    }
}
