//! Making names safe to show.

use std::ffi::OsStr;
use std::path::Path;

/// A file name as messages show it.
pub fn quote(path: &Path) -> String {
    format!("'{}'", escape(path.as_os_str()))
}

/// The command `start FILE end`, with `file` quoted so that it is safe to paste into a shell and
/// names that file exactly. A name that not every shell would read alike is shown as `FILE`.
pub fn shell_command(start: &'static str, file: &Path, end: &'static str) -> String {
    // A name that starts with a dash would be read as an option, so it gets `./` in front.
    let has_dash = file.as_os_str().as_encoded_bytes().starts_with(b"-");
    let file = if has_dash { &Path::new(".").join(file) } else { file };
    format!("{start} {} {end}", shell_word(file.as_os_str())).trim_end().into()
}

/// The word that runs the program at `path`, safe to paste into a shell.
pub fn shell_program(path: &Path) -> String {
    // A bare name would be looked up on the shell's path.
    let is_explicit = path.has_root() || path.starts_with(".");
    let path = if is_explicit { path } else { &Path::new(".").join(path) };
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "./_-".contains(c);
    match path.to_str() {
        Some(name) if name.chars().all(is_plain) => name.into(),
        _ => shell_word(path.as_os_str()),
    }
}

fn shell_word(name: &OsStr) -> String {
    const PLACEHOLDER: &str = "FILE";
    // Shells share no way to spell a control character, or a byte that is not UTF-8.
    let Some(name) = name.to_str().filter(|name| !name.contains(is_unsafe_to_show)) else {
        return PLACEHOLDER.into();
    };
    if cfg!(windows) {
        // Only plain characters can be quoted in a way that is safe in both cmd and PowerShell.
        let is_plain = |c: char| c.is_ascii_alphanumeric() || r" .:_-/\".contains(c);
        return if name.chars().all(is_plain) { format!("\"{name}\"") } else { PLACEHOLDER.into() };
    }
    let mut word = String::from("'");
    for c in name.chars() {
        match c {
            // In fish a backslash is special even inside quotes.
            '\'' | '\\' => word += &format!(r"'\{c}'"),
            _ => word.push(c),
        }
    }
    word + "'"
}

fn is_unsafe_to_show(c: char) -> bool {
    let steers = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}');
    c.is_control() || steers || reorders(c)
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
            if is_unsafe_to_show(c) {
                shown.extend(c.escape_default());
            } else {
                shown.push(c);
            }
        }
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}
