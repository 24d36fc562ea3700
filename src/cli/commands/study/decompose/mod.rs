//! `tumbler decompose`

mod working;

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::counts::LEAST_DEFAULT_INITIAL;
use tumbler_cipher::internal::decompose::{count_or_fewest, decompose};

use self::working::Working;
use super::lines::for_each_line;
use super::seed::SeedNotation;
use super::tumblers::spaced;
use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::Output;
use crate::cli::ui::report;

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
///
/// By default it prints the fewest tumblers that fit the seed. The cipher itself uses at least
/// ten, which --tumblers 10 shows.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// The seed, in hex; - reads one from each line of input
    ///
    /// It may have up to 4096 bits.
    #[arg(value_hint = ValueHint::Other, allow_negative_numbers = true)]
    #[arg(required = true, conflicts_with = "seed_option")]
    seed: Option<OsString>,

    /// Give the seed as an option, as for keystream
    #[arg(long = "seed", value_name = "SEED", value_hint = ValueHint::Other)]
    #[arg(allow_negative_numbers = true)]
    seed_option: Option<OsString>,

    #[command(flatten)]
    notation: SeedNotation,

    /// How many tumblers [default: the fewest that fit]
    #[arg(long, value_name = "M", value_hint = ValueHint::Other)]
    tumblers: Option<usize>,

    /// Bits in the ring, 2 to 65536
    #[arg(long, value_name = "L", default_value_t = 65536, value_hint = ValueHint::Other)]
    table_size: usize,

    /// Show each step, and the first tumblers of the cipher
    #[arg(long)]
    explain: bool,

    /// Print those steps as one JSON object for each seed
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    if args.seed() != "-" {
        let answer = args.answer(args.seed())?;
        Output::print(&answer, &FilesInUse::default())?;
        if io::stdout().is_terminal() {
            args.note_surprises(answer.split(' ').count());
        }
        return Ok(());
    }
    let mut output = Output::stdout(&FilesInUse::inputs([Source::STDIN]))?;
    let mut gap = "";
    for_each_line(Source::STDIN, |line| {
        if !args.notation.is_blank(line) {
            output.put(gap.to_owned() + &args.answer(line.as_ref())?)?;
            gap = if args.explain && !args.json { "\n" } else { "" };
        }
        Ok(())
    })?;
    output.finish()
}

impl Args {
    fn seed(&self) -> &OsStr {
        self.seed.as_deref().or(self.seed_option.as_deref()).unwrap_or_default()
    }

    /// Explains why the `count` tumblers that were printed may differ from those in the paper.
    /// Neither note shows the seed.
    fn note_surprises(&self, count: usize) {
        if self.notation.is_ambiguous(self.seed()) {
            report::note("the seed was read as hex; the paper's small examples need --decimal");
        }
        let is_plain = self.tumblers.is_none() && !self.explain && !self.json;
        if is_plain && count < LEAST_DEFAULT_INITIAL && self.table_size == 65536 {
            report::note(
                "the seed fits in this few tumblers; the cipher itself uses at least 10, which --tumblers 10 shows",
            );
        }
    }

    fn answer(&self, seed: &OsStr) -> Result<String> {
        let seed = self.notation.parse(seed)?;
        let size = self.table_size;
        let tumblers = decompose(&seed, count_or_fewest(&seed, self.tumblers, size)?, size)?;
        if !self.explain && !self.json {
            return Ok(spaced(&tumblers) + "\n");
        }
        let working = Working::new(&seed, &tumblers, size, self.tumblers)?;
        Ok(if self.json { working.json() } else { working.text() } + "\n")
    }
}
