//! Reading a file, binary or armored: all of it or a range, and nothing before it verifies.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::armor::{ArmorError, ArmorReader};
use super::chunk::{ChunkCipher, PLAIN_LEN, SEALED_LEN, TAG_LEN, offset_of};
use super::error::FormatError;
use super::fill::fill;
use super::header::{self, HEADER_LEN, Header, MAGIC};
use super::keys::FileKeys;
use super::pipeline::{self, Engine, Plan};
use super::secret::Credential;

/// The range that is the whole of any plaintext.
pub const EVERYTHING: Range<u64> = 0..u64::MAX;

/// A file whose header has been read and range-checked, but not yet authenticated.
pub struct FileReader<R> {
    body: Body<R>,
    header: Header,
    tag: [u8; header::TAG_LEN],
    /// The index of the chunk that `body` is at.
    next_chunk: u64,
}

enum Body<R> {
    Binary(R),
    Armored(Box<ArmorReader<R>>),
}

impl<R: Read> Read for Body<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Binary(input) => input.read(buffer),
            Self::Armored(input) => input.read(buffer),
        }
    }
}

impl<R: Read> FileReader<R> {
    pub fn open(mut input: R) -> Result<Self, FormatError> {
        let mut bytes = [0; HEADER_LEN];
        let mut len = fill(&mut input, &mut bytes)?;
        let body = if len > 0 && MAGIC.starts_with(&bytes[..len.min(MAGIC.len())]) {
            Body::Binary(input)
        } else {
            let mut armor = ArmorReader::find(&bytes[..len], len < HEADER_LEN, input)?;
            len = fill(&mut armor, &mut bytes)?;
            if !bytes.starts_with(&MAGIC) {
                return Err(FormatError::Armor(ArmorError::NoMagic));
            }
            Body::Armored(Box::new(armor))
        };
        let (header, tag) = Header::parse(&bytes[..len])?;
        Ok(Self { body, header, tag, next_chunk: 0 })
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn is_armored(&self) -> bool {
        matches!(self.body, Body::Armored(_))
    }

    /// Derives the file's keys and checks them against the header tag.
    pub fn unlock(&self, credential: &Credential, engine: Engine) -> Result<FileKeys, FormatError> {
        let keys = FileKeys::derive(&self.header, credential, engine.threads)?;
        keys.verify_header_tag(&self.tag)?;
        Ok(keys)
    }

    /// Writes the bytes `range` of the plaintext, verifying each chunk that has some of them.
    /// A range is cut short only by a last chunk that verifies.
    pub fn decrypt(
        self,
        keys: &FileKeys,
        range: Range<u64>,
        output: impl Write + Send,
        engine: Engine,
    ) -> Result<(), FormatError>
    where
        R: Send,
    {
        let first = range.start / PLAIN_LEN as u64;
        let last = (range.end.saturating_sub(1) / PLAIN_LEN as u64).max(first);
        let plan =
            Plan { read_len: SEALED_LEN, indexes: self.next_chunk..=last, threads: engine.threads };
        let new_cipher = ChunkCipher::factory(keys, engine.kernel)?;
        pipeline::run(self.body, output, plan, || {
            let mut cipher = new_cipher()?;
            Ok(move |index: u64, buffer: &mut [u8], len| {
                if index < first && len == SEALED_LEN {
                    return Ok(0..0);
                }
                let len = cipher.open(index, &mut buffer[..len])? as u64;
                let chunk_start = index.saturating_mul(PLAIN_LEN as u64);
                let within = |at: u64| at.saturating_sub(chunk_start).min(len) as usize;
                Ok(within(range.start)..within(range.end.max(range.start)))
            })
        })
    }
}

impl<R: Read + Seek> FileReader<R> {
    /// Moves on to the chunk that holds plaintext byte `offset`, or else to the last chunk.
    /// Returns the bytes passed over. This only saves time: on armor or a pipe it gives `None`,
    /// and reading skips instead.
    pub fn skip_to(&mut self, offset: u64) -> Result<Option<u64>, FormatError> {
        let Body::Binary(input) = &mut self.body else { return Ok(None) };
        let Ok(here) = input.stream_position() else { return Ok(None) };
        let Ok(end) = input.seek(SeekFrom::End(0)) else { return Ok(None) };
        let chunks = (offset / PLAIN_LEN as u64)
            .saturating_sub(self.next_chunk)
            .min(end.saturating_sub(here) / SEALED_LEN as u64);
        let skipped = chunks * SEALED_LEN as u64;
        input.seek(SeekFrom::Start(here + skipped)).map_err(FormatError::Read)?;
        self.next_chunk += chunks;
        Ok(Some(skipped))
    }

    /// The length of the plaintext and the number of chunks, as the file's length implies them.
    /// Nothing is verified.
    pub fn measure(mut self) -> Result<(u64, u64), FormatError> {
        self.skip_to(u64::MAX)?;
        let rest = io::copy(&mut self.body, &mut io::sink()).map_err(FormatError::from_read)?;
        let last = self.next_chunk + rest / SEALED_LEN as u64;
        match (rest % SEALED_LEN as u64).checked_sub(TAG_LEN as u64) {
            Some(len) => Ok((last * PLAIN_LEN as u64 + len, last + 1)),
            None => Err(FormatError::Truncated { chunk: last, offset: offset_of(last) }),
        }
    }
}
