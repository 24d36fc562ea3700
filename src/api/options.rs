//! How a new file is written.

use super::error::Error;
use super::header::{Argon2Cost, Header};
use crate::core::churn::Op;
use crate::format::error::FormatError;
use crate::format::header::{Mode, SHARED_SALT_LEN};
use crate::format::kdf::Kdf;

/// How [`encrypt`](crate::encrypt) and [`Encryptor`](crate::Encryptor) write a file. The
/// defaults are those of `tumbler encrypt`.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct EncryptOptions {
    pub(super) armor: bool,
    pub(super) kdf: Kdf,
    pub(super) mode: Mode,
    pub(super) shared_salt: Option<SharedSalt>,
    pub(super) threads: usize,
}

impl EncryptOptions {
    /// The settings of an existing file, to encrypt it again: its cipher, its armor and any
    /// Argon2 cost. Its salt and IV are not carried over.
    pub fn like(header: &Header) -> Self {
        let (mode, kdf) = (header.fields.mode, header.fields.kdf.unwrap_or_default());
        Self { armor: header.armored, kdf, mode, ..Self::default() }
    }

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

    /// Lets the files that get this salt and one passphrase share an Argon2 run. They are in
    /// format 2. A key ignores it.
    pub fn shared_salt(mut self, salt: SharedSalt) -> Self {
        self.shared_salt = Some(salt);
        self
    }

    /// The most threads that run at once. The default, 0, is one for each core.
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = count;
        self
    }

    /// **Gives up AES**, so that secrecy rests on the paper's weak cipher. Off by default, and
    /// only for study.
    pub fn pure(mut self, on: bool) -> Self {
        self.mode.pure = on;
        self
    }

    /// How rotations are combined. The default is XOR.
    pub fn op(mut self, op: Op) -> Self {
        self.mode.variant.op = op;
        self
    }

    /// Tumblers in each block: from 48, the default, to 106.
    pub fn tumblers(mut self, count: usize) -> Self {
        self.mode.tumblers = count;
        self
    }

    /// Whether the paper's oscillator salts the tumblers. Off by default.
    pub fn oscillator(mut self, on: bool) -> Self {
        self.mode.variant.oscillator = on;
        self
    }

    /// Whether each block is churned a second time. Off by default.
    pub fn extra_churn(mut self, on: bool) -> Self {
        self.mode.variant.extra_churn = on;
        self
    }

    /// The cost that a passphrase would get.
    pub fn argon2(&self) -> Argon2Cost {
        Argon2Cost::of(self.kdf)
    }

    /// Finds a value out of range now, before a user is asked for a passphrase in vain.
    pub fn check(&self) -> Result<(), Error> {
        let checked = self.mode.check().and_then(|()| self.kdf.check());
        checked.map_err(|error| Error::new(FormatError::Setting(error)))
    }
}

/// A random Argon2 salt for the files of one run. Each file still has keys of its own, but an
/// onlooker can tell that they belong together.
///
/// ```
/// use tumbler_cipher::{EncryptOptions, EncryptedFile, Secret, SharedSalt, encrypt};
///
/// let secret = Secret::passphrase("correct horse battery staple")?;
/// let options = EncryptOptions::default().shared_salt(SharedSalt::new()?);
/// for text in ["one", "two", "three"] {
///     let mut file = Vec::new();
///     encrypt(text.as_bytes(), &mut file, &secret, &options)?; // only the first runs Argon2
///     assert_eq!(EncryptedFile::open(&file[..])?.header().version(), 2);
/// }
/// # Ok::<(), tumbler_cipher::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct SharedSalt(pub(super) [u8; SHARED_SALT_LEN]);

impl SharedSalt {
    /// Draws one from the operating system.
    pub fn new() -> Result<Self, Error> {
        let mut salt = [0; SHARED_SALT_LEN];
        getrandom::fill(&mut salt).map_err(Error::new)?;
        Ok(Self(salt))
    }
}
