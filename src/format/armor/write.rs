//! Writing armor, in its one exact form.

use std::io::{self, Write};

use base64::Engine as _;

use super::syntax::{BEGIN, CODEC, END};

/// The bytes that make a line of 64 columns.
const LINE_BYTES: usize = 48;
const COLUMNS: usize = 64;

/// The length of the armor that is written for a binary file of this length.
pub fn armored_len(binary_len: u64) -> u64 {
    let symbols = binary_len.div_ceil(3).saturating_mul(4);
    let line_ends = symbols.div_ceil(COLUMNS as u64) + 2;
    symbols.saturating_add(line_ends + (BEGIN.len() + END.len()) as u64)
}

/// Passes on each whole line at once. Without [`finish`](Self::finish) the armor has no end.
pub struct ArmorWriter<W> {
    output: W,
    /// Less than a line, between writes.
    bytes: Vec<u8>,
    /// The codec is fast only on long runs, so lines are cut afterwards.
    symbols: Vec<u8>,
    text: Vec<u8>,
}

impl<W> ArmorWriter<W> {
    pub fn get_ref(&self) -> &W {
        &self.output
    }
}

impl<W: Write> ArmorWriter<W> {
    pub fn new(output: W) -> Self {
        Self { output, bytes: Vec::new(), symbols: Vec::new(), text: format!("{BEGIN}\n").into() }
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.write_lines(self.bytes.len())?;
        self.output.write_all(format!("{END}\n").as_bytes())?;
        Ok(self.output)
    }

    fn write_lines(&mut self, len: usize) -> io::Result<()> {
        self.symbols.resize(len.div_ceil(3) * 4, 0);
        CODEC.encode_slice(&self.bytes[..len], &mut self.symbols).map_err(io::Error::other)?;
        self.bytes.drain(..len);
        let (lines, rest) = self.symbols.as_chunks::<COLUMNS>();
        for line in lines {
            self.text.extend_from_slice(line);
            self.text.push(b'\n');
        }
        if !rest.is_empty() {
            self.text.extend(rest.iter().chain(b"\n"));
        }
        self.output.write_all(&self.text)?;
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
