//! Letting decrypted data onto a terminal only while it is plain text.

use std::io;

use zeroize::Zeroizing;

use crate::cli::ui::escape::reorders;
use crate::cli::ui::failure::CliError;

/// A filter that passes on UTF-8 text. It refuses the whole of any write that is not UTF-8, or has
/// characters that could hide or reorder text on a terminal.
pub struct TextOnly {
    /// Bytes that are held back until a later write shows them to be sound: the start of a
    /// character, or a carriage return that still needs its line feed.
    pending: Zeroizing<Vec<u8>>,
    /// What a refusal suggests.
    hint: &'static str,
}

impl TextOnly {
    pub fn new(hint: &'static str) -> Self {
        Self { pending: Zeroizing::default(), hint }
    }

    pub fn write(
        &mut self,
        bytes: &[u8],
        show: impl FnOnce(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.pending.extend_from_slice(bytes);
        let whole = match str::from_utf8(&self.pending) {
            Ok(text) => text.len(),
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(_) => return Err(self.not_text()),
        };
        let text = String::from_utf8_lossy(&self.pending[..whole]);
        let overwrites =
            text.split('\r').skip(1).any(|rest| !rest.is_empty() && !rest.starts_with('\n'));
        if overwrites
            || text.chars().any(|c| c.is_control() && !c.is_ascii_whitespace() || reorders(c))
        {
            return Err(self.not_text());
        }
        let shown = text.strip_suffix('\r').unwrap_or(&text).len();
        show(&self.pending[..shown])?;
        self.pending.drain(..shown);
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        if self.pending.is_empty() { Ok(()) } else { Err(self.not_text()) }
    }

    fn not_text(&self) -> io::Error {
        io::Error::other(binary_on_terminal(self.hint))
    }
}

pub fn binary_on_terminal(hint: &str) -> CliError {
    CliError::usage("it is a terminal, and the data is binary or has control characters").hint(hint)
}
