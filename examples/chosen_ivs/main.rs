//! Recovers a 256-bit seed at the standard size, from the first blocks of IVs that the attacker
//! chooses. Neither the oscillator nor the extra churn prevents it.
//!
//! ```sh
//! cargo run --release --example chosen_ivs                 # one random seed, step by step
//! cargo run --release --example chosen_ivs 20              # 20 random seeds, a line for each
//! cargo run --release --example chosen_ivs oscillator 20   # the same, with no extra churn
//! ```
//!
//! The attack needs the XOR churn, 48 tumblers a block, and a victim who keeps one seed and takes
//! IVs of 144 bytes. Each question depends on earlier answers, so there is no fixed list of IVs.
//!
//! Start reading at `attack.rs`. Its steps are in `questions.rs`, `gaps.rs`, `folded.rs` and
//! `seed_tumblers.rs`.

mod attack;
mod folded;
mod gaps;
mod polynomial;
mod public;
mod questions;
mod seed_tumblers;
#[path = "../shared/mod.rs"]
mod shared;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::ffi::OsString;
use std::process::ExitCode;

use rand_mt::Mt64;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

use crate::public::{BOTH, NamedVariant, SEED_BITS, VARIANTS, first_block};
use crate::shared::trials::{self, Mode, Outcome};

/// The most IVs that the attacker asks for. An attack on both options takes about 27,000,
/// so this leaves room to start again.
const QUESTION_LIMIT: usize = 100_000;

const USAGE: &str = "usage: chosen_ivs [both|oscillator|extra-churn|neither] [TRIALS]
The word says which of the cipher's two options the victim turns on. The default is both.
With no number it explains one attack. With a number, 1 or more, it attacks that many seeds.";

/// Exits with 0 if a seed was found, 1 if none was, and 2 for a bad argument.
fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let Some((variant, mode)) = parse_arguments(&arguments) else {
        return Ok(trials::refuse_arguments(USAGE));
    };
    trials::run(mode, SEED_BITS, |random, say| run_trial(variant, random, say))
}

/// Reads an optional variant's word, and then an optional number of trials.
fn parse_arguments(arguments: &[OsString]) -> Option<(NamedVariant, Mode)> {
    if let [word, rest @ ..] = arguments
        && let Some(variant) = VARIANTS.into_iter().find(|variant| word == variant.word)
    {
        return Some((variant, trials::parse_mode(rest)?));
    }
    Some((BOTH, trials::parse_mode(arguments)?))
}

/// Attacks a victim with a new random seed.
fn run_trial(
    variant: NamedVariant,
    random: &mut Mt64,
    say: fn(&str),
) -> Result<Outcome, CipherError> {
    let table = Table::standard();
    let seed = random_seed(random)?;
    let secret = seed.to_integer();
    say(&format!(
        "The ring has 65536 bits. A secret seed churns the public table into a mask. The mask's first\n\
         48 words, salted by an IV, are the tumblers that churn the mask into a block.\n\n\
         The victim turns on {}, and draws the {SEED_BITS}-bit seed\n  {secret:#066x}\n\
         The attacker is told neither the options nor the seed, but may ask for the first block of\n\
         any IV: half of a ring.\n",
        variant.description
    ));

    let mut generator = variant.generator(table, &seed)?;
    let mut iv_count = 0;
    let mut victim = |iv: &[u8]| {
        iv_count += 1;
        first_block(&mut generator, iv)
    };
    let Some(found) = attack::recover_seed(table, &mut victim, QUESTION_LIMIT, say) else {
        say(&format!(
            "\nThe attacker gave up after {iv_count} IVs. That is rare: run this again for another victim."
        ));
        return Ok(Outcome { found_seed: false, iv_count });
    };
    let found = found.to_integer();
    say(&format!(
        "\nThe attacker asked for {iv_count} IVs, and found\n  {found:#066x}\n\
         The victim's seed was\n  {secret:#066x}"
    ));
    Ok(Outcome { found_seed: found == secret, iv_count })
}

fn random_seed(random: &mut Mt64) -> Result<Seed, CipherError> {
    let mut bytes = [0; SEED_BITS / 8];
    random.fill_bytes(&mut bytes);
    Seed::from_be_bytes(&bytes)
}
