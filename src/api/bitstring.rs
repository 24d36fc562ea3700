//! The paper's bitstring as a reader.

use std::{fmt, io};

use super::error::Error;
use crate::core::bitstring::{Generator, Settings};
use crate::core::churn::{Kernel, Op};
use crate::core::error::CipherError;
use crate::core::ring::RingSize;
use crate::core::seed::Seed;
use crate::core::table::{STANDARD_TABLE_SEED, Table};

/// The paper's bitstring, byte for byte what `tumbler keystream --seed` writes.
///
/// **Not for secrets.** The output for a few related IVs gives away the seed.
///
/// **Give each stream a seed of its own.** Streams of one seed with the IVs 0, 1, 2 and 3 predict
/// each other's first block. There is no jumping ahead: each block is made from the one before.
///
/// Reading never reaches an end. It fails only with "ring exhausted", which is common on tiny
/// tables or with two to four tumblers, and out of practical reach with the defaults.
///
/// ```
/// use std::io::Read;
/// use tumbler_cipher::Bitstring;
///
/// let seed = 0xfedcba9876543210fedcba9876543210_u128.to_be_bytes();
/// let mut first = [0; 4];
/// Bitstring::new(&seed, &[])?.read_exact(&mut first)?;
/// assert_eq!(first, [0xb1, 0xf8, 0xcc, 0x60]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Bitstring(Generator);

impl Bitstring {
    /// The standard bitstring of a big-endian `seed` of up to 4096 bits, and an `iv` of up to
    /// 4096 bytes, which may be empty.
    pub fn new(seed: &[u8], iv: &[u8]) -> Result<Self, Error> {
        Self::with_options(seed, iv, &BitstringOptions::default())
    }

    /// As [`new`](Self::new), for another variant of the cipher.
    pub fn with_options(seed: &[u8], iv: &[u8], options: &BitstringOptions) -> Result<Self, Error> {
        let build = || -> Result<Generator, CipherError> {
            let table = Table::generate(RingSize::new(options.table_size)?, options.table_seed);
            Generator::new(
                Kernel::chosen(),
                &table,
                &Seed::from_be_bytes(seed)?,
                iv,
                options.settings,
            )
        };
        build().map(Self).map_err(Error::new)
    }
}

impl io::Read for Bitstring {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bits =
            self.0.take(buffer.len()).map_err(|error| io::Error::other(Error::new(error)))?;
        buffer[..bits.len()].copy_from_slice(bits);
        Ok(bits.len())
    }
}

impl fmt::Debug for Bitstring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitstring").finish_non_exhaustive()
    }
}

/// The variant of the cipher that a [`Bitstring`] follows. Values are checked when it is made.
///
/// ```
/// use tumbler_cipher::{Bitstring, BitstringOptions, ErrorKind, Op};
///
/// let small = BitstringOptions::default().op(Op::Adc).table_size(256);
/// assert!(Bitstring::with_options(&[18], &[], &small.tumblers(5)).is_ok());
///
/// let too_many = Bitstring::with_options(&[18], &[], &small.tumblers(17));
/// assert_eq!(too_many.unwrap_err().kind(), ErrorKind::InvalidValue);
/// ```
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct BitstringOptions {
    settings: Settings,
    table_size: usize,
    table_seed: u32,
}

impl Default for BitstringOptions {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            table_size: RingSize::STANDARD.bits(),
            table_seed: STANDARD_TABLE_SEED,
        }
    }
}

impl BitstringOptions {
    /// How rotations are combined. The default is XOR.
    pub fn op(mut self, op: Op) -> Self {
        self.settings.variant.op = op;
        self
    }

    /// Tumblers in each block. The default is 48, or more for a seed of over 256 bits.
    pub fn tumblers(mut self, count: usize) -> Self {
        self.settings.loop_count = Some(count);
        self
    }

    /// Tumblers that the seed is decomposed into. The default is 10, or what the seed needs.
    pub fn initial_tumblers(mut self, count: usize) -> Self {
        self.settings.initial_count = Some(count);
        self
    }

    /// Whether the paper's multiply-with-carry oscillator salts the tumblers. Off by default.
    pub fn oscillator(mut self, on: bool) -> Self {
        self.settings.variant.oscillator = on;
        self
    }

    /// Whether each block is churned a second time. Off by default.
    pub fn extra_churn(mut self, on: bool) -> Self {
        self.settings.variant.extra_churn = on;
        self
    }

    /// Bits in the table: a power of two from 32 to 65536, the default.
    pub fn table_size(mut self, bits: usize) -> Self {
        self.table_size = bits;
        self
    }

    /// The seed of the table's shuffle. The default is 20130107.
    pub fn table_seed(mut self, seed: u32) -> Self {
        self.table_seed = seed;
        self
    }
}
