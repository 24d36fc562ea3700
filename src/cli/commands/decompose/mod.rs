//! `tumbler decompose`

mod working;

use std::ffi::{OsStr, OsString};

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::decompose::{check_initial_count, decompose, minimum_count};

use self::working::Working;
use super::spaced;
use crate::cli::input::Source;
use crate::cli::lines::for_each_line;
use crate::cli::output::{Output, Protected};
use crate::cli::seed::SeedNotation;

const EXAMPLES: &str = "\
Examples:
  tumbler decompose FEDCBA9876543210FEDCBA9876543210 --tumblers 10
  tumbler decompose 18 --decimal --table-size 6      # prints 5 4 2
  tumbler decompose 'open sesame' --text --explain
  seq 5 | tumbler decompose - --decimal --json";

/// Print the tumblers of a seed
///
/// A seed P is written as C(m0, M) + C(m1, M-1) + ... + C(m[M-1], 1), and the m are printed on
/// one line, descending. They are as secret as the seed: compose turns them back.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// Hex, up to 4096 bits; - reads a seed from each line of input
    #[arg(value_hint = ValueHint::Other, allow_negative_numbers = true)]
    seed: OsString,

    #[command(flatten)]
    notation: SeedNotation,

    /// How many tumblers [default: the fewest that fit]
    #[arg(long, value_name = "M", value_hint = ValueHint::Other)]
    tumblers: Option<usize>,

    /// Table bits, 2 to 65536
    #[arg(long, value_name = "L", default_value_t = 65536, value_hint = ValueHint::Other)]
    table_size: usize,

    /// Show the working, and what the generator would use
    #[arg(long)]
    explain: bool,

    /// Print the same as one JSON object for each seed
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, kernel: Kernel) -> Result<()> {
    if args.seed != "-" {
        return Output::print(args.answer(&args.seed, kernel)?, &Protected::default());
    }
    let mut output = Output::stdout(&Protected::inputs([Source::STDIN]))?;
    let mut gap = "";
    for_each_line(Source::STDIN, |line| {
        if !args.notation.is_blank(line) {
            output.put(gap.to_owned() + &args.answer(line.as_ref(), kernel)?)?;
            gap = if args.explain && !args.json { "\n" } else { "" };
        }
        Ok(())
    })?;
    output.finish()
}

impl Args {
    fn answer(&self, seed: &OsStr, kernel: Kernel) -> Result<String> {
        let (seed, size) = (self.notation.parse(seed)?, self.table_size);
        let count = match self.tumblers {
            Some(count) => check_initial_count(count, size)?,
            None => minimum_count(&seed, size)?,
        };
        let tumblers = decompose(&seed, count, size)?;
        if !self.explain && !self.json {
            return Ok(spaced(&tumblers) + "\n");
        }
        let working = Working::new(&seed, &tumblers, size, self.tumblers, kernel)?;
        Ok(if self.json { working.json() } else { working.text() } + "\n")
    }
}
