//! Comparing decrypted data with a file.

use std::io::{self, ErrorKind, Read, Write};

use zeroize::Zeroizing;

/// A writer that compares what it gets with what comes next in `original`.
///
/// It keeps accepting writes after a difference, so that the decryption still finds any damage
/// further on.
pub struct Comparer<R> {
    original: R,
    buffer: Zeroizing<Vec<u8>>,
    differs: bool,
}

#[derive(PartialEq, Eq)]
pub enum Comparison {
    Same,
    Different,
}

impl<R: Read> Comparer<R> {
    pub fn new(original: R) -> Self {
        Self { original, buffer: Zeroizing::default(), differs: false }
    }

    pub fn finish(mut self) -> io::Result<Comparison> {
        let is_same =
            !self.differs && io::copy(&mut self.original.by_ref().take(1), &mut io::sink())? == 0;
        Ok(if is_same { Comparison::Same } else { Comparison::Different })
    }
}

impl<R: Read> Write for Comparer<R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.differs {
            self.buffer.resize(bytes.len(), 0);
            self.differs = match self.original.read_exact(&mut self.buffer) {
                Ok(()) => *self.buffer != bytes,
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => true,
                Err(error) => return Err(error),
            };
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
