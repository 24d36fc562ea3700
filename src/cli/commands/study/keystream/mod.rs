//! `tumbler keystream`

mod pump;

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{ArgGroup, ValueHint};
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::keystream_seed;

use self::pump::{Feed, Pump};
use super::data::{Data, HexInOption};
use super::iv;
use super::options::{TableSource, variant};
use super::seed::SeedNotation;
use super::trace::Trace;
use crate::cli::args::options::{OutputOptions, STUDY, ThreadOptions, VariantOptions};
use crate::cli::args::secret::PassphraseOptions;
use crate::cli::args::{help, size};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{Input, Source};
use crate::cli::files::output::{Content, HexWriter, Output, Rules};
use crate::cli::secrets::{SecretFlags, SecretSource};
use crate::cli::ui::failure::{self, CliError, ErrorHint};
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::report;
use crate::cli::ui::work::Counter;

const EXAMPLES: &str = "\
Examples:
  tumbler keystream --seed c0ffee -n 32 --hex
  tumbler keystream --seed c0ffee -n 8K --trace -o /dev/null
  echo 48656c6c6f | tumbler keystream --seed c0ffee --xor --hex-in --hex
  # Keep the IV, since unmasking needs it:
  iv=$(tumbler keygen --bits 384)
  tumbler keystream -k my.key --iv $iv --xor -o masked < plain
  tumbler keystream -k my.key --iv $iv --xor < masked";

/// The shortest IV, in bytes, that gets no warning. Shorter random IVs may repeat by chance.
const LEAST_IV: usize = 16;

/// The paper's least tumbler count (§10).
const PAPER_LEAST_TUMBLERS: usize = 24;

/// Write the cipher's raw output, or XOR it with data
///
/// It is unauthenticated and has no header, so a change to the data goes unnoticed. Each use needs
/// a fresh random IV, and related IVs give away a raw --seed. With -k the seed is derived from the
/// key and the IV, so the key itself never reaches the cipher. To protect files, use encrypt.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::TAKES_SECRET))]
#[command(override_usage = "tumbler keystream [OPTIONS] <--seed <SEED>|-k <KEYFILE>>")]
#[command(group(ArgGroup::new("origin").args(["seed", "key_file"]).required(true)))]
#[command(mut_group("PassphraseOptions", |group| group.conflicts_with("seed")))]
#[command(mut_arg("hex_in", |arg| arg.requires("xor").help("The data of --xor is hex, not raw bytes")))]
#[command(mut_args(help::only_in_long_help(&[
    "decimal", "text", "initial_tumblers", "table_seed", "table", "passphrase_file", "passphrase_env", "trace_rings",
])))]
pub struct Args {
    /// Start from this seed, which is in hex
    #[arg(long, value_hint = ValueHint::Other, allow_negative_numbers = true)]
    seed: Option<OsString>,

    #[command(flatten)]
    notation: SeedNotation,

    /// Derive the seed from this key and the IV
    #[arg(short, long, value_name = "KEYFILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["decimal", "text"])]
    key_file: Option<PathBuf>,

    #[command(flatten)]
    passphrase: PassphraseOptions,

    /// Vary the output by this IV, which is in hex
    ///
    /// Use a fresh random one each time. Zero bytes at its end change nothing, so 01 and 0100 are one
    /// IV, and 00 is none. With -k, that holds for an IV of up to 64 bytes.
    #[arg(long, value_name = "HEX", value_hint = ValueHint::Other)]
    iv: Option<String>,

    /// Stop after SIZE bytes, such as 4096 or 1M
    #[arg(short = 'n', long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    length: Option<u64>,

    /// XOR the output with FILE or standard input
    ///
    /// Doing so again, with the same seed and IV, gives the data back.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(num_args = 0..=1, default_missing_value = "-")]
    xor: Option<PathBuf>,

    #[command(flatten)]
    data: HexInOption,

    #[command(flatten)]
    output: OutputOptions,

    /// Write one line of hex
    ///
    /// This is for the output only. --hex-in reads it back.
    #[arg(long)]
    hex: bool,

    #[command(flatten)]
    threads: ThreadOptions,

    /// Print every tumbler set on standard error
    #[arg(long, help_heading = STUDY)]
    trace: bool,

    /// Print every ring too, in hex
    ///
    /// The rings are the Constant Bit Mask, and each Intermediate Block and Final Block. With
    /// --extra-churn, the ring after that churn follows.
    #[arg(long, help_heading = STUDY)]
    trace_rings: bool,

    /// Tumblers in each block [default: 48 or more]
    ///
    /// This is the loop count. What `decompose --tumblers` sets is --initial-tumblers here.
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: Option<usize>,

    /// Tumblers from the seed [default: 10 or more]
    ///
    /// This is the initial count, which `decompose` calls --tumblers.
    #[arg(long, value_name = "M", value_hint = ValueHint::Other, help_heading = STUDY)]
    initial_tumblers: Option<usize>,

    #[command(flatten)]
    variant: VariantOptions,

    #[command(flatten)]
    table: TableSource,
}

