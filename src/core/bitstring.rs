//! The loop that makes the bitstring (§3, §7, §8).
//!
//! Related IVs give related output, and enough of them reveal the seed: see `docs/security.md`.

use zeroize::Zeroizing;

use super::churn::{Churn, Kernel, Op};
use super::counts::{initial_count, loop_count};
use super::decompose::decompose;
use super::error::CipherError;
use super::ring::Ring;
use super::salt::Salt;
use super::seed::Seed;
use super::table::Table;

const MAX_IV_BYTES: usize = 4096;

/// A byte count that asks for the whole ring, whatever its size.
const WHOLE: usize = usize::MAX;

/// A form of the cipher: its operation, and which of its two optional steps are on. The paper
/// leaves these choices to the implementation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Variant {
    pub op: Op,
    /// Whether the oscillator's words are XORed into each block's tumblers, which keeps the
    /// bitstring out of short cycles (§10 of the paper).
    pub oscillator: bool,
    /// Whether the ring is churned a second time before each block is taken from it (§8 of the
    /// paper).
    pub extra_churn: bool,
}

/// A generator's variant and tumbler counts. A count of `None` means the default for the seed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Settings {
    pub variant: Variant,
    pub initial_count: Option<usize>,
    pub loop_count: Option<usize>,
}

/// A point in the loop at which the ring can be watched.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// The Intermediate Block: the ring with the tumblers written over its start.
    Intermediate,
    /// The Final Block: the Intermediate Block churned by the same tumblers.
    Final,
    /// The Final Block after the extra churn.
    ChurnedAgain,
}

/// The state machine that emits the bitstring, half a ring at a time.
#[derive(Clone)]
pub struct Generator {
    churn: Churn,
    extra_churn: bool,
    initial_tumblers: Zeroizing<Vec<u16>>,
    /// The Constant Bit Mask: the table churned by the initial tumblers.
    mask: Ring,
    ring: Ring,
    salt: Salt,
    tumblers: Zeroizing<Vec<u16>>,
    extra_tumblers: Zeroizing<Vec<u16>>,
    /// The number of blocks made since the last restart.
    blocks: u64,
    /// The number of bytes at the end of the latest block that `take` has not returned yet.
    unread: usize,
    exhausted: bool,
}

impl Generator {
    pub fn new(
        kernel: Kernel,
        table: &Table,
        seed: &Seed,
        iv: &[u8],
        settings: Settings,
    ) -> Result<Self, CipherError> {
        let size = table.ring().size();
        let initial = initial_count(seed, size, settings.initial_count)?;
        let initial_tumblers = decompose(seed, initial, size.bits())?;
        let count = loop_count(initial, size, settings.loop_count)?;

        let mut churn = Churn::new(kernel, settings.variant.op, size);
        let mut mask = table.ring().clone();
        churn.apply(&mut mask, &initial_tumblers);

        let mut generator = Self {
            churn,
            extra_churn: settings.variant.extra_churn,
            initial_tumblers,
            ring: Ring::zeros(size),
            salt: Salt::new(&mask, count, settings.variant.oscillator),
            mask,
            tumblers: Zeroizing::new(vec![0; count]),
            extra_tumblers: Zeroizing::new(Vec::with_capacity(count)),
            blocks: 0,
            unread: 0,
            exhausted: false,
        };
        generator.restart(iv)?;
        Ok(generator)
    }

    /// Starts again from the Constant Bit Mask with another IV.
    pub fn restart(&mut self, iv: &[u8]) -> Result<(), CipherError> {
        if iv.len() > MAX_IV_BYTES {
            return Err(CipherError::IvTooLong(iv.len()));
        }
        self.salt.start(iv);
        self.ring.bytes_mut().copy_from_slice(self.mask.bytes());
        (self.blocks, self.unread, self.exhausted) = (0, 0, false);
        Ok(())
    }

    /// Goes round the loop once, and returns the next block of the bitstring. That is the first
    /// half of the Final Block.
    pub fn next_block(&mut self) -> Result<&[u8], CipherError> {
        self.step(WHOLE, |_, _| ())?;
        Ok(&self.ring.bytes()[..self.block_len()])
    }

