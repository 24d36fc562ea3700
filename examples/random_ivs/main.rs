//! Recovers a seed from random IVs and their first blocks, on a ring of 1,024 bits.
//!
//! ```sh
//! cargo run --release --example random_ivs        # one random seed, step by step
//! cargo run --release --example random_ivs 20     # 20 random seeds, a line for each
//! ```
//!
//! The attack needs the XOR churn with no oscillator and no extra churn, and an IV that salts only
//! some of the tumblers. On a standard ring it would cost far too much to run.
//!
//! Start reading at `attack.rs`. Its steps are in `equations.rs`, `vote.rs` and `seed_tumblers.rs`.

mod attack;
mod equations;
mod public;
mod seed_tumblers;
#[path = "../shared/mod.rs"]
mod shared;
#[cfg(test)]
mod tests;
mod victim;
mod vote;

use std::error::Error;
use std::ffi::OsString;
use std::process::ExitCode;

use rand_mt::Mt64;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use crate::public::Cipher;
use crate::shared::trials::{self, Outcome};

const RING_BITS: usize = 1024;
const SEED_BITS: usize = 50;
const SEED_TUMBLERS: usize = 6;
const BLOCK_TUMBLERS: usize = 10;
const IV_WORDS: usize = 5;
const SAMPLE_COUNT: usize = 100_000;

const USAGE: &str = "usage: random_ivs [TRIALS]
With no argument it explains one attack. With a number, 1 or more, it attacks that many seeds.";

/// Exits with 0 if a seed was found, 1 if none was, and 2 for a bad argument.
fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let Some(mode) = trials::parse_mode(&arguments) else {
        return Ok(trials::refuse_arguments(USAGE));
    };

    let cipher = Cipher {
        table: Table::generate(RingSize::new(RING_BITS)?, STANDARD_TABLE_SEED),
        seed_tumblers: SEED_TUMBLERS,
        block_tumblers: BLOCK_TUMBLERS,
        iv_words: IV_WORDS,
    };
    trials::run(mode, SEED_BITS, |random, say| run_trial(&cipher, random, say))
}

/// Attacks a victim with a new random seed.
fn run_trial(cipher: &Cipher, random: &mut Mt64, say: fn(&str)) -> Result<Outcome, CipherError> {
    let seed = victim::random_seed(SEED_BITS, random)?;
    let samples = victim::make_samples(cipher, &seed, SAMPLE_COUNT, random)?;
    let secret = seed.to_integer();
    say(&format!(
        "The ring has {RING_BITS} bits. A secret seed churns the public table into a mask, and\n\
         {BLOCK_TUMBLERS} tumblers churn the mask into a block. An IV's {IV_WORDS} words salt the first {IV_WORDS} tumblers.\n\n\
         The victim draws the {SEED_BITS}-bit seed {secret:#x}, and {SAMPLE_COUNT} random IVs.\n\
         The attacker gets only those IVs, and the first block of each: half of a ring.\n"
    ));

    let Some(found) = attack::recover_seed(cipher, &samples, say) else {
        say("\nThe attacker found no seed. That is rare: run this again for another victim.");
        return Ok(Outcome { found_seed: false, iv_count: SAMPLE_COUNT });
    };
    let found = found.to_integer();
    say(&format!("\nThe attacker found {found:#x}. The victim's seed was {secret:#x}."));
    Ok(Outcome { found_seed: found == secret, iv_count: SAMPLE_COUNT })
}
