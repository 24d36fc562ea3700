//! `tumbler verify`

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;

use super::damage;
use crate::cli::args::help;
use crate::cli::args::options::ThreadOptions;
use crate::cli::args::secret::SecretOptions;
use crate::cli::files::batch::{Batch, Inputs, Layout, Outcome, Request};
use crate::cli::secrets::SecretSource;

const EXAMPLES: &str = "\
Examples:
  tumbler verify report.pdf.tmb
  tumbler verify -k my.key -r backup";

/// Check that files decrypt, and write nothing
///
/// Every byte of each file is authenticated. It goes on past damage, and lists the bytes of the
/// plaintext that are lost. Results go to standard error, and the exit code is that of the first
/// failure.
///
/// A file that verifies may still be an old copy. To remove an original safely, use encrypt --rm.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::OPENS_FILES))]
pub struct Args {
    /// Files to check; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    /// Check each .tmb file under a directory
    #[arg(short, long)]
    recursive: bool,

    #[command(flatten)]
    secret: SecretOptions,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let request = Request {
        verb: "verify",
        files: &args.files,
        recursive: args.recursive,
        inputs: Inputs::Encrypted,
        layout: Layout::Nowhere,
        threads: args.threads.count(),
    };
    let mut in_use = request.validate()?;
    let secrets = SecretSource::load(args.secret.flags(), &mut in_use, request.threads)?;
    Batch::gather(request, &mut in_use).run(
        "verifying",
        |task| {
            let (name, (file, gauge)) = (task.source().name(), task.encrypted(task.open()?)?);
            let secret = secrets.open(&file, &name)?;
            let _bar = gauge.show("verifying");
            let survey = file.survey(&secret, |lost| damage::list(&name, lost))?;
            damage::sum_up(&name, &survey);
            survey.into_result()?;
            Ok(Outcome::Done(None, ()))
        },
        |task, (), _| {
            task.note(format_args!("{}: OK", task.source().name()));
            Ok(())
        },
    )
}
