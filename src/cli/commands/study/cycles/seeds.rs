//! The seeds that `cycles` follows: one that was given, or one that is drawn for each trial.

use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::cycles::trial_seed;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;

pub enum Seeds {
    Given(Seed),
    /// Each trial draws a seed that has `initial_count` tumblers on a ring of this `size`.
    Drawn {
        trials: u32,
        size: RingSize,
        initial_count: usize,
    },
}

impl Seeds {
    pub fn trials(&self) -> u32 {
        match *self {
            Self::Given(_) => 1,
            Self::Drawn { trials, .. } => trials,
        }
    }

    pub fn of_trial(&self, trial: usize) -> Result<Seed, CipherError> {
        match *self {
            Self::Given(ref seed) => Ok(seed.clone()),
            Self::Drawn { size, initial_count, .. } => {
                trial_seed(size, initial_count, trial as u32)
            }
        }
    }

    pub fn in_hex(&self, trial: usize) -> Result<String, CipherError> {
        Ok(format!("{:x}", self.of_trial(trial)?.to_integer()))
    }
}
