//! A rough reading of text in any encoding, for warnings that look only for ASCII.

use zeroize::Zeroizing;

/// The ASCII characters of `text`, without NULs. For ASCII that was saved as UTF-8 or as UTF-16,
/// with or without a byte-order mark, that is the text itself.
pub fn ascii_of(text: &[u8]) -> Zeroizing<String> {
    let ascii = text.iter().filter(|byte| matches!(byte, 1..0x80));
    Zeroizing::new(ascii.map(|&byte| char::from(byte)).collect())
}
