//! `--prune`: removing the leftovers that were chosen, once all else has worked.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::cli::batch::{Plan, check_directory};
use crate::cli::files::paths::directory_of;
use crate::cli::files::times::FileState;
use crate::cli::job::{Level, Reporter};
use crate::cli::mirror::leftover::{Leftover, LeftoverKind, Verdict, outputs_per_empty_directory};
use crate::cli::os::{self, Durability, OwnerRights};
use crate::cli::tree::{OutputDir, Unlocked, sync_all};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{self, Warning, counted};

/// The word for the count that the closing line gains.
const REMOVED: &str = "removed";

/// How the removal of one leftover went.
enum Attempt {
    Removed,
    /// The leftover, or its original, is no longer as the plan found it.
    ChangedMeanwhile,
}

/// Removes `removals`, unless anything in the run has failed. It stops at the first failure.
/// `durability` is that of the new outputs.
pub fn prune(removals: &[Leftover], plan: &Plan, durability: Durability, reporter: &mut Reporter) {
    if !may_start(removals, reporter) || removals.is_empty() {
        return;
    }
    let Some(mirror) = plan.request.layout.output_dir() else { return };
    if durability == Durability::NotPromised {
        let message = "--prune removes nothing, as the file system cannot promise that the new outputs are on disk";
        let hint = "unmount the disk, mount it, and run this again";
        return reporter.fail(&CliError::failure(message).hint(hint).into());
    }

    let parents: BTreeSet<_> = removals.iter().map(|entry| directory_of(&entry.path)).collect();
    let _unlocked: Vec<_> = parents.iter().filter_map(|parent| unlock(parent, mirror)).collect();
    let mut removed = Vec::new();
    for entry in removals {
        let name = quote(&entry.path);
        match try_remove(entry, mirror).with_context(|| cannot_prune(&name)) {
            Ok(Attempt::Removed) => {
                removed.push(entry);
                reporter.add_to_extra_count(REMOVED, 1);
                reporter.show(
                    Level::Verbose,
                    &format!("removed {name}, as {}", entry.reason_to_prune()),
                );
            }
            Ok(Attempt::ChangedMeanwhile) => {
                let text = "is kept, as it or its original changed during the run";
                reporter.warn(Warning::new(name, text));
            }
            Err(error) => {
                reporter.fail(&error);
                break;
            }
        }
    }
    name_emptied_directories(removed, "removed");
    let remaining: Vec<PathBuf> =
        parents.into_iter().filter(|parent| parent.is_dir()).map(Into::into).collect();
    sync_all(&remaining, reporter);
}

/// The lines that a dry run prints in place of [`prune`].
pub fn pruning_lines(removals: &[Leftover], plan: &Plan, reporter: &mut Reporter) -> Vec<String> {
    // A refusal is about this list, so the list is shown whatever else has failed.
    if plan.refusal.is_none() && !may_start(removals, reporter) {
        return Vec::new();
    }
    let mut lines = Vec::new();
    for entry in removals {
        let name = quote(&entry.path);
        let removable = check_directory(directory_of(&entry.path), true);
        if let Err(error) = removable.with_context(|| cannot_prune(&name)) {
            reporter.fail(&error);
            break;
        }
        reporter.add_to_extra_count(REMOVED, 1);
        lines.push(format!("remove {name}: {}", entry.reason_to_prune()));
    }
    name_emptied_directories(&removals[..lines.len()], "would remove");
    lines
}

/// Names each empty directory of the source whose outputs are among the `removed`.
fn name_emptied_directories<'a>(removed: impl IntoIterator<Item = &'a Leftover>, verb: &str) {
    for (directory, outputs) in outputs_per_empty_directory(removed) {
        let outputs = counted(outputs, "output");
        report::note(format_args!(
            "{} is empty, so --prune {verb} its {outputs}",
            quote(directory)
        ));
    }
}

/// Whether pruning may start, which it may not after a failure. If not, this tells the user. Either
/// way, the closing line gains the count of removals.
fn may_start(removals: &[Leftover], reporter: &mut Reporter) -> bool {
    reporter.add_to_extra_count(REMOVED, 0);
    if reporter.has_failed() {
        report::say("--prune removes nothing after a failure");
    }
    if reporter.has_found_disk_full() && !removals.is_empty() {
        report::say(
            "hint: old outputs go only after the new ones are written, so the disk needs room for both; --dry-run lists the old ones, so that you can remove some first",
        );
    }
    !reporter.has_failed()
}

fn cannot_prune(name: &str) -> String {
    format!("cannot remove {name}, so --prune stops")
}

/// Makes a read-only `directory` writable until the result is dropped. A directory that has a
/// source was unlocked at the start of the run, and is left alone here.
fn unlock(directory: &Path, mirror: &OutputDir) -> Option<Unlocked> {
    mirror.check_no_link(directory).ok()?;
    let is_read_only = OwnerRights::of(&fs::metadata(directory).ok()?) != OwnerRights::ALL;
    if is_read_only { Unlocked::new(directory) } else { None }
}

/// Takes a last look at `leftover` and its original, and removes it if neither has changed.
fn try_remove(leftover: &Leftover, mirror: &OutputDir) -> Result<Attempt> {
    mirror.check_no_link_above(&leftover.path)?;
    // A respelled output still has its original, under the other spelling.
    if leftover.verdict != Verdict::Respelled && !leftover.original_is_gone() {
        return Ok(Attempt::ChangedMeanwhile);
    }
    os::die_if_signalled();
    match remove_if_unchanged(leftover) {
        Err(error) if error.kind() == ErrorKind::DirectoryNotEmpty => Ok(Attempt::ChangedMeanwhile),
        // Another run has just removed it.
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Attempt::Removed),
        outcome => Ok(outcome?),
    }
}

fn remove_if_unchanged(Leftover { path, kind, .. }: &Leftover) -> io::Result<Attempt> {
    if let LeftoverKind::Output(listed) = kind {
        let now = FileState::of(path, &fs::symlink_metadata(path)?)?;
        if !listed.is_same_version(&now) {
            return Ok(Attempt::ChangedMeanwhile);
        }
        fs::remove_file(path)?;
    } else {
        fs::remove_dir(path)?;
    }
    Ok(Attempt::Removed)
}
