//! Everything that the attacker is given: the cipher's settings, and IVs with their first blocks.

use std::ops::Range;

use tumbler_cipher::Op;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

/// An IV, and the first block of the bitstring for that IV.
pub struct Sample {
    pub iv: Vec<u8>,
    pub block: Vec<u8>,
}

/// The cipher's public settings.
pub struct Cipher {
    pub table: Table,
    /// `M`: the number of tumblers that a seed decomposes into. They churn the table into the
    /// secret Constant Bit Mask, called the mask here.
    pub seed_tumblers: usize,
    /// `T`: the number of tumblers that churn the mask into a block. They are its first words.
    pub block_tumblers: usize,
    /// `m`: the number of words in an IV. Each is XORed into one block tumbler, which salts it.
    pub iv_words: usize,
}

impl Cipher {
    /// `L`: the bits in a ring.
    pub fn ring_bits(&self) -> usize {
        self.table.ring().size().bits()
    }

    /// `L / 2`: the bits in a block, and also the number of tumblers whose top bit is 0.
    pub fn half_ring(&self) -> usize {
        self.ring_bits() / 2
    }

    /// `k`: the bits in a word, which is just enough to name a rotation.
    pub fn word_bits(&self) -> usize {
        self.table.ring().size().word_bits()
    }

    pub fn iv_bits(&self) -> usize {
        self.iv_words * self.word_bits()
    }

    /// The bits of a block that the attack reads, called its columns.
    ///
    /// The cipher overwrites the start of the mask with the tumblers before it churns. A rotation
    /// by less than half the ring never brings those overwritten bits into the columns.
    pub fn columns(&self) -> Range<usize> {
        self.block_tumblers * self.word_bits()..self.half_ring()
    }

    /// The library's generator for `seed`, in the one variant that this attack breaks.
    pub fn generator(&self, seed: &Seed) -> Result<Generator, CipherError> {
        let settings = Settings {
            variant: Variant { op: Op::Xor, oscillator: false, extra_churn: false },
            initial_count: Some(self.seed_tumblers),
            loop_count: Some(self.block_tumblers),
        };
        Generator::new(Kernel::chosen(), &self.table, seed, &[], settings)
    }
}

/// The first block of the bitstring for `iv`, under the seed of `generator`.
pub fn first_block<'a>(generator: &'a mut Generator, iv: &[u8]) -> Result<&'a [u8], CipherError> {
    generator.restart(iv)?;
    generator.next_block()
}
