//! Making a file and giving it a name, by the safest call that its file system supports.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use nix::fcntl::{AT_FDCWD, AtFlags};
use nix::libc::{EACCES, EIO, EMLINK, ENOENT, EPERM, EXDEV};

use super::sync::{is_any_of, is_unsupported};
use crate::cli::os::outcomes::Link;

/// Options for a new file. Only its owner can open a `private` one.
pub fn new_file_options(private: bool) -> OpenOptions {
    File::options().write(true).mode(new_file_mode(private)).clone()
}

fn new_file_mode(private: bool) -> u32 {
    if private { 0o600 } else { 0o666 }
}

/// Creates a file with no name in `directory`, or returns `None` if that fails, as it does where
/// the file system has no such files. If the fault is a real one, making a named file will meet it
/// too.
#[cfg(target_os = "linux")]
pub fn create_unnamed(directory: &Path, private: bool) -> Option<File> {
    static CAN_LINK: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| Path::new("/proc/self/fd").exists());
    if !*CAN_LINK {
        return None;
    }
    // Before Linux 6.0, a file system with no ACLs ignores the umask for an unnamed file, so it is
    // applied here, unless the directory has a default ACL, which overrules the umask.
    let default_acl =
        rustix::fs::getxattr(directory, "system.posix_acl_default", &mut [0u8; 0][..]);
    let umask = if default_acl.is_ok() { 0 } else { *super::process::UMASK };
    let mode = new_file_mode(private) & !umask;
    File::options()
        .read(true)
        .write(true)
        .mode(mode)
        .custom_flags(nix::libc::O_TMPFILE)
        .open(directory)
        .ok()
}

#[cfg(not(target_os = "linux"))]
pub fn create_unnamed(_: &Path, _private: bool) -> Option<File> {
    None
}

/// Gives an unnamed file a name. It fails with `AlreadyExists` if the name is taken.
pub fn link_unnamed(file: &File, name: &Path) -> io::Result<Link> {
    let own = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    let linked = nix::unistd::linkat(AT_FDCWD, &own, AT_FDCWD, name, AtFlags::AT_SYMLINK_FOLLOW);
    match linked.map_err(io::Error::from) {
        Err(error) if has_no_links(&error) || is_any_of(&error, &[ENOENT]) => Ok(Link::Unsupported),
        outcome => outcome.map(|()| Link::Made),
    }
}

/// Gives the file `from` the second name `to`. It fails with `AlreadyExists` if `to` is taken.
pub fn link(from: &Path, to: &Path) -> io::Result<Link> {
    match fs::hard_link(from, to) {
        // rclone, among others, answers EIO to what it lacks. If the fault is real, the rename
        // that takes the link's place meets it too.
        Err(error) if has_no_links(&error) || is_any_of(&error, &[EIO]) => Ok(Link::Unsupported),
        outcome => outcome.map(|()| Link::Made),
    }
}

/// Renames a file, but fails with `AlreadyExists` if `to` is taken. It tries a rename that never
/// replaces, then a hard link, and last a check and a plain rename, which alone is open to a race.
pub fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        match renameat_with(CWD, from, CWD, to, RenameFlags::NOREPLACE).map_err(io::Error::from) {
            // A sandbox answers EPERM to a call that it does not know.
            Err(error) if is_unsupported(&error) || is_any_of(&error, &[EPERM]) => {}
            outcome => return outcome,
        }
    }
    if link(from, to)? == Link::Made {
        // The file has its new name, so failing to remove the old one does not fail the rename.
        let _ = fs::remove_file(from);
        return Ok(());
    }
    match fs::symlink_metadata(to) {
        Ok(_) => Err(ErrorKind::AlreadyExists.into()),
        Err(error) if error.kind() == ErrorKind::NotFound => fs::rename(from, to),
        Err(error) => Err(error),
    }
}

fn has_no_links(error: &io::Error) -> bool {
    is_unsupported(error) || is_any_of(error, &[EPERM, EACCES, EXDEV, EMLINK])
}
