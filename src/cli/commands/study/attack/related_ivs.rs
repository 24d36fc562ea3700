//! `tumbler attack related-ivs`

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::Op;
use tumbler_cipher::internal::counts::initial_count;
use tumbler_cipher::internal::related_ivs::{
    BLOCK_LEN, Failure, IV_COUNT, IV_LEN, Iv, Milestone, Target, WORDS, ivs, recover_seed,
};
use tumbler_cipher::internal::ring::RingSize;

use super::divide::too_many_quotients;
use super::input::{SeenInput, Wanted};
use crate::cli::args::help;
use crate::cli::args::options::{OpOption, STUDY, op_name};
use crate::cli::commands::study::iv;
use crate::cli::commands::study::options::TableSource;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{counted, note};

const EXAMPLES: &str = "\
Examples:
  # This prints c0ffee:
  for iv in $(tumbler attack related-ivs --list); do
      tumbler keystream --seed c0ffee --iv $iv -n 4K
  done | tumbler attack related-ivs";

/// Find a seed from the first blocks of 25 related IVs
///
/// The input is the first 4096 bytes of the bitstring for each IV that --list prints, in order. The
/// seed is printed in hex. Give the victim's table and --tumblers, if they are not the default. The
/// attack finds the initial count by itself, if that is at most 256.
///
/// Under XOR, the input may also be the first 4096 bytes of one message, masked under each IV. For
/// other messages, or under ADC, first take each message out with `tumbler attack xor`.
///
/// It finds nothing against `keystream -k`, which derives another seed for each IV.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
#[command(mut_arg("table_size", |arg| arg.hide(true)))]
pub struct Args {
    #[command(flatten)]
    input: SeenInput,

    /// Print the 25 IVs, and read nothing
    #[arg(long, conflicts_with = "file")]
    list: bool,

    /// Start from this IV [default: 000102 and so on to 2f]
    ///
    /// It is padded with zeros to 48 bytes. Each other IV differs from it in the low bit of one
    /// 16-bit word. Give the same one with --list and without.
    #[arg(long, value_name = "HEX", value_hint = ValueHint::Other)]
    iv: Option<String>,

    /// Tumblers in each block, from 24 up [default: 48 or more]
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: Option<usize>,

    #[command(flatten)]
    op: OpOption,

    #[command(flatten)]
    table: TableSource,
}

pub fn run(args: &Args) -> Result<()> {
    let base = args.base_iv()?;
    args.check_tumblers()?;
    args.table.size().map_or(Ok(()), check_table_size)?;
    if args.list {
        let lines = ivs(&base).map(|iv| hex::encode(iv) + "\n");
        return Output::print(lines.concat(), &FilesInUse::default());
    }
    let mut in_use = FilesInUse::inputs([args.input.source()]);
    let table = args.table.load(&mut in_use)?;
    check_table_size(table.ring().size().bits())?;
    let op = args.op.get();
    let target = Target::new(&table, op, args.tumblers).map_err(|_| too_many_quotients())?;
    let blocks = args.input.read(&Wanted {
        len: IV_COUNT * BLOCK_LEN..=IV_COUNT * BLOCK_LEN,
        meaning: &format!("a block of {BLOCK_LEN} bytes for each of {IV_COUNT} IVs"),
        hint: "run `tumbler keystream -n 4K` for each IV that --list prints, and join the outputs; a masked message must have at least 4096 bytes",
    })?;

    note(format_args!(
        "1. Took the first block's difference from each of the other {WORDS}, which gives {WORDS} strips."
    ));
    let mut found_count = None;
    let reached = |milestone| {
        if let Milestone::Divided { tumblers } = milestone {
            found_count = Some(tumblers);
        }
        tell(milestone);
    };
    let seed = recover_seed(blocks.as_slice().try_into()?, &base, &target, reached)
        .map_err(|failure| explain(failure, op))?;
    let default_count = initial_count(&seed, RingSize::STANDARD, None).ok();
    if let Some(count) = found_count.filter(|_| found_count != default_count) {
        note(format_args!("to use this seed as the victim did, add --initial-tumblers {count}"));
    }
    Output::print(format!("{:x}\n", seed.to_integer()), &in_use)
}

