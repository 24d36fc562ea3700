//! IVs as they are typed.

use anyhow::{Context, Result};
use tumbler_cipher::internal::bitstring::Generator;
use tumbler_cipher::internal::hex::Digits;
use zeroize::Zeroizing;

use super::doubts::{warn_if_uneven, warn_of_joined_comment};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

/// The hint for an IV that is missing or is not hex.
pub const HOW_TO_MAKE_ONE: &str = "`tumbler keystream --xor --write-iv` draws a random IV and stores it, and --read-iv unmasks that output; for --iv, make one with iv=$(tumbler keygen --bits 384), and keep it, since unmasking needs it";

/// The bytes of the value of `--iv`, which are none if it was not given.
pub fn parse(hex: Option<&str>) -> Result<Zeroizing<Vec<u8>>> {
    let hex = hex.unwrap_or_default();
    warn_if_uneven("the IV", hex.as_bytes());
    let bytes = Digits::parse(hex)
        .and_then(|digits| digits.whole_bytes())
        .map_err(|error| {
            CliError::usage(error.to_string())
                .hint(format!("{HOW_TO_MAKE_ONE}; give a saved one as --iv \"$(cat FILE)\""))
        })
        .context("cannot use the IV")?;
    warn_of_joined_comment("the IV", hex, "an IV takes only hex digits");
    Ok(bytes)
}

/// Warns if `iv` has more words than `generator` has tumblers to salt. An oscillator starts from
/// the whole IV, however long it is.
pub fn warn_if_partly_unused(iv: &[u8], generator: &Generator, has_oscillator: bool) {
    let used = (generator.tumblers().len() * generator.mask().size().word_bits()).div_ceil(8);
    if iv.len() > used && !has_oscillator {
        report::warn(format_args!(
            "the IV has {} bytes, and only the first {used} are used",
            iv.len()
        ));
    }
}
