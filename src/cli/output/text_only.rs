//! Letting decrypted data onto a terminal only while it is plain text.

use std::io::{self, Write};

use zeroize::Zeroizing;

use super::binary_on_terminal;

/// Passes on UTF-8 with no control characters but white space, and refuses any other write whole.
pub struct TextOnly<W> {
    terminal: W,
    /// Between writes, the start of a character that a later write completes.
    pending: Zeroizing<Vec<u8>>,
}

impl<W: Write> TextOnly<W> {
    pub fn new(terminal: W) -> Self {
        Self { terminal, pending: Zeroizing::default() }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        let whole = match str::from_utf8(&self.pending) {
            Ok(text) => text.len(),
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(_) => return Err(not_text()),
        };
        let text = String::from_utf8_lossy(&self.pending[..whole]);
        if text.chars().any(|c| c.is_control() && !c.is_ascii_whitespace()) {
            return Err(not_text());
        }
        self.terminal.write_all(text.as_bytes())?;
        self.pending.drain(..whole);
        Ok(bytes.len())
    }

    pub fn finish(self) -> io::Result<W> {
        if self.pending.is_empty() { Ok(self.terminal) } else { Err(not_text()) }
    }
}

fn not_text() -> io::Error {
    io::Error::other(binary_on_terminal("use -o FILE, or a pipe; `keystream` also has --hex"))
}
