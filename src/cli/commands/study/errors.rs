//! Exit codes and hints for the errors of the library's `internal` module.

use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::hex::HexError;
use tumbler_cipher::internal::text::TextError;

use crate::cli::ui::failure::{ErrorHint, FAILURE, USAGE};

pub fn classify(error: anyhow::Error) -> anyhow::Error {
    let cause = error.root_cause();
    let (code, hint) = match cause.downcast_ref() {
        Some(CipherError::RingExhausted { .. }) => {
            (FAILURE, Some("this is common on tiny tables and with two to four tumblers"))
        }
        Some(CipherError::NoDefaultLoopCount { .. }) => (USAGE, Some("choose one with --tumblers")),
        Some(_) => (USAGE, None),
        None if cause.is::<HexError>() || cause.is::<TextError>() => (USAGE, None),
        None => return error,
    };
    error.context(ErrorHint { code: Some(code), hint: hint.map(String::from) })
}
