//! Carrying out the changes to a mirror's directories, before its files are written and after.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::directory::{Directory, not_a_directory};
use super::output_dir::{OutputDir, cannot_make};
use crate::cli::files::output::{could_not_keep, sync_directories};
use crate::cli::files::paths::directory_of;
use crate::cli::job::{DirectoryChange, Reporter};
use crate::cli::os::{self, Durability, OwnerRights};
use crate::cli::ui::escape::quote;

const MAX_OPEN_DIRECTORIES: usize = 256;

impl OutputDir {
    /// Makes the directories, and unlocks them. It fails only if the root cannot be had.
    pub fn make(&mut self, will_write: bool, reporter: &mut Reporter) -> Result<Durability> {
        self.made = self.missing.clone();
        let root = match fs::create_dir_all(self.root()) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(not_a_directory()),
            outcome => outcome,
        };
        root.map_err(|error| cannot_make(error.into(), self.root()))?;
        let mut to_sync: Vec<_> =
            self.missing.iter().map(|path| directory_of(path).into()).collect();
        to_sync.push(self.root().into());

        for mut directory in std::mem::take(&mut self.directories) {
            if directory.change != DirectoryChange::Blocked {
                match self.prepare(&directory) {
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
            self.directories.push(directory);
        }
        if !will_write && self.made.is_empty() {
            return Ok(Durability::Synced);
        }
        Ok(sync_all(&to_sync, reporter))
    }

    /// Names what a new directory could not be given.
    fn prepare(&mut self, directory: &Directory) -> Result<Vec<&'static str>> {
        let path = &directory.path;
        if directory.is_unlocked {
            self.check_no_link(path)?;
            OwnerRights::ALL.apply(path)?;
        }
        if directory.change != DirectoryChange::Make {
            return Ok(Vec::new());
        }
        self.check_no_link(path)?;
        if !directory.is_root {
            match os::create_private_directory(path) {
                Ok(()) => self.made.push(path.clone()),
                Err(_) if path.is_dir() => return Ok(directory.narrow()?),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!(not_a_directory()),
                Err(error) => return Err(error.into()),
            }
        }
        Ok(directory.prepare_new()?)
    }

    /// Gives the directories their final modes and times. The files are safe whether or not that works.
    pub fn finish(&self, reporter: &mut Reporter) {
        for directory in self.children_first() {
            if directory.finish().is_err() {
                reporter.warn(could_not_keep(quote(&directory.path), "access"));
            }
        }
    }

    /// After a run that came to nothing, takes away the directories that it made.
    pub fn undo(&self) {
        for path in self.made.iter().rev() {
            let _ = fs::remove_dir(path);
        }
        for directory in self.children_first() {
            let _ = directory.lock();
        }
    }

    fn children_first(&self) -> impl Iterator<Item = &Directory> {
        self.directories
            .iter()
            .rev()
            .filter(|directory| directory.change != DirectoryChange::Blocked)
            .filter(|directory| self.check_no_link(&directory.path).is_ok())
    }
}

/// A directory that fails does not stop the files, but then none of them counts as synced.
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
