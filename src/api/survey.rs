//! The state that a file was found in.

use super::error::Error;
use crate::format::armor::ArmorError;
use crate::format::error::FormatError;
use crate::format::salvage::Findings;

/// What [`EncryptedFile::survey`](crate::EncryptedFile::survey) or
/// [`salvage`](crate::EncryptedFile::salvage) found.
#[derive(Debug)]
#[must_use = "the file may be damaged"]
pub struct Survey(pub(super) Findings);

impl Survey {
    /// Whether all of the plaintext verified. Other bytes may still follow the file.
    pub fn is_complete(&self) -> bool {
        self.0.end_found && self.0.lost == 0
    }

    /// Bytes of plaintext that verified.
    pub fn recovered(&self) -> u64 {
        self.0.recovered
    }

    /// Bytes in the lost ranges.
    pub fn lost(&self) -> u64 {
        self.0.lost
    }

    /// Whether a last chunk verified. If none did, the plaintext's length is unknown, and any
    /// lost range at the end goes only by the input's length.
    pub fn end_found(&self) -> bool {
        self.0.end_found
    }

    /// Whether reading stopped at a fault, or lost its place in armor, before it found the file's
    /// end. What follows could not be checked, and may be sound. [`lost`](Self::lost) then does not
    /// tell how much is gone.
    pub fn rest_may_be_sound(&self) -> bool {
        self.0.rest_may_be_sound
    }

    /// Bytes of the input after the file's true end.
    pub fn trailing(&self) -> u64 {
        self.0.trailing
    }

    /// Whether the first fault is that another encrypted file follows this one.
    pub fn has_second_file(&self) -> bool {
        use ArmorError::{SecondBinaryFile, SecondFile};
        matches!(
            self.0.fault,
            Some(
                FormatError::SecondFile { .. }
                    | FormatError::Armor(SecondFile(_) | SecondBinaryFile(_))
            )
        )
    }

    /// The error at which [`decrypt`](crate::decrypt) would stop, if there is one.
    pub fn into_result(self) -> Result<(), Error> {
        self.0.fault.map_or(Ok(()), |fault| Err(Error::new(fault)))
    }
}
