//! Syncing many files or directories in little more time than one.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::cli::os::{self, Durability};

/// Syncs wait for the disk and not for a core, and those that overlap can share a commit.
const THREADS: usize = 8;

/// Directories open at once, which leaves room under a low limit on open files.
const DIRECTORIES_AT_ONCE: usize = 16;

/// An outcome for each, as from [`os::sync`].
pub fn sync_files(files: &[&File]) -> Vec<io::Result<Durability>> {
    match os::sync_together(files) {
        Some(outcome) => files.iter().map(|_| clone_result(&outcome)).collect(),
        None => os::par_map(files.len(), THREADS, |i| os::sync(files[i])),
    }
}

/// Makes the names in each directory survive a power cut.
pub fn sync_directories(directories: &[&Path]) -> Vec<io::Result<Durability>> {
    let at_once = if os::allow_open_files(1024) < 1024 { DIRECTORIES_AT_ONCE } else { 256 };
    let sync_some = |directories: &[&Path]| -> Vec<_> {
        let opened: Vec<_> = directories.iter().map(|path| os::open_directory(path)).collect();
        let open: Vec<_> = opened.iter().flatten().flatten().collect();
        let mut outcomes = sync_files(&open).into_iter();
        opened
            .into_iter()
            .map(|file| file?.and_then(|_| outcomes.next()).unwrap_or(Ok(Durability::NotPromised)))
            .collect()
    };
    directories.chunks(at_once).flat_map(sync_some).collect()
}

pub fn clone_result(outcome: &io::Result<Durability>) -> io::Result<Durability> {
    outcome.as_ref().copied().map_err(|error| {
        error.raw_os_error().map_or_else(|| error.kind().into(), io::Error::from_raw_os_error)
    })
}
