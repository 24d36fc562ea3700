//! Writing a large file in aligned pieces, and sending it to the disk along the way.
//!
//! Sealed chunks are 16 bytes over 64 KiB, and writes that end in odd places make the page
//! cache fall back to small pages. And a sync at the end is quick only if the disk has been
//! writing all along.

use std::fs::File;
use std::io::{self, ErrorKind, IoSlice, Write};

use zeroize::Zeroizing;

use crate::cli::os;

/// The number of bytes to whose multiples writes are aligned. A larger one gains nothing on a disk,
/// and the bytes that are held back have to be copied.
const ALIGNMENT: usize = 16 * 1024;
const WRITEBACK_STEP: u64 = 8 << 20;

/// A new file that is written only up to multiples of `ALIGNMENT`, until it is finished.
pub struct Paced {
    file: File,
    /// The bytes past the last multiple of `ALIGNMENT`, which are held back for a later write.
    tail: Zeroizing<Vec<u8>>,
    written: u64,
    sent_to_disk: u64,
}

impl Paced {
    pub fn new(file: File) -> Self {
        Self { file, tail: Zeroizing::default(), written: 0, sent_to_disk: 0 }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let whole = (self.tail.len() + bytes.len()) / ALIGNMENT * ALIGNMENT;
        let (now, later) = bytes.split_at(whole.saturating_sub(self.tail.len()));
        if whole > 0 {
            write_both(&mut self.file, &self.tail, now)?;
            self.tail.clear();
            self.written += whole as u64;
        }
        self.tail.extend_from_slice(later);
        if self.written - self.sent_to_disk >= WRITEBACK_STEP {
            os::start_writeback(&self.file, self.sent_to_disk..self.written);
            self.sent_to_disk = self.written;
        }
        Ok(bytes.len())
    }

    pub fn finish(mut self) -> io::Result<File> {
        self.file.write_all(&self.tail)?;
        Ok(self.file)
    }
}

/// Writes `first` and then `second`, in one call if it can, and without copying them together.
fn write_both(file: &mut impl Write, first: &[u8], second: &[u8]) -> io::Result<()> {
    let done = match file.write_vectored(&[IoSlice::new(first), IoSlice::new(second)]) {
        Err(error) if error.kind() == ErrorKind::Interrupted => 0,
        outcome => outcome?,
    };
    file.write_all(&first[done.min(first.len())..])?;
    file.write_all(&second[done.saturating_sub(first.len())..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_vectored_write_is_completed() {
        struct AtMost(usize, Vec<u8>);
        impl Write for AtMost {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                self.1.write(bytes)
            }
            fn write_vectored(&mut self, slices: &[IoSlice]) -> io::Result<usize> {
                self.1.write(&[&*slices[0], &*slices[1]].concat()[..self.0])
            }
            fn flush(&mut self) -> io::Result<()> {
                Ok(())
            }
        }
        for most in 0..=6 {
            let mut file = AtMost(most, Vec::new());
            write_both(&mut file, b"abc", b"def").unwrap();
            assert_eq!(file.1, b"abcdef");
        }
    }
}
