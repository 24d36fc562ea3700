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
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::process::{self, ExitCode};
use std::time::Instant;

use rand_mt::Mt64;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use crate::public::Cipher;

const RING_BITS: usize = 1024;
const SEED_BITS: usize = 50;
const SEED_TUMBLERS: usize = 6;
const BLOCK_TUMBLERS: usize = 10;
const IV_WORDS: usize = 5;
const SAMPLE_COUNT: usize = 100_000;

const USAGE: &str = "usage: random_ivs [TRIALS]
With no argument it explains one attack. With a number, 1 or more, it attacks that many seeds.";

/// What the command line asks for.
#[derive(Debug, PartialEq)]
enum Mode {
    ExplainOneAttack,
    CountSuccesses { trials: usize },
}

/// Exits with 0 if a seed was found, 1 if none was, and 2 for a bad argument.
fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let Some(mode) = parse_mode(&arguments) else {
        eprintln!("{USAGE}");
        return Ok(ExitCode::from(2));
    };

    let cipher = Cipher {
        table: Table::generate(RingSize::new(RING_BITS)?, STANDARD_TABLE_SEED),
        seed_tumblers: SEED_TUMBLERS,
        block_tumblers: BLOCK_TUMBLERS,
        iv_words: IV_WORDS,
    };
    // The Mersenne Twister lets the tests repeat a run. It is no source for real secrets, but the
    // attack makes no use of that.
    let mut random = Mt64::new(getrandom::u64()?);

    let found_a_seed = match mode {
        Mode::ExplainOneAttack => run_trial(&cipher, &mut random, print_line)?,
        Mode::CountSuccesses { trials } => count_successes(&cipher, trials, &mut random)? > 0,
    };
    Ok(if found_a_seed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn parse_mode(arguments: &[OsString]) -> Option<Mode> {
    match arguments {
        [] => Some(Mode::ExplainOneAttack),
        [trials] => {
            let trials: NonZeroUsize = trials.to_str()?.parse().ok()?;
            Some(Mode::CountSuccesses { trials: trials.get() })
        }
        _ => None,
    }
}

/// Attacks a victim with a new random seed, and returns whether the attacker found that seed.
fn run_trial(cipher: &Cipher, random: &mut Mt64, say: fn(&str)) -> Result<bool, CipherError> {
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
        return Ok(false);
    };
    let found = found.to_integer();
    say(&format!("\nThe attacker found {found:#x}. The victim's seed was {secret:#x}."));
    Ok(found == secret)
}

/// Runs `trials` attacks with a line of output for each, and returns how many found the seed.
fn count_successes(
    cipher: &Cipher,
    trials: usize,
    random: &mut Mt64,
) -> Result<usize, CipherError> {
    let mut successes = 0;
    for trial in 1..=trials {
        let start = Instant::now();
        let succeeded = run_trial(cipher, random, say_nothing)?;
        let seconds = start.elapsed().as_secs_f64();
        let outcome = if succeeded { "found" } else { "not found" };
        print_line(&format!("seed {trial}: {outcome} in {seconds:.1} s"));
        successes += usize::from(succeeded);
    }
    print_line(&format!("Found {successes} of {trials} random seeds of {SEED_BITS} bits."));
    Ok(successes)
}

/// Prints `line`, or ends the program if it cannot. `println!` would panic on a closed pipe.
fn print_line(line: &str) {
    if writeln!(io::stdout(), "{line}").is_err() {
        process::exit(1);
    }
}

fn say_nothing(_line: &str) {}
