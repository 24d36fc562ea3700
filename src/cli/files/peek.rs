//! Looking at the start of a file, to see whether it is a tumbler file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use tumbler_cipher::{EncryptedFile, Reason};

/// What the start of a file shows.
#[allow(clippy::large_enum_variant, reason = "nearly every one is the large one")]
pub enum Peek<R> {
    /// A well-formed header. No secret has vouched for it yet.
    Header(EncryptedFile<R>),
    /// The file starts as a tumbler file does, but its header is damaged, cut short or too new.
    BadHeader,
    /// The file is not a tumbler file.
    Foreign,
    Unreadable(io::Error),
}

/// Reads the header of a file. `opened` is the outcome of opening it.
pub fn peek<R: Read>(opened: io::Result<R>) -> Peek<R> {
    match opened.map(EncryptedFile::open) {
        Ok(Ok(file)) => Peek::Header(file),
        Ok(Err(error)) => match error.reason() {
            Some(Reason::Read) => Peek::Unreadable(error.into()),
            Some(Reason::NotEncrypted) => Peek::Foreign,
            _ => Peek::BadHeader,
        },
        Err(error) => Peek::Unreadable(error),
    }
}

impl<R> Peek<R> {
    /// Whether the file starts as a tumbler file does, sound or not.
    pub fn is_encrypted(&self) -> bool {
        matches!(self, Self::Header(_) | Self::BadHeader)
    }
}

/// Whether the file at `path` starts as a tumbler file does, sound or not.
pub fn is_encrypted(path: &Path) -> bool {
    peek(File::open(path)).is_encrypted()
}
