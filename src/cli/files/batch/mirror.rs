//! The directory that `-o` names, and the directories that are made below it.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::tally::Tally;
use crate::cli::files::identity::is_same_entry;
use crate::cli::files::output::sync_directories;
use crate::cli::files::paths::directory_of;
use crate::cli::os::{self, Access, Durability, FileId};
use crate::cli::ui::escape::quote;

pub struct Mirror {
    root: PathBuf,
    /// Each directory of the input, parents first, by its path below the root.
    directories: Vec<(PathBuf, Access)>,
    /// Those that are to be read-only again at the end.
    unlocked: Vec<(PathBuf, Access)>,
    /// What this run made, in order.
    made: Vec<PathBuf>,
    /// Whether the directories are sure to survive a power cut.
    pub durability: Durability,
}

impl Mirror {
    pub fn new(root: &Path) -> Self {
        Self {
            root: root.components().collect(),
            directories: Vec::new(),
            unlocked: Vec::new(),
            made: Vec::new(),
            durability: Durability::Synced,
        }
    }

    pub fn is_at(&self, directory: &Path) -> bool {
        let id = |path| FileId::of(path, &fs::metadata(path).ok()?);
        let Some(own) = id(&self.root) else { return false };
        id(directory) == Some(own) || is_same_entry(directory, &self.root)
    }

    pub fn add(&mut self, below: PathBuf, source: Access) {
        self.directories.push((below, source));
    }

    /// The path of `below`, once it is seen that no link on the way leads out of the root.
    pub fn place(&self, below: &Path) -> Result<PathBuf> {
        for directory in
            below.ancestors().skip(1).filter(|directory| !directory.as_os_str().is_empty())
        {
            self.check_no_link(directory)?;
        }
        Ok(self.root.join(below))
    }

    fn check_no_link(&self, below: &Path) -> Result<()> {
        let path = self.root.join(below);
        if path.is_symlink() {
            bail!(
                "{} is a link, and nothing is written outside {}",
                quote(&path),
                quote(&self.root)
            );
        }
        Ok(())
    }

    /// Makes the directories. It fails only if the root cannot be had.
    pub fn make(&mut self, tally: &mut Tally) -> Result<()> {
        let cannot_make = |path: &Path| format!("cannot make the directory {}", quote(path));
        let root_is_new = self.make_root().with_context(|| cannot_make(&self.root))?;
        let mut to_sync: Vec<_> =
            self.made.iter().map(|path| directory_of(path).to_owned()).collect();
        to_sync.push(self.root.clone());

        for (below, source) in std::mem::take(&mut self.directories) {
            let path = self.root.join(&below);
            let is_root = below.as_os_str().is_empty();
            let made = if is_root { Ok(root_is_new) } else { self.make_directory(&below) };
            let prepared = made.and_then(|new| {
                if new {
                    source.limit_directory(&path, true)?;
                }
                Ok(source.unlock_directory(&path, new)?)
            });
            match prepared {
                Ok(true) => self.unlocked.push((below.clone(), source.clone())),
                Ok(false) => {}
                Err(error) => {
                    tally.fail(&error.context(cannot_make(&path)));
                    continue;
                }
            }
            // A root that was there already may be anything, such as a disk's top or a home.
            if !is_root || root_is_new {
                self.directories.push((below, source));
            }
            to_sync.push(path);
        }
        let to_sync: Vec<_> = to_sync.iter().map(AsRef::as_ref).collect();
        for (path, outcome) in to_sync.iter().zip(sync_directories(&to_sync)) {
            self.durability = self.durability.min(outcome.with_context(|| cannot_make(path))?);
        }
        Ok(())
    }

    fn make_root(&mut self) -> io::Result<bool> {
        let is_missing = |path: &&Path| !path.as_os_str().is_empty() && !path.exists();
        self.made = self.root.ancestors().take_while(is_missing).map(Path::to_owned).collect();
        self.made.reverse();
        match fs::create_dir_all(&self.root) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(not_a_directory()),
            outcome => outcome.map(|()| !self.made.is_empty()),
        }
    }

    /// Says whether it is new.
    fn make_directory(&mut self, below: &Path) -> Result<bool> {
        let path = self.place(below)?;
        self.check_no_link(below)?;
        match os::create_private_directory(&path) {
            Ok(()) => self.made.push(path),
            Err(_) if path.is_dir() => return Ok(false),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!(not_a_directory()),
            Err(error) => return Err(error.into()),
        }
        Ok(true)
    }

    /// Narrows the directories that were there before. A run that came to nothing changes none, and
    /// takes away those that it made.
    pub fn finish(&self, in_vain: bool) {
        for path in self.made.iter().rev().filter(|_| in_vain) {
            let _ = fs::remove_dir(path);
        }
        let place = |below: &Path| self.check_no_link(below).and_then(|()| self.place(below)).ok();
        for (below, source) in self.directories.iter().filter(|_| !in_vain) {
            let _ = place(below).map(|path| source.limit_directory(&path, false));
        }
        for (below, source) in self.unlocked.iter().rev() {
            let _ = place(below).map(|path| source.lock_directory(&path));
        }
    }
}

fn not_a_directory() -> io::Error {
    io::Error::other("it exists, and is not a directory")
}
