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

/// A file whose header is written. It has no last chunk until it is finished.
pub struct FileWriter<W> {
    encoded: EncodedOutput<W>,
    cipher: ChunkCipher,
    threads: usize,
    /// The plaintext of the next chunk so far.
    pending: Zeroizing<Vec<u8>>,
    /// `pending` may grow to just under this with no other step. It is 0 until it has its memory,
    /// and after a failure.
    pending_limit: usize,
    /// `None` after a failure: another try could seal other bytes under the same nonce.
    next_chunk: Option<u64>,
}

impl<W: Write> FileWriter<W> {
    /// It consumes `keys`, since a second file under them would reuse nonces.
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

    /// Takes all of `bytes` if they do not complete a chunk, which is what small writes come to.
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

    /// Adds all of `input`, on the engine's threads, and finishes.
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

/// Part of a chunk may be out, so the error must not be of a kind that invites another try.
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
