//! Encrypting and decrypting streams in tumbler's file format.

use std::io::{Read, Write};

use super::error::Error;
use crate::core::churn::Kernel;
use crate::format::error::FormatError;
use crate::format::header::{Header, Mode};
use crate::format::kdf::Kdf;
use crate::format::keys::FileKeys;
use crate::format::pipeline::Engine;
use crate::format::reader::{EVERYTHING, FileReader};
use crate::format::secret::{Credential, Key, Passphrase};
use crate::format::writer::write_file;

/// A key or a passphrase. It is wiped when dropped, and `Debug` does not show it.
#[derive(Debug)]
pub struct Secret(Credential);

impl Secret {
    /// A key of 16 to 64 random bytes: the bytes that a key file spells in hex.
    pub fn key(bytes: &[u8]) -> Result<Self, Error> {
        Key::new(bytes).map(|key| Self(Credential::Key(key))).map_err(Error::new)
    }

    /// A passphrase: one line, not empty. As in the `tumbler` command it is put in NFC and loses
    /// a byte-order mark and final line ends, while spaces count.
    pub fn passphrase(text: &str) -> Result<Self, Error> {
        Passphrase::new(text).map(|text| Self(Credential::Passphrase(text))).map_err(Error::new)
    }
}

/// How [`encrypt`] writes a file. The defaults are those of `tumbler encrypt`.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct EncryptOptions {
    armor: bool,
    kdf: Kdf,
}

impl EncryptOptions {
    /// Whether to write base64 text. Off by default.
    pub fn armor(mut self, on: bool) -> Self {
        self.armor = on;
        self
    }

    /// Argon2's memory for a passphrase, in KiB: from 32 KiB to 2 GiB, and 256 MiB by default.
    pub fn kdf_memory_kib(mut self, kib: u32) -> Self {
        self.kdf.memory_kib = kib;
        self
    }

    /// Argon2's passes for a passphrase: from 1 to 16, and 3 by default.
    pub fn kdf_passes(mut self, passes: u32) -> Self {
        self.kdf.passes = passes;
        self
    }
}

/// Encrypts all of `input` to `output`, on all cores and in constant memory.
///
/// The file is sealed with AES-256-GCM, and `tumbler decrypt` opens it.
///
/// ```
/// use tumbler_cipher::{EncryptOptions, Secret, encrypt};
///
/// let mut key = [0; 32];
/// getrandom::fill(&mut key)?;
///
/// let mut file = Vec::new();
/// let options = EncryptOptions::default().armor(true);
/// encrypt(&b"meet at noon"[..], &mut file, &Secret::key(&key)?, &options)?;
/// assert!(file.starts_with(b"-----BEGIN TUMBLER FILE-----\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn encrypt(
    input: impl Read + Send,
    output: impl Write + Send,
    secret: &Secret,
    options: &EncryptOptions,
) -> Result<(), Error> {
    let engine = Engine::new(Kernel::best(), None);
    let kdf = matches!(secret.0, Credential::Passphrase(_)).then_some(options.kdf);
    Header::fresh(Mode::default(), kdf)
        .and_then(|header| FileKeys::derive(&header, &secret.0, engine.threads))
        .and_then(|keys| write_file(input, output, keys, options.armor, engine))
        .map_err(Error::new)
}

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
    let engine = Engine::new(Kernel::best(), None);
    let run = || -> Result<(), FormatError> {
        let reader = FileReader::open(input)?;
        let keys = reader.unlock(&secret.0, engine)?;
        reader.decrypt(&keys, EVERYTHING, output, engine)
    };
    run().map_err(Error::new)
}