pub fn run(args: &Args) -> Result<()> {
    let source = args.xor.as_deref().map(Source::new);
    let mut in_use = FilesInUse::inputs(source);
    let iv = iv::parse(args.iv.as_deref())?;
    let generator = args.generator(&iv, &mut in_use)?;
    let cannot_read = || format!("cannot read {}", source.map(Source::name).unwrap_or_default());
    let open = |source| anyhow::Ok(Data::new(open_data(source)?, source, &args.data));
    let mut data = source.map(open).transpose().with_context(cannot_read)?;
    let rules = Rules::new(&in_use, args.output.overwrite(), args.content()).private();
    let output = Output::open(&args.output.destination(), &rules)?;
    let is_stream = !output.is_staged();
    if source.is_none() && args.length.is_none() {
        check_endless_output(&output)?;
    }
    args.warn(&generator, &iv);

    let gauge = data.as_ref().map_or_else(Gauge::default, |data| {
        data.input().announce_if_terminal();
        Gauge { total: data.size(), ..data.input().gauge(Counter::default()) }
    });
    let gauge = gauge.at_most(args.length);
    let trace = args.trace_rings.then_some(Trace::Rings).or(args.trace.then_some(Trace::Tumblers));
    let counter = gauge.counter.clone();
    let _bar = gauge.hide_if(trace.is_some() || output.is_terminal()).show("churning");
    let output_is_file = output.is_file();
    let mut output = HexWriter::new(output, args.hex);
    let put = |bytes: &[u8]| output.put(bytes).map(|()| counter.add(bytes.len() as u64));
    let left = args.length.unwrap_or(u64::MAX);
    let feed = Feed { data: data.as_mut(), cannot_read: cannot_read(), left };
    let outcome = Pump { generator, trace, feed, put }
        .run(args.threads.count(), output_is_file)
        .and_then(|()| {
            if let Some(data) = data
                && let Some(warning) = data.input().check_changes().with_context(cannot_read)?
            {
                report::warn(warning);
            }
            output.finish()
        });
    match outcome {
        // Without `--xor` no data is lost when the reader closes the pipe, so that is a normal end.
        Err(error) if source.is_none() && is_stream && failure::is_broken_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

/// A `key_file` that is not found may have been meant as the seed.
fn hint_at_seed(error: anyhow::Error, key_file: &Path) -> anyhow::Error {
    if Source::new(key_file).check().is_ok() {
        return error;
    }
    // A key that was typed in place of its file's name is a usage error, and keeps its own hint.
    let about_keys = match failure::hint(&error) {
        Some(hint) if failure::exit_code(&error) == failure::USAGE => hint,
        _ => "-k takes a key file, which `tumbler keygen -o FILE` makes",
    };
    let hint = format!("{about_keys}; a seed follows --seed");
    error.context(ErrorHint::new(hint))
}

/// Opens the data for `--xor`. A name that is not found may have been meant as the data itself.
fn open_data(source: Source) -> Result<Input> {
    source.open().map_err(|error| {
        if error.downcast_ref().map(io::Error::kind) != Some(ErrorKind::NotFound) {
            return error;
        }
        let hint = "--xor takes a file, or nothing for standard input; send text through a pipe";
        error.context(ErrorHint::new(hint))
    })
}

/// Refuses to write an endless bitstring to a file that `-o` names. A file that the shell opened
/// gets only a warning, since people fill disks that way on purpose.
fn check_endless_output(output: &Output) -> Result<(), CliError> {
    let remedy = "give a length with -n, or add --xor to mask standard input";
    if output.is_staged() {
        return Err(CliError::usage("an endless bitstring would fill the disk").hint(remedy));
    }
    if output.is_redirected_to_file() {
        report::warn(format_args!("this will write until the disk is full; {remedy}"));
    }
    Ok(())
}

impl Args {
    /// What the output is, which decides whether a terminal may show it.
    fn content(&self) -> Content {
        if self.hex {
            Content::Text
        } else if self.xor.is_some() {
            Content::Unknown("use -o FILE, a pipe, or --hex for text")
        } else {
            Content::Binary(
                "use -o FILE, a pipe, or --hex for text; -n gives a length, and --xor masks standard input",
            )
        }
    }

    fn generator(&self, iv: &[u8], in_use: &mut FilesInUse) -> Result<Generator> {
        let typed_seed = self.seed.as_deref().unwrap_or_default();
        let seed = match self.key_file.as_deref() {
            None => self.notation.parse_option("keystream", typed_seed)?,
            Some(path) => {
                let given = SecretFlags { key_file: Some(path), ..self.passphrase.flags() };
                let secrets = SecretSource::load(given, in_use, self.threads.count())
                    .map_err(|error| hint_at_seed(error, path))?;
                keystream_seed(&*secrets.find(None, "", |_| Ok(()))?, iv)?
            }
        };
        let settings = Settings {
            variant: variant(&self.variant),
            initial_count: self.initial_tumblers,
            loop_count: self.tumblers,
        };
        let table = self.table.load(in_use)?;
        self.notation.try_seed(&seed, typed_seed, |seed| {
            Generator::new(Kernel::chosen(), &table, seed, iv, settings)
        })
    }

    fn warn(&self, generator: &Generator, iv: &[u8]) {
        let weakness = match iv {
            [] => self.xor.as_ref().map(|_| "with no IV every run has the same bitstring"),
            _ if iv.iter().all(|&byte| byte == 0) => {
                Some("an IV that is all zero is as good as none")
            }
            _ if iv.len() < LEAST_IV => {
                Some("an IV under 16 bytes may repeat, and trailing zero bytes change nothing")
            }
            _ => None,
        };
        if let Some(weakness) = weakness {
            report::warn(format_args!(
                "{weakness}; two messages under one bitstring expose each other"
            ));
            report::note(format_args!("hint: {}", iv::HOW_TO_MAKE_ONE));
        }
        // A key file's seed is derived from the whole IV, however long it is.
        if self.key_file.is_none() {
            iv::warn_if_partly_unused(iv, generator, self.variant.oscillator);
        }
        let count = generator.tumblers().len();
        if count < PAPER_LEAST_TUMBLERS {
            report::warn(format_args!(
                "{count} tumblers are fewer than the 24 that the paper asks for"
            ));
        }
    }
}
