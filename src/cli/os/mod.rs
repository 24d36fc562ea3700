//! What differs between operating systems, behind one set of names; signals; threads.

mod outcomes;
mod threads;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use self::outcomes::{Durability, Link, MODE};
pub use self::threads::par_map;
#[cfg(unix)]
pub use self::unix::*;
#[cfg(windows)]
pub use self::windows::*;

/// The disk that holds a file.
pub fn device_of(path: &std::path::Path, metadata: &std::fs::Metadata) -> Option<u64> {
    FileId::of(path, metadata).map(FileId::device)
}
