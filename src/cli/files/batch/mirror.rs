//! The directory that `-o` names, and the directories that are made below it.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use crate::cli::files::identity::{FileSet, real_path};
use crate::cli::files::input::Source;
use crate::cli::files::output::sync_directories;
use crate::cli::files::paths::directory_of;
use crate::cli::os::{self, Access, Durability};
use crate::cli::ui::escape::quote;

pub struct Mirror {
    root: PathBuf,
    /// One for each directory of the input, parents first.
    directories: Vec<Directory>,
    /// Links that stand where a directory should.
    links: Vec<PathBuf>,
    /// What this run made, in order.
    made: Vec<PathBuf>,
}

struct Directory {
    /// Its path below the root.
    below: PathBuf,
    source: Access,
    narrow_at_end: bool,
    lock_at_end: bool,
}

impl Mirror {
    pub fn new(root: &Path) -> Self {
        let root = root.components().collect();
        Self { root, directories: Vec::new(), links: Vec::new(), made: Vec::new() }
    }

    /// The root, for a walk of `source` to stay out of. It is `None` if `source` is its own
    /// mirror, which just gets its outputs beside their inputs.
    pub fn apart_from(&self, source: &Path) -> Option<FileSet> {
        let root = FileSet::of(&self.root, Source::at(&self.root).id());
        if root.contains(&real_path(source), Source::at(source).id()) { None } else { Some(root) }
    }

    /// Adds the counterpart of the directory `path`, which was found under `source_root`.
    pub fn add(&mut self, source_root: &Path, path: &Path, metadata: &Metadata) {
        let below = path.strip_prefix(source_root).unwrap_or(Path::new(""));
        if !below.as_os_str().is_empty() && self.root.join(below).is_symlink() {
            self.links.push(self.root.join(below));
        }
        self.directories.push(Directory {
            below: below.into(),
            source: Access::of(path, metadata),
            narrow_at_end: false,
            lock_at_end: false,
        });
    }

    /// The path of `below`, unless a link on the way was seen to lead out of the root.
    pub fn place(&self, below: &Path) -> Result<PathBuf> {
        let path = self.root.join(below);
        match self.links.iter().find(|link| directory_of(&path).starts_with(link)) {
            Some(link) => Err(self.link_error(link)),
            None => Ok(path),
        }
    }

    /// The same check, on the disk as it is now.
    pub fn check_no_link_above(&self, path: &Path) -> Result<()> {
        self.check_no_link(path.parent().unwrap_or(&self.root))
    }

    fn check_no_link(&self, directory: &Path) -> Result<()> {
        let mut below_root = directory.ancestors().take_while(|&path| path != self.root);
        match below_root.find(|path| path.is_symlink()) {
            Some(link) => Err(self.link_error(link)),
            None => Ok(()),
        }
    }

    fn link_error(&self, link: &Path) -> anyhow::Error {
        anyhow!("{} is a link, and nothing is written outside {}", quote(link), quote(&self.root))
    }

    /// Makes the directories. It fails only if the root cannot be had; `on_failure` gets the rest.
    pub fn make(&mut self, mut on_failure: impl FnMut(anyhow::Error)) -> Result<Durability> {
        let cannot_make = |path: &Path| format!("cannot make the directory {}", quote(path));
        self.make_root().with_context(|| cannot_make(&self.root))?;
        let root_is_new = !self.made.is_empty();
        let mut to_sync: Vec<_> =
            self.made.iter().map(|path| directory_of(path).to_owned()).collect();
        to_sync.push(self.root.clone());

        for mut directory in std::mem::take(&mut self.directories) {
            let path = self.root.join(&directory.below);
            match self.prepare(&mut directory, &path, root_is_new) {
                Ok(()) => to_sync.push(path),
                Err(error) => on_failure(error.context(cannot_make(&path))),
            }
            self.directories.push(directory);
        }
        let to_sync: Vec<_> = to_sync.iter().map(AsRef::as_ref).collect();
        let mut durability = Durability::Synced;
        for (path, outcome) in to_sync.iter().zip(sync_directories(&to_sync)) {
            durability = durability.min(outcome.with_context(|| cannot_make(path))?);
        }
        Ok(durability)
    }

    fn prepare(&mut self, directory: &mut Directory, path: &Path, root_is_new: bool) -> Result<()> {
        let is_root = directory.below.as_os_str().is_empty();
        let is_new = if is_root { root_is_new } else { self.make_directory(path)? };
        if is_new {
            directory.source.limit_directory(path, true)?;
        }
        directory.lock_at_end = directory.source.unlock_directory(path, is_new)?;
        // A root that was there already may be anything, such as a disk's top or a home.
        directory.narrow_at_end = !is_root || is_new;
        Ok(())
    }

    fn make_root(&mut self) -> io::Result<()> {
        let is_missing = |path: &&Path| !path.as_os_str().is_empty() && !path.exists();
        self.made = self.root.ancestors().take_while(is_missing).map(Path::to_owned).collect();
        self.made.reverse();
        match fs::create_dir_all(&self.root) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(not_a_directory()),
            outcome => outcome,
        }
    }

    /// Says whether it is new.
    fn make_directory(&mut self, path: &Path) -> Result<bool> {
        self.check_no_link(path)?;
        match os::create_private_directory(path) {
            Ok(()) => self.made.push(path.into()),
            Err(_) if path.is_dir() => return Ok(false),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!(not_a_directory()),
            Err(error) => return Err(error.into()),
        }
        Ok(true)
    }

    /// Narrows the directories that were there before, and locks those that are read-only.
    pub fn finish(&self) {
        for directory in self.directories.iter().filter(|directory| directory.narrow_at_end) {
            let path = self.root.join(&directory.below);
            if self.check_no_link(&path).is_ok() {
                let _ = directory.source.limit_directory(&path, false);
            }
        }
        self.lock_directories();
    }

    /// After a run that came to nothing, takes away the directories that it made.
    pub fn undo(&self) {
        for path in self.made.iter().rev() {
            let _ = fs::remove_dir(path);
        }
        self.lock_directories();
    }

    fn lock_directories(&self) {
        for directory in self.directories.iter().rev().filter(|directory| directory.lock_at_end) {
            let path = self.root.join(&directory.below);
            if self.check_no_link(&path).is_ok() {
                let _ = directory.source.lock_directory(&path);
            }
        }
    }
}

fn not_a_directory() -> io::Error {
    io::Error::other("it exists, and is not a directory")
}
