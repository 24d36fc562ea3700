//! Finding armor in text as mail and editors leave it, and reading it.

use std::io::{self, ErrorKind, Read};

use super::decode::Decoder;
use super::encoding::Encoding;
use super::error::ArmorError;
use super::syntax::{BEGIN, DASHES, MAGIC_START, Marker, is_layout, is_text};
use crate::format::error::FormatError;
use crate::format::foreign::{Foreign, contains};
use crate::format::text::is_utf16;

/// How much text may come before the armor. UTF-16 gets twice the bytes.
const MAX_PREAMBLE: usize = 64 * 1024;

/// Room after the longest preamble for the BEGIN line and its layout.
const MARKER_ROOM: usize = 256;

const READ_LEN: usize = 64 * 1024;

/// Decodes armor as it arrives. Bad armor is an `io::Error` that holds an [`ArmorError`].
///
/// The input is lent to each call, so that its owner can also seek in it.
pub struct ArmorReader {
    raw: Vec<u8>,
    decoder: Decoder,
    /// How much of the decoder's output has been passed on.
    taken: usize,
    text_before: bool,
}

impl ArmorReader {
    /// Looks for armor in `start` and, unless the input has `ended`, in what follows it.
    pub fn find(start: &[u8], mut ended: bool, input: &mut impl Read) -> Result<Self, FormatError> {
        let limit = (MAX_PREAMBLE + MARKER_ROOM) << usize::from(is_utf16(start));
        let mut file = Marker::new(&[BEGIN, MAGIC_START]);
        let (mut text, mut raw) = (start.to_vec(), [0; 4096]);
        let mut at = 0;
        while at < limit && (at < text.len() || !ended) {
            let Some(&byte) = text.get(at) else {
                match input.read(&mut raw) {
                    Ok(0) => ended = true,
                    Ok(len) => text.extend_from_slice(&raw[..len]),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(FormatError::Read(error)),
                }
                continue;
            };
            at += 1;
            if file.ends_with(byte) {
                let count = |is: fn(u8) -> bool| text[..at].iter().filter(|&&b| is(b)).count();
                let mut decoder = Decoder::new(1 + count(|byte| byte == b'\n') as u64);
                decoder.feed(&text[at..]);
                if ended {
                    decoder.end();
                }
                let text_before = count(|byte| is_text(byte) && byte != b'-') > file.len()
                    || count(|byte| byte == b'-') > 2 * DASHES;
                return Ok(Self { raw: vec![0; READ_LEN], decoder, taken: 0, text_before });
            }
        }
        Err(why_not_armor(&text))
    }

    pub fn read(&mut self, input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.decoder.bytes.len() {
            if let Some(outcome) = self.decoder.outcome() {
                return outcome.map(|()| 0).map_err(|e| io::Error::new(ErrorKind::InvalidData, e));
            }
            self.decoder.bytes.clear();
            self.taken = 0;
            match input.read(&mut self.raw)? {
                0 => self.decoder.end(),
                len => self.decoder.feed(&self.raw[..len]),
            }
        }
        let len = (&self.decoder.bytes[self.taken..]).read(buffer)?;
        self.taken += len;
        Ok(len)
    }

    /// After a character that is not base64, goes on as if it and any more were just wrong
    /// digits, which cost only their chunks. It says whether that was the fault.
    pub fn forgive(&mut self) -> bool {
        self.decoder.forgive()
    }

    /// Whether there is text outside the markers, as far as the input has been read.
    pub fn has_text_around(&self) -> bool {
        self.text_before || self.decoder.text_after
    }
}

/// The error for an input that starts with `text`, in which no armor was found.
fn why_not_armor(text: &[u8]) -> FormatError {
    let bare: Vec<u8> = text.iter().copied().filter(|&byte| !is_layout(byte)).collect();
    if let Some(encoding) = Encoding::identify(&bare) {
        FormatError::Armor(ArmorError::Encoded(encoding))
    } else if contains(&bare, BEGIN.replace(' ', "").as_bytes()) {
        FormatError::Armor(ArmorError::NoMagic)
    } else {
        FormatError::Foreign(Foreign::identify(text))
    }
}
