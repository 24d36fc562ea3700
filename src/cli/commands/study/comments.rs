//! A `#` in an argument, which starts a comment though it may be meant as part of the value.

use crate::cli::ui::report;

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
