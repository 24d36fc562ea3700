//! Writing armor, in its one exact form.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine as _};

use super::{BEGIN, END};

/// The bytes that make a line of 64 columns.
const LINE_BYTES: usize = 48;

/// Passes on each whole line at once. Without [`finish`](Self::finish) the armor has no end.
pub struct ArmorWriter<W> {
    output: W,
    /// Less than a line, between writes.
    bytes: Vec<u8>,
    text: String,
}

impl<W: Write> ArmorWriter<W> {
    pub fn new(output: W) -> Self {
        Self { output, bytes: Vec::new(), text: format!("{BEGIN}\n") }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_lines(self.bytes.len())?;
        writeln!(self.output, "{END}")?;
        self.output.flush()
    }

    fn write_lines(&mut self, len: usize) -> io::Result<()> {
        for line in self.bytes[..len].chunks(LINE_BYTES) {
            BASE64_STANDARD.encode_string(line, &mut self.text);
            self.text.push('\n');
        }
        self.bytes.drain(..len);
        self.output.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }
}

impl<W: Write> Write for ArmorWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.extend_from_slice(bytes);
        self.write_lines(self.bytes.len() / LINE_BYTES * LINE_BYTES)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
