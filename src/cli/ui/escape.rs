//! Making names safe to show.

use std::ffi::OsStr;
use std::fmt::Write as _;
use std::path::Path;

/// A file name as messages show it.
pub fn quote(path: &Path) -> String {
    format!("'{}'", escape(path.as_os_str()))
}

/// Whether `c` overrides the order in which the text after it is shown.
pub fn reorders(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Escapes whatever could move the cursor, reorder the line or is not UTF-8.
pub fn escape(text: &OsStr) -> String {
    let mut shown = String::new();
    for chunk in text.as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            let steers = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}');
            if c.is_control() || steers || reorders(c) {
                shown.extend(c.escape_default());
            } else {
                shown.push(c);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02x}");
        }
    }
    shown
}
