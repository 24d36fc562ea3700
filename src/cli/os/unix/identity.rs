//! Telling files apart, and what kind of thing a path is.

use std::fs::{self, File, Metadata};
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

pub use std::fs::canonicalize;

use nix::errno::Errno;
use nix::libc;

/// A file's device and inode numbers. On most file systems they are the same under all its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(u64, u64);

impl FileId {
    pub fn of_file(file: &File) -> Option<Self> {
        Self::of("".as_ref(), &file.metadata().ok()?)
    }

    pub fn device(self) -> u64 {
        self.0
    }

    /// The id of the file with this `metadata`. A terminal, a socket or `/dev/null` has no id,
    /// since it is no harm to both read and write one.
    pub fn of(_: &Path, metadata: &Metadata) -> Option<Self> {
        match metadata.file_type() {
            kind if kind.is_char_device() || kind.is_socket() => None,
            kind if kind.is_block_device() => Some(Self(metadata.rdev(), 0)),
            _ if is_shared_inode(metadata.ino()) => None,
            _ => Some(Self(metadata.dev(), metadata.ino())),
        }
    }
}

/// The id of a socket, which [`FileId::of`] leaves out. `None` for any other file.
pub fn socket_id(metadata: &Metadata) -> Option<FileId> {
    let has_id = metadata.file_type().is_socket() && !is_shared_inode(metadata.ino());
    has_id.then(|| FileId(metadata.dev(), metadata.ino()))
}

/// Whether many files have this inode number. OpenBSD and NetBSD give 0 to every pipe, and macOS
/// gives 999,999,999 to every empty file on FAT.
fn is_shared_inode(inode: u64) -> bool {
    inode == 0 || cfg!(target_vendor = "apple") && inode == 999_999_999
}

/// Whether nothing has happened to a file between two looks at it.
pub fn is_unchanged(before: &Metadata, after: &Metadata) -> bool {
    let state = |m: &Metadata| (m.dev(), m.ino(), m.len(), m.mtime(), m.mtime_nsec());
    // The change time cannot be set back, but it also moves when another hard link goes.
    let changed = |m: &Metadata| (m.ctime(), m.ctime_nsec());
    state(before) == state(after)
        && (changed(before) == changed(after) || before.nlink() != after.nlink())
}

pub fn status_change_time(metadata: &Metadata) -> Option<SystemTime> {
    let seconds = metadata.ctime().try_into().ok()?;
    UNIX_EPOCH.checked_add(Duration::new(seconds, metadata.ctime_nsec().try_into().ok()?))
}

pub fn link_count(metadata: &Metadata) -> u64 {
    metadata.nlink()
}

/// Whether this is a file or a disk, which can seek and never has to be waited for.
pub fn is_file_or_disk(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file() || is_disk(&metadata))
}

pub fn is_disk(metadata: &Metadata) -> bool {
    metadata.file_type().is_block_device()
}

pub fn is_device(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device() || is_disk(metadata)
}

pub fn is_pipe(metadata: &Metadata) -> bool {
    metadata.file_type().is_fifo()
}

pub fn is_mount_point(directory: &Path) -> bool {
    let device = |path: &Path| fs::metadata(path).map(|metadata| metadata.dev()).ok();
    device(directory) != device(&directory.join(".."))
}

/// Whether the name alone makes `path` a device, as `NUL` does on Windows.
pub fn is_device_name(_: &Path) -> bool {
    false
}

/// Whether the entries of `directory` stand for a process's open descriptors.
pub fn lists_descriptors(directory: &Path) -> bool {
    fs::canonicalize(directory).is_ok_and(|real| {
        real == Path::new("/dev/fd") || real.starts_with("/proc") && real.ends_with("fd")
    })
}

/// Whether opening a path such as `/dev/stdin` opens a regular file afresh. On other systems than
/// Linux it shares the descriptor's position.
pub const DESCRIPTOR_PATHS_OPEN_AFRESH: bool =
    cfg!(any(target_os = "linux", target_os = "android"));

/// The metadata of what this process was handed as the descriptor `number`. A descriptor that it has
/// opened itself counts as not found, since the user cannot have meant that one.
#[allow(unsafe_code, reason = "only a number names the descriptor")]
pub fn descriptor_metadata(number: u32) -> io::Result<Metadata> {
    let descriptor = RawFd::try_from(number).map_err(|_| io::ErrorKind::NotFound)?;
    // SAFETY: the call takes only integers, and fails on a descriptor that is not open.
    let flags = Errno::result(unsafe { libc::fcntl(descriptor, libc::F_GETFD) })?;
    // This process opens everything with that flag, and no inherited descriptor can have it.
    if flags & libc::FD_CLOEXEC != 0 {
        return Err(Errno::ENOENT.into());
    }
    // SAFETY: the descriptor is open, and the file is only asked for its metadata and never closed.
    // A duplicate would not do, since some file systems take its close for the end of the file.
    let file = ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) });
    file.metadata()
}

/// Opens what was a regular file a moment ago, without following a link or waiting for a FIFO
/// that has taken its place.
pub fn open_no_follow(path: &Path) -> io::Result<File> {
    match File::options().read(true).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK).open(path) {
        #[cfg(target_os = "linux")]
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => wait_for_lease(path),
        outcome => outcome,
    }
}

/// Opens a file on which another program, such as Samba, holds a lease. The file is pinned with
/// `O_PATH` before the open that blocks, so that no FIFO can take its place.
#[cfg(target_os = "linux")]
fn wait_for_lease(path: &Path) -> io::Result<File> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{Mode, OFlags};
    // `OpenOptions` masks the access mode out of its flags, and under musl that removes `O_PATH`.
    let flags = OFlags::PATH | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    let pinned = File::from(rustix::fs::open(path, flags, Mode::empty())?);
    if !pinned.metadata()?.is_file() {
        return Err(io::Error::other("it is no longer a regular file"));
    }
    match File::open(format!("/proc/self/fd/{}", pinned.as_raw_fd())) {
        // There is no /proc.
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            File::options().read(true).custom_flags(libc::O_NOFOLLOW).open(path)
        }
        outcome => outcome,
    }
}

/// Opens a file or a directory to change its times or its access, even a read-only one.
pub fn open_for_metadata(path: &Path) -> io::Result<File> {
    File::open(path)
}

#[cfg(test)]
mod tests {
    use std::os::fd::AsRawFd;

    use super::*;

    #[test]
    fn only_a_descriptor_that_could_be_inherited_has_metadata() {
        let (pipe, _) = io::pipe().unwrap();
        assert!(descriptor_metadata(pipe.as_raw_fd() as u32).is_err());
        let inherited = nix::unistd::dup(&pipe).unwrap();
        assert!(is_pipe(&descriptor_metadata(inherited.as_raw_fd() as u32).unwrap()));
        assert!(descriptor_metadata(i32::MAX as u32).is_err());
        assert!(descriptor_metadata(u32::MAX).is_err());
    }
}
