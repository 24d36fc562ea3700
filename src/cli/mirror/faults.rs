//! Ways in which a mirror falls short that no single file shows.
//!
//! `--update=changed` fails on each. `verify --against` also fails, and `-u` warns, on those that
//! can be seen before the work.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::leftover::Leftover;
use crate::cli::batch::{Draft, Root};
use crate::cli::files::identity::{CollisionKeys, FileSet};
use crate::cli::files::paths::{add_tmb, strip_tmb};
use crate::cli::os;
use crate::cli::tree::{Excludes, Inputs, Walk};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

const MOUNT_HINT: &str = "that is how a disk looks while it is not mounted";

/// An error for each source directory that has no files to back up.
pub fn empty_sources(draft: &Draft) -> Vec<CliError> {
    let empty = draft.listing.roots.iter().filter(|root| !root.has_files);
    let hint = if draft.request.excludes.is_empty() {
        MOUNT_HINT
    } else {
        "either a disk is not mounted, or --exclude matches every file"
    };
    let error = |root: &Root| {
        CliError::failure(format!("there are no files under {}", quote(&root.path))).hint(hint)
    };
    empty.map(error).collect()
}

/// Finds the old outputs of what has become a link. What the link leads to is no longer backed up,
/// while those outputs still verify.
pub fn outputs_of_links(draft: &Draft) -> Vec<CliError> {
    let mut errors = Vec::new();
    for root in &draft.listing.roots {
        let mirror = draft.request.layout.output_dir().filter(|mirror| !mirror.is_at(&root.path));
        for link in &root.links {
            let counterpart = match (mirror, link.strip_prefix(&root.path)) {
                (Some(mirror), Ok(below)) => mirror.root().join(below),
                _ => link.clone(),
            };
            let output = add_tmb(&counterpart);
            let stale = if is_regular_file(&output) {
                output
            } else if !counterpart.is_symlink()
                && has_files(&counterpart, Inputs::Encrypted, Excludes::NONE)
            {
                counterpart
            } else {
                continue;
            };
            let message = format!(
                "{} is now a symbolic link, so {} is no longer updated",
                quote(link),
                quote(&stale)
            );
            let hint = "back up what the link leads to as a source of its own, and then move the old outputs away";
            errors.push(CliError::failure(message).hint(hint));
        }
    }
    errors
}

/// Finds the outputs of a file that has become a directory, or the reverse, unless they are
/// `pruned`. A restore cannot make both a file and a directory of one name. `draft` must still have
/// the jobs that are up to date.
pub fn outputs_in_the_way(draft: &Draft, pruned: &[Leftover]) -> Vec<CliError> {
    let Some(mirror) = draft.request.layout.output_dir() else { return Vec::new() };
    let error = |stale: &Path, kind: &str, current: &Path| {
        let message = format!(
            "{} is left from {kind} that is gone, and a restore cannot make both it and {}",
            quote(stale),
            quote(current)
        );
        CliError::failure(message).hint(
            "move what is left out of the mirror, or remove it if you no longer need its files",
        )
    };
    let mut keys = CollisionKeys::default();
    let mut going = FileSet::default();
    for path in pruned.iter().map(|entry| &*entry.path) {
        going.insert(path.into(), None, keys.of_entry(path));
    }
    let mut errors = Vec::new();
    for output in draft.jobs.iter().filter_map(|job| job.destination.path()) {
        let Some(twin) = strip_tmb(output) else { continue };
        if mirror.existing_entries().directories.contains(&twin) && !going.contains(&twin, None) {
            errors.push(error(&twin, "a directory", output));
        }
    }
    for directory in mirror.directories.iter().filter(|directory| !directory.is_root) {
        let twin = add_tmb(&directory.path);
        if is_regular_file(&twin) && !going.contains(&twin, None) {
            errors.push(error(&twin, "a file", &directory.path));
        }
    }
    errors
}

/// Fails if the source `root` has vanished during the run. The files that went with it were only
/// skipped, so nothing else would fail.
pub fn check_still_there(
    root: &Root,
    may_be_emptied: bool,
    excludes: &Excludes,
) -> Result<(), CliError> {
    let id = |metadata: &fs::Metadata| os::device_of(&root.path, metadata);
    let is_there = fs::metadata(&root.path).is_ok_and(|now| id(&now) == id(&root.metadata));
    if !root.has_files || is_there && (may_be_emptied || has_any_file(&root.path, excludes)) {
        return Ok(());
    }
    let message = format!("the files under {} vanished during the run", quote(&root.path));
    Err(CliError::failure(message).hint(MOUNT_HINT))
}

fn is_regular_file(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_file())
}

fn has_any_file(directory: &Path, excludes: &Excludes) -> bool {
    has_files(directory, Inputs::Plain, excludes)
        || has_files(directory, Inputs::Encrypted, excludes)
}

fn has_files(directory: &Path, inputs: Inputs, excludes: &Excludes) -> bool {
    directory.is_dir() && Walk::new(directory, inputs, excludes).files().next().is_some()
}
