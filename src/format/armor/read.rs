//! Reading armor as mail and editors leave it.
//!
//! Layout is ignored everywhere, inside the markers too. That is safe, because every byte
//! decoded is authenticated afterwards. NUL counts as layout, which is all that UTF-16 needs.

use std::io::{self, ErrorKind, Read};

use base64::prelude::{BASE64_STANDARD, Engine as _};

use super::{BEGIN, END};
use crate::format::error::FormatError;
use crate::format::foreign::Foreign;
use crate::format::text::is_utf16;

/// How much text may come before the armor. UTF-16 gets twice the bytes.
const MAX_PREAMBLE: usize = 64 * 1024;

/// Room after the longest preamble for the BEGIN line and its layout.
const MARKER_ROOM: usize = 256;

/// How the base64 of every file starts. A BEGIN marker without it is only being talked about.
const MAGIC_START: &str = "iVRN";

const READ_LEN: usize = 64 * 1024;

/// Armor that cannot be decoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum ArmorError {
    #[error("damaged armor: what follows the BEGIN line is not the start of a tumbler file")]
    NoMagic,
    #[error("damaged armor: line {0} has a character that is not base64")]
    Character(u64),
    #[error("damaged armor: characters are missing, added or changed at or before line {0}")]
    Base64(u64),
    #[error("damaged armor: line {0} is neither base64 nor the END line")]
    BadEnd(u64),
    #[error("truncated: the armor has no END line")]
    NoEnd,
    #[error("there is a second armored file, at line {0}; split the text and decrypt each part")]
    SecondFile(u64),
}

/// White space, a quoting `>`, NUL, and the bytes of a no-break space.
fn is_layout(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ' | b'>' | 0 | 0xc2 | 0xa0)
}

fn is_base64(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() | (byte == b'+') | (byte == b'/') | (byte == b'=')
}

/// Watches a stream for some text, whatever its layout.
struct Marker {
    text: Vec<u8>,
    recent: Vec<u8>,
}

impl Marker {
    fn new(parts: &[&str]) -> Self {
        Self { text: parts.concat().replace(' ', "").into_bytes(), recent: Vec::new() }
    }

    /// Whether `byte` completes the text.
    fn ends_with(&mut self, byte: u8) -> bool {
        if is_layout(byte) {
            return false;
        }
        if self.recent.len() == self.text.len() {
            self.recent.remove(0);
        }
        self.recent.push(byte);
        self.recent == self.text
    }

    /// Whether everything seen so far is the start of the text.
    fn is_on_track(&self) -> bool {
        self.text.starts_with(&self.recent)
    }
}

enum Place {
    Body,
    EndLine(Marker),
    /// Text after the armor is read to its end, so that a second file is not silently dropped.
    After(Marker),
    Done(Result<(), ArmorError>),
}

/// Decodes armor as it arrives. Bad armor is an `io::Error` that holds an [`ArmorError`].
pub struct ArmorReader<R> {
    input: R,
    raw: Vec<u8>,
    decoder: Decoder,
    /// How much of the decoder's output has been passed on.
    taken: usize,
}

impl<R: Read> ArmorReader<R> {
    /// Looks for armor in `start` and, unless the input has `ended`, in what follows it.
    pub fn find(start: &[u8], mut ended: bool, mut input: R) -> Result<Self, FormatError> {
        let limit = (MAX_PREAMBLE + MARKER_ROOM) << usize::from(is_utf16(start));
        let (mut begin_line, mut file) =
            (Marker::new(&[BEGIN]), Marker::new(&[BEGIN, MAGIC_START]));
        let (mut text, mut raw) = (start.to_vec(), vec![0; READ_LEN]);
        let (mut at, mut saw_begin_line) = (0, false);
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
            saw_begin_line |= begin_line.ends_with(byte);
            if file.ends_with(byte) {
                let line = 1 + text[..at].iter().filter(|&&byte| byte == b'\n').count() as u64;
                let mut decoder = Decoder::new(line);
                decoder.feed(&text[at..]);
                if ended {
                    decoder.end();
                }
                return Ok(Self { input, raw, decoder, taken: 0 });
            }
        }
        Err(if saw_begin_line {
            FormatError::Armor(ArmorError::NoMagic)
        } else {
            FormatError::Foreign(Foreign::identify(&text))
        })
    }
}

