//! From the text after the BEGIN line to bytes.
//!
//! The lenient path looks at every character. The fast path only cuts the line ends out of a run
//! of equal lines, and leaves it to the codec to notice anything else; then the lenient path
//! takes that run from its start.

use base64::Engine as _;

use super::error::ArmorError;
use super::long_dash::{AfterLongDash, Verdict};
use super::syntax::{CODEC, END, MAGIC_START, Marker, is_base64, is_layout, is_long_dash};
use super::trailer::Trailer;

/// Shorter lines are not worth the fast path.
const MIN_COLUMNS: usize = 16;

/// The last four symbols at their longest: a raw mail spells each `=` as `=3D`.
const LONGEST_LAST_GROUP: usize = "AA=3D=3D".len();

enum Place {
    Body,
    MaybeEndLine(AfterLongDash),
    EndLine(Marker),
    /// Text after the armor is read to its end, so that a second file is not silently dropped.
    After(Trailer),
    /// At a character that is not base64, with the text from there on.
    Stuck(Vec<u8>),
    Done(Result<(), ArmorError>),
}

/// The state of decoding, from just after `MAGIC_START`.
pub struct Decoder {
    place: Place,
    line: u64,
    /// Base64 that is not yet decoded.
    symbols: Vec<u8>,
    forgiving: bool,
    pub bytes: Vec<u8>,
    pub text_after: bool,
}

impl Decoder {
    pub fn new(line: u64) -> Self {
        let (symbols, bytes) = (MAGIC_START.into(), Vec::new());
        Self { place: Place::Body, line, symbols, forgiving: false, bytes, text_after: false }
    }

    /// How the armor ended, once it has. A fault comes after all of `bytes`.
    pub fn outcome(&self) -> Option<Result<(), ArmorError>> {
        match self.place {
            Place::Stuck(_) => Some(Err(ArmorError::Character(self.line))),
            Place::Done(outcome) => Some(outcome),
            _ => None,
        }
    }

    pub fn feed(&mut self, text: &[u8]) {
        let (first_line, rest) = text.split_at(line_len(text).unwrap_or(0));
        self.feed_leniently(first_line);
        let clean = self.feed_clean_lines(rest);
        self.feed_leniently(&rest[clean..]);
    }

    pub fn end(&mut self) {
        self.place = Place::Done(match self.place {
            Place::Body | Place::MaybeEndLine(_) | Place::EndLine(_) => {
                // What is there may still be the whole file, for salvage.
                let _ = self.decode_last();
                Err(ArmorError::NoEnd)
            }
            Place::After(_) => self.decode_last(),
            Place::Stuck(_) | Place::Done(_) => return,
        });
    }

    pub fn forgive(&mut self) -> bool {
        let Place::Stuck(text) = &mut self.place else { return false };
        let text = std::mem::take(text);
        (self.place, self.forgiving) = (Place::Body, true);
        self.feed(&text);
        true
    }

    /// Decodes the lines at the start of `text` that are as long as its first and end alike, if
    /// they are all plain base64. Returns the bytes of text that it took.
    fn feed_clean_lines(&mut self, text: &[u8]) -> usize {
        let (Place::Body, Some(stride @ MIN_COLUMNS..)) = (&self.place, line_len(text)) else {
            return 0;
        };
        let crlf = text[stride - 2] == b'\r';
        let columns = stride - 1 - usize::from(crlf);
        let (before, mut lines) = (self.symbols.len(), 0);
        for line in text.chunks_exact(stride) {
            if line[stride - 1] != b'\n' || crlf && line[columns] != b'\r' {
                break;
            }
            self.symbols.extend_from_slice(&line[..columns]);
            lines += 1;
        }
        let whole = self.symbols.len() / 4 * 4;
        // The codec would take padding at the end, and does not see the symbols left over.
        let ends_plainly = self.symbols[whole - 1..].iter().all(|&s| is_base64(s) && s != b'=');
        if !ends_plainly || self.decode(whole).is_err() {
            self.symbols.truncate(before);
            return 0;
        }
        self.line += lines as u64;
        lines * stride
    }

