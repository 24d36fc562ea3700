//! `tumbler attack divide`

use anyhow::Result;
use tumbler_cipher::Op;
use tumbler_cipher::internal::divide::{Divisor, MAX_QUOTIENTS};
use tumbler_cipher::internal::ring::Ring;

use super::input::{SeenInput, Wanted};
use crate::cli::args::help;
use crate::cli::args::options::{OpOption, op_name};
use crate::cli::commands::study::options::TableSource;
use crate::cli::commands::study::tumblers::spaced;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{self, counted, note};

const EXAMPLES: &str = "\
Examples:
  tumbler churn 341 573 1204 | tumbler attack divide
  tumbler churn 341 573 1204 --op adc --hex | tumbler attack divide --op adc --hex-in
  tumbler churn $(tumbler decompose c0ffee) | tumbler attack divide | tumbler compose -";

const KEYSTREAM_IS_NO_RING: &str = "A keystream is not a ring, but the halves of many; it is what `tumbler attack related-ivs` takes";

/// Find the tumblers of a whole churned ring, by division
///
/// A churn multiplies the table by a number that has a bit for each tumbler, so a division undoes
/// it. Of the sets that give the ring, the one with the fewest tumblers is printed. Over 256
/// tumblers, or over a quarter of the ring, counts as not found.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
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
    let (op, size) = (args.op.get(), table.size());
    let divisor = Divisor::new(&table, op).map_err(|_| {
        too_many_quotients()
            .hint("a few tumblers can be found with: tumbler attack subset-sum --tumblers T")
    })?;
    let bytes = args.input.read(&Wanted {
        len: size.bytes()..=size.bytes(),
        meaning: &format!("a whole ring of {} bits", size.bits()),
        hint: &format!("give the table options that made the ring; for only its start, use `tumbler attack subset-sum`. {KEYSTREAM_IS_NO_RING}"),
    })?;

    note(format_args!("1. A churn multiplies the table, {}.", arithmetic(op, size.bits())));
    let division = divisor.divide(&Ring::from_bytes(&bytes)?);
    let quotients = counted(division.quotients_tried, "quotient");
    let carries = if op == Op::Adc { ", with each carry that may have been dropped," } else { "" };
    note(format_args!("2. Dividing the ring by the table{carries} gives {quotients} to try."));
    let Some(tumblers) = division.tumblers else {
        let most = divisor.most_tumblers();
        let hint = format!(
            "likely causes: the ring was not made with --op {} or with this table, it has a wrong bit or too many tumblers, or a tumbler was repeated. {KEYSTREAM_IS_NO_RING}",
            op_name(op)
        );
        let message = format!("no set of up to {most} tumblers gives this ring");
        return Err(CliError::failure(message).hint(hint).into());
    };
    let ones = counted(tumblers.len() as u64, "bit");
    note(format_args!("3. The one with the fewest bits set has {ones}, and each is a tumbler."));
    note("4. Checked: churning the table by those tumblers gives the input.");
    if division.ties > 0 {
        report::warn(format_args!(
            "there is a tie: {} sets of this size give the ring, and this is one of them",
            division.ties + 1
        ));
    }
    Output::print(spaced(&tumblers) + "\n", &in_use)
}

/// The error for a table that shares so large a factor with the modulus that no division is tried.
pub fn too_many_quotients() -> CliError {
    CliError::usage(format!("this table leaves over {MAX_QUOTIENTS} quotients to try"))
}

fn arithmetic(op: Op, bits: usize) -> String {
    if op == Op::Adc {
        format!("as an integer modulo 2^{bits} - 1")
    } else {
        format!("as a polynomial modulo x^{bits} + 1")
    }
}
