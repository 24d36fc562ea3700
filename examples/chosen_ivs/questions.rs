//! Asks the victim for blocks, a limited number of times, with IVs that hold the oscillator still.
//!
//! Only an IV's first 48 words salt the tumblers, but the oscillator starts from the whole IV, as a
//! number modulo its `p - 1`. A tail after those words can make every IV a multiple of `p - 1`. The
//! oscillator then gives the same words each time, as if they were part of the mask.

use num_bigint::BigUint;
use rand_mt::Mt64;

use crate::public::{BLOCK_TUMBLERS, Block, WORD_BITS, Words, bytes_of};

/// The oscillator's public multiplier `a`. Its prime is `p = a * 2^320 - 1`.
const MULTIPLIER: u64 = u64::MAX - 38_241;

/// The bytes in an IV's tail, which is just enough for any number below `(p - 1) / 2`.
const TAIL_BYTES: usize = 48;

/// A function that gives the victim's first block for an IV, or `None` if the victim refuses.
pub type Victim<'a> = &'a mut dyn FnMut(&[u8]) -> Option<Block>;

/// The end of an attack: the limit on questions is reached, or the victim refused one.
pub struct NoMoreAnswers;

/// The attacker's only way to reach the victim. It counts the questions, and enforces their limit.
pub struct Questions<'a> {
    victim: Victim<'a>,
    asked: usize,
    limit: usize,
    /// The oscillator's period, `(p - 1) / 2`.
    period: BigUint,
    /// What an IV's words are multiplied by to get its tail: `-1 / 2^768`, modulo the period.
    tail_factor: BigUint,
}

impl<'a> Questions<'a> {
    pub fn new(victim: Victim<'a>, limit: usize) -> Self {
        let period = (BigUint::from(MULTIPLIER) << 319) - 1u8;
        let tail_place = BigUint::from(1u8) << (BLOCK_TUMBLERS * WORD_BITS);
        let inverse = tail_place.modinv(&period).expect("the period is odd");
        let tail_factor = &period - inverse;
        Self { victim, asked: 0, limit, period, tail_factor }
    }

    /// The number of questions so far.
    pub fn asked(&self) -> usize {
        self.asked
    }

    /// Asks for the first block of the IV that starts with `words`.
    pub fn ask(&mut self, words: &Words) -> Result<Block, NoMoreAnswers> {
        if self.asked == self.limit {
            return Err(NoMoreAnswers);
        }
        self.asked += 1;
        let iv = self.whole_iv(words);
        (self.victim)(&iv).ok_or(NoMoreAnswers)
    }

    /// The IV that starts with `words`, and whose tail makes it a multiple of the period.
    ///
    /// If the first word is even, the IV is also a multiple of `p - 1`, and holds the oscillator
    /// still. An odd first word only wastes a question.
    pub fn whole_iv(&self, words: &Words) -> Vec<u8> {
        let head = bytes_of(words);
        let tail = BigUint::from_bytes_le(&head) * &self.tail_factor % &self.period;
        let mut tail = tail.to_bytes_le();
        tail.resize(TAIL_BYTES, 0);
        [head, tail].concat()
    }
}

/// Random words for an IV. The first is even, so that the IV holds the oscillator still.
pub fn random_words(random: &mut Mt64) -> Words {
    let mut words: Words = std::array::from_fn(|_| random.next_u32() as u16);
    words[0] &= !1;
    words
}
