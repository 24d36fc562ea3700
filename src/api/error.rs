//! The library's one error type.

use crate::format::error::{ErrorKind, FormatError};

/// Why a call failed. The message names the cause and never holds a secret.
///
/// For [`ErrorKind::Io`], [`source`](std::error::Error::source) is the [`std::io::Error`].
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(FormatError);

impl Error {
    /// The class of the error, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind()
    }

    pub(super) fn new(cause: impl Into<FormatError>) -> Self {
        Self(cause.into())
    }
}
