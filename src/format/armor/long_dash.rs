//! Telling an END line that starts with a long dash from damage that has the same bytes.

use super::syntax::{END, Marker, is_dash};

/// The most text that is held back. No END line is so long, so more is damage.
const MAX_HELD_LEN: usize = 1 << 20;

/// Stands for each byte of a dash in text that has turned out to be damage.
const NOT_BASE64: u8 = b'!';

/// The text from a byte of a long dash on. It is held back until it shows what it is.
pub struct AfterLongDash {
    end_marker: Marker,
    /// The text so far, with [`NOT_BASE64`] for the dashes.
    held: Vec<u8>,
    first_line: u64,
    has_second_dash_byte: bool,
}

pub enum Verdict {
    Undecided,
    EndLine,
    /// The dashes were written over base64. `text` starts on `line`, and ends before the byte that
    /// showed this.
    Damage {
        text: Vec<u8>,
        line: u64,
    },
}

impl AfterLongDash {
    /// Starts after the dash's first byte, which is on `line`.
    pub fn new(line: u64) -> Self {
        Self {
            end_marker: Marker::new(&[END]),
            held: vec![NOT_BASE64],
            first_line: line,
            has_second_dash_byte: false,
        }
    }

    /// Takes the next `byte`. An END line starts with at least two bytes of dashes. Only spaces may
    /// stand between those, as they do in UTF-16.
    pub fn take(&mut self, byte: u8) -> Verdict {
        if self.end_marker.ends_with(byte) {
            return Verdict::EndLine;
        }
        self.has_second_dash_byte |= is_dash(byte);
        let starts_well = self.has_second_dash_byte || byte == b' ';
        if !starts_well || !self.end_marker.is_on_track() || self.held.len() == MAX_HELD_LEN {
            return Verdict::Damage { text: std::mem::take(&mut self.held), line: self.first_line };
        }
        self.held.push(if is_dash(byte) { NOT_BASE64 } else { byte });
        Verdict::Undecided
    }
}
