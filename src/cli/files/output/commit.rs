//! Giving finished files their names, so that a power cut leaves each whole or absent.
//!
//! The steps are the same for one file and for hundreds, which then share each sync:
//!
//! 1. Sync the data.
//! 2. Link an unnamed file: to its own name if that is new, and else to a temporary one.
//! 3. Sync it again. With no journal, the disk would otherwise still hold a file with no links,
//!    and the next check of the file system would delete it.
//! 4. Rename a temporary file.
//! 5. Sync the directory.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::Result;

use super::kept;
use super::staged::Written;
use super::syncs::{SyncMethod, clone_result, sync_directories};
use super::target::{Overwrite, cannot_write};
use super::temporary::Temporary;
use crate::cli::files::paths::directory_of;
use crate::cli::os::{self, Durability, Link};
use crate::cli::ui::failure::ErrorHint;

struct Entry {
    written: Written,
    durability: Durability,
    /// Whether the file has its final name.
    in_place: bool,
}

/// A written file that is being synced and given its name, or the error that stopped that.
pub struct Commit(Result<Entry>);

impl Commit {
    pub fn of(written: Written) -> Self {
        Self(Ok(Entry { written, durability: Durability::Synced, in_place: false }))
    }

    pub fn error(&self) -> Option<&anyhow::Error> {
        self.0.as_ref().err()
    }

    /// How durable the file is, or the error that stopped it. Call this after [`commit_all`].
    pub fn outcome(self) -> Result<Durability> {
        self.0.map(|entry| entry.durability)
    }
}

/// The context for an error that came after the file had been given its name.
#[derive(Debug, thiserror::Error)]
#[error("{name} is written{old}, but may not survive a power cut, as a sync failed")]
struct NotSynced {
    name: String,
    old: &'static str,
}

/// Whether `error` says that an output was not written because its disk or quota is full.
pub fn is_out_of_room(error: &anyhow::Error) -> bool {
    let kind = error.root_cause().downcast_ref().map(io::Error::kind);
    matches!(kind, Some(ErrorKind::StorageFull | ErrorKind::QuotaExceeded))
        && !error.is::<NotSynced>()
}

/// Takes all the files through the steps that sync and name them. A file that fails takes no
/// further step, and its [`Commit`] keeps the error.
pub fn commit_all(commits: &mut [&mut Commit]) {
    let method = SyncMethod::best_for(&open_files(commits));
    sync_open_files(commits, method);
    os::die_if_signalled();
    take_step(commits, Entry::link);
    sync_open_files(commits, method);
    take_step(commits, Entry::rename);

    let directory_of = |entry: &Entry| directory_of(&entry.written.target.path).to_owned();
    let directories: BTreeSet<_> =
        commits.iter().flat_map(|commit| &commit.0).map(directory_of).collect();
    let directories: Vec<&Path> = directories.iter().map(AsRef::as_ref).collect();
    let outcomes: HashMap<_, _> =
        directories.iter().copied().zip(sync_directories(&directories)).collect();
    take_step(commits, |entry| entry.record_sync(clone_result(&outcomes[&*directory_of(entry)])));
}

fn take_step(commits: &mut [&mut Commit], mut act: impl FnMut(&mut Entry) -> io::Result<()>) {
    for Commit(slot) in commits {
        if let Ok(entry) = slot
            && let Err(error) = act(entry)
        {
            *slot = Err(entry.explain(error));
        }
    }
}

fn open_files<'a>(commits: &'a [&mut Commit]) -> Vec<&'a File> {
    commits.iter().flat_map(|commit| &commit.0).flat_map(|entry| &entry.written.file).collect()
}

fn sync_open_files(commits: &mut [&mut Commit], method: SyncMethod) {
    let mut outcomes = method.sync(&open_files(commits)).into_iter();
    take_step(commits, |entry| match entry.written.file {
        Some(_) => entry.record_sync(outcomes.next().unwrap_or(Ok(Durability::NotPromised))),
        None => Ok(()),
    });
}

impl Entry {
    fn record_sync(&mut self, outcome: io::Result<Durability>) -> io::Result<()> {
        self.durability = self.durability.min(outcome?);
        Ok(())
    }

    /// Links an unnamed file to its own name or a temporary one. A file that has a temporary name
    /// already is only closed. Some file systems report write errors only at a close, so a close
    /// comes before any new name.
    fn link(&mut self) -> io::Result<()> {
        let Some(file) = self.written.file.take() else { return Ok(()) };
        if let Some(temporary) = &self.written.temporary {
            return temporary.close(file);
        }
        // An unnamed file must stay open until it is linked, but closing a duplicate reports the
        // same errors.
        os::close(file.try_clone()?)?;

        let target = &self.written.target;
        if target.replaced.is_none() {
            self.in_place = match os::link_unnamed(&file, &target.path) {
                Err(error) if is_taken(&error) && target.overwrite.allows(&target.path) => false,
                outcome => outcome? == Link::Made,
            };
        }
        if !self.in_place {
            self.written.temporary = Temporary::link(&target.path, &file)?;
            if self.written.temporary.is_none() {
                return self.copy_to_temporary(&file);
            }
        }
        self.written.file = Some(file);
        Ok(())
    }

    /// Copies an unnamed file to a temporary file, and syncs the copy. This is the fallback for an
    /// unnamed file that cannot be linked.
    fn copy_to_temporary(&mut self, unnamed: &File) -> io::Result<()> {
        let (temporary, copy) = self.written.copy_to_named(unnamed)?;
        self.record_sync(os::sync(&copy))?;
        temporary.close(copy)?;
        self.written.temporary = Some(temporary);
        Ok(())
    }

    fn rename(&mut self) -> io::Result<()> {
        let Written { file, temporary, target, options } = &mut self.written;
        *file = None;
        let Some(temporary) = temporary.take() else { return Ok(()) };
        let may_replace = target.may_replace(&options.expected)?;
        let keep = options.keep_replaced && kept::holds_data(&target.path);
        temporary.rename(|from| {
            if !may_replace {
                return os::rename_new(from, &target.path);
            }
            if keep {
                kept::keep(&target.path)?;
            }
            fs::rename(from, &target.path)
        })?;
        self.in_place = true;
        Ok(())
    }

    fn explain(&self, error: io::Error) -> anyhow::Error {
        let target = &self.written.target;
        let error = match error.kind() {
            _ if self.in_place => {
                let old = if target.replaced.is_some() { " in place of the old file" } else { "" };
                return anyhow::Error::new(error)
                    .context(NotSynced { name: target.name.clone(), old });
            }
            ErrorKind::AlreadyExists if target.overwrite != Overwrite::Forced => {
                target.overwrite.refusal().into()
            }
            ErrorKind::ResourceBusy => anyhow::Error::new(error).context(ErrorHint::new(
                "a file that is a mount point, as in a container, cannot be replaced and is \
                 unchanged; write to another name, or mount its directory",
            )),
            _ => error.into(),
        };
        error.context(cannot_write(&target.name))
    }
}

fn is_taken(error: &io::Error) -> bool {
    error.kind() == ErrorKind::AlreadyExists
}
