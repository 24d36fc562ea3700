//! One chunk: masked with the paper's bitstring, then sealed with AES-256-GCM.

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

/// The initial count `M`: the least that holds every 256-bit seed.
const INITIAL_COUNT: usize = 20;

/// Where chunk `index` starts in the binary file.
pub fn offset_of(index: u64) -> u64 {
    index.saturating_mul(SEALED_LEN as u64).saturating_add(HEADER_LEN as u64)
}

/// Seals or opens any chunk of one file. Each thread has its own.
pub struct ChunkCipher<'a> {
    keys: &'a FileKeys,
    sealing_key: LessSafeKey,
    generator: Generator,
    iv: Zeroizing<Vec<u8>>,
}

impl<'a> ChunkCipher<'a> {
    /// Decomposes the file's seed once, and returns a cheap way to make a cipher for each thread.
    pub fn factory(
        keys: &'a FileKeys,
        kernel: Kernel,
    ) -> Result<impl Fn() -> Result<Self, FormatError> + Sync, FormatError> {
        let mode = keys.header().mode;
        let settings = Settings {
            variant: mode.variant,
            initial_count: Some(INITIAL_COUNT),
            loop_count: Some(mode.tumblers),
        };
        let generator = Generator::new(kernel, &Table::standard(), &keys.seed()?, &[], settings)?;
        Ok(move || {
            Ok(Self {
                keys,
                sealing_key: keys.sealing_key()?,
                generator: generator.clone(),
                iv: Zeroizing::new(vec![0; 2 * mode.tumblers]),
            })
        })
    }

    /// Seals in place a chunk that is its plaintext followed by room for the tag.
    pub fn seal(&mut self, index: u64, chunk: &mut [u8]) -> Result<(), FormatError> {
        let (body, tag) = chunk.split_at_mut(chunk.len() - TAG_LEN);
        let nonce = nonce(index, body);
        self.mask(index, body)?;
        let (associated, message) = self.split(body);
        let sealed = self.sealing_key.seal_in_place_separate_tag(nonce, associated, message);
        tag.copy_from_slice(sealed.map_err(|_| FormatError::Primitive("AES-256-GCM"))?.as_ref());
        Ok(())
    }

    /// Verifies a sealed chunk, opens it in place and returns the length of its plaintext.
    pub fn open(&mut self, index: u64, chunk: &mut [u8]) -> Result<usize, FormatError> {
        let offset = offset_of(index);
        let Some((body, tag)) = chunk.split_last_chunk_mut::<TAG_LEN>() else {
            return Err(FormatError::Truncated { chunk: index, offset });
        };
        let nonce = nonce(index, body);
        let (associated, message) = self.split(body);
        if self.sealing_key.open_in_place_separate_tag(nonce, associated, tag, message).is_err() {
            return Err(match body.len() {
                PLAIN_LEN => FormatError::Damaged { chunk: index, offset },
                _ => FormatError::DamagedEnd { chunk: index, offset },
            });
        }
        self.mask(index, body)?;
        Ok(body.len())
    }

    fn mask(&mut self, index: u64, body: &mut [u8]) -> Result<(), FormatError> {
        self.keys.chunk_iv(index, &mut self.iv)?;
        self.generator.restart(&self.iv)?;
        Ok(self.generator.xor_over(body)?)
    }

    /// A masked body is all message by default, and all associated data in pure mode.
    fn split<'b>(&self, body: &'b mut [u8]) -> (Aad<&'b [u8]>, &'b mut [u8]) {
        let associated_len = if self.keys.header().mode.pure { body.len() } else { 0 };
        let (associated, message) = body.split_at_mut(associated_len);
        (Aad::from(&*associated), message)
    }
}

/// The index and whether the chunk is the last, so that no chunk verifies out of its place.
/// It is unique because every file has its own sealing key.
fn nonce(index: u64, body: &[u8]) -> Nonce {
    let mut nonce = [0; 12];
    nonce[..8].copy_from_slice(&index.to_le_bytes());
    nonce[8] = u8::from(body.len() < PLAIN_LEN);
    Nonce::assume_unique_for_key(nonce)
}
