//! A row of bits, packed so that one XOR handles 64 of them.

use std::ops::Range;

/// A row of bits. Bit `i` is bit `i % 64` of word `i / 64`.
#[derive(Clone)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub fn zeros(len: usize) -> Self {
        Self { words: vec![0; len.div_ceil(64)], len }
    }

    /// Reads bytes in the cipher's order: bit `i` is bit `i % 8` of byte `i / 8`.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut bits = Self::zeros(8 * bytes.len());
        for (index, &byte) in bytes.iter().enumerate() {
            bits.words[index / 8] |= u64::from(byte) << (8 * (index % 8));
        }
        bits
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, index: usize) -> bool {
        (self.words[index / 64] >> (index % 64)) & 1 == 1
    }

    pub fn set(&mut self, index: usize, bit: bool) {
        let word = &mut self.words[index / 64];
        *word &= !(1 << (index % 64));
        *word |= u64::from(bit) << (index % 64);
    }

    /// The number that the bits in `range` spell, least significant first.
    pub fn number(&self, range: Range<usize>) -> usize {
        range.rev().fold(0, |number, index| 2 * number + usize::from(self.get(index)))
    }

    /// A copy of the row with `extra` zeros after its end.
    pub fn padded(&self, extra: usize) -> Self {
        let mut padded = Self::zeros(self.len + extra);
        padded.words[..self.words.len()].copy_from_slice(&self.words);
        padded
    }

    /// The index of the row's first 1. The caller knows that the bits before `start` are 0.
    pub fn first_one(&self, start: usize) -> Option<usize> {
        let word = (start / 64..self.words.len()).find(|&word| self.words[word] != 0)?;
        Some(64 * word + self.words[word].trailing_zeros() as usize)
    }

    /// XORs `other` into this row. The caller knows that `other`'s bits before `start` are 0.
    pub fn xor(&mut self, other: &Self, start: usize) {
        let first_word = start / 64;
        let pairs = self.words[first_word..].iter_mut().zip(&other.words[first_word..]);
        for (word, other_word) in pairs {
            *word ^= other_word;
        }
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(source: I) -> Self {
        let values: Vec<bool> = source.into_iter().collect();
        let mut bits = Self::zeros(values.len());
        for (index, value) in values.into_iter().enumerate() {
            bits.set(index, value);
        }
        bits
    }
}
