//! Reading an attack's input in hex. The digits are counted as they arrive, so that too many are
//! refused without waiting for the end of a pipe.

use std::io::{BufReader, Read};

use anyhow::Result;
use tumbler_cipher::internal::hex::{Digits, HexError};
use tumbler_cipher::internal::text::is_utf16;

use crate::cli::commands::study::offsets::warn_of_offsets;
use crate::cli::files::input::MAX_SIDE_INPUT_LEN;
use crate::cli::ui::failure::CliError;

/// The most bytes of text that may spell one byte, such as `0x00` and a line's end in UTF-16.
const MAX_TEXT_PER_BYTE: usize = 16;

pub enum HexInput {
    Bytes(Vec<u8>),
    TooManyDigits,
}

/// Reads hex to its end, or until it is plainly too long for `most` bytes.
pub fn read_hex(input: impl Read, most: usize) -> Result<HexInput> {
    // One digit more may yet turn out to be the 0 of a `0x`.
    let most_digits = 2 * most + 1;
    let most_text = MAX_TEXT_PER_BYTE * most + MAX_SIDE_INPUT_LEN;
    let (mut text, mut counter) = (Vec::new(), DigitCounter::default());
    for byte in BufReader::new(input).bytes() {
        text.push(byte?);
        counter.count_last_character(&text);
        if counter.digits > most_digits || text.len() > most_text {
            break;
        }
    }

    warn_of_offsets("the input", &String::from_utf8_lossy(&text));
    match Digits::from_file(&text) {
        Err(error @ HexError::NotADigit { .. }) => Err(error.into()),
        _ if counter.digits > most_digits => Ok(HexInput::TooManyDigits),
        _ if text.len() > most_text => {
            Err(CliError::usage(format!("it is too long for {most} bytes in hex")).into())
        }
        digits => Ok(HexInput::Bytes(digits?.whole_bytes()?.to_vec())),
    }
}

/// Counts the digits that [`Digits`] would find in text that is still arriving.
#[derive(Default)]
struct DigitCounter {
    digits: usize,
    in_comment: bool,
}

impl DigitCounter {
    /// Call this after each byte that is added to `text`.
    fn count_last_character(&mut self, text: &[u8]) {
        match last_character(text) {
            Some(b'#') => self.in_comment = true,
            Some(b'\n' | b'\r') => self.in_comment = false,
            _ if self.in_comment => {}
            // The 0 of a `0x` is no digit.
            Some(b'x' | b'X') => self.digits = self.digits.saturating_sub(1),
            Some(character) if character.is_ascii_hexdigit() => self.digits += 1,
            _ => {}
        }
    }
}

/// The last byte of `text`. In UTF-16 it is the last character, if that is whole and fits a byte.
fn last_character(text: &[u8]) -> Option<u8> {
    match *text {
        [0xff, 0xfe, .., low, 0] | [0xfe, 0xff, .., 0, low] if text.len().is_multiple_of(2) => {
            Some(low)
        }
        _ if is_utf16(text) => None,
        _ => text.last().copied(),
    }
}