    fn feed_leniently(&mut self, text: &[u8]) {
        let scanned = self.scan(text);
        // Padding may only come last, so it waits here for the END line.
        let unpadded = self.symbols.iter().position(|&s| s == b'=').unwrap_or(self.symbols.len());
        let mut outcome = self.decode(unpadded / 4 * 4);
        if self.symbols.len() > LONGEST_LAST_GROUP {
            outcome = Err(self.base64_error());
        }
        if let Err(error) = scanned.and(outcome) {
            self.place = Place::Done(Err(error));
        }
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
                Place::Body if is_long_dash(byte) && may_end_after(&self.symbols) => {
                    self.place = Place::MaybeEndLine(AfterLongDash::new(self.line));
                }
                Place::Body if self.forgiving => self.symbols.push(b'A'),
                Place::Body => {
                    self.place = Place::Stuck(Vec::new());
                    continue;
                }
                Place::MaybeEndLine(held) => match held.take(byte) {
                    Verdict::Undecided => {}
                    Verdict::EndLine => self.place = Place::After(Trailer::new()),
                    Verdict::Damage { text: damaged, line } => {
                        (self.place, self.line) = (Place::Body, line);
                        self.scan(&damaged)?;
                        continue;
                    }
                },
                Place::EndLine(marker) => {
                    if marker.ends_with(byte) {
                        self.place = Place::After(Trailer::new());
                    } else if byte == b'=' {
                        return Err(ArmorError::StrayEquals(self.line));
                    } else if !marker.is_on_track() {
                        return Err(ArmorError::BadEnd(self.line));
                    }
                }
                Place::After(trailer) => {
                    self.text_after |= trailer.is_other_text(byte);
                    if let Some(second_file) = trailer.watch(byte, self.line) {
                        // The first file is whole, for salvage.
                        self.decode_last()?;
                        return Err(second_file);
                    }
                }
                Place::Stuck(held) => {
                    held.extend_from_slice(text);
                    return Ok(());
                }
                Place::Done(outcome) => return *outcome,
            }
            self.line += u64::from(byte == b'\n');
            text = rest;
        }
    }

    /// Decodes all the symbols that are left, which may end in padding.
    fn decode_last(&mut self) -> Result<(), ArmorError> {
        self.symbols = String::from_utf8_lossy(&self.symbols).replace("=3D", "=").into_bytes();
        self.decode(self.symbols.len())
    }

    fn decode(&mut self, len: usize) -> Result<(), ArmorError> {
        let before = self.bytes.len();
        if CODEC.decode_vec(&self.symbols[..len], &mut self.bytes).is_err() {
            self.bytes.truncate(before);
            return Err(self.base64_error());
        }
        self.symbols.drain(..len);
        Ok(())
    }

    /// The error for symbols that cannot be decoded.
    fn base64_error(&self) -> ArmorError {
        let symbols = String::from_utf8_lossy(&self.symbols).replace("=3D", "=");
        let from_padding = symbols.find('=').map_or("", |at| &symbols[at..]);
        if ["", "=", "=="].contains(&from_padding) {
            ArmorError::Base64(self.line)
        } else {
            ArmorError::StrayEquals(self.line)
        }
    }
}

/// Whether the base64 could end with `symbols`: they are whole groups of four, or have padding.
fn may_end_after(symbols: &[u8]) -> bool {
    let mut last_group = symbols.iter().rev().take(LONGEST_LAST_GROUP);
    symbols.len().is_multiple_of(4) || last_group.any(|&symbol| symbol == b'=')
}

/// The length of the first line with its line feed, if it has one.
fn line_len(text: &[u8]) -> Option<usize> {
    text.iter().position(|&byte| byte == b'\n').map(|at| at + 1)
}
