//! `tumbler table`

use anyhow::Result;

use super::options::TableOptions;
use crate::cli::args::help;
use crate::cli::args::options::OutputOptions;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::{Content, HexWriter, Output, Rules};

const EXAMPLES: &str = "\
Examples:
  tumbler table | sha256sum
  tumbler table --table-size 64 --hex
  tumbler table --table-seed 7 -o my.table";

/// Write the public ring that the cipher starts from
///
/// The paper calls it the JP-table, and a seed's tumblers rotate it.
/// Bit i is bit i % 8 of byte i / 8.
/// `keystream --table` reads what this writes, as bytes or as hex.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    #[command(flatten)]
    output: OutputOptions,

    /// Write one line of hex
    #[arg(long)]
    hex: bool,

    #[command(flatten)]
    table: TableOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let table = args.table.generate()?;
    let in_use = FilesInUse::default();
    let rules = Rules::new(&in_use, args.output.overwrite(), Content::bytes_or_hex(args.hex));
    let mut output = HexWriter::new(Output::open(&args.output.destination(), &rules)?, args.hex);
    output.put(table.ring().bytes())?;
    output.finish()
}
