//! The shortest cycle that the trials found, and how to see it.

use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::cycles::Fate;
use tumbler_cipher::internal::ring::RingSize;

use super::seeds::Seeds;
use crate::cli::ui::report::counted;

pub struct ShortestCycle {
    /// The trial's seed, in hex. It is a result of the experiment, and no secret.
    pub seed: String,
    tail: u64,
    period: u64,
}

impl ShortestCycle {
    /// The cycle with the shortest period and, among those, the one that starts first.
    pub fn among(fates: &[Fate], seeds: &Seeds) -> Result<Option<Self>, CipherError> {
        let cycles = (0..).zip(fates).filter_map(|(trial, fate)| match *fate {
            Fate::Cycle { tail, period } => Some((period, tail, trial)),
            _ => None,
        });
        let Some((period, tail, trial)) = cycles.min() else { return Ok(None) };
        Ok(Some(Self { seed: seeds.in_hex(trial)?, tail, period }))
    }

    /// A note with the command that prints the run up to its cycle's second round.
    pub fn how_to_see(&self, keystream_options: &str, size: RingSize) -> String {
        let Self { seed, tail, period } = self;
        let block_len = size.bytes() as u64 / 2;
        let len = (tail + 2 * period) * block_len;
        format!(
            "the shortest cycle has {}, and starts after {}. This prints those, and then the cycle twice, a block to a line:\n  \
             tumbler keystream -q --seed {seed} {keystream_options} -n {len} --hex | fold -w {}",
            counted(*period, "block"),
            counted(*tail, "block"),
            2 * block_len
        )
    }
}
