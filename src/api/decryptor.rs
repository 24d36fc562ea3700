//! The plaintext of a file as a reader.

use std::fmt;
use std::io::{self, BufRead, Read, Seek, SeekFrom};

use super::decrypt::EncryptedFile;
use super::error::Error;
use super::secret::Secret;
use crate::format::cursor::Cursor;

/// A reader that decrypts a binary or armored file, on the calling thread.
///
/// It gives only verified bytes, and reports the end only once the last chunk has verified.
/// Damage is an [`io::ErrorKind::InvalidData`] that holds an [`Error`], and it comes again on
/// every read until a seek moves past it. After any other error, such as `WouldBlock`, reading can
/// go on where it stopped.
///
/// No seek gets past bytes that were inserted or removed. In armor, that includes a character
/// that became white space, a `>`, a `-`, an `=` or a NUL. Any other costs only its chunk.
///
/// Over an input that can seek, it seeks too, and reads only the 64 KiB chunks that it needs.
/// Seeking from the end verifies the last chunk first. Armor has no fixed offsets, so it is read
/// through, from its start if need be. So is an input whose seeks fail, such as a pipe.
///
/// A seek that fails leaves the position as it was. If the input has moved on and cannot come
/// back, reads fail until a seek succeeds.
///
/// ```
/// use std::io::{Cursor, Read, Seek, SeekFrom};
/// use tumbler_cipher::{Decryptor, EncryptOptions, Secret, encrypt};
///
/// let (secret, mut file) = (Secret::key(&[7; 32])?, Vec::new());
/// encrypt(&b"meet at noon"[..], &mut file, &secret, &EncryptOptions::default())?;
///
/// let mut reader = Decryptor::new(Cursor::new(file), &secret)?;
/// reader.seek(SeekFrom::End(-4))?;
/// assert_eq!(std::io::read_to_string(reader)?, "noon");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Decryptor<R>(Cursor<R>);

impl<R: Read> Decryptor<R> {
    /// Reads the header and checks `secret` against it.
    pub fn new(input: R, secret: &Secret) -> Result<Self, Error> {
        Self::of_file(EncryptedFile::open(input)?, secret)
    }

    /// The same, for a file whose header has been looked at.
    pub fn of_file(file: EncryptedFile<R>, secret: &Secret) -> Result<Self, Error> {
        let (keys, engine) = file.unlock(secret)?;
        Cursor::new(file.reader, keys, engine.kernel).map(Self).map_err(Error::new)
    }

    /// Whether the input has text outside its armor, which rewriting the file would lose. Text
    /// after the armor shows only once the plaintext has been read to its end.
    pub fn has_text_around(&self) -> bool {
        self.0.body.has_text_around()
    }
}

impl<R> Decryptor<R> {
    /// The input.
    pub fn get_ref(&self) -> &R {
        self.0.body.get_ref()
    }

    /// Gives the input back. It has been read ahead, at least to the end of the current chunk.
    pub fn into_inner(self) -> R {
        self.0.body.into_inner()
    }
}

impl<R: Read> BufRead for Decryptor<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(self.0.peek().map_err(Error::new)?)
    }

    fn consume(&mut self, len: usize) {
        self.0.advance(len);
    }
}

impl<R: Read> Read for Decryptor<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl<R: Read + Seek> Seek for Decryptor<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let here = self.0.position();
        self.try_seek(to).inspect_err(|_| self.0.return_to(here))
    }
}

impl<R: Read + Seek> Decryptor<R> {
    fn try_seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(by) => self.0.position().checked_add_signed(by),
            SeekFrom::End(by) => self.0.find_len().map_err(Error::new)?.checked_add_signed(by),
        };
        let message = "a seek to before the start, or too far";
        let position =
            position.ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, message))?;
        self.0.seek(position).map_err(Error::new)?;
        Ok(position)
    }
}

impl<R> fmt::Debug for Decryptor<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decryptor").finish_non_exhaustive()
    }
}
