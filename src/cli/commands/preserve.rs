//! `--preserve`, which `encrypt` and `decrypt` share.

use std::fs::Metadata;

use crate::cli::args::options::PlacementOptions;
use crate::cli::files::batch::{Draft, Job};
use crate::cli::files::output::{CommitOptions, Inherit};
use crate::cli::os::{self, Access};
use crate::cli::ui::report::Warning;

/// What `--preserve` takes from an input that was `opened` in that state.
pub fn commit_options(job: &Job, opened: Option<&Metadata>) -> CommitOptions {
    let Some(opened) = opened else { return CommitOptions::default() };
    CommitOptions {
        access: Inherit::FromInput(Access::of(job.source().reachable_path(), opened)),
        modified: opened.modified().ok(),
        ..CommitOptions::default()
    }
}

/// Nothing authenticates the owners in a mirror, so `--preserve` never copies one.
pub fn warn_if_owners_are_lost(draft: &mut Draft, options: &PlacementOptions) {
    if options.preserve && draft.listing.has_other_owners && os::is_root() {
        draft.notices.warn(Warning::of_run(
            "--preserve does not copy owners, so every output is root's; to keep them, pipe tar into tumbler"));
    }
}
