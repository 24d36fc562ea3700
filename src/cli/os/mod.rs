//! The command's calls to the operating system, behind one set of names for Unix and Windows.
//! Signal handling is here too, and the helper that spreads work over threads.

mod outcomes;
mod threads;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use self::outcomes::{Durability, Link, MODE, ModeTrust};
pub use self::threads::par_map;
#[cfg(unix)]
pub use self::unix::*;
#[cfg(windows)]
pub use self::windows::*;

/// The number of the device that holds a file, or `None` if the file has no [`FileId`].
pub fn device_of(path: &std::path::Path, metadata: &std::fs::Metadata) -> Option<u64> {
    FileId::of(path, metadata).map(FileId::device)
}
