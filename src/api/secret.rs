//! Keys and passphrases.

use std::fmt;

use zeroize::Zeroizing;

use super::error::Error;
use crate::format::error::FormatError;
use crate::format::key_file::KeyFile;
use crate::format::secret::{Credential, Key, Passphrase};
use crate::format::text::is_invisible;

/// A passphrase with fewer characters than this is short.
const SHORT: usize = 16;

/// A key or a passphrase. It is wiped when dropped, `Debug` does not show it, and `==` takes
/// constant time for secrets of one length.
///
/// A passphrase remembers its latest 4096 Argon2 results and makes one at a time. So keep one
/// `Secret` for many files: those that [share a salt](crate::SharedSalt) then cost a single run.
/// Clones share those results, and any number of threads may use one, in a Rayon pool too.
#[derive(Clone)]
pub struct Secret {
    pub(crate) credential: Credential,
    looks_joined: bool,
}

/// Something about a secret that may be a mistake. The secret works all the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caution {
    /// The key file's lines look like several keys, and they were read as one.
    SeveralKeys,
    /// The passphrase starts or ends with white space, which counts.
    OuterSpace,
    /// The passphrase has fewer than 16 characters. A longer one is not thereby strong.
    Short,
    /// The passphrase starts with an invisible character, such as a zero-width space, which counts.
    InvisibleStart,
    /// The passphrase has an invisible character inside, which counts. The zero-width joiner and
    /// non-joiner raise no caution there, since some scripts and emoji need them.
    InvisibleInside,
    /// The passphrase ends with an invisible character, which counts.
    InvisibleEnd,
}

impl Secret {
    /// A key of 16 to 64 random bytes: the bytes that a key file spells in hex.
    pub fn key(bytes: &[u8]) -> Result<Self, Error> {
        Self::of_key_file(Key::new(bytes).map(|key| KeyFile { key, looks_joined: false }))
    }

    /// A new key of `len` bytes from the operating system: 16 to 64, and usually 32.
    ///
    /// ```
    /// use tumbler_cipher::Secret;
    ///
    /// let key = Secret::random_key(32)?;
    /// let text = key.to_key_file().expect("it is a key"); // save this, for its owner alone to read
    /// assert_eq!(Secret::from_key_file(text.as_bytes())?, key);
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn random_key(len: usize) -> Result<Self, Error> {
        Self::of_key_file(Key::random(len).map(|key| KeyFile { key, looks_joined: false }))
    }

    /// The text of this key's file, as `tumbler keygen` writes it, or `None` for a passphrase.
    /// It is wiped when dropped.
    pub fn to_key_file(&self) -> Option<Zeroizing<String>> {
        match &self.credential {
            Credential::Key(key) => Some(key.to_key_file()),
            Credential::Passphrase(_) => None,
        }
    }

    /// A passphrase: one line, not empty. As in the `tumbler` command it is put in NFC and loses
    /// a byte-order mark and final line ends, while spaces count.
    pub fn passphrase(text: &str) -> Result<Self, Error> {
        Self::of_passphrase(Passphrase::new(text))
    }

    /// The key in the contents of a key file, read as `tumbler -k` reads it: hex in UTF-8 or
    /// UTF-16, with any layout and `#` comments.
    ///
    /// A protected key file gives [`Reason::NeedsPassphrase`](crate::Reason::NeedsPassphrase).
    ///
    /// ```
    /// use tumbler_cipher::Secret;
    ///
    /// let contents = "# backups\r\n07070707 07070707 07070707 07070707\r\n";
    /// assert_eq!(Secret::from_key_file(contents.as_bytes())?, Secret::key(&[7; 16])?);
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn from_key_file(contents: &[u8]) -> Result<Self, Error> {
        Self::of_key_file(KeyFile::parse(contents))
    }

    /// The key in a file that `tumbler keygen --protect` wrote, which is a key file encrypted
    /// under a passphrase.
    ///
    /// ```
    /// use tumbler_cipher::{EncryptOptions, Secret, encrypt};
    ///
    /// let passphrase = Secret::passphrase("correct horse battery staple")?;
    /// let options = EncryptOptions::default().armor(true).kdf_memory_kib(64); // too weak for real use
    /// let mut contents = Vec::new();
    /// encrypt("07".repeat(32).as_bytes(), &mut contents, &passphrase, &options)?;
    ///
    /// assert_eq!(Secret::from_protected_key_file(&contents, &passphrase)?, Secret::key(&[7; 32])?);
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn from_protected_key_file(contents: &[u8], passphrase: &Self) -> Result<Self, Error> {
        Self::of_key_file(KeyFile::unlock(contents, &passphrase.credential))
    }

    /// The passphrase in the contents of a file, in UTF-8, or in UTF-16 with its byte-order mark.
    ///
    /// ```
    /// use tumbler_cipher::Secret;
    ///
    /// assert_eq!(Secret::from_passphrase_file(b"sesame\r\n")?, Secret::passphrase("sesame")?);
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn from_passphrase_file(contents: &[u8]) -> Result<Self, Error> {
        Self::of_passphrase(Passphrase::from_file(contents))
    }

    /// Whether this is a passphrase, and not a key.
    pub fn is_passphrase(&self) -> bool {
        matches!(self.credential, Credential::Passphrase(_))
    }

    /// Whether `caution` applies, for a program that warns its user.
    ///
    /// ```
    /// use tumbler_cipher::{Caution, Secret};
    ///
    /// assert!(Secret::passphrase("correct horse battery ")?.calls_for(Caution::OuterSpace));
    /// # Ok::<(), tumbler_cipher::Error>(())
    /// ```
    pub fn calls_for(&self, caution: Caution) -> bool {
        let Credential::Passphrase(passphrase) = &self.credential else {
            return caution == Caution::SeveralKeys && self.looks_joined;
        };
        let text = passphrase.text();
        match caution {
            Caution::SeveralKeys => false,
            Caution::OuterSpace => text.trim().len() < text.len(),
            Caution::Short => text.chars().count() < SHORT,
            Caution::InvisibleStart => text.starts_with(is_invisible),
            Caution::InvisibleInside => {
                let is_joiner = |c| matches!(c, '\u{200c}' | '\u{200d}');
                text.trim_matches(is_invisible).contains(|c| is_invisible(c) && !is_joiner(c))
            }
            Caution::InvisibleEnd => text.ends_with(is_invisible),
        }
    }

    fn of_passphrase(passphrase: Result<Passphrase, FormatError>) -> Result<Self, Error> {
        let credential = Credential::Passphrase(passphrase.map_err(Error::new)?);
        Ok(Self { credential, looks_joined: false })
    }

    fn of_key_file(file: Result<KeyFile, FormatError>) -> Result<Self, Error> {
        let KeyFile { key, looks_joined } = file.map_err(Error::new)?;
        Ok(Self { credential: Credential::Key(key), looks_joined })
    }
}

impl PartialEq for Secret {
    fn eq(&self, other: &Self) -> bool {
        self.credential == other.credential
    }
}

impl Eq for Secret {}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Secret").field(&self.credential).finish()
    }
}
