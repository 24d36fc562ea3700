//! What `encrypt` and `decrypt` do alike about their outputs.

use std::fs::Metadata;
use std::path::Path;

use crate::cli::args::options::PlacementOptions;
use crate::cli::files::batch::Task;
use crate::cli::files::input::Source;
use crate::cli::files::output::{CommitOptions, Destination, Inherit};
use crate::cli::files::standard;
use crate::cli::os::Access;
use crate::cli::ui::escape::quote;
use crate::cli::ui::report;

/// What `--preserve` takes from an input that was `opened` in that state.
pub fn commit_options(
    task: &Task,
    opened: Option<&Metadata>,
    options: &PlacementOptions,
) -> CommitOptions {
    let Some(opened) = opened.filter(|_| options.preserve) else { return CommitOptions::default() };
    CommitOptions {
        access: Inherit::FromInput(Access::of(task.source().reachable_path(), opened)),
        modified: opened.modified().ok(),
        ..CommitOptions::default()
    }
}

/// Names an output that the user did not, and what became of the input.
pub fn announce(task: &Task, fate: &str) {
    if let (Some(from), Destination::Derived(to) | Destination::Confined(to)) =
        (task.source().path(), &task.destination)
    {
        task.note(format_args!("wrote {} and {fate} {}", quote(to), quote(from)));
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
