//! The bytes of a file, whether it is binary or armored, and moving about among its chunks.

use std::io::{self, Read, Seek, SeekFrom};

use super::armor::{ArmorError, ArmorReader};
use super::chunk::{SEALED_LEN, offset_of};
use super::error::FormatError;
use super::fill::fill;
use super::header::HEADER_LEN;
use super::magic::MAGIC;

pub struct Body<R> {
    input: Counted<R>,
    armor: Option<Box<ArmorReader>>,
    /// A move failed half way, so nothing can be read until another succeeds.
    is_lost: bool,
}

impl<R> Body<R> {
    pub fn get_ref(&self) -> &R {
        &self.input.inner
    }

    pub fn into_inner(self) -> R {
        self.input.inner
    }
}

/// The error for a read from a place that a failed seek has left.
pub fn lost_place() -> io::Error {
    io::Error::other("an earlier seek failed, and the input is no longer where it was")
}

impl<R: Read> Body<R> {
    /// Also returns the file's header, or as much of it as there is.
    pub fn open(input: R) -> Result<(Self, Vec<u8>), FormatError> {
        let mut body = Self { input: Counted { inner: input, at: 0 }, armor: None, is_lost: false };
        let header = body.read_header()?;
        Ok((body, header))
    }

    fn read_header(&mut self) -> Result<Vec<u8>, FormatError> {
        let mut bytes = [0; HEADER_LEN];
        let mut len = fill(&mut self.input, &mut bytes)?;
        if len == 0 || !MAGIC.starts_with(&bytes[..len.min(MAGIC.len())]) {
            let armor = ArmorReader::find(&bytes[..len], len < HEADER_LEN, &mut self.input)?;
            self.armor = Some(Box::new(armor));
            len = fill(self, &mut bytes)?;
            if !bytes.starts_with(&MAGIC) {
                return Err(FormatError::Armor(ArmorError::NoMagic));
            }
        }
        Ok(bytes[..len].to_vec())
    }

    pub fn is_armored(&self) -> bool {
        self.armor.is_some()
    }

    /// For a caller that has read what is still needed.
    pub fn mark_lost(&mut self) {
        self.is_lost = true;
    }

    pub fn is_lost(&self) -> bool {
        self.is_lost
    }

    pub fn has_text_around(&self) -> bool {
        self.armor.as_ref().is_some_and(|armor| armor.has_text_around())
    }

    /// Whether reading can go on past the fault that it met: see [`ArmorReader::forgive`].
    pub fn forgive(&mut self) -> bool {
        self.armor.as_mut().is_some_and(|armor| armor.forgive())
    }
}

impl<R: Read + Seek> Body<R> {
    /// The file's length, or `None` for armor and for an input that cannot seek.
    pub fn len(&mut self) -> Result<Option<u64>, FormatError> {
        if self.is_armored() {
            return Ok(None);
        }
        let input = &mut self.input.inner;
        let Ok(here) = input.stream_position() else { return Ok(None) };
        let Ok(end) = input.seek(SeekFrom::End(0)) else { return Ok(None) };
        if let Err(error) = input.seek(SeekFrom::Start(here)) {
            self.input.at = self.input.at.wrapping_add(end.wrapping_sub(here));
            self.is_lost = true;
            return Err(FormatError::Read(error));
        }
        Ok(Some(self.input.at.saturating_add(end.saturating_sub(here))))
    }

    /// Moves to the start of chunk `index`, or of the last if there are fewer, and says which.
    /// Where [`len`](Self::len) is `None`, so is this, and nothing has moved.
    pub fn seek_chunk(&mut self, index: u64) -> Result<Option<u64>, FormatError> {
        let Some(len) = self.len()? else { return Ok(None) };
        let index = index.min(len.saturating_sub(HEADER_LEN as u64) / SEALED_LEN as u64);
        self.seek(offset_of(index))?;
        Ok(Some(index))
    }

    /// Fails where the input cannot seek, and moves nothing.
    pub fn check_seekable(&mut self) -> Result<(), FormatError> {
        self.input.inner.stream_position().map(drop).map_err(FormatError::Read)
    }

    /// Moves back to the first chunk, in armor too.
    pub fn rewind(&mut self) -> Result<(), FormatError> {
        self.seek(0)?;
        self.read_header().map(drop).inspect_err(|_| self.is_lost = true)
    }

    /// The file need not start where its input does, so moves are relative.
    pub fn seek(&mut self, offset: u64) -> Result<(), FormatError> {
        let distance = offset.wrapping_sub(self.input.at) as i64;
        self.input.inner.seek(SeekFrom::Current(distance)).map_err(FormatError::Read)?;
        self.input.at = offset;
        self.is_lost = false;
        Ok(())
    }
}

impl<R: Read> Read for Body<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.armor {
            _ if self.is_lost => Err(lost_place()),
            None => self.input.read(buffer),
            Some(armor) => armor.read(&mut self.input, buffer),
        }
    }
}

/// An input, and how far into the file it is.
struct Counted<R> {
    inner: R,
    at: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&len| self.at += len as u64)
    }
}
