//! `tumbler compose`

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::internal::decompose::compose;

use super::lines::for_each_line;
use super::tumblers;
use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::Output;

const EXAMPLES: &str = "\
Examples:
  # This prints 12, in hex:
  tumbler compose 5 4 2
  # This prints 18:
  tumbler compose 5 4 2 --decimal
  tumbler compose '[8, 3, 2, 1, 0]'
  tumbler decompose c0ffee | tumbler compose -";

/// Turn a tumbler set back into its seed
///
/// The inverse of decompose. The tumblers may come in any order, with brackets and commas.
/// None may be repeated.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// Numbers from 0 to 65535; - reads a set from each line of input
    #[arg(required = true, value_name = "TUMBLER", value_hint = ValueHint::Other)]
    #[arg(allow_negative_numbers = true)]
    tumblers: Vec<String>,

    /// Print the seed in decimal, not hex
    #[arg(long)]
    decimal: bool,
}

pub fn run(args: &Args) -> Result<()> {
    if args.tumblers != ["-"] {
        return Output::print(args.seed_line(&args.tumblers.join(" "))?, &FilesInUse::default());
    }
    let mut output = Output::stdout(&FilesInUse::inputs([Source::STDIN]))?;
    for_each_line(Source::STDIN, |line| match line.trim() {
        "" => Ok(()),
        list => output.put(args.seed_line(list)?),
    })?;
    output.finish()
}

impl Args {
    fn seed_line(&self, list: &str) -> Result<String> {
        let seed = tumblers::parse(list).and_then(|tumblers| Ok(compose(&tumblers)?));
        let seed = seed.context("cannot compose the tumblers")?.to_integer();
        Ok(seed.to_str_radix(if self.decimal { 10 } else { 16 }) + "\n")
    }
}
