//! The flag `--prune`, and the requests that it makes sense in.

use std::path::Path;

use anyhow::Result;

use crate::cli::batch::Request;
use crate::cli::files::identity::real_path;
use crate::cli::ui::failure::CliError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prune {
    Off,
    /// `--prune`
    Guarded,
    /// `--prune=force`, which lifts the rules in `guards.rs`.
    Forced,
}

/// Refuses `--prune` unless one source directory has a mirror that is apart from it.
pub fn check_prune_request(request: &Request, updates_changed: bool) -> Result<(), CliError> {
    let needs =
        || CliError::usage("--prune needs -r, --update=changed, -o DIR and one source directory");
    let ([source], Some(mirror)) = (request.files, request.layout.output_dir()) else {
        return Err(needs());
    };
    // A source that is missing fails as it does without the flag.
    let is_no_directory = |path: &Path| path == Path::new("-") || path.exists() && !path.is_dir();
    if !request.recursive
        || !updates_changed
        || is_no_directory(source)
        || is_no_directory(mirror.root())
    {
        return Err(needs());
    }
    if real_path(source).ancestors().any(|directory| mirror.is_at(directory)) {
        return Err(CliError::usage(
            "--prune cannot be used with a mirror that is the source, or contains it",
        ));
    }
    Ok(())
}