impl<R: Read> Read for ArmorReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.decoder.bytes.len() {
            if let Place::Done(outcome) = self.decoder.place {
                return outcome.map(|()| 0).map_err(|e| io::Error::new(ErrorKind::InvalidData, e));
            }
            self.decoder.bytes.clear();
            self.taken = 0;
            match self.input.read(&mut self.raw)? {
                0 => self.decoder.end(),
                len => self.decoder.feed(&self.raw[..len]),
            }
        }
        let len = (&self.decoder.bytes[self.taken..]).read(buffer)?;
        self.taken += len;
        Ok(len)
    }
}

/// The state of decoding, from just after `MAGIC_START`.
struct Decoder {
    place: Place,
    line: u64,
    /// Base64 that is not yet decoded.
    symbols: Vec<u8>,
    bytes: Vec<u8>,
}

impl Decoder {
    fn new(line: u64) -> Self {
        Self { place: Place::Body, line, symbols: MAGIC_START.into(), bytes: Vec::new() }
    }

    /// A fault is kept until the bytes before it have been read.
    fn feed(&mut self, text: &[u8]) {
        let scanned = self.scan(text);
        // Padding may only come last, so it waits here for the END line.
        let unpadded = self.symbols.iter().position(|&s| s == b'=').unwrap_or(self.symbols.len());
        let mut outcome = self.decode(unpadded / 4 * 4);
        if self.symbols.len() > 4 {
            outcome = Err(ArmorError::Base64(self.line));
        }
        if let Err(error) = scanned.and(outcome) {
            self.place = Place::Done(Err(error));
        }
    }

    fn end(&mut self) {
        self.place = Place::Done(match self.place {
            Place::Body | Place::EndLine(_) => Err(ArmorError::NoEnd),
            Place::After(_) => self.decode(self.symbols.len()),
            Place::Done(outcome) => outcome,
        });
    }

    fn scan(&mut self, mut text: &[u8]) -> Result<(), ArmorError> {
        loop {
            if let Place::Body = self.place {
                let run = text.iter().position(|&byte| !is_base64(byte)).unwrap_or(text.len());
                self.symbols.extend_from_slice(&text[..run]);
                text = &text[run..];
            }
            let Some((&byte, rest)) = text.split_first() else { return Ok(()) };
            match &mut self.place {
                Place::Body if is_layout(byte) => {}
                Place::Body if byte == b'-' => {
                    self.place = Place::EndLine(Marker::new(&[END]));
                    continue;
                }
                Place::Body => return Err(ArmorError::Character(self.line)),
                Place::EndLine(marker) => {
                    if marker.ends_with(byte) {
                        self.place = Place::After(Marker::new(&[BEGIN, MAGIC_START]));
                    } else if !marker.is_on_track() {
                        return Err(ArmorError::BadEnd(self.line));
                    }
                }
                Place::After(marker) => {
                    if marker.ends_with(byte) {
                        return Err(ArmorError::SecondFile(self.line));
                    }
                }
                Place::Done(outcome) => return *outcome,
            }
            self.line += u64::from(byte == b'\n');
            text = rest;
        }
    }

    fn decode(&mut self, len: usize) -> Result<(), ArmorError> {
        let before = self.bytes.len();
        if BASE64_STANDARD.decode_vec(&self.symbols[..len], &mut self.bytes).is_err() {
            self.bytes.truncate(before);
            return Err(ArmorError::Base64(self.line));
        }
        self.symbols.drain(..len);
        Ok(())
    }
}
