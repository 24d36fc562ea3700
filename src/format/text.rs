//! Text as editors and shells save it: UTF-8, or UTF-16 with a byte-order mark.
//!
//! The text may be a secret, so each buffer is sized once and wiped.

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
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
    Encoding::for_bom(bytes).is_some_and(|(encoding, _)| encoding != UTF_8)
}

/// Decodes a whole text file, and drops its byte-order mark.
pub fn decode_text(bytes: &[u8]) -> Result<Zeroizing<String>, TextError> {
    let mut text = Zeroizing::new(String::new());
    TextDecoder::default().decode(bytes, true, &mut text)?;
    Ok(text)
}

/// Decodes text that arrives in pieces. A byte-order mark chooses the encoding, and is dropped.
pub struct TextDecoder(Decoder);

impl Default for TextDecoder {
    fn default() -> Self {
        Self(UTF_8.new_decoder())
    }
}

impl TextDecoder {
    /// Adds the next piece to `text`. An error counts its bytes from the start of `text`.
    pub fn decode(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        text: &mut String,
    ) -> Result<(), TextError> {
        text.reserve(self.most_text_len(bytes));
        match self.0.decode_to_string_without_replacement(bytes, text, is_last) {
            (DecoderResult::InputEmpty, _) => Ok(()),
            _ if self.is_utf16() => Err(TextError::Utf16),
            _ => Err(TextError::Utf8(text.len())),
        }
    }

    /// The text of the next piece, with U+FFFD for any bytes that are no character.
    pub fn decode_lossy(&mut self, bytes: &[u8], is_last: bool) -> Zeroizing<String> {
        let mut text = Zeroizing::new(String::with_capacity(self.most_text_len(bytes)));
        let _ = self.0.decode_to_string(bytes, &mut text, is_last);
        text
    }

    pub fn is_utf16(&self) -> bool {
        self.0.encoding() != UTF_8
    }

    /// The room that the text of `bytes` can need. The decoder never grows a buffer.
    fn most_text_len(&self, bytes: &[u8]) -> usize {
        self.0.max_utf8_buffer_length(bytes.len()).unwrap_or(usize::MAX)
    }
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
