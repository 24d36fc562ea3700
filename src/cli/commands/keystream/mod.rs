//! `tumbler keystream`

mod pump;

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{ArgGroup, ValueHint};
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::keys::keystream_seed;
use tumbler_cipher::internal::secret::Credential;
use tumbler_cipher::internal::table::Table;
use zeroize::Zeroizing;

use self::pump::Pump;
use crate::cli::input::Source;
use crate::cli::options::{OutputOptions, STUDY, TableOptions, ThreadOptions, VariantOptions};
use crate::cli::output::{Content, HexWriter, Output, Protected, Rules};
use crate::cli::progress::{Counter, Gauge};
use crate::cli::report::{self, Refusal};
use crate::cli::secret::read_key;
use crate::cli::seed::SeedNotation;
use crate::cli::size;

const EXAMPLES: &str = "\
Examples:
  tumbler keystream --seed c0ffee -n 32 --hex
  tumbler keystream --seed c0ffee -n 8K --trace -o /dev/null
  iv=$(tumbler keygen --bits 384)
  tumbler keystream -k my.key --iv $iv --xor < plain > masked
  tumbler keystream -k my.key --iv $iv --xor < masked";

/// The paper's least tumbler count (§9).
const PAPER_LEAST_TUMBLERS: usize = 24;

/// Write the paper's bitstring or XOR it over data, unauthenticated
///
/// There is no header and no authentication: a change to the data goes unnoticed. Each use needs
/// a fresh random IV, and related IVs give away a raw --seed. With -k the seed is derived from the
/// key and the IV, so the key itself never reaches the cipher. To protect files, use encrypt.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES, override_usage = "tumbler keystream [OPTIONS] <--seed <SEED>|-k <KEYFILE>>")]
#[command(group(ArgGroup::new("origin").args(["seed", "key_file"]).required(true)))]
#[command(mut_args(|arg| {
    // `-h` has to fit 24 lines.
    let rare = ["decimal", "text", "initial_tumblers", "table_seed"].contains(&arg.get_id().as_str());
    if rare { arg.hide_short_help(true) } else { arg }
}))]
pub struct Args {
    /// Hex, --decimal or --text; related IVs give it away
    #[arg(long, value_hint = ValueHint::Other, allow_negative_numbers = true)]
    seed: Option<OsString>,

    #[command(flatten)]
    notation: SeedNotation,

    /// Derive the seed from this key and the IV
    #[arg(short, long, value_name = "KEYFILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["decimal", "text"])]
    key_file: Option<PathBuf>,

    /// The IV: use a fresh random one each time
    #[arg(long, value_name = "HEX", value_hint = ValueHint::Other)]
    iv: Option<String>,

    /// Stop after SIZE bytes, such as 4096 or 1M
    #[arg(short = 'n', long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    length: Option<u64>,

    /// XOR over FILE or standard input; again undoes it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(num_args = 0..=1, default_missing_value = "-")]
    xor: Option<PathBuf>,

    #[command(flatten)]
    output: OutputOptions,

    /// Write one line of hex
    #[arg(long)]
    hex: bool,

    #[command(flatten)]
    threads: ThreadOptions,

    /// Print every tumbler set on standard error
    #[arg(long, help_heading = STUDY)]
    trace: bool,

    /// Tumblers a block [default: 48, or more]
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: Option<usize>,

    /// Tumblers of the seed [default: 10, or more]
    #[arg(long, value_name = "M", value_hint = ValueHint::Other, help_heading = STUDY)]
    initial_tumblers: Option<usize>,

    #[command(flatten)]
    variant: VariantOptions,

    #[command(flatten)]
    table_options: TableOptions,

    /// Use the JP-table in FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with = "table_seed", help_heading = STUDY)]
    table: Option<PathBuf>,
}

