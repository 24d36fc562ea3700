//! `--preserve`, which `encrypt` and `decrypt` share.

use std::fs::Metadata;

use crate::cli::batch::Draft;
use crate::cli::files::output::{CommitOptions, Inherit};
use crate::cli::job::Job;
use crate::cli::os::{self, Access};
use crate::cli::ui::escape::quote;
use crate::cli::ui::report::Warning;

/// The access and the time that `--preserve` copies from an input that was `opened` in that state.
pub fn commit_options(job: &Job, opened: Option<&Metadata>) -> CommitOptions {
    let Some(opened) = opened else { return CommitOptions::default() };
    CommitOptions {
        access: Inherit::FromInput(Access::of(job.source().reachable_path(), opened)),
        modified: opened.modified().ok(),
        ..CommitOptions::default()
    }
}

/// Warns root that files of other users will become root's. Nothing authenticates the owners in a
/// mirror, so `--preserve` never copies one.
pub fn warn_if_owners_are_lost(draft: &mut Draft) {
    if draft.listing.has_other_owners && os::is_root() {
        draft.notices.warn(Warning::of_run(
            "--preserve does not copy owners, so every output is root's; to keep them, pipe tar into tumbler"));
    }
}

/// Warns if the top of an existing mirror is more open than its source. It keeps its mode, and a
/// restore would take that mode for the source's.
pub fn warn_if_root_is_wider(draft: &mut Draft) {
    let mut roots = draft.request.layout.directories().iter().filter(|directory| directory.is_root);
    if let Some(root) = roots.find(|root| root.is_wider_than_source()) {
        let text = "lets in more people than its source does, and so would a restore of it; change that with chmod";
        draft.notices.warn(Warning::new(quote(&root.path), text));
    }
}
