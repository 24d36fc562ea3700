//! One chunk: masked with the paper's bitstring, then sealed with AES-256-GCM.

use std::sync::Arc;

use aws_lc_rs::aead::{Aad, LessSafeKey, Nonce};
use zeroize::Zeroizing;

use super::error::FormatError;
use super::header::HEADER_LEN;
use super::keys::FileKeys;
use crate::core::bitstring::{Generator, Settings};
use crate::core::churn::Kernel;
use crate::core::table::Table;

/// Plaintext bytes in every chunk but the last, which is always shorter.
pub const PLAIN_LEN: usize = 65_536;
pub const TAG_LEN: usize = 16;
pub const SEALED_LEN: usize = PLAIN_LEN + TAG_LEN;

/// The initial count `M` for files: the fewest tumblers that can hold every 256-bit seed.
const INITIAL_COUNT: usize = 20;

/// Where chunk `index` starts in the binary file.
pub fn offset_of(index: u64) -> u64 {
    index.saturating_mul(SEALED_LEN as u64).saturating_add(HEADER_LEN as u64)
}

/// How many chunks hold a plaintext of this length.
pub fn chunk_count(plaintext_len: u64) -> u64 {
    plaintext_len / PLAIN_LEN as u64 + 1
}

/// The length of the encrypted file, without armor, for a plaintext of this length.
pub fn binary_len(plaintext_len: u64) -> u64 {
    plaintext_len.saturating_add(HEADER_LEN as u64 + chunk_count(plaintext_len) * TAG_LEN as u64)
}

/// The cipher that seals or opens any chunk of one file. Each thread has a clone.
#[derive(Clone)]
pub struct ChunkCipher {
    keys: Arc<FileKeys>,
    sealing_key: Arc<LessSafeKey>,
    generator: Generator,
    iv: Zeroizing<Vec<u8>>,
}

impl ChunkCipher {
    pub fn new(keys: FileKeys, kernel: Kernel) -> Result<Self, FormatError> {
        let mode = keys.header().mode;
        let settings = Settings {
            variant: mode.variant,
            initial_count: Some(INITIAL_COUNT),
            loop_count: Some(mode.tumblers),
        };
        Ok(Self {
            sealing_key: Arc::new(keys.sealing_key()?),
            generator: Generator::new(kernel, Table::standard(), &keys.seed()?, &[], settings)?,
            iv: Zeroizing::new(vec![0; 2 * mode.tumblers]),
            keys: Arc::new(keys),
        })
    }

    /// Masks and seals `chunk` in place. It must hold the plaintext, followed by room for the tag.
    pub fn seal(&mut self, index: u64, chunk: &mut [u8]) -> Result<(), FormatError> {
        let (body, tag) = chunk.split_at_mut(chunk.len() - TAG_LEN);
        let nonce = nonce(index, body);
        self.mask(index, body)?;
        let (associated, message) = self.split(body);
        let sealed = self.sealing_key.seal_in_place_separate_tag(nonce, associated, message);
        tag.copy_from_slice(sealed.map_err(|_| FormatError::Primitive("AES-256-GCM"))?.as_ref());
        Ok(())
    }

    /// Verifies a sealed chunk, opens it in place and returns the length of its plaintext. If the
    /// chunk does not verify, its bytes may be overwritten.
    pub fn open(&mut self, index: u64, chunk: &mut [u8]) -> Result<usize, FormatError> {
        let len = self.unseal(index, chunk)?;
        self.mask(index, &mut chunk[..len])?;
        Ok(len)
    }

    /// Verifies a sealed chunk and undoes its AES in place, but leaves it masked. Returns the
    /// length of its body. This is the first half of [`open`](Self::open), and is enough for
    /// verifying.
    pub fn unseal(&self, index: u64, chunk: &mut [u8]) -> Result<usize, FormatError> {
        let failure = failure(index, chunk.len());
        let Some((body, tag)) = chunk.split_last_chunk_mut::<TAG_LEN>() else {
            return Err(failure);
        };
        let nonce = nonce(index, body);
        let (associated, message) = self.split(body);
        match self.sealing_key.open_in_place_separate_tag(nonce, associated, tag, message) {
            Ok(_) => Ok(body.len()),
            Err(_) => Err(failure),
        }
    }

    /// XORs `body` with the bitstring of chunk `index`, which masks a plaintext or unmasks it.
    pub fn mask(&mut self, index: u64, body: &mut [u8]) -> Result<(), FormatError> {
        self.keys.chunk_iv(index, &mut self.iv)?;
        Ok(self.generator.mask_afresh(&self.iv, body)?)
    }

    /// Splits a masked `body` into AES-GCM's associated data and its message. Normally the whole
    /// body is the message, and is encrypted. In pure mode it is all associated data, and is only
    /// authenticated.
    fn split<'b>(&self, body: &'b mut [u8]) -> (Aad<&'b [u8]>, &'b mut [u8]) {
        let associated_len = if self.keys.header().mode.pure { body.len() } else { 0 };
        let (associated, message) = body.split_at_mut(associated_len);
        (Aad::from(&*associated), message)
    }
}

/// The error for a file whose chunk `index`, of `len` bytes, does not verify.
pub fn failure(index: u64, len: usize) -> FormatError {
    let offset = offset_of(index);
    match len {
        ..TAG_LEN => FormatError::Truncated { chunk: index, offset },
        SEALED_LEN => FormatError::Damaged { chunk: index, offset },
        _ => FormatError::DamagedEnd { chunk: index, offset },
    }
}

/// The AES-GCM nonce of a chunk. It holds the chunk's index and whether the chunk is the last, so
/// that no chunk verifies out of its place. No nonce repeats under one key, because every file has
/// its own sealing key.
fn nonce(index: u64, body: &[u8]) -> Nonce {
    let mut nonce = [0; 12];
    nonce[..8].copy_from_slice(&index.to_le_bytes());
    nonce[8] = u8::from(body.len() < PLAIN_LEN);
    Nonce::assume_unique_for_key(nonce)
}
