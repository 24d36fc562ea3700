//! `tumbler decrypt`

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::churn::Kernel;

use super::EXTENSION;
use crate::cli::batch::Batch;
use crate::cli::options::{OutputOptions, ThreadOptions};
use crate::cli::output::{Content, Output, Rules};
use crate::cli::report::Refusal;
use crate::cli::secret::SecretOptions;
use crate::cli::size;

const EXAMPLES: &str = "\
Examples:
  tumbler decrypt report.pdf.tmb         # writes report.pdf
  tumbler decrypt -k my.key photos.tar.tmb -o - | tar x
  tumbler decrypt -k my.key disk.tmb --offset 1G --length 4K -o piece";

/// Decrypt each FILE.tmb to FILE, or a pipe
///
/// Every setting comes from the file's header, and armor is detected. Nothing is written before
/// it verifies, and a file appears only if all of it does. A byte range goes to standard output
/// unless -o is given, so that a part never takes the name of the whole.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// Files to decrypt; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    output: OutputOptions,

    #[command(flatten)]
    secret: SecretOptions,

    /// Start at this byte of the plaintext
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    offset: Option<u64>,

    /// Write at most this many bytes, such as 4096 or 1M
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    length: Option<u64>,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args, kernel: Kernel) -> Result<()> {
    let partial = args.offset.is_some() || args.length.is_some();
    if partial && args.files.len() > 1 {
        return Err(Refusal::usage("--offset and --length take one file at a time").into());
    }
    let (range, engine) = (args.range(), args.threads.engine(kernel));
    let batch = Batch::new("decrypt", &args.files)?;
    let mut protected = batch.protected();
    let mut secret = args.secret.load(&mut protected)?;
    let rules = Rules {
        protected: &protected,
        overwrite: args.output.overwrite(),
        private: true,
        content: Content::Unknown,
    };

    let default_name = |path: &Path| if partial { Ok(None) } else { original_name(path).map(Some) };
    batch.convert(&args.output, &rules, default_name, |source, destination| {
        let (mut file, mut gauge) = source.open_encrypted()?;
        let mut output = Output::open(destination, &rules)?;
        let keys = secret.unlock(&file, source, engine)?;

        file.skip_to(range.start)?;
        gauge = gauge.at_most(args.length);
        let _bar = gauge.hide_if(output.is_terminal()).show("decrypting");
        file.decrypt(keys, range.clone(), &mut output, engine)
            .map_err(|error| output.blame(error))?;
        output.finish()
    })
}

impl Args {
    fn range(&self) -> Range<u64> {
        let start = self.offset.unwrap_or(0);
        start..start.saturating_add(self.length.unwrap_or(u64::MAX))
    }
}

fn original_name(path: &Path) -> Result<PathBuf> {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION)) {
        return Ok(path.with_extension(""));
    }
    Err(Refusal::usage("its name does not end in .tmb, so the output has no name")
        .hint("give one with -o FILE, or use -o - for standard output")
        .into())
}
