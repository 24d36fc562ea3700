//! Key files: a key in hex, or that text encrypted under a passphrase.

use zeroize::Zeroizing;

use super::armor::{BEGIN, END};
use super::engine::Engine;
use super::error::FormatError;
use super::foreign::ForeignKey;
use super::hex::{Digits, HexError, doubtful_line};
use super::reader::{EVERYTHING, FileReader};
use super::secret::{Credential, Key};
use super::text::TextDecoder;

/// The digits of a key of the default length.
const USUAL_DIGITS: usize = 64;

pub struct KeyFile {
    pub key: Key,
    /// Its lines look like whole keys, as after `cat one.key other.key`.
    pub looks_joined: bool,
}

impl KeyFile {
    pub fn parse(bytes: &[u8]) -> Result<Self, FormatError> {
        let digits = Digits::parse(bytes).map_err(|not_hex| match FileReader::open(bytes) {
            Ok(file) if file.header().kdf.is_some() => FormatError::ProtectedKey,
            Ok(_) => FormatError::ForeignKey(ForeignKey::Encrypted),
            // Only hex has groups, so a fault in one is no sign of another kind of key.
            Err(FormatError::Foreign(_)) if matches!(not_hex, HexError::OddGroup { .. }) => {
                not_hex.into()
            }
            Err(FormatError::Foreign(_)) => {
                ForeignKey::identify(bytes).map_or(not_hex.into(), FormatError::ForeignKey)
            }
            Err(damage) => damaged(damage),
        })?;
        let lines = digits.per_line();
        let looks_joined = lines.len() > 1
            && lines.contains(&USUAL_DIGITS)
            && lines.iter().all(|&count| count >= 32 && count.is_multiple_of(2));
        Ok(Self { key: Key::from_digits(&digits)?, looks_joined })
    }

    pub fn unlock(bytes: &[u8], passphrase: &Credential) -> Result<Self, FormatError> {
        let file = FileReader::open(bytes)?;
        let engine = Engine::new(0);
        let keys = file.unlock(passphrase, engine)?;
        // It has room enough, so it leaves no unwiped copy by growing.
        let mut text = Zeroizing::new(Vec::with_capacity(bytes.len()));
        file.decrypt(keys, EVERYTHING, &mut *text, engine).map_err(damaged)?;
        Self::parse(&text).map_err(|_| FormatError::ForeignKey(ForeignKey::NotInside))
    }
}

fn damaged(cause: FormatError) -> FormatError {
    FormatError::DamagedKey(Box::new(cause))
}

/// A sign that the contents of a key file are not read as they were meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeyFileDoubt {
    /// The digits on this line, counted from 1, come in uneven groups. They may be a dump with
    /// offsets, or bytes without their leading zeros. All are read as digits of the key.
    UnevenHex(u64),
    /// A protected key file also holds a plain key outside its armor, which is not used.
    UnusedKey,
}

impl KeyFileDoubt {
    /// Looks for a doubt about `contents`, whether or not they give a key. It needs no passphrase.
    ///
    /// ```
    /// use tumbler_cipher::KeyFileDoubt;
    ///
    /// assert_eq!(KeyFileDoubt::about(b"000000 c0 ff ee"), Some(KeyFileDoubt::UnevenHex(1)));
    /// ```
    pub fn about(contents: &[u8]) -> Option<Self> {
        match KeyFile::parse(contents) {
            Err(FormatError::ProtectedKey) => {
                has_key_beside_armor(contents).then_some(Self::UnusedKey)
            }
            _ => doubtful_line(contents).map(Self::UnevenHex),
        }
    }
}

fn has_key_beside_armor(contents: &[u8]) -> bool {
    let mut text = TextDecoder::default().decode_lossy(contents, true);
    // Armor may have NULs anywhere, and dashes that an editor has made long.
    text.retain(|c| c.is_ascii() && c != '\0');
    let before = text.split_once(BEGIN.trim_matches('-')).map(|(before, _)| before);
    let after = text.rsplit_once(END.trim_matches('-')).map(|(_, after)| after);
    let is_key = |text: &str| KeyFile::parse(text.as_bytes()).is_ok();
    let mut around = before.into_iter().chain(after).map(|text| text.trim_matches('-'));
    around.any(|text| is_key(text) || text.lines().any(is_key))
}
