//! What `encrypt` and `decrypt` do alike about their outputs.

use std::fs::Metadata;
use std::path::Path;

use crate::cli::args::options::PlacementOptions;
use crate::cli::files::batch::{Action, Job, Level, Outcome, Plan};
use crate::cli::files::input::Source;
use crate::cli::files::output::{CommitOptions, Destination, Inherit};
use crate::cli::files::standard;
use crate::cli::os::{self, Access};
use crate::cli::ui::escape::quote;
use crate::cli::ui::report;

/// What `--preserve` takes from an input that was `opened` in that state.
pub fn preserving(job: &Job, opened: Option<&Metadata>) -> CommitOptions {
    let Some(opened) = opened else { return CommitOptions::default() };
    CommitOptions {
        access: Inherit::FromInput(Access::of(job.source().reachable_path(), opened)),
        modified: opened.modified().ok(),
        ..CommitOptions::default()
    }
}

/// Nothing authenticates the owners in a mirror, so `--preserve` never copies one.
pub fn warn_if_owners_are_lost(plan: &Plan, options: &PlacementOptions) {
    if options.preserve && plan.listing.has_other_owners && os::is_root() {
        report::warn(
            "--preserve does not copy owners, so every output is root's; to keep them, pipe tar into tumbler",
        );
    }
}

/// Names the output, and says whether the input was "kept" or "removed". An output that the user
/// named is no news.
pub fn wrote(job: &Job, fate: &str) -> Outcome {
    let level = match job.destination {
        Destination::Derived(_) | Destination::Confined(_) => Level::NoteUnlessRecursive,
        _ => Level::Verbose,
    };
    let line = match job.source().path() {
        Some(input) => format!("wrote {} and {fate} {}", job.destination.name(), quote(input)),
        None => format!("wrote {}", job.destination.name()),
    };
    match &job.action {
        Action::Update(reason, _) => {
            Outcome::Done(level, format!("{line}, as {}", reason.describe()))
        }
        _ => Outcome::Done(level, line),
    }
}

/// For someone who expects what age, gpg or openssl would do with this command line.
pub fn warn_if_stdout_expected(
    files: &[impl AsRef<Path>],
    recursive: bool,
    options: &PlacementOptions,
) {
    let is_one_file = matches!(files, [file] if !recursive
        && Source::new(file.as_ref()).ordinary_path().is_some_and(Path::is_file));
    match options.given() {
        None if is_one_file && standard::output_awaits_data() => {
            report::note("hint: the output goes beside the input; -c sends it to standard output");
        }
        Some(path) if recursive && path.extension().is_some_and(|extension| extension == "tmb") => {
            report::note(
                "hint: with -r the output is a directory; for one file: tar c DIR | tumbler encrypt",
            );
        }
        Some(path) if path == "ut" => report::warn("-out is read as -o ut; the option is -o FILE"),
        _ => {}
    }
}
