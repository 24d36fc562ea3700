//! Encrypted files as wholes: looking at one, decrypting it, checking it, rescuing it.

use std::fmt;
use std::io::{Read, Seek, Write};
use std::ops::Range;

use super::error::Error;
use super::header::Header;
use super::options::SharedSalt;
use super::secret::Secret;
use super::survey::Survey;
use crate::format::engine::Engine;
use crate::format::keys::FileKeys;
use crate::format::reader::{EVERYTHING, FileReader};
use crate::format::salvage::survey;

/// Decrypts a binary or armored file from `input` to `output`, on all cores.
///
/// `output` gets only verified bytes, in order. After an error it holds a true but incomplete
/// start of the plaintext, which the caller should discard. An error is returned once any
/// read that is under way has returned.
///
/// ```
/// use tumbler_cipher::{EncryptOptions, ErrorKind, Secret, decrypt, encrypt};
///
/// let secret = Secret::passphrase("correct horse battery staple")?;
/// let mut file = Vec::new();
/// let quick = EncryptOptions::default().kdf_memory_kib(64); // too weak for real use
/// encrypt(&b"meet at noon"[..], &mut file, &secret, &quick)?;
///
/// let mut plaintext = Vec::new();
/// decrypt(&file[..], &mut plaintext, &secret)?;
/// assert_eq!(plaintext, b"meet at noon");
///
/// let error = decrypt(&file[..], std::io::sink(), &Secret::passphrase("guess")?).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::WrongSecret);
/// # Ok::<(), tumbler_cipher::Error>(())
/// ```
pub fn decrypt(
    input: impl Read + Send,
    output: impl Write + Send,
    secret: &Secret,
) -> Result<(), Error> {
    EncryptedFile::open(input)?.decrypt(secret, output)
}

/// A binary or armored file whose header has been read, with no secret as yet.
///
/// The methods that ask for `Seek` use it only to save time or to step over a bad spot. They
/// also work where seeking fails, as it does on a `File` that is a pipe, except for
/// [`peek_plaintext_len`](Self::peek_plaintext_len).
///
/// ```
/// use std::io::Cursor;
/// use tumbler_cipher::{EncryptOptions, EncryptedFile, Secret, encrypt};
///
/// let mut bytes = Vec::new();
/// encrypt(&b"meet at noon"[..], &mut bytes, &Secret::key(&[7; 32])?, &EncryptOptions::default())?;
///
/// let file = EncryptedFile::open(Cursor::new(bytes))?;
/// assert_eq!(file.header().argon2(), None); // so it needs a key
/// assert_eq!(file.plaintext_len()?, 12);
/// # Ok::<(), tumbler_cipher::Error>(())
/// ```
pub struct EncryptedFile<R> {
    pub(super) reader: FileReader<R>,
    header: Header,
    threads: usize,
}

impl<R: Read> EncryptedFile<R> {
    /// Reads the header, and refuses any field that is out of range.
    pub fn open(input: R) -> Result<Self, Error> {
        let reader = FileReader::open(input).map_err(Error::new)?;
        let header = Header { fields: reader.header().clone(), armored: reader.body.is_armored() };
        Ok(Self { reader, header, threads: 0 })
    }

    /// The file's settings, unverified.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The most threads that run at once. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(self, count: usize) -> Self {
        Self { threads: count, ..self }
    }

    /// Checks that `secret` opens the file, and reads nothing, so that another can be tried.
    /// The secret remembers its Argon2 run, so the next step does not repeat it.
    pub fn check(&self, secret: &Secret) -> Result<(), Error> {
        self.unlock(secret).map(drop)
    }

    /// The file's Argon2 salt, for more files to join, or `None` if it shares none.
    ///
    /// It fails unless `secret` opens the file, so nobody else can choose the salt. New files
    /// share this one's Argon2 run only if they also have its [cost](Header::argon2).
    ///
    /// ```
    /// use tumbler_cipher::{EncryptOptions, EncryptedFile, Secret, SharedSalt, encrypt};
    ///
    /// let secret = Secret::passphrase("correct horse battery staple")?;
    /// let quick = EncryptOptions::default().kdf_memory_kib(64); // too weak for real use
    /// let (mut monday, mut tuesday) = (Vec::new(), Vec::new());
    /// encrypt(&b"one"[..], &mut monday, &secret, &quick.shared_salt(SharedSalt::new()?))?;
    ///
    /// let earlier = EncryptedFile::open(&monday[..])?;
    /// assert!(earlier.shared_salt(&Secret::passphrase("guess")?).is_err());
    /// let salt = earlier.shared_salt(&secret)?.expect("it is in format 2");
    /// encrypt(&b"two"[..], &mut tuesday, &secret, &quick.shared_salt(salt))?;
    /// assert_eq!(monday[20..36], tuesday[20..36]);
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn shared_salt(&self, secret: &Secret) -> Result<Option<SharedSalt>, Error> {
        self.check(secret)?;
        Ok(self.header.fields.shared_salt().map(SharedSalt))
    }

    /// As [`decrypt`].
    pub fn decrypt(self, secret: &Secret, output: impl Write + Send) -> Result<(), Error>
    where
        R: Send,
    {
        let (keys, engine) = self.unlock(secret)?;
        self.reader.decrypt(keys, EVERYTHING, output, engine).map_err(Error::new)
    }

    pub(super) fn unlock(&self, secret: &Secret) -> Result<(FileKeys, Engine), Error> {
        let engine = Engine::new(self.threads);
        Ok((self.reader.unlock(&secret.credential, engine).map_err(Error::new)?, engine))
    }
}

