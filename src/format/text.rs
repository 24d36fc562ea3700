//! Text as editors and shells save it: UTF-8, or UTF-16 with a byte-order mark.
//!
//! The text may be a secret, so each buffer is sized once and wiped.

use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

/// Bytes that are not the text they claim to be.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TextError {
    #[error("it is not Unicode text: byte {} is not valid UTF-8", .0 + 1)]
    Utf8(usize),
    #[error("it is not Unicode text: it starts as UTF-16 but is not valid UTF-16")]
    Utf16,
}

/// Whether `bytes` start with a UTF-16 byte-order mark.
pub fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
}

/// Decodes a text file. A byte-order mark stays, as U+FEFF.
pub fn decode_text(bytes: &[u8]) -> Result<Zeroizing<String>, TextError> {
    if !is_utf16(bytes) {
        let text = str::from_utf8(bytes).map_err(|error| TextError::Utf8(error.valid_up_to()))?;
        return Ok(Zeroizing::new(text.to_owned()));
    }
    let (pairs, []) = bytes.as_chunks() else { return Err(TextError::Utf16) };
    let unit = if bytes[0] == 0xff { u16::from_le_bytes } else { u16::from_be_bytes };
    let mut text = Zeroizing::new(String::with_capacity(3 * pairs.len()));
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(character.map_err(|_| TextError::Utf16)?);
    }
    Ok(text)
}

/// `text` in Unicode's Normalization Form C, which is at most three times as long.
pub fn nfc(text: &str) -> Zeroizing<String> {
    let mut normal = Zeroizing::new(String::with_capacity(3 * text.len()));
    normal.extend(text.nfc());
    normal
}

/// Whether `c` is not white space and yet shows as nothing, as a zero-width space, a soft hyphen or
/// a control character does.
pub fn is_invisible(c: char) -> bool {
    let has_no_width = matches!(
        c,
        '\u{ad}'
            | '\u{34f}'
            | '\u{61c}'
            | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{feff}'
    );
    has_no_width || c.is_control() && !c.is_whitespace()
}

/// Each line and its number, less any byte-order mark and `#` comment. A carriage return ends a
/// line, and so a comment, even with no line feed after it.
pub fn uncommented_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    let lines = lines.map(|line| line.trim_start_matches('\u{feff}'));
    (1..).zip(lines.map(|line| line.split('#').next().unwrap_or_default()))
}
