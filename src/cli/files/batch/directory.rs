//! The mode and time of a directory that outputs go to, before a run and after it.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::cli::files::times;
use crate::cli::os::{self, Access, OwnerRights};

/// How the directories under `-o` are treated.
#[derive(Clone, Copy, Default)]
pub struct DirectoryOptions {
    /// `--preserve`
    pub preserve: bool,
    pub kind: RunKind,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum RunKind {
    /// Directories that were there are the user's own, and keep their modes.
    #[default]
    Restore,
    /// Directories that were there are from an earlier run, and follow their sources. But the
    /// root may be anything, such as a disk's top or a home.
    Backup,
    /// The same, and a read-only root is also taken to be from an earlier run.
    Update,
}

/// The counterpart of a directory of the input.
pub struct Directory {
    pub path: PathBuf,
    pub is_root: bool,
    pub source_path: PathBuf,
    /// It has no entries at all.
    pub source_is_empty: bool,
    source: Access,
    source_time: Option<SystemTime>,
    follows_source: bool,
    /// For one that is writable only while the run lasts.
    rights_afterwards: Option<OwnerRights>,
}

impl Directory {
    pub fn new(
        path: PathBuf,
        is_root: bool,
        source: &Path,
        metadata: &Metadata,
        source_is_empty: bool,
    ) -> Self {
        Self {
            path,
            is_root,
            source_path: source.into(),
            source_is_empty,
            source: Access::of(source, metadata),
            source_time: metadata.modified().ok(),
            follows_source: false,
            rights_afterwards: None,
        }
    }

    /// Gives a directory that was just made its access, and names what could not be kept.
    pub fn prepare_new(&mut self, options: DirectoryOptions) -> io::Result<Vec<&'static str>> {
        self.follows_source = true;
        self.rights_afterwards = Some(self.source.owner_rights());
        if options.preserve {
            return self.source.copy_to_directory(&self.path);
        }
        self.source.limit_new_directory(&self.path)?;
        Ok(Vec::new())
    }

    /// Makes a directory writable for the run, if an earlier run may have made it read-only.
    pub fn prepare_existing(&mut self, options: DirectoryOptions) -> io::Result<()> {
        self.follows_source = options.kind != RunKind::Restore && !self.is_root;
        let rights = OwnerRights::of(&fs::metadata(&self.path)?);
        let is_from_earlier_run = self.follows_source
            || options.kind == RunKind::Update
            || rights == self.source.owner_rights();
        if rights != OwnerRights::ALL && is_from_earlier_run {
            OwnerRights::ALL.apply(&self.path)?;
            self.rights_afterwards = Some(rights);
        }
        Ok(())
    }

    pub fn is_wider_than_source(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|now| self.source.is_more_private_than(&now))
    }

    pub fn finish(&self, options: DirectoryOptions) -> io::Result<()> {
        if self.follows_source && options.preserve {
            self.source.copy_to_directory(&self.path)?;
            set_directory_time(&self.path, self.source_time);
            return self.source.owner_rights().apply(&self.path);
        }
        if self.follows_source {
            self.source.limit_directory(&self.path)?;
        }
        self.lock()
    }

    /// Takes back the rights that were only for the run.
    pub fn lock(&self) -> io::Result<()> {
        self.rights_afterwards.map_or(Ok(()), |rights| rights.apply(&self.path))
    }
}

/// A directory whose files are replaced in place. It is writable until this is dropped, and then
/// has the mode and time that it had.
pub struct Unlocked {
    path: PathBuf,
    before: Metadata,
}

impl Unlocked {
    /// If it stays read-only, each file in it fails with the cause.
    pub fn new(path: &Path) -> Option<Self> {
        let before = fs::metadata(path).ok()?;
        OwnerRights::ALL.apply(path).ok()?;
        Some(Self { path: path.into(), before })
    }
}

impl Drop for Unlocked {
    fn drop(&mut self) {
        set_directory_time(&self.path, self.before.modified().ok());
        let _ = OwnerRights::of(&self.before).apply(&self.path);
    }
}

/// Nothing depends on a directory's time, so a file system that cannot set it is no failure.
fn set_directory_time(path: &Path, time: Option<SystemTime>) {
    let Some(time) = time else { return };
    if fs::metadata(path).and_then(|now| now.modified()).is_ok_and(|now| now != time) {
        let _ = os::open_for_metadata(path).and_then(|file| times::set_modified(&file, time));
    }
}
