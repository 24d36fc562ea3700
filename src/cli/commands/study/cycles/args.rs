//! The arguments and the help of `tumbler cycles`.

use std::ffi::OsString;

use clap::ValueHint;

use crate::cli::args::help;
use crate::cli::args::options::{STUDY, ThreadOptions, VariantOptions};
use crate::cli::commands::study::options::TableSource;
use crate::cli::commands::study::seed::SeedNotation;

const EXAMPLES: &str = "\
Examples:
  tumbler cycles --table-size 64 --tumblers 3
  tumbler cycles --table-size 64 --tumblers 3 --oscillator
  tumbler cycles --table-size 1024 --tumblers 2 --trials 1000 --json
  tumbler cycles --table-size 64 --tumblers 3 --seed c0ffee --iv 0102";

/// Measure how soon the cipher repeats itself
///
/// This is the experiment of the paper's section 10. Each trial draws a seed, the same on every
/// run, and follows the generator until its whole state repeats, the ring is exhausted
/// or the limit is reached. A run's length is the blocks it makes before it repeats or stops.
/// Seeing a cycle can take up to three times that many.
///
/// A ring is exhausted when its second half has too few distinct words for the next tumbler set, so
/// that the cipher cannot go on. A note gives the command that shows the shortest cycle.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
#[command(
    override_usage = "tumbler cycles [OPTIONS] --tumblers <T> <--table-size <L>|--table <FILE>>"
)]
#[command(mut_arg("table_size", |arg| {
    arg.required_unless_present("table").help("Bits in the ring: 32, 64 and so on").long_help(None)
}))]
#[command(mut_group("SeedNotation", |group| group.requires("seed")))]
#[command(mut_args(help::only_in_long_help(&["decimal", "text"])))]
pub struct Args {
    /// Try N seeds
    #[arg(long, value_name = "N", default_value_t = 100, value_hint = ValueHint::Other)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub(super) trials: u32,

    /// Follow this one seed, which is in hex
    ///
    /// Its initial count is the one that `keystream` would use. The results show the seed.
    #[arg(long, value_hint = ValueHint::Other, allow_negative_numbers = true)]
    #[arg(conflicts_with = "trials")]
    pub(super) seed: Option<OsString>,

    #[command(flatten)]
    pub(super) notation: SeedNotation,

    /// Give every trial this IV, which is in hex
    #[arg(long, value_name = "HEX", value_hint = ValueHint::Other)]
    pub(super) iv: Option<String>,

    /// Give up on a trial after N blocks
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_hint = ValueHint::Other)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) max_blocks: u64,

    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,

    #[command(flatten)]
    pub(super) threads: ThreadOptions,

    #[command(flatten)]
    pub(super) table: TableSource,

    /// Tumblers in each block
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    pub(super) tumblers: usize,

    /// Tumblers from each seed [default: 10]
    ///
    /// Seeds are drawn modulo C(L, M), so that each has this many. A --seed that needs more than
    /// the default gets as many as it needs.
    #[arg(long, value_name = "M", value_hint = ValueHint::Other, help_heading = STUDY)]
    pub(super) initial_tumblers: Option<usize>,

    #[command(flatten)]
    pub(super) variant: VariantOptions,
}
