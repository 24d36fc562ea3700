//! Finding the start of another file among the bytes that follow a binary one.

use super::armor::{BEGIN, MAGIC_START};
use super::magic::MAGIC;

/// The longest start that is looked for: a BEGIN line, CRLF and the first symbols.
const LONGEST_START: usize = BEGIN.len() + 2 + MAGIC_START.len();

#[derive(Default)]
pub struct SecondFileSearch {
    /// The end of the piece before, in case a start lies across two.
    carried: Vec<u8>,
    pub found_at: Option<u64>,
}

impl SecondFileSearch {
    /// `piece` is at `offset` in the input, and follows the piece before it.
    pub fn feed(&mut self, offset: u64, piece: &[u8]) {
        if self.found_at.is_some() {
            return;
        }
        let start = offset - self.carried.len() as u64;
        let mut bytes = std::mem::take(&mut self.carried);
        bytes.extend_from_slice(piece);
        self.found_at =
            (0..bytes.len()).find(|&at| starts_file(&bytes[at..])).map(|at| start + at as u64);
        self.carried = bytes.split_off(bytes.len().saturating_sub(LONGEST_START));
    }
}

fn starts_file(bytes: &[u8]) -> bool {
    match bytes.strip_prefix(BEGIN.as_bytes()) {
        Some(rest) => rest.trim_ascii_start().starts_with(MAGIC_START.as_bytes()),
        None => bytes.starts_with(&MAGIC),
    }
}
