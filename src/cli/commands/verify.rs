//! `tumbler verify`

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;

use super::damage;
use crate::cli::args::help;
use crate::cli::args::options::{ExcludeOption, ThreadOptions, VerboseOption};
use crate::cli::args::secret::SecretOptions;
use crate::cli::files::batch::{
    FileCommand, Inputs, Layout, Level, Outcome, Plan, Request, Task, Worked,
};
use crate::cli::os::Durability;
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
    exclude: ExcludeOption,

    #[command(flatten)]
    secret: SecretOptions,

    #[command(flatten)]
    verbose: VerboseOption,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let excludes = args.exclude.excludes()?;
    let request = Request {
        verb: "verify",
        files: &args.files,
        recursive: args.recursive,
        excludes: &excludes,
        verbose: args.verbose.verbose,
        inputs: Inputs::Encrypted,
        layout: Layout::Nowhere,
        threads: args.threads.count(),
    };
    request.validate()?;
    let mut in_use = request.streams_in_use();
    let secrets = SecretSource::load(args.secret.flags(), &mut in_use, request.threads)?;
    Plan::find(request, &mut in_use).run(&Verification { secrets })?.close()
}

struct Verification {
    secrets: SecretSource,
}

impl FileCommand for Verification {
    type Pending = ();

    const LABEL: &'static str = "verifying";

    fn work(&self, task: &mut Task) -> Result<Worked<()>> {
        let name = task.job.name();
        let (file, gauge) = task.read_header(task.open()?)?;
        let secret = self.secrets.open(&file, &name)?;
        let _bar = gauge.show(Self::LABEL);
        let survey = file.survey(&secret, |lost| damage::list(&name, lost))?;
        damage::sum_up(&name, &survey);
        survey.into_result()?;
        Ok(Worked::Done(None, ()))
    }

    fn after_commit(&self, task: &mut Task, (): (), _: Result<Durability>) -> Result<Outcome> {
        Ok(Outcome::Done(Level::NoteUnlessRecursive, format!("{}: OK", task.job.name())))
    }
}
