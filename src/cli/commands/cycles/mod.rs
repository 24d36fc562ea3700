//! `tumbler cycles`

mod tally;

use anyhow::{Context, Result};
use clap::ValueHint;
use rayon::prelude::*;
use serde_json::json;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::cycles::{Fate, fate, trial_seed};

use self::tally::Tally;
use crate::cli::options::{STUDY, TableOptions, ThreadOptions, VariantOptions, op_name};
use crate::cli::output::{Output, Protected};
use crate::cli::progress::{Counter, Progress};

const EXAMPLES: &str = "\
Examples:
  tumbler cycles --table-size 64 --tumblers 3
  tumbler cycles --table-size 64 --tumblers 3 --oscillator
  tumbler cycles --table-size 1024 --tumblers 2 --trials 1000 --json";

/// Measure how soon the generator repeats itself
///
/// This is the experiment of the paper's section 10. Each trial draws a seed, the same on every
/// run, and follows the generator with no IV until its whole state repeats, the ring is exhausted
/// or the limit is reached. A run's length is the blocks it makes before it repeats or stops.
/// Seeing a cycle can take up to three times that many.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
#[command(mut_arg("table_size", |arg| arg.required(true).help("Bits, a power of two from 32")))]
pub struct Args {
    /// Seeds to try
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

    /// Tumblers a block
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: usize,

    #[command(flatten)]
    variant: VariantOptions,
}

pub fn run(args: &Args, kernel: Kernel) -> Result<()> {
    let table = args.table.generate()?;
    let (size, variant) = (table.ring().size(), args.variant.variant());
    let settings = Settings { variant, initial_count: None, loop_count: Some(args.tumblers) };
    let threads = args.threads.engine(kernel).threads;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .context("cannot start threads")?;

    let done = Counter::default();
    let trial = |trial| -> Result<Fate, CipherError> {
        let generator = Generator::new(kernel, &table, &trial_seed(size, trial)?, &[], settings)?;
        let fate = fate(&generator, args.max_blocks);
        done.add(1);
        Ok(fate)
    };
    let bar = Progress::trials(args.trials.into(), done.clone());
    // One trial can be a million times longer than the next, so they are dealt out singly.
    let trials = (0..args.trials).into_par_iter().with_max_len(1);
    let fates: Vec<_> = pool.install(|| trials.map(trial).collect::<Result<_, _>>())?;
    drop(bar);

    let tally = Tally::new(&fates);
    let text = if args.json {
        let experiment = json!({
            "table_size": size.bits(),
            "table_seed": args.table.seed(),
            "tumblers": args.tumblers,
            "op": op_name(variant.op),
            "oscillator": variant.oscillator,
            "extra_churn": variant.extra_churn,
            "trials": args.trials,
            "max_blocks": args.max_blocks,
        });
        tally.add_to(experiment).to_string()
    } else {
        format!(
            "{} trials: table of {} bits, {} tumblers, {}{}{}; a block is {} bits\n\n{}",
            args.trials,
            size.bits(),
            args.tumblers,
            op_name(variant.op),
            if variant.oscillator { ", oscillator" } else { "" },
            if variant.extra_churn { ", extra churn" } else { "" },
            size.bits() / 2,
            tally.text(args.max_blocks),
        )
    };
    Output::print(text + "\n", &Protected::default())
}
