//! The mode and time of a directory that outputs go to, before a run and after it.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::cli::files::times;
use crate::cli::job::DirectoryChange;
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
    /// `decrypt`: the directories that exist are the user's own, and keep their modes.
    #[default]
    Decrypt,
    /// `encrypt`: the directories that exist are from an earlier run, and follow their sources. But
    /// the root may be anything, such as a disk's top or a home.
    Encrypt,
    /// `encrypt --update`: as for `Encrypt`, and a read-only root is also taken to be from an
    /// earlier run.
    Update,
}

/// A directory of the input.
pub struct SourceDirectory {
    pub path: PathBuf,
    pub metadata: Metadata,
    /// The directory has no entries at all.
    pub is_empty: bool,
}

/// A directory under `-o` that matches a source directory, and what the run does to it.
pub struct Directory {
    pub path: PathBuf,
    pub is_root: bool,
    pub source_path: PathBuf,
    /// The source directory has no entries at all.
    pub source_is_empty: bool,
    pub change: DirectoryChange,
    /// Whether this output directory is read-only, and so is made writable while the run lasts.
    pub is_unlocked: bool,
    source: Access,
    /// Whether this output directory gets its source directory's mode, group and ACL, as
    /// `--preserve` asks. If not, it only loses the rights that its source denies to the group and
    /// to others.
    pub copies_access: bool,
    time_afterwards: Option<SystemTime>,
    rights_afterwards: Option<OwnerRights>,
}

impl Directory {
    pub fn new(
        path: PathBuf,
        is_root: bool,
        source: SourceDirectory,
        options: DirectoryOptions,
    ) -> Self {
        let DirectoryOptions { preserve, kind } = options;
        let mut access = Access::of(&source.path, &source.metadata);
        // A mirror's directory must not shut out the user who keeps it, or the next run could not
        // look at its outputs. No mode shuts out root.
        let rights = access.owner_rights();
        let is_shut =
            rights != rights.with_reading() && !(os::is_root() && can_enter(&source.path));
        if is_shut && kind != RunKind::Decrypt {
            access = access.with_owner_rights(rights.with_reading());
        }
        Self {
            path,
            is_root,
            source: access,
            source_path: source.path,
            source_is_empty: source.is_empty,
            change: DirectoryChange::Nothing,
            is_unlocked: false,
            copies_access: preserve,
            time_afterwards: if preserve { source.metadata.modified().ok() } else { None },
            rights_afterwards: None,
        }
    }

    /// Takes in `other`, which is the same directory with another source.
    pub fn merge(&mut self, other: &Self) {
        self.source = self.source.merged_with(&other.source);
        self.copies_access &= other.copies_access;
    }

    /// Looks at what is at the directory's path, and chooses the change. `is_a_source` says that
    /// the root of `-o` is also one of the sources, whose directories no other source may widen.
    pub fn decide(&mut self, kind: RunKind, is_a_source: bool) -> io::Result<()> {
        let metadata = match fs::metadata(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                self.change = DirectoryChange::Make;
                self.rights_afterwards = Some(self.source.owner_rights());
                return Ok(());
            }
            Ok(metadata) if !metadata.is_dir() => return Err(not_a_directory()),
            metadata => metadata?,
        };
        self.copies_access &= !is_a_source;
        let follows_source = kind != RunKind::Decrypt && !self.is_root;
        let rights = OwnerRights::of(&metadata);
        let is_from_earlier_run =
            follows_source || kind == RunKind::Update || rights == self.source.owner_rights();
        if rights != OwnerRights::ALL && is_from_earlier_run {
            self.is_unlocked = true;
            self.rights_afterwards = Some(rights);
        }
        if !follows_source {
            self.time_afterwards = None;
            return Ok(());
        }
        let now = Access::of(&self.path, &metadata);
        let wanted = self.wanted_access(&now);
        if wanted != now {
            self.change = DirectoryChange::SetAccess(wanted);
        }
        Ok(())
    }

    fn wanted_access(&self, now: &Access) -> Access {
        if self.copies_access { self.source.copied_to(now) } else { now.limited_by(&self.source) }
    }

    /// Gives a directory that was just made its access, but leaves its owner all rights, to fill
    /// it. It returns what the directory could not be given, such as "group".
    pub fn prepare_new(&self) -> io::Result<Vec<&'static str>> {
        let now = Access::of(&self.path, &fs::metadata(&self.path)?);
        let wanted = self.wanted_access(&now.opened_up());
        wanted.with_owner_rights(OwnerRights::ALL).apply_to_directory(&self.path)
    }

    /// Narrows the directory to its source's access. This is for a directory that was to be made,
    /// but that another run or another spelling has just made.
    pub fn narrow(&self) -> io::Result<Vec<&'static str>> {
        let now = Access::of(&self.path, &fs::metadata(&self.path)?);
        now.limited_by(&self.source).apply_to_directory(&self.path)
    }

    pub fn is_wider_than_source(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|now| self.source.is_more_private_than(&now))
    }

    /// Gives the directory its final time and access.
    pub fn finish(&self) -> io::Result<()> {
        set_directory_time(&self.path, self.time_afterwards);
        match &self.change {
            DirectoryChange::SetAccess(wanted) => {
                wanted.apply_to_directory(&self.path)?;
                self.cancel_lock_on_signal();
                Ok(())
            }
            _ => self.lock(),
        }
    }

    /// Takes back the rights that were only for the run.
    pub fn lock(&self) -> io::Result<()> {
        self.rights_afterwards.map_or(Ok(()), |rights| rights.apply(&self.path))?;
        self.cancel_lock_on_signal();
        Ok(())
    }

    /// Has a fatal signal take back the rights that are only for the run.
    pub fn lock_on_signal(&self) {
        if let Some(rights) = self.rights_afterwards {
            rights.restore_if_signalled(&self.path);
        }
    }

    fn cancel_lock_on_signal(&self) {
        if let Some(rights) = self.rights_afterwards {
            rights.cancel_restore(&self.path);
        }
    }
}

/// Whether this user may reach what is in `directory`.
pub fn can_enter(directory: &Path) -> bool {
    fs::metadata(directory.join(".")).is_ok()
}

pub fn not_a_directory() -> io::Error {
    io::Error::other("it exists, and is not a directory")
}

/// A directory that is writable until this is dropped, and then gets back its mode and its time.
pub struct Unlocked {
    path: PathBuf,
    before: Metadata,
}

impl Unlocked {
    /// Unlocks the directory at `path`. If that fails, each file in it will fail with the cause.
    pub fn new(path: &Path) -> Option<Self> {
        let before = fs::metadata(path).ok()?;
        OwnerRights::of(&before).restore_if_signalled(path);
        let unlocked = Self { path: path.into(), before };
        OwnerRights::ALL.apply(path).ok()?;
        Some(unlocked)
    }
}

impl Drop for Unlocked {
    fn drop(&mut self) {
        set_directory_time(&self.path, self.before.modified().ok());
        let rights = OwnerRights::of(&self.before);
        let _ = rights.apply(&self.path);
        rights.cancel_restore(&self.path);
    }
}

/// Sets the time, if there is one to set. Nothing depends on a directory's time, so a file system
/// that cannot set it is no failure.
fn set_directory_time(path: &Path, time: Option<SystemTime>) {
    let Some(time) = time else { return };
    if fs::metadata(path).and_then(|now| now.modified()).is_ok_and(|now| now != time) {
        let _ = os::open_for_metadata(path).and_then(|file| times::set_modified(&file, time));
    }
}
