//! Writing a file: the header, then the sealed chunks.

use std::io::{self, ErrorKind, Read, Write};

use zeroize::Zeroizing;

use super::armor::ArmorWriter;
use super::chunk::{ChunkCipher, PLAIN_LEN, SEALED_LEN, TAG_LEN};
use super::engine::Engine;
use super::error::FormatError;
use super::fill::flush;
use super::keys::FileKeys;
use super::pipeline::{self, Chunks};

/// The writer of one encrypted file. The header is written at once, and the last chunk only when
/// the writer is finished.
pub struct FileWriter<W> {
    encoded: EncodedOutput<W>,
    cipher: ChunkCipher,
    threads: usize,
    /// The plaintext of the next chunk so far.
    pending: Zeroizing<Vec<u8>>,
    /// The length that `try_gather` keeps `pending` below. It is 0, which turns `try_gather` off,
    /// until `write` has reserved the memory for the current chunk, and after a failure.
    pending_limit: usize,
    /// The index of the next chunk, or `None` after a failure. Another try could seal other bytes
    /// under the same nonce.
    next_chunk: Option<u64>,
}

impl<W: Write> FileWriter<W> {
    /// Writes the header to `output`, and returns the writer for the chunks. It consumes `keys`,
    /// since a second file under them would reuse nonces.
    pub fn new(
        output: W,
        keys: FileKeys,
        armor: bool,
        engine: Engine,
    ) -> Result<Self, FormatError> {
        let header = [&keys.header().encode()[..], &keys.header_tag()?].concat();
        let mut writer = Self {
            encoded: if armor {
                EncodedOutput::Armored(ArmorWriter::new(output))
            } else {
                EncodedOutput::Binary(output)
            },
            cipher: ChunkCipher::new(keys, engine.kernel)?,
            threads: engine.threads,
            pending: Zeroizing::default(),
            pending_limit: 0,
            next_chunk: Some(0),
        };
        writer.encoded.write_all(&header).map_err(FormatError::Write)?;
        writer.flush()?;
        Ok(writer)
    }

    /// Adds all of `bytes` to the current chunk and returns their length, as a fast path for small
    /// writes. It takes nothing and returns `None` if they would complete the chunk, or if the
    /// chunk is not ready for them. The caller must then use [`write`](Self::write).
    #[inline]
    pub fn try_gather(&mut self, bytes: &[u8]) -> Option<usize> {
        if self.pending.len() + bytes.len() >= self.pending_limit {
            return None;
        }
        self.pending.extend_from_slice(bytes);
        Some(bytes.len())
    }

    /// Takes as much of `bytes` as fits the current chunk, and writes the chunk once it is full.
    #[cold]
    pub fn write(&mut self, bytes: &[u8]) -> Result<usize, FormatError> {
        self.index()?;
        let held = self.pending.len();
        // Growing later would leave an unwiped copy behind.
        self.pending.reserve_exact(SEALED_LEN - held);
        self.pending_limit = PLAIN_LEN;
        let len = bytes.len().min(PLAIN_LEN - held);
        self.pending.extend_from_slice(&bytes[..len]);
        if self.pending.len() == PLAIN_LEN {
            self.seal_pending().map_err(not_to_be_retried)?;
        }
        Ok(len)
    }

    #[cold]
    pub fn write_all(&mut self, mut bytes: &[u8]) -> Result<(), FormatError> {
        loop {
            bytes = &bytes[self.write(bytes)?..];
            if bytes.is_empty() {
                return Ok(());
            }
        }
    }

    pub fn flush(&mut self) -> Result<(), FormatError> {
        self.index()?;
        self.encoded.flush().map_err(FormatError::Write)
    }

    pub fn finish(mut self) -> Result<W, FormatError> {
        self.seal_pending()?;
        self.encoded.finish().map_err(FormatError::Write)
    }

    /// Encrypts all of `input` on several threads, after any earlier data, and finishes the file.
    pub fn finish_with(mut self, input: impl Read + Send) -> Result<W, FormatError>
    where
        W: Send,
    {
        let chunks = Chunks { indexes: self.index()?..=u64::MAX, threads: self.threads };
        let mut cipher = self.cipher;
        let seal = move |index, buffer: &mut [u8], len| {
            cipher.seal(index, &mut buffer[..len + TAG_LEN])?;
            Ok(0..len + TAG_LEN)
        };
        pipeline::transform(self.pending.chain(input), PLAIN_LEN, &mut self.encoded, chunks, seal)?;
        self.encoded.finish().map_err(FormatError::Write)
    }

    fn index(&self) -> Result<u64, FormatError> {
        let failed = || FormatError::Write(io::Error::other("an earlier write failed"));
        self.next_chunk.ok_or_else(failed)
    }

    fn seal_pending(&mut self) -> Result<(), FormatError> {
        let index = self.index()?;
        self.next_chunk = None;
        self.pending_limit = 0;
        self.pending.extend([0; TAG_LEN]);
        self.cipher.seal(index, &mut self.pending)?;
        self.encoded.write_all(&self.pending).map_err(FormatError::Write)?;
        self.pending.clear();
        self.next_chunk = Some(index + 1);
        Ok(())
    }
}

impl<W> FileWriter<W> {
    pub fn get_ref(&self) -> &W {
        match &self.encoded {
            EncodedOutput::Binary(output) => output,
            EncodedOutput::Armored(armor) => armor.get_ref(),
        }
    }
}

/// Wraps a `WouldBlock` or `TimedOut` write error in one of kind `Other`. Those kinds invite
/// another try, but part of a chunk may already have been written.
fn not_to_be_retried(error: FormatError) -> FormatError {
    match error {
        FormatError::Write(cause)
            if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
        {
            FormatError::Write(io::Error::other(cause))
        }
        error => error,
    }
}

enum EncodedOutput<W> {
    Binary(W),
    Armored(ArmorWriter<W>),
}

impl<W: Write> EncodedOutput<W> {
    fn finish(self) -> io::Result<W> {
        let mut output = match self {
            Self::Binary(output) => output,
            Self::Armored(armor) => armor.finish()?,
        };
        flush(&mut output)?;
        Ok(output)
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Binary(output) => output,
            Self::Armored(armor) => armor,
        }
    }
}

impl<W: Write> Write for EncodedOutput<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        flush(self.writer())
    }
}
