//! Carrying a file's owner, group, mode and ACL over to another file, without ever widening access.

use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use super::process::UMASK;
use super::sync::is_unsupported;
use super::undo::hold_signals;
use crate::cli::os::outcomes::MODE;

/// Who may use a file or a directory: its owner, group, mode and ACL.
#[derive(Clone, PartialEq)]
pub struct Access {
    /// The owner's user id. With `None`, a new file stays with the user who makes it.
    owner: Option<u32>,
    group: u32,
    mode: u32,
    /// Linux's access ACL. With one, the mode's group bits are only its upper limit.
    acl: Option<Vec<u8>>,
}

impl Access {
    pub fn of(path: &Path, metadata: &Metadata) -> Self {
        Self {
            owner: Some(metadata.uid()),
            group: metadata.gid(),
            mode: metadata.mode() & 0o7777,
            acl: acl::get(path),
        }
    }

    /// The access that a new file inherits when it replaces a file with this access. The umask
    /// narrows the mode, unless there is an ACL to overrule it. A `private` file is its owner's
    /// alone.
    pub fn for_replacement(self, private: bool) -> Self {
        let acl = if private { None } else { self.acl };
        let umask = if acl.is_some() { 0 } else { *UMASK };
        Self { mode: if private { 0o600 } else { self.mode & 0o666 } & !umask, acl, ..self }
    }

    /// The access that `--preserve` gives the output of an input with this access: its ACL, its
    /// mode less setuid and setgid, and its group, without which the mode means nothing. The owner
    /// is that of the `replaced` file, if there is one.
    pub fn for_copy(self, replaced: Option<&Self>) -> Self {
        Self { owner: replaced.and_then(|old| old.owner), mode: self.mode & !0o6000, ..self }
    }

    pub fn lets_others_read(&self) -> bool {
        self.mode & 0o044 != 0
    }

    /// Gives `file` this access, or a narrower one. Returns the names of the parts that could not
    /// be kept, such as "group".
    pub fn apply(&self, file: &File) -> io::Result<Vec<&'static str>> {
        let now = file.metadata()?;
        let mut mode = self.mode;
        let mut missed = Vec::new();
        let has_group =
            now.gid() == self.group || was_allowed(fchown(file, None, Some(self.group)))?;
        if !has_group {
            missed.push("group");
            mode = for_another_group(mode);
        }
        // With no ACL to keep, `acl::set` takes off any that the directory has handed down.
        let acl = if has_group { self.acl.as_deref() } else { None };
        let has_acl = was_allowed(acl::set(file, acl))? && has_group;
        if self.acl.is_some() && !has_acl {
            missed.push("ACL");
            mode &= 0o700;
        }
        let set_mode = |mode| was_allowed(file.set_permissions(Permissions::from_mode(mode)));
        set_mode(mode & !0o6000)?;
        if (file.metadata()?.mode() ^ mode) & 0o777 != 0 {
            missed.push(MODE);
        }
        // The owner comes last, since a file that is given away can no longer be changed.
        if self.owner.is_some_and(|owner| owner != now.uid())
            && !was_allowed(fchown(file, self.owner, None))?
        {
            missed.push("owner");
        } else if mode & 0o6000 != 0 {
            set_mode(mode)?;
        }
        Ok(missed)
    }

    pub fn owner_rights(&self) -> OwnerRights {
        OwnerRights(self.mode & 0o700)
    }

    /// Whether the mode of `directory` lets its group or others read or enter it where this access
    /// does not.
    pub fn is_more_private_than(&self, directory: &Metadata) -> bool {
        directory.mode() & !self.mode & 0o055 != 0
    }

    /// The access that `--preserve` gives `directory` when its source has this access: the source's
    /// group, ACL and mode, setgid bit included. The directory keeps its owner.
    pub fn copied_to(&self, directory: &Self) -> Self {
        Self { owner: directory.owner, ..self.clone() }
    }

    /// This access, less any rights that `source` does not give to its group and to others.
    pub fn limited_by(&self, source: &Self) -> Self {
        let same_people = self.group == source.group && self.acl.is_none() && source.acl.is_none();
        let most = if same_people { source.mode } else { for_another_group(source.mode) };
        Self { mode: self.mode & (most | 0o7700), ..self.clone() }
    }

    /// The access for a directory with two sources, `self` and `other`. It lets in nobody whom
    /// either source keeps out.
    pub fn merged_with(&self, other: &Self) -> Self {
        if (self.group, self.mode, &self.acl) == (other.group, other.mode, &other.acl) {
            return self.clone();
        }
        // An ACL may shut out anyone whom the mode lets in.
        let has_acl = self.acl.is_some() || other.acl.is_some();
        let for_others = if has_acl { 0 } else { self.limited_by(other).mode & 0o77 };
        let sticky = (self.mode | other.mode) & 0o1000;
        let mode = self.mode & other.mode & 0o2700 | sticky | for_others;
        Self { mode, acl: None, ..self.clone() }
    }

    /// This access, plus all the rights that the umask allows to the group and to others. It gives
    /// a directory that was just made private the mode of an ordinary new one.
    pub fn opened_up(self) -> Self {
        Self { mode: self.mode | 0o77 & !*UMASK, ..self }
    }

    pub fn with_owner_rights(self, rights: OwnerRights) -> Self {
        Self { mode: self.mode & !0o700 | rights.0, ..self }
    }

    /// Gives `directory` this access. Returns the names of the parts that could not be kept.
    pub fn apply_to_directory(&self, directory: &Path) -> io::Result<Vec<&'static str>> {
        let metadata = fs::metadata(directory)?;
        if metadata.gid() != self.group || acl::get(directory) != self.acl {
            return self.apply(&File::open(directory)?);
        }
        set_directory_mode(directory, &metadata, self.mode)?;
        Ok(Vec::new())
    }
}

