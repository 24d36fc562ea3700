//! Key files: a key in hex, or that text encrypted under a passphrase.

use zeroize::Zeroizing;

use super::engine::Engine;
use super::error::FormatError;
use super::foreign::ForeignKey;
use super::hex::Digits;
use super::reader::{EVERYTHING, FileReader};
use super::secret::{Credential, Key};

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
