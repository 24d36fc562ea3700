//! `tumbler encrypt`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::header::{Header, Mode};
use tumbler_cipher::internal::kdf::Kdf;
use tumbler_cipher::internal::writer::FileWriter;
use tumbler_cipher::internal::{FormatError, OutOfRange};

use super::EXTENSION;
use crate::cli::batch::Batch;
use crate::cli::options::{OutputOptions, STUDY, ThreadOptions, VariantOptions};
use crate::cli::output::{Content, Output, Rules};
use crate::cli::secret::SecretOptions;
use crate::cli::size;

const EXAMPLES: &str = "\
Examples:
  tumbler encrypt report.pdf             # asks for a passphrase
  tumbler encrypt -k my.key *.pdf
  tar c photos | tumbler encrypt -k my.key -o photos.tar.tmb
  echo hello | tumbler encrypt -k my.key --armor";

/// Encrypt each FILE to FILE.tmb, or a pipe
///
/// The original is kept. The data is masked with the paper's cipher and then sealed with
/// AES-256-GCM under an independent key. With no key or passphrase option, the passphrase is
/// asked for on the terminal, twice.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// Files to encrypt; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    output: OutputOptions,

    /// Write text that survives mail and pasting
    #[arg(short, long)]
    armor: bool,

    #[command(flatten)]
    secret: SecretOptions,

    /// Argon2 memory, 32K to 2G [default: 256M]
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other)]
    #[arg(value_parser = parse_kdf_memory, conflicts_with = "key_file")]
    kdf_memory: Option<u32>,

    /// Argon2 passes, 1 to 16 [default: 3]
    #[arg(long, value_name = "N", value_hint = ValueHint::Other, conflicts_with = "key_file")]
    #[arg(hide_short_help = true)]
    kdf_passes: Option<u32>,

    #[command(flatten)]
    threads: ThreadOptions,

    /// Give up AES: secrecy rests on the weak cipher
    ///
    /// AES-256-GCM then only authenticates, and secrecy rests on the paper's cipher alone, which
    /// has known weaknesses and no independent review. Use it only for study.
    #[arg(long, help_heading = STUDY)]
    pure: bool,

    /// Tumblers a block, 48 to 106 [default: 48]
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: Option<usize>,

    #[command(flatten)]
    variant: VariantOptions,
}

pub fn run(args: &Args, kernel: Kernel) -> Result<()> {
    let (mode, kdf) = args.settings().map_err(FormatError::Setting)?;
    let engine = args.threads.engine(kernel);
    let batch = Batch::new("encrypt", &args.files)?;
    let mut protected = batch.protected();
    let mut secret = args.secret.load(&mut protected)?;
    let binary = Content::Binary("use -o FILE, a pipe, or --armor for text");
    let rules = Rules {
        protected: &protected,
        overwrite: args.output.overwrite(),
        private: false,
        content: if args.armor { Content::Text } else { binary },
    };

    let default_name = |path: &Path| Ok(Some(path.with_added_extension(EXTENSION)));
    batch.convert(&args.output, &rules, default_name, |source, destination| {
        let input = source.open()?;
        let mut output = Output::open(destination, &rules)?;
        let header = Header::fresh(mode, (!secret.is_key()).then_some(kdf), None)?;
        let keys = secret.keys_for(&header, engine)?;

        input.announce_if_terminal();
        let _bar = input.gauge().hide_if(output.is_terminal()).show("encrypting");
        FileWriter::new(&mut output, keys, args.armor, engine)
            .and_then(|file| file.finish_with(input).map(drop))
            .map_err(|error| output.blame(error))?;
        output.finish()
    })
}

impl Args {
    fn settings(&self) -> Result<(Mode, Kdf), OutOfRange> {
        let (mut mode, mut kdf) = (Mode::default(), Kdf::default());
        mode.variant = self.variant.variant();
        mode.pure = self.pure;
        mode.tumblers = self.tumblers.unwrap_or(mode.tumblers);
        kdf.memory_kib = self.kdf_memory.unwrap_or(kdf.memory_kib);
        kdf.passes = self.kdf_passes.unwrap_or(kdf.passes);
        mode.check()?;
        kdf.check()?;
        Ok((mode, kdf))
    }
}

/// The size in KiB, as the header holds it.
fn parse_kdf_memory(text: &str) -> Result<u32, &'static str> {
    let bytes = size::parse(text)?;
    let kib = u32::try_from(bytes / 1024).ok().filter(|_| bytes.is_multiple_of(1024));
    kib.filter(|&memory_kib| Kdf { memory_kib, ..Kdf::default() }.check().is_ok())
        .ok_or("it must be a whole number of KiB from 32K to 2G, such as 256M")
}
