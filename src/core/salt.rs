//! Picking a block's tumblers (§7): XOR the ring's words with a salt, and skip any repeat.

use zeroize::Zeroizing;

use super::oscillator::Oscillator;
use super::ring::{Ring, RingSize};

/// What is XORed into each block's tumblers: the IV and, if it is on, the oscillator.
#[derive(Clone)]
pub struct Salt {
    size: RingSize,
    /// The IV as one word for each tumbler. Words past the IV's end are 0.
    iv: Zeroizing<Vec<u16>>,
    oscillator: Option<Oscillator>,
}

impl Salt {
    /// Makes a salt for `count` tumblers. Call [`start`](Self::start) before using it.
    pub fn new(mask: &Ring, count: usize, oscillator: bool) -> Self {
        Self {
            size: mask.size(),
            iv: Zeroizing::new(vec![0; count]),
            oscillator: oscillator.then(|| Oscillator::new(mask.bytes())),
        }
    }

    pub fn start(&mut self, iv: &[u8]) {
        for (j, word) in self.iv.iter_mut().enumerate() {
            *word = self.size.word_at(iv, j * self.size.word_bits());
        }
        if let Some(oscillator) = &mut self.oscillator {
            oscillator.start(iv);
        }
    }

    pub fn oscillator_state(&self) -> Option<&[u64; 6]> {
        self.oscillator.as_ref().map(Oscillator::state)
    }

    /// Fills `tumblers` with distinct salted words of `ring`, read from bit `start` on. Returns
    /// `None` if the ring runs out of words first.
    pub fn pick(&mut self, ring: &Ring, start: usize, tumblers: &mut [u16]) -> Option<()> {
        if self.size == RingSize::STANDARD {
            // This is the hot path. A standard ring's word is two whole bytes, and needs no shift.
            let pairs = ring.bytes()[start / 8..].as_chunks().0;
            let words = pairs.iter().map(|&pair| u16::from_le_bytes(pair));
            if self.oscillator.is_none() && pairs.len() >= tumblers.len() {
                // Most blocks have no repeat, and then each word gives one tumbler.
                for ((tumbler, word), iv) in
                    tumblers.iter_mut().zip(words.clone()).zip(self.iv.iter())
                {
                    *tumbler = word ^ iv;
                }
                if Sieve::new().are_surely_distinct(tumblers) {
                    return Some(());
                }
            }
            self.pick_from(words, tumblers)
        } else {
            self.pick_from(ring.words(start), tumblers)
        }
    }

    fn pick_from(
        &mut self,
        mut words: impl Iterator<Item = u16>,
        tumblers: &mut [u16],
    ) -> Option<()> {
        let word_mask = (self.size.bits() - 1) as u16;
        let mut seen = Sieve::new();
        for (j, &iv) in self.iv.iter().enumerate() {
            let salt = iv ^ self.oscillator.as_mut().map_or(0, |o| o.step() & word_mask);
            tumblers[j] = loop {
                let tumbler = words.next()? ^ salt;
                if seen.is_surely_new(tumbler) || !tumblers[..j].contains(&tumbler) {
                    break tumbler;
                }
            };
        }
        Some(())
    }
}

/// A quick filter for repeated tumblers, with one bit for each value modulo 8192. A tumbler whose
/// bit is clear is surely new, and one whose bit is set may be a repeat.
///
/// Only about one block in seven still needs a search for repeats. A bit for each of the 65536
/// values would crowd the rings out of the L1 cache.
struct Sieve([u32; 256]);

impl Sieve {
    fn new() -> Self {
        Self([0; _])
    }

    /// Adds all of `tumblers` to the sieve, and returns whether each was surely new. It does not
    /// stop early, since a branch for each tumbler costs more than it saves.
    fn are_surely_distinct(&mut self, tumblers: &[u16]) -> bool {
        tumblers.iter().fold(true, |distinct, &tumbler| distinct & self.is_surely_new(tumbler))
    }

    fn is_surely_new(&mut self, tumbler: u16) -> bool {
        let (slot, bit) = (&mut self.0[usize::from(tumbler % 256)], 1 << (tumbler / 256 % 32));
        let new = *slot & bit == 0;
        *slot |= bit;
        new
    }
}