/// The owner's part of a directory's mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OwnerRights(u32);

impl OwnerRights {
    pub const ALL: Self = Self(0o700);

    pub fn of(metadata: &Metadata) -> Self {
        Self(metadata.mode() & 0o700)
    }

    /// These rights, and the rights to list the directory and to reach what is in it.
    pub fn with_reading(self) -> Self {
        Self(self.0 | 0o500)
    }

    /// Arranges that `directory` gets these owner's rights back if a signal ends the run. Call this
    /// before the directory is made writable.
    pub fn restore_if_signalled(self, directory: &Path) {
        if self != Self::ALL {
            hold_signals().set_rights_to_restore(directory, Some(self.0));
        }
    }

    /// Cancels [`restore_if_signalled`](Self::restore_if_signalled), once `directory` has its
    /// final mode.
    pub fn cancel_restore(self, directory: &Path) {
        if self != Self::ALL {
            hold_signals().set_rights_to_restore(directory, None);
        }
    }

    pub fn apply(self, directory: &Path) -> io::Result<()> {
        let now = fs::metadata(directory)?;
        set_directory_mode(directory, &now, now.mode() & !0o700 | self.0)
    }
}

fn set_directory_mode(directory: &Path, now: &Metadata, mode: u32) -> io::Result<()> {
    if (mode ^ now.mode()) & 0o7777 != 0 {
        was_allowed(fs::set_permissions(directory, Permissions::from_mode(mode & 0o7777)))?;
    }
    Ok(())
}

/// Makes a directory that only its owner can use.
pub fn create_private_directory(path: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).create(path)
}

/// Fails unless this user may make a file in `directory`.
pub fn check_writable(directory: &Path) -> io::Result<()> {
    use rustix::fs::Access as Rights;
    Ok(rustix::fs::access(directory.join("."), Rights::WRITE_OK | Rights::EXEC_OK)?)
}

pub fn others_can_read(metadata: &Metadata) -> bool {
    metadata.mode() & 0o044 != 0
}

pub fn anyone_can_write(metadata: &Metadata) -> bool {
    metadata.mode() & 0o002 != 0
}

/// Whether the modes differ at most in the right to write, which even FAT can take away.
pub fn have_like_modes(one: &Metadata, other: &Metadata) -> bool {
    (one.mode() ^ other.mode()) & 0o555 == 0
}

/// Whether `copy` has the mode and group that `--preserve` would give it. ACLs are not compared.
pub fn has_mode_and_group_of(copy: &Metadata, original: &Metadata) -> bool {
    (copy.mode() ^ original.mode()) & 0o1777 == 0 && copy.gid() == original.gid()
}

pub fn is_root() -> bool {
    nix::unistd::geteuid().is_root()
}

pub fn is_own(metadata: &Metadata) -> bool {
    metadata.uid() == nix::unistd::geteuid().as_raw()
}

pub fn is_owned_by_root(metadata: &Metadata) -> bool {
    metadata.uid() == 0
}

/// Narrows `mode` for a file that has another group than the mode was meant for. People then move
/// between "group" and "others", so each class gets only the rights that both had.
fn for_another_group(mode: u32) -> u32 {
    let both = mode >> 3 & mode & 0o7;
    mode & 0o5700 | both << 3 | both
}

/// Whether a change of owner, mode or ACL was made. It is no error that this user, or this file
/// system, cannot make it.
fn was_allowed(outcome: io::Result<()>) -> io::Result<bool> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::PermissionDenied || is_unsupported(&error) => {
            Ok(false)
        }
        outcome => outcome.map(|()| true),
    }
}

#[cfg(target_os = "linux")]
mod acl {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr, getxattr};

    use super::{File, Path, io};

    const NAME: &str = "system.posix_acl_access";

    pub fn get(path: &Path) -> Option<Vec<u8>> {
        // Few files have an ACL, so the buffer for the largest is allocated only if this file has.
        getxattr(path, NAME, &mut [0u8; 0][..]).ok()?;
        let mut acl = vec![0; 64 * 1024];
        let len = getxattr(path, NAME, &mut acl[..]).ok()?;
        Some(acl[..len].into())
    }

    pub fn set(file: &File, acl: Option<&[u8]>) -> io::Result<()> {
        match acl {
            Some(acl) => Ok(fsetxattr(file, NAME, acl, XattrFlags::empty())?),
            // There is no ACL to remove. Any error counts as that, since a file system with no ACLs
            // may answer with any, EIO for one.
            None if fgetxattr(file, NAME, &mut [0u8; 0][..]).is_err() => Ok(()),
            None => Ok(fremovexattr(file, NAME)?),
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod acl {
    use super::{File, Path, io};

    pub fn get(_: &Path) -> Option<Vec<u8>> {
        None
    }

    pub fn set(_: &File, _: Option<&[u8]>) -> io::Result<()> {
        Ok(())
    }
}
