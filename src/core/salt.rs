//! IV salting with repeated-tumbler filtering (§7): from a ring's words to a tumbler set.

use zeroize::Zeroizing;

use super::oscillator::Oscillator;
use super::ring::{Ring, RingSize};

/// What is XORed into each block's tumblers: the IV and, if it is on, the oscillator.
#[derive(Clone)]
pub struct Salt {
    size: RingSize,
    /// A word for each tumbler, 0 past the IV's end.
    iv: Zeroizing<Vec<u16>>,
    oscillator: Option<Oscillator>,
}

impl Salt {
    /// A salt for `count` tumblers that is yet to be [started](Self::start).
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

    /// Fills `tumblers` with distinct salted words of `ring`, read from bit `start` on.
    /// `None` means that the ring is exhausted.
    pub fn pick(&mut self, ring: &Ring, start: usize, tumblers: &mut [u16]) -> Option<()> {
        if self.size == RingSize::STANDARD {
            // Whole byte pairs need no shifting, and this is the hot path.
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

/// A bit for each tumbler modulo 8192. It spares the search for a repeat in all but about one
/// block in seven, and unlike a bit for every tumbler it leaves the L1 cache to the rings.
struct Sieve([u32; 256]);

impl Sieve {
    fn new() -> Self {
        Self([0; _])
    }

    /// It does not stop early, since a branch for each tumbler costs more than it saves.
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
