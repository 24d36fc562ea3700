//! What everyone knows: the cipher's sizes, and the four variants that the victim chooses from.

use tumbler_cipher::Op;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

pub const SEED_BITS: usize = 256;

/// The most tumblers that a seed of 256 bits decomposes into. They churn the table into the secret
/// Constant Bit Mask, called the mask here.
pub const MOST_SEED_TUMBLERS: usize = 20;

/// `T`: the number of tumblers that churn the mask into a block. They are its first words, salted.
pub const BLOCK_TUMBLERS: usize = 48;

/// `k`: the bits in a word, which is just enough to name a rotation.
pub const WORD_BITS: usize = RingSize::STANDARD.word_bits();

/// `L / 2`: the bits in a block.
pub const HALF_RING: usize = RingSize::STANDARD.bits() / 2;

/// A word's top bit, which moves a tumbler by half a ring.
pub const TOP_BIT: u16 = HALF_RING as u16;

/// A block of the bitstring: the first half of a ring.
pub type Block = [u8; HALF_RING / 8];

/// One word for each of a block's tumblers, such as the part of an IV that salts them.
pub type Words = [u16; BLOCK_TUMBLERS];

/// A variant of the XOR cipher, with its word on the command line and its description in the output.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NamedVariant {
    pub word: &'static str,
    pub description: &'static str,
    oscillator: bool,
    extra_churn: bool,
}

pub const BOTH: NamedVariant = NamedVariant {
    word: "both",
    description: "the oscillator and the extra churn",
    oscillator: true,
    extra_churn: true,
};

pub const OSCILLATOR: NamedVariant = NamedVariant {
    word: "oscillator",
    description: "only the oscillator",
    oscillator: true,
    extra_churn: false,
};

pub const EXTRA_CHURN: NamedVariant = NamedVariant {
    word: "extra-churn",
    description: "only the extra churn",
    oscillator: false,
    extra_churn: true,
};

pub const NEITHER: NamedVariant = NamedVariant {
    word: "neither",
    description: "neither option",
    oscillator: false,
    extra_churn: false,
};

pub const VARIANTS: [NamedVariant; 4] = [BOTH, OSCILLATOR, EXTRA_CHURN, NEITHER];

impl NamedVariant {
    /// The library's generator for `seed` in this variant.
    pub fn generator(self, table: &Table, seed: &Seed) -> Result<Generator, CipherError> {
        let Self { oscillator, extra_churn, .. } = self;
        let settings = Settings {
            variant: Variant { op: Op::Xor, oscillator, extra_churn },
            initial_count: None,
            loop_count: Some(BLOCK_TUMBLERS),
        };
        Generator::new(Kernel::chosen(), table, seed, &[], settings)
    }
}

/// The first block of the bitstring for `iv`, under the seed of `generator`. Returns `None` if the
/// cipher refuses that IV.
pub fn first_block(generator: &mut Generator, iv: &[u8]) -> Option<Block> {
    generator.restart(iv).ok()?;
    generator.next_block().ok()?.try_into().ok()
}

/// The bytes of `words` in the cipher's order, least significant first.
pub fn bytes_of(words: &Words) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}
