//! `tumbler verify`. In its folder, `work` verifies one file.

mod work;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;

use self::work::Verification;
use super::start::start;
use crate::cli::args::help;
use crate::cli::args::options::{ExcludeOption, ThreadOptions, VerboseOption};
use crate::cli::args::secret::SecretOptions;
use crate::cli::batch::{Draft, Operation, Request, carry_out};
use crate::cli::job::Action;
use crate::cli::mirror::pair_with_originals;

const EXAMPLES: &str = "\
Examples:
  tumbler verify report.pdf.tmb
  tumbler verify -k my.key -r backup
  tumbler verify -k my.key -r backup --against photos";

/// Check that encrypted files are intact
///
/// Every byte of each file is checked, and nothing is written. It goes on past damage, and lists the bytes of the
/// plaintext that are lost. Results go to standard error, and the exit code is that of the first
/// failure.
///
/// A file that verifies may still be an old copy, which --against finds. To remove an original
/// safely, use encrypt --rm.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::OPENS_FILES))]
pub struct Args {
    /// Files to check; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    /// Check each .tmb file under a directory
    #[arg(short, long)]
    recursive: bool,

    /// Also compare with the originals at PATH
    ///
    /// PATH is the directory that was backed up, or the original of one file. An original with no
    /// output, or with a different one, is a failure, and so is a PATH with no files. The exit
    /// code is then the highest of any failure.
    ///
    /// Outputs whose originals are gone are no failure. They are listed on standard output.
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    against: Option<PathBuf>,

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
        recursive: args.recursive,
        excludes: &excludes,
        verbose: args.verbose.verbose,
        threads: args.threads.count(),
        exits_with_highest_code: args.against.is_some(),
        ..Request::new(Operation::Verify, &args.files)
    };
    let (mut in_use, secrets) = start(&request, &args.secret)?;
    let (draft, against) = if let Some(originals) = &args.against {
        let (draft, against) = pair_with_originals(request, originals, &mut in_use)?;
        (draft, Some(against))
    } else {
        (Draft::find_inputs(request, &mut in_use), None)
    };
    let plan = draft.decide(|_| Ok(Action::Stream.into()));
    carry_out(plan, &Verification { secrets, in_use, against })
}
