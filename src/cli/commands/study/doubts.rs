//! Warnings about hex that is sound, but may not be read as it was meant.

use tumbler_cipher::internal::hex::doubtful_line;

use crate::cli::secrets::warn_of_uneven_hex;
use crate::cli::ui::report;

/// Warns if the hex `text` has uneven groups of digits. `what` names the text, as in "the seed".
pub fn warn_if_uneven(what: &str, text: &[u8]) {
    if let Some(line) = doubtful_line(text) {
        warn_of_uneven_hex(what, line);
    }
}

/// Warns if a comment in the argument `text` comes straight after a digit. `what` names the
/// argument, and `advice` ends the warning.
pub fn warn_of_joined_comment(what: &str, text: &str, advice: &str) {
    let mut before_comments = text.split(['\n', '\r']).filter_map(|line| line.split_once('#'));
    if before_comments.any(|(before, _)| before.ends_with(|c: char| c.is_ascii_hexdigit())) {
        report::warn(format_args!(
            "a comment starts straight after a digit of {what}, so the rest of that line is ignored; {advice}"
        ));
    }
}