pub fn run(args: &Args, kernel: Kernel) -> Result<()> {
    let source = args.xor.as_deref().map(Source::new);
    let mut protected = Protected::inputs(source);
    let iv = args.iv().context("cannot use the IV")?;
    let generator = args.generator(&iv, &mut protected, kernel)?;
    let cannot_read = || format!("cannot read {}", source.map(Source::name).unwrap_or_default());
    let input = source.map(Source::open).transpose().with_context(cannot_read)?;
    let rules = Rules {
        protected: &protected,
        overwrite: args.output.overwrite(),
        private: true,
        content: if input.is_some() && !args.hex {
            Content::Unknown
        } else {
            Content::bytes_or_hex(args.hex)
        },
    };
    let output = Output::open(args.output.path(), &rules)?;
    let is_stream = !output.is_staged();
    if !is_stream && source.is_none() && args.length.is_none() {
        return Err(Refusal::usage("an endless bitstring would fill the disk")
            .hint("give a length with -n")
            .into());
    }
    args.warn(&generator, &iv);

    // The plain bitstring is the bitstring XORed over zeros.
    let (data, gauge): (Box<dyn Read>, _) = match input {
        Some(input) => {
            input.announce_if_terminal();
            let gauge = input.gauge();
            (Box::new(input), gauge)
        }
        None => (Box::new(io::repeat(0)), Gauge::default()),
    };
    let gauge = Gauge { counter: Counter::default(), ..gauge.at_most(args.length) };
    let pump = Pump {
        generator,
        trace: args.trace,
        look_ahead: args.threads.engine(kernel).threads > 1,
        length: args.length,
        counter: gauge.counter.clone(),
    };
    let _bar = gauge.hide_if(args.trace || output.is_terminal()).show("churning");
    let mut output = HexWriter::new(output, args.hex);
    match pump.run(data, cannot_read, &mut output).and_then(|()| output.finish()) {
        // A reader that has had enough is how a plain bitstring ends.
        Err(error) if source.is_none() && is_stream && report::is_broken_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

impl Args {
    fn iv(&self) -> Result<Zeroizing<Vec<u8>>> {
        Ok(Digits::parse(self.iv.as_deref().unwrap_or_default())?.whole_bytes()?)
    }

    fn generator(&self, iv: &[u8], protected: &mut Protected, kernel: Kernel) -> Result<Generator> {
        let seed = match &self.key_file {
            Some(path) => keystream_seed(&Credential::Key(read_key(path, protected)?), iv)?,
            None => self.notation.parse(self.seed.as_deref().unwrap_or_default())?,
        };
        let table = match &self.table {
            Some(path) => {
                protected.read_side_input(path, "the table", |bytes| self.parse_table(bytes))?
            }
            None => self.table_options.generate()?,
        };
        let settings = Settings {
            variant: self.variant.variant(),
            initial_count: self.initial_tumblers,
            loop_count: self.tumblers,
        };
        Ok(Generator::new(kernel, &table, &seed, iv, settings)?)
    }

    /// A table file is the ring's bytes. One that is no table as bytes may be `table --hex`.
    fn parse_table(&self, bytes: &[u8]) -> Result<Table> {
        let from_hex = || Digits::from_file(bytes).ok()?.whole_bytes().ok();
        let table = Table::from_bytes(bytes)
            .or_else(|error| from_hex().map_or(Err(error), |bytes| Table::from_bytes(&bytes)))?;
        let bits = table.ring().size().bits();
        match self.table_options.table_size {
            Some(asked) if asked != bits => {
                Err(Refusal::usage(format!("it has {bits} bits, and --table-size says {asked}"))
                    .into())
            }
            _ => Ok(table),
        }
    }

    fn warn(&self, generator: &Generator, iv: &[u8]) {
        if self.xor.is_some() && iv.is_empty() {
            report::warn(
                "with no IV every run has the same bitstring, and two messages under it expose each other",
            );
        }
        let count = generator.tumblers().len();
        let used = (count * generator.mask().size().word_bits()).div_ceil(8);
        // The oscillator and a key's derivation each take in the whole IV.
        if iv.len() > used && self.key_file.is_none() && !self.variant.variant().oscillator {
            report::warn(format_args!(
                "the IV has {} bytes, and only the first {used} are used",
                iv.len()
            ));
        }
        if count < PAPER_LEAST_TUMBLERS {
            report::warn(format_args!(
                "{count} tumblers are fewer than the 24 that the paper asks for"
            ));
        }
    }
}
