//! Keys and passphrases: checked when made, wiped when dropped, hidden from `Debug`.

use std::ops::RangeInclusive;
use std::sync::Arc;

use aws_lc_rs::constant_time::verify_slices_are_equal;
use zeroize::Zeroizing;

use super::error::FormatError;
use super::hex::Digits;
use super::kdf::{Cache, Kdf, Stretched};
use super::text::{decode_text, nfc};

const KEY_LENS: RangeInclusive<usize> = 16..=64;

/// A key of 16 to 64 bytes.
#[derive(Debug, Clone)]
pub struct Key(Zeroizing<Vec<u8>>);

impl Key {
    pub fn new(bytes: &[u8]) -> Result<Self, FormatError> {
        if !KEY_LENS.contains(&bytes.len()) {
            return Err(FormatError::KeyLength(bytes.len()));
        }
        Ok(Self(Zeroizing::new(bytes.to_vec())))
    }

    pub fn random(len: usize) -> Result<Self, FormatError> {
        if !KEY_LENS.contains(&len) {
            return Err(FormatError::KeyLength(len));
        }
        let mut bytes = Zeroizing::new(vec![0; len]);
        getrandom::fill(&mut bytes)?;
        Ok(Self(bytes))
    }

    /// One line of hex, in a string that never grows and so leaves no copy.
    pub fn to_key_file(&self) -> Zeroizing<String> {
        let digit_count = 2 * self.0.len();
        let mut line = vec![b'\n'; digit_count + 1];
        hex::encode_to_slice(&*self.0, &mut line[..digit_count]).expect("a byte takes two digits");
        Zeroizing::new(String::from_utf8(line).expect("hex is ASCII"))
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
#[derive(Debug, Clone)]
pub struct Passphrase {
    text: Zeroizing<String>,
    /// It lives here so that no result can be taken for another passphrase's. Clones share it.
    cache: Arc<Cache>,
}

impl Passphrase {
    /// Drops a byte-order mark and final line ends, and nothing else. They go whatever the
    /// source, because `$(cat file)` carries both into a variable.
    pub fn new(text: &str) -> Result<Self, FormatError> {
        Self::from_unmarked(text.strip_prefix('\u{feff}').unwrap_or(text))
    }

    /// The passphrase in the `contents` of a file. Decoding drops the byte-order mark, and a second
    /// mark is part of the passphrase.
    pub fn from_file(contents: &[u8]) -> Result<Self, FormatError> {
        Self::from_unmarked(&decode_text(contents)?)
    }

    fn from_unmarked(text: &str) -> Result<Self, FormatError> {
        let line = text.trim_end_matches(['\r', '\n']);
        if line.is_empty() {
            Err(FormatError::EmptyPassphrase)
        } else if line.contains('\0') {
            Err(FormatError::PassphraseNul)
        } else if line.contains(['\r', '\n']) {
            Err(FormatError::PassphraseLineBreak)
        } else {
            Ok(Self { text: nfc(line), cache: Arc::default() })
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
#[derive(Debug, Clone, PartialEq)]
pub enum Credential {
    Key(Key),
    Passphrase(Passphrase),
}
