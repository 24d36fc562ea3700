//! Telling files apart, and making them safely.

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use nix::fcntl::{AT_FDCWD, AtFlags};

/// What is the same for every name of one file.
#[derive(PartialEq, Eq, Hash)]
pub enum FileId {
    Inode(u64, u64),
    Disk(u64),
}

impl FileId {
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::of(&fs::metadata(path).ok()?)
    }

    pub fn of_file(file: &File) -> Option<Self> {
        Self::of(&file.metadata().ok()?)
    }

    /// A terminal, a socket or `/dev/null` has none: it is no harm to both read and write one.
    fn of(metadata: &Metadata) -> Option<Self> {
        match metadata.file_type() {
            kind if kind.is_char_device() || kind.is_socket() => None,
            kind if kind.is_block_device() => Some(Self::Disk(metadata.rdev())),
            _ => Some(Self::Inode(metadata.dev(), metadata.ino())),
        }
    }
}

/// Whether this is a file or a disk, which can seek and never has to be waited for.
pub fn is_storage(metadata: &Metadata) -> bool {
    metadata.is_file() || metadata.file_type().is_block_device()
}

pub fn is_device(path: &Path) -> bool {
    fs::metadata(path)
        .is_ok_and(|m| m.file_type().is_char_device() || m.file_type().is_block_device())
}

/// Whether the entries of `directory` stand for a process's open descriptors.
pub fn lists_descriptors(directory: &Path) -> bool {
    fs::canonicalize(directory).is_ok_and(|real| {
        real == Path::new("/dev/fd") || real.starts_with("/proc") && real.ends_with("fd")
    })
}

/// Options for a new file, which is never open to more people than the one it replaces.
pub fn creating(private: bool, replaced: Option<&Permissions>) -> OpenOptions {
    let mode = if private { 0o600 } else { 0o666 & replaced.map_or(!0, Permissions::mode) };
    File::options().write(true).mode(mode).clone()
}

/// A file with no name in `directory`, if its file system has them and it can be linked later.
#[cfg(target_os = "linux")]
pub fn create_unnamed(directory: &Path, options: &OpenOptions) -> Option<File> {
    let file = options.clone().custom_flags(nix::libc::O_TMPFILE).open(directory).ok()?;
    proc_path(&file).exists().then_some(file)
}

#[cfg(not(target_os = "linux"))]
pub fn create_unnamed(_: &Path, _: &OpenOptions) -> Option<File> {
    None
}

/// Gives an unnamed file a name. It fails if the name is taken, with no room for a race.
pub fn link_unnamed(file: &File, name: &Path) -> io::Result<()> {
    Ok(nix::unistd::linkat(AT_FDCWD, &proc_path(file), AT_FDCWD, name, AtFlags::AT_SYMLINK_FOLLOW)?)
}

fn proc_path(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// Has the disk start on `range` without waiting for it. A later sync reports any error.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the call has no safe wrapper")]
pub fn start_writeback(file: &File, range: Range<u64>) {
    use nix::libc::{SYNC_FILE_RANGE_WRITE, sync_file_range};
    let (start, len) = (range.start as _, (range.end - range.start) as _);
    // SAFETY: the call takes only integers, and the descriptor is open.
    unsafe { sync_file_range(file.as_raw_fd(), start, len, SYNC_FILE_RANGE_WRITE) };
}

#[cfg(not(target_os = "linux"))]
pub fn start_writeback(_: &File, _: Range<u64>) {}

/// Makes a new name survive a crash, where the directory can be opened and synced at all.
pub fn sync_directory(directory: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(directory).and_then(|directory| directory.sync_all()) {
        Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}

/// Dropping a `File` would ignore an error.
pub fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}
