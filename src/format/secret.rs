//! Keys and passphrases: checked when made, wiped when dropped, hidden from `Debug`.

use aws_lc_rs::constant_time::verify_slices_are_equal;
use zeroize::Zeroizing;

use super::error::FormatError;
use super::hex::Digits;
use super::kdf::{Cache, Kdf, Stretched};
use super::text::nfc;

/// A key of 16 to 64 bytes.
#[derive(Debug)]
pub struct Key(Zeroizing<Vec<u8>>);

impl Key {
    pub fn new(bytes: &[u8]) -> Result<Self, FormatError> {
        if !(16..=64).contains(&bytes.len()) {
            return Err(FormatError::KeyLength(bytes.len()));
        }
        Ok(Self(Zeroizing::new(bytes.to_vec())))
    }

    /// The key that a key file's digits spell.
    pub fn from_digits(digits: &Digits) -> Result<Self, FormatError> {
        let key = digits.whole_bytes().ok().and_then(|bytes| Self::new(&bytes).ok());
        key.ok_or(FormatError::KeyDigits(digits.count()))
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        verify_slices_are_equal(&self.0, &other.0).is_ok()
    }
}

/// One line of text in NFC, so that it is the same however it was typed or stored.
#[derive(Debug)]
pub struct Passphrase {
    text: Zeroizing<String>,
    /// It lives here so that no result can be taken for another passphrase's.
    cache: Cache,
}

impl Passphrase {
    /// Drops a byte-order mark and final line ends, and nothing else. They go whatever the
    /// source, because `$(cat file)` carries both into a variable.
    pub fn new(text: &str) -> Result<Self, FormatError> {
        let line = text.strip_prefix('\u{feff}').unwrap_or(text).trim_end_matches(['\r', '\n']);
        if line.is_empty() {
            Err(FormatError::EmptyPassphrase)
        } else if line.contains('\0') {
            Err(FormatError::PassphraseNul)
        } else if line.contains(['\r', '\n']) {
            Err(FormatError::PassphraseLineBreak)
        } else {
            Ok(Self { text: nfc(line), cache: Cache::default() })
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn stretch(
        &self,
        kdf: Kdf,
        salt: &[u8],
        threads: usize,
    ) -> Result<Stretched, FormatError> {
        self.cache
            .get_or_run(kdf, salt, |turn| kdf.stretch(self.text.as_bytes(), salt, threads, turn))
    }
}

impl PartialEq for Passphrase {
    fn eq(&self, other: &Self) -> bool {
        verify_slices_are_equal(self.text.as_bytes(), other.text.as_bytes()).is_ok()
    }
}

/// What opens a file.
#[derive(Debug, PartialEq)]
pub enum Credential {
    Key(Key),
    Passphrase(Passphrase),
}
