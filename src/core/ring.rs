//! The ring (§1): a circular array of bits. Bit `i` is bit `i % 8` of byte `i / 8`.

use super::error::CipherError;

/// Bytes in a standard ring.
pub const STANDARD_BYTES: usize = 8192;

/// The length of the pad: room after the ring for a copy of its start, so that no kernel's load has
/// to wrap. The pad covers the widest tile of any kernel, and one more vector.
const PAD_BYTES: usize = 1024 + 64;

/// The size `L` of a ring: a power of two from 32 to 65536 bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RingSize {
    word_bits: u32,
}

impl RingSize {
    /// The paper's ring size, 65536 bits.
    pub const STANDARD: Self = Self { word_bits: 16 };

    pub fn new(bits: usize) -> Result<Self, CipherError> {
        if bits.is_power_of_two() && (32..=Self::STANDARD.bits()).contains(&bits) {
            Ok(Self { word_bits: bits.ilog2() })
        } else {
            Err(CipherError::RingSize(bits))
        }
    }

    pub const fn bits(self) -> usize {
        1 << self.word_bits
    }

    pub const fn bytes(self) -> usize {
        self.bits() / 8
    }

    /// The bits in a word, `k = log2 L`. A word is just wide enough to hold a tumbler.
    pub const fn word_bits(self) -> usize {
        self.word_bits as usize
    }

    /// The number of whole words in half a ring, which is the most tumblers that a block can have.
    pub const fn words_in_half(self) -> usize {
        self.bits() / (2 * self.word_bits())
    }

    /// The word that starts at `bit` of the little-endian integer `bytes`.
    pub(super) fn word_at(self, bytes: &[u8], bit: usize) -> u16 {
        let rest = bytes.get(bit / 8..).unwrap_or_default();
        let window = match rest.first_chunk() {
            Some(&four) => u32::from_le_bytes(four),
            None => rest.iter().rev().fold(0, |window, &byte| window << 8 | u32::from(byte)),
        };
        (window >> (bit % 8)) as u16 & (self.bits() - 1) as u16
    }
}

/// A ring's bytes, followed by room for a copy of their start. It is aligned to a cache line.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Padded(pub [u8; STANDARD_BYTES + PAD_BYTES]);

/// A ring of bits, wiped when dropped.
#[derive(Clone)]
pub struct Ring {
    size: RingSize,
    store: Box<Padded>,
}

impl Ring {
    pub fn zeros(size: RingSize) -> Self {
        Self { size, store: Box::new(Padded([0; _])) }
    }

    /// Makes a ring from `bytes`. Unlike a JP-table, it may have any number of ones.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CipherError> {
        let size = RingSize::new(bytes.len().saturating_mul(8))
            .map_err(|_| CipherError::TableLength(bytes.len()))?;
        let mut ring = Self::zeros(size);
        ring.bytes_mut().copy_from_slice(bytes);
        Ok(ring)
    }

    pub fn size(&self) -> RingSize {
        self.size
    }

    pub fn bytes(&self) -> &[u8] {
        &self.store.0[..self.size.bytes()]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.store.0[..self.size.bytes()]
    }

    /// The ring's bytes as an array, or `None` if the ring is smaller than the standard size.
    pub(super) fn standard_bytes_mut(&mut self) -> Option<&mut [u8; STANDARD_BYTES]> {
        self.bytes_mut().try_into().ok()
    }

    /// The whole words from bit `start` to the ring's end.
    pub fn words(&self, start: usize) -> impl Iterator<Item = u16> {
        let (size, bytes) = (self.size, self.bytes());
        let starts = start..size.bits() - size.word_bits() + 1;
        starts.step_by(size.word_bits()).map(move |bit| size.word_at(bytes, bit))
    }

    /// Replaces the ring's first words.
    pub(super) fn overwrite(&mut self, words: &[u16]) {
        if self.size == RingSize::STANDARD {
            for (pair, word) in self.store.0.as_chunks_mut().0.iter_mut().zip(words) {
                *pair = word.to_le_bytes();
            }
            return;
        }
        let mask = self.size.bits() as u32 - 1;
        for (bit, &word) in (0..).step_by(self.size.word_bits()).zip(words) {
            let (keep, put) = (!(mask << (bit % 8)), u32::from(word) << (bit % 8));
            for (i, byte) in self.store.0[bit / 8..][..3].iter_mut().enumerate() {
                *byte = *byte & keep.to_le_bytes()[i] | put.to_le_bytes()[i];
            }
        }
    }

    /// Copies the ring's start into the pad, as far as it fits, and returns the ring with its pad.
    pub(super) fn padded(&mut self) -> &Padded {
        let bytes = self.size.bytes();
        self.store.0.copy_within(..bytes.min(PAD_BYTES), bytes);
        &self.store
    }
}

impl Drop for Ring {
    fn drop(&mut self) {
        wipe(&mut self.store.0);
    }
}

/// Sets `bytes` to zero in a way that the compiler cannot drop. `Zeroize` would write a byte at a
/// time, and that would take much of the time spent on a small file.
pub(super) fn wipe(bytes: &mut [u8]) {
    bytes.fill(0);
    zeroize::optimization_barrier(bytes);
}
