//! Getting data onto the disk.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::Path;

use nix::libc::{self, EINVAL, ENOSYS, ENOTSUP, ENOTTY, EOPNOTSUPP};

use crate::cli::os::outcomes::Durability;

/// Whether an error says that a feature is missing, and not that something went wrong.
pub fn is_unsupported(error: &io::Error) -> bool {
    is_any_of(error, &[EINVAL, ENOSYS, ENOTSUP, EOPNOTSUPP, ENOTTY])
}

pub(super) fn is_any_of(error: &io::Error, numbers: &[libc::c_int]) -> bool {
    error.raw_os_error().is_some_and(|number| numbers.contains(&number))
}

pub fn sync(file: &File) -> io::Result<Durability> {
    let outcome = file.sync_all();
    // On Apple's systems `sync_all` is `F_FULLFSYNC`, which network shares lack.
    #[cfg(target_vendor = "apple")]
    let outcome = match outcome {
        Err(error) if is_unsupported(&error) => rustix::fs::fsync(file).map_err(io::Error::from),
        outcome => outcome,
    };
    match outcome {
        Err(error) if is_unsupported(&error) => Ok(Durability::NotPromised),
        outcome => outcome.map(|()| Durability::Synced),
    }
}

/// Opens a directory so that it can be synced. Returns `None` if permission is denied: a directory
/// that may be written but not read cannot be synced.
pub fn open_directory(path: &Path) -> io::Result<Option<File>> {
    match File::open(path) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Starts writing `range` of `file` to the disk, without waiting. A later sync reports any error.
pub fn start_writeback(file: &File, range: Range<u64>) {
    #[cfg(target_os = "linux")]
    let _ = sync_range(file, range.clone(), libc::SYNC_FILE_RANGE_WRITE);
    let _ = (file, range);
}

/// Calls `sync_file_range` on `range` of `file`. An empty range runs to the end of the file.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the call has no safe wrapper")]
pub(super) fn sync_range(file: &File, range: Range<u64>, flags: libc::c_uint) -> io::Result<()> {
    use std::os::fd::AsRawFd;
    let (start, len) = (range.start as _, (range.end - range.start) as _);
    // SAFETY: the call takes only integers, and the descriptor is open.
    let result = unsafe { libc::sync_file_range(file.as_raw_fd(), start, len, flags) };
    Ok(nix::errno::Errno::result(result).map(drop)?)
}

/// Asks that a synced file be read from the disk next time, and not from memory.
pub fn drop_from_page_cache(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::DontNeed);
    let _ = file;
}

/// Closes `file` and returns any error, which dropping a `File` would ignore.
pub fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}
