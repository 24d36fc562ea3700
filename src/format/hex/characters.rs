//! From bytes to characters, one byte at a time, in UTF-8 or in UTF-16 with its byte-order mark.
//!
//! Bytes that are no character become U+FFFD. Only a comment in hex needs anything but ASCII, so a
//! legacy code page then does no harm.

use std::char::REPLACEMENT_CHARACTER;

use zeroize::Zeroizing;

#[derive(Clone, Copy, Default)]
enum Encoding {
    /// The first byte is still to come, or may be half of a byte-order mark.
    #[default]
    Undecided,
    Utf8,
    /// UTF-16, with the function that joins two bytes in its order.
    Utf16(fn([u8; 2]) -> u16),
}

/// Decodes text whose bytes arrive one at a time. The first two bytes decide the encoding.
#[derive(Default)]
pub struct CharacterDecoder {
    encoding: Encoding,
    /// The bytes of a character that is not yet whole, of which there are `held_len`.
    held: Zeroizing<[u8; 4]>,
    held_len: usize,
}

impl CharacterDecoder {
    /// Takes the next byte, and returns the characters that it completes. There are two if it also
    /// shows that the bytes before it were no character.
    pub fn push(&mut self, byte: u8) -> [Option<char>; 2] {
        match (self.encoding, &self.held[..self.held_len], byte) {
            (Encoding::Utf8, [], 0..0x80) => [None, Some(byte.into())],
            (Encoding::Undecided, [], 0xfe | 0xff) | (Encoding::Utf16(_), [], _) => {
                self.hold(byte);
                [None, None]
            }
            (Encoding::Undecided, [0xff], 0xfe) => self.start_utf16(u16::from_le_bytes),
            (Encoding::Undecided, [0xfe], 0xff) => self.start_utf16(u16::from_be_bytes),
            (Encoding::Undecided | Encoding::Utf8, ..) => {
                self.encoding = Encoding::Utf8;
                self.push_utf8(byte)
            }
            (Encoding::Utf16(join), held, _) => {
                // A surrogate becomes U+FFFD, since no character that needs two is hex or layout.
                let character = char::from_u32(join([held[0], byte]).into());
                self.held_len = 0;
                [None, Some(character.unwrap_or(REPLACEMENT_CHARACTER))]
            }
        }
    }

    pub fn is_utf16(&self) -> bool {
        matches!(self.encoding, Encoding::Utf16(_))
    }

    pub fn is_inside_character(&self) -> bool {
        self.held_len > 0
    }

    fn start_utf16(&mut self, join: fn([u8; 2]) -> u16) -> [Option<char>; 2] {
        self.encoding = Encoding::Utf16(join);
        self.held_len = 0;
        [None, None]
    }

    fn push_utf8(&mut self, byte: u8) -> [Option<char>; 2] {
        self.hold(byte);
        let decoded = match str::from_utf8(&self.held[..self.held_len]) {
            Err(error) if error.error_len().is_none() => return [None, None],
            Err(_) => None,
            Ok(text) => text.chars().next(),
        };
        let len = std::mem::take(&mut self.held_len);
        if decoded.is_none() && len > 1 {
            // The new byte cut a character short, and may start one of its own.
            return [Some(REPLACEMENT_CHARACTER), self.push_utf8(byte)[1]];
        }
        [None, decoded.or(Some(REPLACEMENT_CHARACTER))]
    }

    fn hold(&mut self, byte: u8) {
        self.held[self.held_len] = byte;
        self.held_len += 1;
    }
}
