//! Reading a file, binary or armored: all of it or a range, and nothing before it verifies.

use std::io::{self, Read, Seek, Write};
use std::ops::Range;

use super::body::Body;
use super::chunk::{self, ChunkCipher, PLAIN_LEN, SEALED_LEN, TAG_LEN};
use super::engine::Engine;
use super::error::FormatError;
use super::header::{self, Header};
use super::keys::FileKeys;
use super::pipeline::{self, Chunks};
use super::secret::Credential;

/// The range that is the whole of any plaintext.
pub const EVERYTHING: Range<u64> = 0..u64::MAX;

/// A file whose header has been read and range-checked, but not yet authenticated.
pub struct FileReader<R> {
    pub body: Body<R>,
    header: Header,
    tag: [u8; header::TAG_LEN],
    /// The index of the chunk that `body` is at.
    next_chunk: u64,
}

impl<R: Read> FileReader<R> {
    pub fn open(input: R) -> Result<Self, FormatError> {
        let (body, bytes) = Body::open(input)?;
        let (header, tag) = Header::parse(&bytes)?;
        Ok(Self { body, header, tag, next_chunk: 0 })
    }

    pub fn header(&self) -> &Header {
        &self.header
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
        keys: FileKeys,
        range: Range<u64>,
        output: impl Write + Send,
        engine: Engine,
    ) -> Result<(), FormatError>
    where
        R: Send,
    {
        let first = range.start / PLAIN_LEN as u64;
        let last = (range.end.saturating_sub(1) / PLAIN_LEN as u64).max(first);
        let chunks = Chunks { indexes: self.next_chunk..=last, threads: engine.threads };
        let mut cipher = ChunkCipher::new(keys, engine.kernel)?;
        pipeline::transform(self.body, SEALED_LEN, output, chunks, move |index, buffer, len| {
            if index < first && len == SEALED_LEN {
                return Ok(0..0);
            }
            let len = cipher.open(index, &mut buffer[..len])? as u64;
            let chunk_start = index.saturating_mul(PLAIN_LEN as u64);
            let within = |at: u64| at.saturating_sub(chunk_start).min(len) as usize;
            Ok(within(range.start)..within(range.end.max(range.start)))
        })
    }
}

impl<R: Read + Seek> FileReader<R> {
    /// Moves to the chunk that holds plaintext byte `offset`, or else to the last chunk. This
    /// only saves time: on armor or a pipe it does nothing, and reading skips instead.
    pub fn skip_to(&mut self, offset: u64) -> Result<(), FormatError> {
        if let Some(index) = self.body.seek_chunk(offset / PLAIN_LEN as u64)? {
            self.next_chunk = index;
        }
        Ok(())
    }

    /// The length of the plaintext, as the file's length implies it. Nothing is verified.
    pub fn measure(mut self) -> Result<u64, FormatError> {
        self.skip_to(u64::MAX)?;
        let rest = io::copy(&mut self.body, &mut io::sink()).map_err(FormatError::from_read)?;
        plaintext_len(self.next_chunk, rest)
    }

    /// The same, and then it is at the first chunk again. An input that cannot seek is an error.
    pub fn measure_and_return(&mut self) -> Result<u64, FormatError> {
        if let Some(len) = self.body.len()? {
            return plaintext_len(0, len.saturating_sub(chunk::offset_of(0)));
        }
        self.body.check_seekable()?;
        let rest = io::copy(&mut self.body, &mut io::sink()).map_err(FormatError::from_read);
        self.body.mark_lost();
        self.body.rewind()?;
        plaintext_len(0, rest?)
    }
}

/// For a file that has `rest` bytes from the start of chunk `index` on.
fn plaintext_len(index: u64, rest: u64) -> Result<u64, FormatError> {
    let last = index + rest / SEALED_LEN as u64;
    let last_len = (rest % SEALED_LEN as u64) as usize;
    match last_len.checked_sub(TAG_LEN) {
        Some(len) => Ok(last * PLAIN_LEN as u64 + len as u64),
        None => Err(chunk::failure(last, last_len)),
    }
}
