//! Everything derived from a secret, by HKDF-SHA256.
//!
//! The paper's cipher can give up its seed, so it never sees the user's key, the sealing key or
//! an IV that an outsider knows.

use aws_lc_rs::aead::{AES_256_GCM, LessSafeKey, UnboundKey};
use aws_lc_rs::constant_time::verify_slices_are_equal;
use aws_lc_rs::hkdf::{HKDF_SHA256, KeyType, Prk};
use aws_lc_rs::hmac;
use zeroize::Zeroizing;

use super::error::FormatError;
use super::header::{Header, TAG_LEN};
use super::secret::Credential;
use crate::core::seed::Seed;

/// The seed of `keystream -k`. Related IVs give unrelated seeds, and none exposes the key.
pub fn keystream_seed(credential: &Credential, iv: &[u8]) -> Result<Seed, FormatError> {
    let Credential::Key(key) = credential else { return Err(FormatError::NeedsKey) };
    Ok(Seed::from_be_bytes(&*derive_32(&extract(iv, key.bytes())?, b"keystream")?)?)
}

/// A file's header and the root of its keys.
pub struct FileKeys {
    header: Header,
    root: Prk,
}

impl FileKeys {
    /// For a passphrase this may run Argon2, on at most `threads` threads.
    pub fn derive(
        header: &Header,
        credential: &Credential,
        threads: usize,
    ) -> Result<Self, FormatError> {
        let salt = header.encode();
        let root = match (credential, header.kdf) {
            (Credential::Key(key), None) => extract(&salt, key.bytes())?,
            (Credential::Passphrase(passphrase), Some(kdf)) => {
                extract(&salt, &*passphrase.stretch(kdf, header.argon2_salt(), threads)?)?
            }
            (Credential::Key(_), Some(_)) => return Err(FormatError::NeedsPassphrase),
            (Credential::Passphrase(_), None) => return Err(FormatError::NeedsKey),
        };
        Ok(Self { header: header.clone(), root })
    }

    pub(super) fn header(&self) -> &Header {
        &self.header
    }

    pub(super) fn header_tag(&self) -> Result<[u8; TAG_LEN], FormatError> {
        Ok(*derive_32(&self.root, b"header")?)
    }

    pub(super) fn verify_header_tag(&self, tag: &[u8; TAG_LEN]) -> Result<(), FormatError> {
        verify_slices_are_equal(&self.header_tag()?, tag).map_err(|_| match self.header.kdf {
            Some(_) => FormatError::WrongPassphrase,
            None => FormatError::WrongKey,
        })
    }

    pub(super) fn seed(&self) -> Result<Seed, FormatError> {
        Ok(Seed::from_be_bytes(&*derive_32(&self.root, b"seed")?)?)
    }

    pub(super) fn sealing_key(&self) -> Result<LessSafeKey, FormatError> {
        let key = UnboundKey::new(&AES_256_GCM, &*derive_32(&self.root, b"seal")?);
        Ok(LessSafeKey::new(key.map_err(|_| FormatError::Primitive("AES-256-GCM"))?))
    }

    pub(super) fn chunk_iv(&self, index: u64, iv: &mut [u8]) -> Result<(), FormatError> {
        derive(&self.root, b"iv", &index.to_le_bytes(), iv)
    }
}

/// HKDF-Extract, which is one HMAC. A `Prk` from `Salt::extract` would repeat it for every chunk.
fn extract(salt: &[u8], secret: &[u8]) -> Result<Prk, FormatError> {
    let mut root = Zeroizing::new([0; 32]);
    hmac::sign_to_buffer(&hmac::Key::new(hmac::HMAC_SHA256, salt), secret, &mut *root)
        .map_err(|_| FormatError::Primitive("HKDF"))?;
    Ok(Prk::new_less_safe(HKDF_SHA256, &*root))
}

fn derive_32(root: &Prk, label: &[u8]) -> Result<Zeroizing<[u8; 32]>, FormatError> {
    let mut out = Zeroizing::new([0; 32]);
    derive(root, label, &[], &mut *out)?;
    Ok(out)
}

fn derive(root: &Prk, label: &[u8], suffix: &[u8], out: &mut [u8]) -> Result<(), FormatError> {
    struct Length(usize);
    impl KeyType for Length {
        fn len(&self) -> usize {
            self.0
        }
    }
    root.expand(&[b"tumbler1 ", label, suffix], Length(out.len()))
        .and_then(|material| material.fill(out))
        .map_err(|_| FormatError::Primitive("HKDF"))
}
