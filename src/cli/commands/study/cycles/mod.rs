//! `tumbler cycles`

mod shortest;
mod tally;

use anyhow::Result;
use clap::ValueHint;
use serde_json::json;
use tumbler_cipher::Op;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::counts::LEAST_DEFAULT_INITIAL;
use tumbler_cipher::internal::cycles::{Fate, fate, trial_seed};
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::STANDARD_TABLE_SEED;

use self::shortest::ShortestCycle;
use self::tally::Tally;
use super::options::{TableOptions, variant};
use crate::cli::args::help;
use crate::cli::args::options::{STUDY, ThreadOptions, VariantOptions, op_name};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::os::par_map;
use crate::cli::ui::progress::Progress;
use crate::cli::ui::report;
use crate::cli::ui::work::Counter;

const EXAMPLES: &str = "\
Examples:
  tumbler cycles --table-size 64 --tumblers 3
  tumbler cycles --table-size 64 --tumblers 3 --oscillator
  tumbler cycles --table-size 1024 --tumblers 2 --trials 1000 --json";

/// Measure how soon the cipher repeats itself
///
/// This is the experiment of the paper's section 10. Each trial draws a seed, the same on every
/// run, and follows the generator with no IV until its whole state repeats, the ring is exhausted
/// or the limit is reached. A run's length is the blocks it makes before it repeats or stops.
/// Seeing a cycle can take up to three times that many.
///
/// A ring is exhausted when its second half has too few distinct words for the next tumbler set, so
/// that the cipher cannot go on. A note gives the command that shows the shortest cycle.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
#[command(mut_arg("table_size", |arg| arg.required(true).help("Bits in the ring: 32, 64 and so on").long_help(None)))]
pub struct Args {
    /// Try N seeds
    #[arg(long, value_name = "N", default_value_t = 100, value_hint = ValueHint::Other)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    trials: u32,

    /// Give up on a trial after N blocks
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_hint = ValueHint::Other)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    max_blocks: u64,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    threads: ThreadOptions,

    #[command(flatten)]
    table: TableOptions,

    /// Tumblers in each block
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: usize,

    /// Tumblers from each seed [default: 10]
    ///
    /// Seeds are drawn modulo C(L, M), so that each has this many.
    #[arg(long, value_name = "M", value_hint = ValueHint::Other, help_heading = STUDY)]
    initial_tumblers: Option<usize>,

    #[command(flatten)]
    variant: VariantOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let table = args.table.generate()?;
    let size = table.ring().size();
    let variant = variant(&args.variant);
    let initial = args.initial_tumblers.unwrap_or(LEAST_DEFAULT_INITIAL);
    let settings =
        Settings { variant, initial_count: Some(initial), loop_count: Some(args.tumblers) };
    let start = |trial: usize| {
        Generator::new(
            Kernel::chosen(),
            &table,
            &trial_seed(size, initial, trial as u32)?,
            &[],
            settings,
        )
    };
    // Bad settings would fail every trial alike, so the first trial checks them for all.
    start(0)?;

    let done = Counter::default();
    let bar = Progress::items("trials", args.trials.into(), done.clone());
    let fates = par_map(args.trials as usize, args.threads.count(), |trial| {
        let fate = fate(&start(trial)?, args.max_blocks);
        done.add(1);
        Ok(fate)
    });
    let fates = fates.into_iter().collect::<Result<Vec<Fate>, CipherError>>()?;
    drop(bar);

    let tally = Tally::new(&fates);
    let shortest = ShortestCycle::among(&fates, size, initial)?;
    let text = if args.json {
        let experiment = json!({
            "table_size": size.bits(),
            "table_seed": args.table.seed(),
            "tumblers": args.tumblers,
            "initial_tumblers": initial,
            "op": op_name(variant.op),
            "oscillator": variant.oscillator,
            "extra_churn": variant.extra_churn,
            "trials": args.trials,
            "max_blocks": args.max_blocks,
        });
        let mut results = tally.add_to(experiment);
        results["shortest_cycle_seed"] = shortest.as_ref().map(|cycle| cycle.seed.clone()).into();
        results.to_string()
    } else {
        format!(
            "{} trials: table of {} bits, {} tumblers{}, {}{}{}; a block is {} bits\n\n{}",
            args.trials,
            size.bits(),
            args.tumblers,
            args.initial_tumblers.map_or(String::new(), |count| format!(" ({count} initial)")),
            op_name(variant.op),
            if variant.oscillator { ", oscillator" } else { "" },
            if variant.extra_churn { ", extra churn" } else { "" },
            size.bits() / 2,
            tally.text(args.max_blocks),
        )
    };
    Output::print(text + "\n", &FilesInUse::default())?;
    if let Some(cycle) = shortest.filter(|_| !args.json) {
        report::note(cycle.how_to_see(&args.keystream_options(size, initial), size));
    }
    Ok(())
}

impl Args {
    /// The options that give `keystream` the cipher of these trials.
    fn keystream_options(&self, size: RingSize, initial: usize) -> String {
        let variant = variant(&self.variant);
        let mut options = format!("--table-size {} --tumblers {}", size.bits(), self.tumblers);
        for (is_needed, option) in [
            (initial != LEAST_DEFAULT_INITIAL, format!("--initial-tumblers {initial}")),
            (
                self.table.seed() != STANDARD_TABLE_SEED,
                format!("--table-seed {}", self.table.seed()),
            ),
            (variant.op != Op::default(), format!("--op {}", op_name(variant.op))),
            (variant.oscillator, "--oscillator".into()),
            (variant.extra_churn, "--extra-churn".into()),
        ] {
            if is_needed {
                options = format!("{options} {option}");
            }
        }
        options
    }
}
