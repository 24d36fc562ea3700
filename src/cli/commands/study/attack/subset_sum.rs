//! `tumbler attack subset-sum`

use anyhow::{Context, Result};
use clap::ValueHint;
use indicatif::HumanBytes;
use num_bigint::BigUint;
use tumbler_cipher::internal::decompose::binomial;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::subset_sum::{Cost, Ending, MAX_STEPS, Report, Search};

use super::input::{SeenInput, Wanted};
use crate::cli::args::help;
use crate::cli::args::options::{OpOption, op_name};
use crate::cli::commands::study::options::TableSource;
use crate::cli::commands::study::tumblers::spaced;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::progress::Progress;
use crate::cli::ui::report::{self, counted, note};
use crate::cli::ui::work::Counter;

/// The input should have so many bits more than it takes to number all sets. A wrong set then fits
/// it less than once in 128 times.
const SPARE_BITS: u64 = 7;

/// The progress bar's units in a whole search.
const PROGRESS_UNITS: u64 = 1_000_000;

const EXAMPLES: &str = "\
Examples:
  tumbler churn 200 100 50 3 --table-size 256 | head -c 16 |
      tumbler attack subset-sum --tumblers 4 --table-size 256
  tumbler churn 341 573 1204 | head -c 16 | tumbler attack subset-sum --tumblers 3
  # This says how large the search is:
  tumbler attack subset-sum --tumblers 48";

/// Search for the tumblers of a churned ring, from its start
///
/// This is Horowitz and Sahni's search, from the paper's section 9. It lists the churns of half of
/// the tumblers, sorts them, and matches the other half against them. It stops at the first set
/// that gives the input. A search that needs over 1 GiB or over 2^32 steps is refused.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// How many tumblers made the ring
    #[arg(long, value_name = "T", value_hint = ValueHint::Other)]
    tumblers: usize,

    #[command(flatten)]
    input: SeenInput,

    #[command(flatten)]
    op: OpOption,

    #[command(flatten)]
    table: TableSource,
}

pub fn run(args: &Args) -> Result<()> {
    let mut in_use = FilesInUse::inputs([args.input.source()]);
    let table = args.table.load_any_ring(&mut in_use)?;
    let (size, count, op) = (table.size(), args.tumblers, args.op.get());
    check_size_of_search(size, count)?;
    let known = args.input.read(&Wanted {
        len: 1..=size.bytes(),
        meaning: &format!("a ring of {} bits, or its start", size.bits()),
        hint: "give the table options that made the ring",
    })?;
    warn_if_too_short(known.len(), size, count);

    let done = Counter::default();
    let bar = Progress::steps("searching", PROGRESS_UNITS, done.clone());
    let search = Search { table: &table, op, count, known: &known, max_steps: MAX_STEPS };
    let outcome = search.run(|part| done.set((part * PROGRESS_UNITS as f64) as u64));
    drop(bar);
    let report = outcome.context("there is not enough memory for the list")?;
    tell_steps(&report, size, count);

    let tumblers = counted(count as u64, "tumbler");
    let error = match report.ending {
        Ending::Found(found) => return Output::print(spaced(&found) + "\n", &in_use),
        Ending::NoSuchSet => {
            let causes = format!(
                "likely causes: the ring was not made with --op {}, with this table or with {tumblers}, or a tumbler was repeated",
                op_name(op)
            );
            CliError::failure(format!("no set of {tumblers} gives this input"))
                .hint(args.input.hint_at_hex(&known).unwrap_or(&causes))
        }
        Ending::OutOfSteps => CliError::failure("the search gave up after 2^32 steps").hint(
            "too many sets give the same first 64 bits, as on a table of nearly all zeros; for a whole ring, try: tumbler attack divide",
        ),
    };
    Err(error.into())
}

fn check_size_of_search(size: RingSize, count: usize) -> Result<(), CliError> {
    let bits = size.bits();
    if !(1..=bits).contains(&count) {
        let message = format!("--tumblers must be from 1 to {bits} on this table, not {count}");
        return Err(CliError::usage(message));
    }
    let cost = Cost::new(size, count);
    if cost.is_within_limits() {
        return Ok(());
    }
    let memory = match u64::try_from(cost.memory()) {
        Ok(bytes) => HumanBytes(bytes).to_string(),
        Err(_) => format!("{} bytes", number(&cost.memory())),
    };
    let message = format!(
        "a search for {count} tumblers of {bits} needs {} steps and {memory}, and the limits are 2^32 = {MAX_STEPS} steps and 1 GiB",
        number(&cost.steps())
    );
    Err(CliError::usage(message).hint("for a toy ring, give its --table-size; a whole ring needs no search: tumbler attack divide"))
}

fn warn_if_too_short(known_len: usize, size: RingSize, count: usize) {
    let sets = binomial(size.bits(), count);
    let enough = (sets.bits() + SPARE_BITS).div_ceil(8);
    if (known_len as u64) < enough {
        report::warn(format_args!(
            "the input is too short to single out one of {} sets, so another set may be found; that takes {enough} bytes, and it has {known_len}",
            number(&sets)
        ));
    }
}

/// Says what the search did, beside §9's counts. For an odd `count` those are for the larger half.
fn tell_steps(report: &Report, size: RingSize, count: usize) {
    let (smaller, larger) = (count / 2, count.div_ceil(2));
    let sets = |sets: u64, of: usize| {
        format!("{} of {}", counted(sets, "set"), counted(of as u64, "tumbler"))
    };
    note(format_args!("1. Listed and sorted the churns of {}.", sets(report.listed, smaller)));
    note(format_args!(
        "2. Took the churns of {} out of the input, one by one, and looked up what was left.",
        sets(report.looked_up, larger)
    ));
    if matches!(report.ending, Ending::Found(_)) {
        note("3. Checked: two halves match, and churning the table by both gives the input.");
    }
    let papers_count = binomial(size.bits(), larger);
    let lower_bound = &papers_count / binomial(count, larger);
    for (label, value) in [
        ("entries made:", (report.listed + report.looked_up).into()),
        ("the paper's count:", papers_count),
        ("the paper's lower bound:", lower_bound),
        ("brute force:", binomial(size.bits(), count)),
    ] {
        note(format_args!("{label:<25}{:>15}", number(&value)));
    }
}

/// A count in full, or as a power of two if it has over 15 digits.
fn number(count: &BigUint) -> String {
    let digits = count.to_string();
    if digits.len() <= 15 {
        return digits;
    }
    let dropped_bits = count.bits() - 32;
    let top = u32::try_from(count >> dropped_bits).unwrap_or(u32::MAX);
    format!("2^{:.1}", f64::from(top).log2() + dropped_bits as f64)
}
