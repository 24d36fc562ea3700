//! The library's one error type.

use std::io;

use crate::format::armor::ArmorError;
use crate::format::error::{ErrorKind, FormatError};

/// Why a call failed. The message names the cause and never holds a secret.
///
/// For [`ErrorKind::Io`], [`source`](std::error::Error::source) is the [`io::Error`], and
/// converting into an `io::Error` gives that one back. Any other kind converts into an
/// `io::Error` that holds it, for [`io::Error::downcast`].
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(FormatError);

/// A cause that a program can do something about, or give advice on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The input failed.
    Read,
    /// The output failed.
    Write,
    /// A passphrase was given, and the file is under a key.
    NeedsKey,
    /// The file, or the key file, is under a passphrase.
    NeedsPassphrase,
    /// The text given as a passphrase has several lines.
    SeveralLines,
    /// The file is in a format that only a later release reads.
    NewerVersion,
    /// Argon2 cannot have the memory that it needs.
    OutOfMemory,
    /// The file is damaged or cut after its header, so some of it may be
    /// [salvaged](crate::EncryptedFile::salvage).
    Damaged,
    /// The header is damaged or cut, and without it nothing can be salvaged.
    DamagedHeader,
    /// The input shows no sign of being a tumbler file.
    NotEncrypted,
}

impl Error {
    /// The class of the error, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind()
    }

    /// The cause in more detail, where a program could make use of that.
    ///
    /// ```
    /// use tumbler_cipher::{Reason, Secret, decrypt, encrypt};
    ///
    /// let mut file = Vec::new();
    /// encrypt(&b"hi"[..], &mut file, &Secret::key(&[7; 32])?, &Default::default())?;
    /// let error = decrypt(&file[..], std::io::sink(), &Secret::passphrase("guess")?).unwrap_err();
    /// assert_eq!(error.reason(), Some(Reason::NeedsKey));
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn reason(&self) -> Option<Reason> {
        use FormatError::*;
        Some(match self.0 {
            Read(_) => Reason::Read,
            Write(_) => Reason::Write,
            NeedsKey => Reason::NeedsKey,
            NeedsPassphrase | ProtectedKey => Reason::NeedsPassphrase,
            PassphraseLineBreak => Reason::SeveralLines,
            NewerVersion(_) => Reason::NewerVersion,
            NoMemory { .. } => Reason::OutOfMemory,
            Header(_) | TruncatedHeader(_) | Armor(ArmorError::NoMagic) => Reason::DamagedHeader,
            Foreign(foreign) if foreign.is_mangled() => Reason::DamagedHeader,
            Foreign(foreign) if foreign.is_only_shifted() => return None,
            Foreign(_) => Reason::NotEncrypted,
            SecondFile { .. }
            | Armor(ArmorError::SecondFile(_) | ArmorError::SecondBinaryFile(_))
            | Armor(ArmorError::Encoded(_)) => {
                return None;
            }
            Truncated { .. } | Damaged { .. } | DamagedEnd { .. } | Armor(_) => Reason::Damaged,
            _ => return None,
        })
    }

    pub(crate) fn new(cause: impl Into<FormatError>) -> Self {
        Self(cause.into())
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match (error.kind(), error) {
            (_, Error(FormatError::Read(inner) | FormatError::Write(inner))) => inner,
            (ErrorKind::BadFile, error) => Self::new(io::ErrorKind::InvalidData, error),
            (_, error) => Self::other(error),
        }
    }
}
