//! The lines that show the generator's steps, for `keystream --trace` and `decompose --blocks`.

use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Stage};

use super::tumblers::spaced;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trace {
    Tumblers,
    /// The tumblers, and also every ring as bytes in hex.
    Rings,
}

impl Trace {
    /// The lines that come before the first block.
    pub fn opening_lines(self, generator: &Generator) -> String {
        let mut text = format!("initial: {}\n", spaced(generator.initial_tumblers()));
        if self == Self::Rings {
            text += &format!("mask: {}\n", hex::encode(generator.mask().bytes()));
        }
        text
    }

    /// Makes the generator's next block, and returns its lines. While bytes of the last block
    /// are still to be taken, it makes nothing and returns no lines.
    pub fn refill(self, generator: &mut Generator) -> Result<String, CipherError> {
        let block = generator.blocks();
        let mut rings = String::new();
        let made = generator.refill(|stage, ring| {
            let label = match stage {
                Stage::Intermediate => "intermediate",
                Stage::Final => "final",
                Stage::ChurnedAgain => "extra",
            };
            if self == Self::Rings {
                rings += &format!("{label} {block}: {}\n", hex::encode(ring.bytes()));
            }
        })?;
        if !made {
            return Ok(String::new());
        }
        Ok(format!("block {block}: {}\n{rings}", spaced(generator.tumblers())))
    }
}