fn check_table_size(bits: usize) -> Result<(), CliError> {
    let standard = RingSize::STANDARD.bits();
    if bits == standard {
        return Ok(());
    }
    Err(CliError::usage(format!(
        "this attack needs a table of the standard size, {standard} bits, and not {bits}"
    )))
}

impl Args {
    /// Refuses a count that leaves a word of the IV without a tumbler, or that no ring allows.
    fn check_tumblers(&self) -> Result<(), CliError> {
        let most = RingSize::STANDARD.words_in_half();
        match self.tumblers {
            Some(count) if !(WORDS..=most).contains(&count) => Err(CliError::usage(format!(
                "--tumblers must be from {WORDS} to {most} for this attack, not {count}"
            ))),
            _ => Ok(()),
        }
    }

    fn base_iv(&self) -> Result<Iv> {
        let Some(hex) = &self.iv else { return Ok(std::array::from_fn(|i| i as u8)) };
        let bytes = iv::parse(Some(hex))?;
        if bytes.len() > IV_LEN {
            let message = format!("the IV has {} bytes, and the most is {IV_LEN}", bytes.len());
            return Err(CliError::usage(message)
                .hint("--iv takes only the first IV of --list")
                .into());
        }
        let mut base = [0; IV_LEN];
        base[..bytes.len()].copy_from_slice(&bytes);
        Ok(base)
    }
}

fn tell(milestone: Milestone) {
    note(match milestone {
        Milestone::Aligned { strips } => {
            format!(
                "2. {strips} strips overlap as parts of one ring, and a vote on each bit gives all of it."
            )
        }
        Milestone::FoundStart { strips } => {
            format!(
                "3. Found the ring's bit 0: from there, {strips} words give the places of their strips."
            )
        }
        Milestone::SkippedWord { ways } => format!(
            "3b. The last tumbler repeats the next word, so a word was skipped. Trying the {ways} ways to put it back."
        ),
        Milestone::Divided { tumblers } => format!(
            "4. Without the IV, the ring is the table's churn by {}, which a division finds.",
            counted(tumblers as u64, "tumbler")
        ),
        Milestone::MadeBlocks => {
            format!("5. Checked: the seed of those tumblers makes all {IV_COUNT} blocks again.")
        }
        Milestone::MadeDifferences => {
            "5. Checked: every block differs from the seed's own by the same bytes, as one message would make it.".into()
        }
    });
}

fn explain(failure: Failure, op: Op) -> CliError {
    let error = CliError::failure(format!("no seed was found: {failure}"));
    let causes = match failure {
        Failure::SameBlocks => {
            return error.hint("give `tumbler keystream` each IV of --list in turn, with --iv");
        }
        Failure::NoOverlap => format!(
            "the blocks were not made with --op {}, or not for the IVs of --list; or they come from -k, --oscillator or --extra-churn, which this attack does not break",
            op_name(op)
        ),
        Failure::NoStart => "the blocks are not in the order of --list".into(),
        Failure::NoTumblers => {
            "--iv is not the one that --list was given, or the blocks were made with another table: see --table-seed and --table".into()
        }
        Failure::OtherBlocks => {
            "a block is damaged or out of order, or the blocks were made with another --tumblers".into()
        }
    };
    let messages = if op == Op::Adc {
        "the blocks hide a message, which does not cancel out under adc"
    } else {
        "the blocks hide different messages"
    };
    let hint = format!(
        "likely causes:\n  \
         - {causes}\n  \
         - {messages}; take each out first with `tumbler attack xor`\n  \
         - the first block skipped two repeated words, or one among over 106 tumblers; another base IV, with --iv, may help"
    );
    error.hint(hint)
}