    /// Goes round the loop once, and shows the ring to `watch` at each stage. Only the first
    /// `needed` bytes of the new ring are sure to be right, so another step may follow only if
    /// `needed` was [`WHOLE`].
    fn step(
        &mut self,
        needed: usize,
        mut watch: impl FnMut(Stage, &Ring),
    ) -> Result<(), CipherError> {
        let start = if self.blocks == 0 { 0 } else { self.ring.size().bits() / 2 };
        self.unread = 0;
        // Exhaustion is final: a failed pick has moved the oscillator on, so a second try could
        // succeed with the wrong salt.
        if self.exhausted || self.salt.pick(&self.ring, start, &mut self.tumblers).is_none() {
            self.exhausted = true;
            return Err(CipherError::RingExhausted { block: self.blocks });
        }

        // Without the overwrite an XOR churn only multiplies by a polynomial, and the ring decays.
        self.ring.overwrite(&self.tumblers);
        watch(Stage::Intermediate, &self.ring);
        let first_needed = if self.extra_churn { WHOLE } else { needed };
        self.churn.apply_to_start(&mut self.ring, &self.tumblers, first_needed);
        watch(Stage::Final, &self.ring);
        if self.extra_churn {
            self.extra_tumblers.clear();
            self.extra_tumblers.extend(self.ring.words(0).take(self.tumblers.len()));
            self.churn.apply_to_start(&mut self.ring, &self.extra_tumblers, needed);
            watch(Stage::ChurnedAgain, &self.ring);
        }
        self.blocks += 1;
        Ok(())
    }

    /// Makes the next block if [`take`](Self::take) has used up the latest one. Returns whether it
    /// made a block.
    pub fn refill(&mut self, watch: impl FnMut(Stage, &Ring)) -> Result<bool, CipherError> {
        let used_up = self.unread == 0;
        if used_up {
            self.step(WHOLE, watch)?;
            self.unread = self.block_len();
        }
        Ok(used_up)
    }

    /// Returns the next bytes of the bitstring, up to `most` of them. It stops at a block's end.
    pub fn take(&mut self, most: usize) -> Result<&[u8], CipherError> {
        if most > 0 {
            self.refill(|_, _| ())?;
        }
        let (from, len) = (self.block_len() - self.unread, most.min(self.unread));
        self.unread -= len;
        Ok(&self.ring.bytes()[from..][..len])
    }

    /// Restarts with `iv`, and XORs the start of that bitstring over `data`.
    ///
    /// The last block is churned only as far as `data` needs, so the generator then counts as
    /// exhausted until it is restarted.
    pub fn mask_afresh(&mut self, iv: &[u8], data: &mut [u8]) -> Result<(), CipherError> {
        self.restart(iv)?;
        let mut pieces = data.chunks_mut(self.block_len()).peekable();
        while let Some(piece) = pieces.next() {
            let is_last = pieces.peek().is_none();
            self.step(if is_last { piece.len() } else { WHOLE }, |_, _| ())?;
            self.kernel().xor(piece, self.ring.bytes());
        }
        self.exhausted = true;
        Ok(())
    }

    pub fn kernel(&self) -> Kernel {
        self.churn.kernel()
    }

    /// The number of bytes in a block of the bitstring, which is half a ring.
    pub fn block_len(&self) -> usize {
        self.ring.size().bytes() / 2
    }

    /// The number of blocks made since the last restart.
    pub fn blocks(&self) -> u64 {
        self.blocks
    }

    pub fn initial_tumblers(&self) -> &[u16] {
        &self.initial_tumblers
    }

    /// The latest block's tumblers. Before the first block only their number has meaning.
    pub fn tumblers(&self) -> &[u16] {
        &self.tumblers
    }

    /// The Constant Bit Mask: the table churned by the initial tumblers.
    pub fn mask(&self) -> &Ring {
        &self.mask
    }

    /// Whether two generators will make the same blocks from now on. They must have the same seed
    /// and IV, and each must be past its first block.
    pub(super) fn same_state(&self, other: &Self) -> bool {
        self.ring.bytes() == other.ring.bytes()
            && self.salt.oscillator_state() == other.salt.oscillator_state()
    }
}
