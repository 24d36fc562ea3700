//! Carrying out the changes to the directories under `-o`, before the files are written and after.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::directory::{Directory, can_enter, not_a_directory};
use super::output_dir::{OutputDir, cannot_make};
use crate::cli::files::output::{could_not_keep, sync_directories};
use crate::cli::files::paths::directory_of;
use crate::cli::job::{DirectoryChange, Reporter};
use crate::cli::os::{self, Durability, OwnerRights};
use crate::cli::ui::escape::quote;

const MAX_OPEN_DIRECTORIES: usize = 256;

/// Makes the directories that are missing, and unlocks those that are read-only. It fails only if
/// the root cannot be made.
///
/// It syncs the directories if it made one, or if `must_sync` is set, and returns their durability.
pub fn make_directories(
    output_dir: &mut OutputDir,
    must_sync: bool,
    reporter: &mut Reporter,
) -> Result<Durability> {
    output_dir.directories.iter().for_each(Directory::lock_on_signal);
    // No signal may come between making a directory and giving it its mode, since the next run
    // would take that directory for the user's own. The root is made here, and prepared first.
    let mut held_for_root = Some(os::hold_signals());
    output_dir.made = output_dir.missing.clone();
    let root = match fs::create_dir_all(output_dir.root()) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(not_a_directory()),
        outcome => outcome,
    };
    root.map_err(|error| cannot_make(error.into(), output_dir.root()))?;
    let mut to_sync: Vec<_> =
        output_dir.missing.iter().map(|path| directory_of(path).into()).collect();
    to_sync.push(output_dir.root().into());

    for mut directory in std::mem::take(&mut output_dir.directories) {
        if directory.change != DirectoryChange::Blocked {
            let held = held_for_root.take().unwrap_or_else(os::hold_signals);
            let prepared = prepare(output_dir, &directory);
            // A message may have to wait for a pipe, and a signal must not wait with it.
            drop(held);
            match prepared {
                Ok(missed) => {
                    for what in missed {
                        reporter.warn(could_not_keep(quote(&directory.path), what));
                    }
                    to_sync.push(directory.path.clone());
                }
                Err(error) => {
                    directory.change = DirectoryChange::Blocked;
                    reporter.fail(&cannot_make(error, &directory.path));
                }
            }
        }
        output_dir.directories.push(directory);
    }
    drop(held_for_root);
    if !must_sync && output_dir.made.is_empty() {
        return Ok(Durability::Synced);
    }
    Ok(sync_all(&to_sync, reporter))
}

/// Makes one output directory, or makes an existing one writable. Returns the names of the parts of
/// its source directory's access that a new directory could not be given, such as "group".
fn prepare(output_dir: &mut OutputDir, directory: &Directory) -> Result<Vec<&'static str>> {
    let path = &directory.path;
    if directory.is_unlocked {
        output_dir.check_no_link(path)?;
        OwnerRights::ALL.apply(path)?;
    }
    if directory.change != DirectoryChange::Make {
        return Ok(Vec::new());
    }
    output_dir.check_no_link(path)?;
    if !directory.is_root {
        match os::create_private_directory(path) {
            Ok(()) => output_dir.made.push(path.clone()),
            Err(_) if path.is_dir() => return Ok(directory.narrow()?),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!(not_a_directory()),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(directory.prepare_new()?)
}

/// Lets the owner back into each directory of a mirror whose mode shuts the owner out, so that its
/// outputs can be looked at. A mirror that version 0.1.2 kept may have such directories.
pub fn reopen_shut_directories(output_dir: &OutputDir) {
    for Directory { path, .. } in output_dir.directories.iter().filter(|found| !found.is_root) {
        let Ok(metadata) = fs::symlink_metadata(path) else { continue };
        let rights = OwnerRights::of(&metadata);
        let is_shut = metadata.is_dir() && rights != rights.with_reading() && !can_enter(path);
        if is_shut && output_dir.check_no_link(path).is_ok() {
            // If this fails, each file in the directory fails with the cause.
            let _ = rights.with_reading().apply(path);
        }
    }
}

/// Gives the directories their final modes and times. A failure is only a warning, since the
/// files are safe either way.
pub fn finish_directories(output_dir: &OutputDir, reporter: &mut Reporter) {
    for directory in children_first(output_dir) {
        if directory.finish().is_err() {
            reporter.warn(could_not_keep(quote(&directory.path), "access"));
        }
    }
}

/// After a run in which everything failed, removes the directories that it made, and locks those
/// that it unlocked.
pub fn undo_directories(output_dir: &OutputDir) {
    for path in output_dir.made.iter().rev() {
        let _ = fs::remove_dir(path);
    }
    for directory in children_first(output_dir) {
        let _ = directory.lock();
    }
}

fn children_first(output_dir: &OutputDir) -> impl Iterator<Item = &Directory> {
    output_dir
        .directories
        .iter()
        .rev()
        .filter(|directory| directory.change != DirectoryChange::Blocked)
        .filter(|directory| output_dir.check_no_link(&directory.path).is_ok())
}

/// Syncs `directories`, and returns the least durability of any. A failure is reported and does
/// not stop the run, but then no output counts as synced.
pub fn sync_all(directories: &[PathBuf], reporter: &mut Reporter) -> Durability {
    let directories: Vec<&Path> = directories.iter().map(AsRef::as_ref).collect();
    let at_once = os::free_descriptors(directories.len().min(MAX_OPEN_DIRECTORIES)).max(1);
    let mut durability = Durability::Synced;
    for some in directories.chunks(at_once) {
        for (path, outcome) in some.iter().zip(sync_directories(some)) {
            match outcome.with_context(|| format!("cannot sync the directory {}", quote(path))) {
                Ok(synced) => durability = durability.min(synced),
                Err(error) => {
                    reporter.fail(&error);
                    durability = Durability::NotPromised;
                }
            }
        }
    }
    durability
}
