//! `tumbler verify`

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::reader::EVERYTHING;

use crate::cli::batch::Batch;
use crate::cli::input::Source;
use crate::cli::options::ThreadOptions;
use crate::cli::report;
use crate::cli::secret::SecretOptions;

const EXAMPLES: &str = "\
Examples:
  tumbler verify -k my.key backups/*.tmb
  tumbler verify report.pdf.tmb && rm report.pdf";

/// Check that files decrypt, and write nothing
///
/// Every byte of each file is authenticated. Results go to standard error, and the exit code is
/// that of the first failure.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// Files to check; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    secret: SecretOptions,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args, kernel: Kernel) -> Result<()> {
    let engine = args.threads.engine(kernel);
    let mut batch = Batch::new("verify", &args.files)?;
    let mut secret = args.secret.load(&mut batch.protected())?;
    batch.step(Source::check);
    batch.step(|source| {
        let (file, gauge) = source.open_encrypted()?;
        let keys = secret.unlock(&file, source, engine)?;

        let bar = gauge.show("verifying");
        file.decrypt(keys, EVERYTHING, io::sink(), engine)?;
        drop(bar);
        report::note(format_args!("{}: OK", source.name()));
        Ok(())
    });
    batch.finish()
}