impl<R: Read + Seek> EncryptedFile<R> {
    /// The length of the plaintext, as the file's length implies it. Nothing is verified.
    pub fn plaintext_len(self) -> Result<u64, Error> {
        self.reader.measure().map_err(Error::new)
    }

    /// As [`plaintext_len`](Self::plaintext_len), and the file can still be decrypted.
    ///
    /// Armor is read through for this. On an input that cannot seek it fails, and reads nothing.
    ///
    /// ```
    /// # use tumbler_cipher::{EncryptedFile, Secret, encrypt};
    /// # let (secret, mut bytes) = (Secret::key(&[7; 32])?, Vec::new());
    /// # encrypt(&b"meet at noon"[..], &mut bytes, &secret, &Default::default())?;
    /// let mut file = EncryptedFile::open(std::io::Cursor::new(bytes))?;
    /// assert_eq!(file.peek_plaintext_len()?, 12);
    /// let mut plaintext = Vec::new();
    /// file.decrypt(&secret, &mut plaintext)?;
    /// assert_eq!(plaintext, b"meet at noon");
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn peek_plaintext_len(&mut self) -> Result<u64, Error> {
        self.reader.measure_and_return().map_err(Error::new)
    }
}

impl<R: Read + Seek + Send> EncryptedFile<R> {
    /// Writes the bytes `range` of the plaintext, and verifies only the chunks that hold them.
    /// A range past the end is cut short once the last chunk has verified.
    ///
    /// ```
    /// # use tumbler_cipher::{EncryptedFile, Secret, encrypt};
    /// # let (secret, mut bytes) = (Secret::key(&[7; 32])?, Vec::new());
    /// # encrypt(&b"meet at noon"[..], &mut bytes, &secret, &Default::default())?;
    /// let mut part = Vec::new();
    /// EncryptedFile::open(std::io::Cursor::new(bytes))?.decrypt_range(&secret, 8..99, &mut part)?;
    /// assert_eq!(part, b"noon");
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn decrypt_range(
        mut self,
        secret: &Secret,
        range: Range<u64>,
        output: impl Write + Send,
    ) -> Result<(), Error> {
        let (keys, engine) = self.unlock(secret)?;
        self.reader.skip_to(range.start).map_err(Error::new)?;
        self.reader.decrypt(keys, range, output, engine).map_err(Error::new)
    }

    /// As [`salvage`](Self::salvage) with no output, and faster.
    ///
    /// **Damage is not an `Err` here.** [`Survey::into_result`] makes it one.
    pub fn survey(
        self,
        secret: &Secret,
        on_loss: impl FnMut(Range<u64>) + Send,
    ) -> Result<Survey, Error> {
        self.survey_with_progress(secret, on_loss, |_| {})
    }

    /// As [`survey`](Self::survey). After each chunk, sound or not, `on_checked` gets the number
    /// of bytes of plaintext that the chunk stands for.
    pub fn survey_with_progress(
        self,
        secret: &Secret,
        mut on_loss: impl FnMut(Range<u64>) + Send,
        mut on_checked: impl FnMut(u64) + Send,
    ) -> Result<Survey, Error> {
        let (keys, engine) = self.unlock(secret)?;
        let findings = survey(self.reader, keys, None, &mut on_loss, &mut on_checked, engine);
        findings.map(Survey).map_err(Error::new)
    }

    /// Writes every chunk that verifies at its own offset, and zeros where one is lost, up to the
    /// last that verifies. `on_loss` gets each lost range of the plaintext, neighbours merged.
    ///
    /// A read error loses one chunk where the input can seek, and else all the rest. If other
    /// bytes follow the file, its true end is searched for, which can take a second. It fails
    /// only if the secret is wrong or the output fails.
    ///
    /// ```
    /// use std::io::Cursor;
    /// use tumbler_cipher::{EncryptOptions, EncryptedFile, Secret, encrypt};
    ///
    /// let (secret, mut bytes) = (Secret::key(&[7; 32])?, Vec::new());
    /// encrypt(&[1; 200_000][..], &mut bytes, &secret, &EncryptOptions::default())?;
    /// bytes[70_000] ^= 1;
    ///
    /// let (mut rescued, mut lost) = (Vec::new(), Vec::new());
    /// let file = EncryptedFile::open(Cursor::new(bytes))?;
    /// let survey = file.salvage(&secret, &mut rescued, |range| lost.push(range))?;
    /// assert!(!survey.is_complete());
    /// assert_eq!(lost, [65_536..131_072]);
    /// assert_eq!((rescued[70_000], rescued[140_000]), (0, 1));
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn salvage(
        self,
        secret: &Secret,
        mut output: impl Write + Send,
        mut on_loss: impl FnMut(Range<u64>) + Send,
    ) -> Result<Survey, Error> {
        let (keys, engine) = self.unlock(secret)?;
        let findings =
            survey(self.reader, keys, Some(&mut output), &mut on_loss, &mut |_| {}, engine);
        findings.map(Survey).map_err(Error::new)
    }
}

impl<R> fmt::Debug for EncryptedFile<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EncryptedFile").field("header", &self.header).finish_non_exhaustive()
    }
}
