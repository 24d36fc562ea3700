//! `tumbler decompose`

mod blocks;
mod working;
mod wrapping;

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::counts::LEAST_DEFAULT_INITIAL;
use tumbler_cipher::internal::decompose::{count_or_fewest, decompose};
use tumbler_cipher::internal::hex::doubtful_line;
use tumbler_cipher::internal::seed::Seed;
use zeroize::Zeroizing;

use self::working::Working;
use self::wrapping::Wrapping;
use super::errors::explain_exhaustion;
use super::iv;
use super::lines::for_each_line;
use super::seed::SeedNotation;
use super::tumblers::spaced;
use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::Output;
use crate::cli::secrets::warn_of_uneven_hex;
use crate::cli::ui::failure::{self, CliError};
use crate::cli::ui::report;

const EXAMPLES: &str = "\
Examples:
  tumbler decompose FEDCBA9876543210FEDCBA9876543210 --tumblers 10
  # The sets that the cipher uses:
  tumbler decompose c0ffee --blocks 3
  tumbler decompose c0ffee --blocks 3 --iv 0102
  # This prints 5 4 2:
  tumbler decompose 18 --decimal --table-size 6
  tumbler decompose 'open sesame' --text --explain
  seq 5 | tumbler decompose - --decimal --json";

/// Print the tumblers of a seed
///
/// A seed P is written as C(m0, M) + C(m1, M-1) + ... + C(m[M-1], 1), and the m are printed on
/// one line, descending. They are as secret as the seed: compose turns them back.
///
/// By default it prints the fewest tumblers that fit the seed. The cipher itself uses at least
/// ten, which --tumblers 10 shows. It then picks a new set for each block, which --blocks shows.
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
    ///
    /// This is the initial count, which `keystream` calls --initial-tumblers. The loop count, for
    /// each block, is set by `keystream --tumblers`.
    #[arg(long, value_name = "M", value_hint = ValueHint::Other)]
    tumblers: Option<usize>,

    /// Bits in the ring, 2 to 65536
    #[arg(long, value_name = "L", default_value_t = 65536, value_hint = ValueHint::Other)]
    table_size: usize,

    /// Print the cipher's tumbler sets for its first N blocks
    ///
    /// These are the lines of `keystream --trace`: the initial set, and then a set for each block.
    /// --tumblers is the initial count. With --json, the blocks' sets are in the field `blocks`.
    /// For the cipher's other variants, or another count in each block, use `keystream --trace`.
    #[arg(long, value_name = "N", value_hint = ValueHint::Other, conflicts_with = "explain")]
    blocks: Option<u64>,

    /// With --blocks, vary the sets by this IV, which is in hex
    ///
    /// The initial set does not depend on it. With --json, only the field `blocks` does.
    #[arg(long, value_name = "HEX", value_hint = ValueHint::Other)]
    #[arg(requires = "blocks", conflicts_with = "explain")]
    iv: Option<String>,

    /// Show each step, and the first tumblers of the cipher
    #[arg(long)]
    explain: bool,

    /// Print those steps as one JSON object for each seed
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let iv = iv::parse(args.iv.as_deref())?;
    let outcome =
        if args.seed() == "-" { answer_each_line(args, &iv) } else { answer_one_seed(args, &iv) };
    match outcome {
        // As with `keystream`, a reader may close the pipe once it has enough blocks.
        Err(error) if args.blocks.is_some() && failure::is_broken_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

fn answer_one_seed(args: &Args, iv: &[u8]) -> Result<()> {
    let seed = args.notation.parse_argument(args.seed())?;
    let tumblers = args.decompose(&seed, args.seed())?;
    let mut output = Output::stdout(&FilesInUse::default())?;
    args.write_answer(&seed, &tumblers, iv, &mut output)?;
    output.finish()?;
    if io::stdout().is_terminal() {
        args.note_surprises(tumblers.len());
    }
    Ok(())
}

fn answer_each_line(args: &Args, iv: &[u8]) -> Result<()> {
    let mut output = Output::stdout(&FilesInUse::inputs([Source::STDIN]))?;
    let mut gap = "";
    let mut wrapping = Wrapping::default();
    let mut line_number = 0;
    let mut may_warn = args.notation.is_hex();
    for_each_line(Source::STDIN, |line| {
        line_number += 1;
        if may_warn && doubtful_line(line.as_bytes()).is_some() {
            warn_of_uneven_hex("standard input", line_number);
            may_warn = false;
        }
        if args.notation.is_blank(line) {
            return Ok(());
        }
        wrapping.add_line(line);
        let seed = args.notation.parse(line.as_ref())?;
        let tumblers = args.decompose(&seed, line.as_ref())?;
        output.put(gap)?;
        gap = if args.explain && !args.json { "\n" } else { "" };
        args.write_answer(&seed, &tumblers, iv, &mut output)
    })?;
    if args.notation.is_hex() {
        wrapping.warn();
    }
    output.finish()
}

impl Args {
    fn seed(&self) -> &OsStr {
        self.seed.as_deref().or(self.seed_option.as_deref()).unwrap_or_default()
    }

    /// The tumblers of `seed`, which was parsed from `text`.
    fn decompose(&self, seed: &Seed, text: &OsStr) -> Result<Zeroizing<Vec<u16>>> {
        self.notation.try_seed(seed, text, |seed| {
            let count = count_or_fewest(seed, self.tumblers, self.table_size)?;
            decompose(seed, count, self.table_size)
        })
    }

    /// Writes all that the flags ask for about one `seed`, which decomposes into `tumblers`.
    fn write_answer(
        &self,
        seed: &Seed,
        tumblers: &[u16],
        iv: &[u8],
        output: &mut Output,
    ) -> Result<()> {
        let working = || Working::new(seed, tumblers, self.table_size, self.tumblers);
        let Some(count) = self.blocks else {
            let answer = if self.json {
                working()?.json().to_string()
            } else if self.explain {
                working()?.text()
            } else {
                spaced(tumblers)
            };
            return output.put(answer + "\n");
        };
        let mut generator = blocks::standard_generator(seed, iv, self.table_size, self.tumblers)
            .map_err(explain_missing_generator)?;
        let outcome = if self.json {
            blocks::write_json(&working()?.json(), &mut generator, count, output)
        } else {
            blocks::write_lines(&mut generator, count, output)
        };
        outcome.map_err(|error| explain_exhaustion(error, &generator))
    }

    /// Explains why the `count` tumblers that were printed may differ from those in the paper.
    /// Neither note shows the seed.
    fn note_surprises(&self, count: usize) {
        if self.notation.is_ambiguous(self.seed()) {
            report::note("the seed was read as hex; the paper's small examples need --decimal");
        }
        let is_plain =
            self.tumblers.is_none() && self.blocks.is_none() && !self.explain && !self.json;
        if is_plain && count < LEAST_DEFAULT_INITIAL && self.table_size == 65536 {
            report::note(
                "the seed fits in this few tumblers; the cipher starts from at least 10, which --tumblers 10 shows, and --blocks 3 adds the sets of its first blocks",
            );
        }
    }
}

/// Points to `keystream` where no default count fits a block. The usual hint names `--tumblers`,
/// which here is the initial count.
fn explain_missing_generator(error: CipherError) -> anyhow::Error {
    if !matches!(error, CipherError::NoDefaultLoopCount { .. }) {
        return error.into();
    }
    let hint = "to choose the count in each block, use: tumbler keystream --trace --seed SEED --table-size L --tumblers T -n SIZE -o /dev/null";
    CliError::usage(error.to_string()).hint(hint).into()
}
