//! Showing the generator's steps on standard error.

use anyhow::{Context, Result};
use tumbler_cipher::internal::bitstring::{Generator, Stage};

use crate::cli::commands::study::tumblers::spaced;
use crate::cli::ui::screen;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trace {
    Tumblers,
    /// The tumblers, and also every ring as bytes in hex.
    Rings,
}

impl Trace {
    pub fn start(self, generator: &Generator) -> Result<()> {
        let mut text = format!("initial: {}\n", spaced(generator.initial_tumblers()));
        if self == Self::Rings {
            text += &format!("mask: {}\n", hex::encode(generator.mask().bytes()));
        }
        write(&text)
    }

    /// Makes the generator's next block if the last one is used up, and prints its trace.
    pub fn refill(self, generator: &mut Generator) -> Result<()> {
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
        if made {
            write(&format!("block {block}: {}\n{rings}", spaced(generator.tumblers())))
        } else {
            Ok(())
        }
    }
}

fn write(text: &str) -> Result<()> {
    screen::write(text).context("cannot write the trace")
}
