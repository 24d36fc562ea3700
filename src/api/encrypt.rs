//! Writing encrypted files.

use std::fmt;
use std::io::{self, Read, Write};

use super::error::Error;
use super::options::EncryptOptions;
use super::secret::Secret;
use crate::format::engine::Engine;
use crate::format::header::Header;
use crate::format::keys::FileKeys;
use crate::format::writer::FileWriter;

/// Encrypts all of `input` to `output`, on all cores and in constant memory.
///
/// The file is sealed with AES-256-GCM, and `tumbler decrypt` opens it.
///
/// ```
/// use tumbler_cipher::{EncryptOptions, Secret, encrypt};
///
/// let mut file = Vec::new();
/// let options = EncryptOptions::default().armor(true);
/// encrypt(&b"meet at noon"[..], &mut file, &Secret::random_key(32)?, &options)?;
/// assert!(file.starts_with(b"-----BEGIN TUMBLER FILE-----\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn encrypt(
    input: impl Read + Send,
    output: impl Write + Send,
    secret: &Secret,
    options: &EncryptOptions,
) -> Result<(), Error> {
    Encryptor::new(output, secret, options)?.finish_with(input).map(drop)
}

/// A writer that encrypts, on the calling thread.
///
/// **The file is complete only after [`finish`](Self::finish).** An `Encryptor` that is dropped
/// before that leaves a file that is refused as truncated, so a part never passes for the whole.
///
/// An `Encryptor` gathers a chunk of 64 KiB at a time, and needs no `BufWriter`. A `flush` cannot
/// send a chunk that is not full.
///
/// After a failed write, every later call fails too, so use an output that blocks. Since no retry
/// can work, `write` wraps the output's `WouldBlock` or `TimedOut` in an error of kind `Other`.
///
/// ```
/// use tumbler_cipher::{Decryptor, EncryptOptions, Encryptor, Secret};
///
/// let secret = Secret::key(&[7; 32])?;
/// let mut writer = Encryptor::new(Vec::new(), &secret, &EncryptOptions::default())?;
/// serde_json::to_writer(&mut writer, &[2, 3, 5])?;
/// let file = writer.finish()?;
///
/// let primes: Vec<u32> = serde_json::from_reader(Decryptor::new(&file[..], &secret)?)?;
/// assert_eq!(primes, [2, 3, 5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "the file is complete only after `finish`"]
pub struct Encryptor<W>(FileWriter<W>);

impl<W: Write> Encryptor<W> {
    /// Derives the file's keys, which for a passphrase takes a moment, and writes its header.
    pub fn new(output: W, secret: &Secret, options: &EncryptOptions) -> Result<Self, Error> {
        let kdf = secret.is_passphrase().then_some(options.kdf);
        let salt = options.shared_salt.map(|salt| salt.0);
        let header = Header::fresh(options.mode, kdf, salt).map_err(Error::new)?;
        Self::with_header(output, secret, &header, options.armor, Engine::new(options.threads))
    }

    pub(crate) fn with_header(
        output: W,
        secret: &Secret,
        header: &Header,
        armor: bool,
        engine: Engine,
    ) -> Result<Self, Error> {
        FileKeys::derive(header, &secret.credential, engine.threads)
            .and_then(|keys| FileWriter::new(output, keys, armor, engine))
            .map(Self)
            .map_err(Error::new)
    }

    /// Writes the last chunk, flushes the output and gives it back.
    pub fn finish(self) -> Result<W, Error> {
        self.0.finish().map_err(Error::new)
    }

    /// Encrypts all of `input` on several threads, after any data already written. It then
    /// completes the file and gives back the output, as [`finish`](Self::finish) does.
    pub fn finish_with(self, input: impl Read + Send) -> Result<W, Error>
    where
        W: Send,
    {
        self.0.finish_with(input).map_err(Error::new)
    }
}

impl<W> Encryptor<W> {
    /// Borrows the output, which so far has only the header and the full chunks.
    /// [`finish`](Self::finish) completes the output and gives it back.
    pub fn get_ref(&self) -> &W {
        self.0.get_ref()
    }
}

impl<W: Write> Write for Encryptor<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.try_gather(bytes) {
            Some(len) => Ok(len),
            None => Ok(self.0.write(bytes).map_err(Error::new)?),
        }
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self.0.try_gather(bytes) {
            Some(_) => Ok(()),
            None => Ok(self.0.write_all(bytes).map_err(Error::new)?),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(self.0.flush().map_err(Error::new)?)
    }
}

impl<W> fmt::Debug for Encryptor<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encryptor").finish_non_exhaustive()
    }
}
