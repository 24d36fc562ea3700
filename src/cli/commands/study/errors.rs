//! Exit codes and hints for the errors of the library's `internal` module.

use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::Generator;
use tumbler_cipher::internal::hex::HexError;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::text::TextError;

use crate::cli::ui::failure::{self, ErrorHint, USAGE};

/// With this many tumblers in a block, or fewer, a ring of any size tends to decay.
const FEW_TUMBLERS: usize = 4;

/// Gives the exit code for wrong usage to an error that a bad value caused.
pub fn classify(error: anyhow::Error) -> anyhow::Error {
    let cause = error.root_cause();
    let hint = match cause.downcast_ref() {
        Some(CipherError::RingExhausted { .. }) => return error,
        Some(CipherError::NoDefaultLoopCount { .. }) => Some("choose one with --tumblers"),
        Some(_) => None,
        None if cause.is::<HexError>() || cause.is::<TextError>() => None,
        None => return error,
    };
    let hint = hint.or(failure::hint(&error)).map(String::from);
    error.context(ErrorHint { code: Some(USAGE), hint })
}

/// If `error` is that `generator` exhausted its ring, adds a hint at the likely cause.
pub fn explain_exhaustion(error: anyhow::Error, generator: &Generator) -> anyhow::Error {
    if !matches!(error.root_cause().downcast_ref(), Some(CipherError::RingExhausted { .. })) {
        return error;
    }
    let count = generator.tumblers().len();
    let size = generator.mask().size();
    let words = size.words_in_half();
    let is_crowded = count > words / 2;
    let hint = if is_crowded {
        let remedy =
            if size == RingSize::STANDARD { "use fewer" } else { "use a larger --table-size" };
        format!(
            "{count} tumblers in a block are too many for half a ring, whose {words} words may repeat; {remedy}"
        )
    } else if count <= FEW_TUMBLERS {
        format!("{count} tumblers in a block are too few to keep the ring mixed; use more")
    } else {
        "this is common on a table that is tiny or has a regular pattern".into()
    };
    error.context(ErrorHint::new(hint))
}
