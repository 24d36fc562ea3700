//! Readers and writers that misbehave.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use rand_mt::Mt;

/// Moves a random few bytes at a time, is often interrupted, and fails after `budget` bytes.
pub struct Flaky<T> {
    inner: T,
    twister: Mt,
    budget: usize,
}

pub fn flaky<T>(inner: T, seed: u32, budget: usize) -> Flaky<T> {
    Flaky { inner, twister: Mt::new(seed), budget }
}

impl<T> Flaky<T> {
    fn transfer(
        &mut self,
        len: usize,
        io: impl FnOnce(&mut T, usize) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let draw = self.twister.next_u32() as usize;
        if draw.is_multiple_of(5) {
            std::thread::yield_now();
            return Err(io::ErrorKind::Interrupted.into());
        } else if self.budget == 0 {
            return Err(io::Error::other("injected"));
        }
        let most = 1 + (draw >> 8) % (1 << (draw % 18));
        io(&mut self.inner, len.min(most).min(self.budget)).inspect(|done| self.budget -= done)
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.transfer(buffer.len(), |inner, len| inner.read(&mut buffer[..len]))
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.transfer(bytes.len(), |inner, len| inner.write(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A file that counts what is read from it, and cannot read its `bad` bytes.
pub struct Disk {
    pub file: Cursor<Vec<u8>>,
    pub bad: Range<u64>,
    pub seekable: bool,
    pub bytes_read: usize,
}

impl Disk {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { file: Cursor::new(bytes), bad: 0..0, seekable: true, bytes_read: 0 }
    }
}

impl Read for Disk {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let at = self.file.position();
        if self.bad.contains(&at) {
            return Err(io::Error::other("bad sector"));
        }
        let good = if at < self.bad.start { (self.bad.start - at) as usize } else { usize::MAX };
        let len = buffer.len().min(good);
        self.file.read(&mut buffer[..len]).inspect(|len| self.bytes_read += len)
    }
}

impl Seek for Disk {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        if self.seekable { self.file.seek(to) } else { Err(io::ErrorKind::NotSeekable.into()) }
    }
}
