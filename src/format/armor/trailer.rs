//! Watching the text after the END line for a second file, and for any other text.

use super::error::ArmorError;
use super::syntax::{BEGIN, DASHES, MAGIC_START, Marker, is_text};
use crate::format::magic::MAGIC;

pub struct Trailer {
    begin_line: Marker,
    armored_file: Marker,
    /// Where the latest BEGIN marker was.
    begin_at: u64,
    latest_bytes: [u8; MAGIC.len()],
    /// How many dashes may still be the END line's own.
    dashes_left: usize,
}

impl Trailer {
    pub fn new() -> Self {
        Self {
            begin_line: Marker::new(&[BEGIN]),
            armored_file: Marker::new(&[BEGIN, MAGIC_START]),
            begin_at: 0,
            latest_bytes: [0; _],
            dashes_left: DASHES,
        }
    }

    /// Takes the next `byte`, and says if it is text that is not part of the END line.
    pub fn is_other_text(&mut self, byte: u8) -> bool {
        if byte == b'-' && self.dashes_left > 0 {
            self.dashes_left -= 1;
            return false;
        }
        is_text(byte)
    }

    /// Takes the next `byte`, which is on `line`, and says if it shows a second file.
    pub fn watch(&mut self, byte: u8, line: u64) -> Option<ArmorError> {
        if self.begin_line.ends_with(byte) {
            self.begin_at = line;
        }
        self.latest_bytes.rotate_left(1);
        self.latest_bytes[MAGIC.len() - 1] = byte;
        if self.armored_file.ends_with(byte) {
            Some(ArmorError::SecondFile(self.begin_at))
        } else if self.latest_bytes == MAGIC {
            // The magic number has a line feed in its middle.
            Some(ArmorError::SecondBinaryFile(line - 1))
        } else {
            None
        }
    }
}
