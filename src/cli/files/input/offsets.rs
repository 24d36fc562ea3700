//! The offsets that `od`, `hexdump` and `xxd` put before each line, which pass for hex.

use super::ascii::ascii_of;
use crate::cli::ui::report;

/// Warns if the hex `text` has offsets, and returns whether it has. `what` names the text, as in
/// "the seed".
pub fn warn_of_offsets(what: &str, text: &[u8]) -> bool {
    let has_offsets = starts_with_offset(&ascii_of(text));
    if has_offsets {
        report::warn(format_args!(
            "{what} seems to have offsets at the start of its lines, and they are read as data; `od -An -v -tx1` and `xxd -p` print hex without them"
        ));
    }
    has_offsets
}

/// Whether `text` starts with an offset of zero, and not with the first of some equal groups.
fn starts_with_offset(text: &str) -> bool {
    let lines = text.split(['\n', '\r']).filter_map(|line| line.split('#').next());
    let mut words = lines.flat_map(str::split_whitespace);
    let (Some(first), Some(second)) = (words.next(), words.next()) else { return false };
    match first {
        // `od` and `hexdump` print seven digits.
        "0000000" => second.len() != first.len(),
        // `xxd` adds a colon.
        "00000000:" => !second.ends_with(':'),
        // These are from `od -Ax` and `hexdump -C`. Of equal groups, only the last may be shorter.
        "000000" | "00000000" => second.len() < first.len() && words.next().is_some(),
        _ => false,
    }
}
