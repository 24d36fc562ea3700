//! Syncing many files or directories in little more time than one.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::cli::os::{self, Durability};

/// How many syncs run at once. They wait for the disk and not for a core, and those that overlap
/// can share a commit of the file system's journal.
const THREADS: usize = 8;

/// How a set of files is synced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SyncMethod {
    Together,
    Singly,
}

impl SyncMethod {
    pub fn best_for(files: &[&File]) -> Self {
        if os::can_sync_together(files) { Self::Together } else { Self::Singly }
    }

    /// Syncs `files`, and returns an outcome for each, in order, as [`os::sync`] would give it.
    pub fn sync(self, files: &[&File]) -> Vec<io::Result<Durability>> {
        let mut outcomes = match self {
            Self::Together => os::sync_together(files),
            Self::Singly => files.iter().map(|_| None).collect(),
        };
        let left: Vec<_> = (0..files.len()).filter(|&i| outcomes[i].is_none()).collect();
        let own_outcomes = os::par_map(left.len(), THREADS, |i| os::sync(files[left[i]]));
        for (i, outcome) in left.into_iter().zip(own_outcomes) {
            outcomes[i] = Some(outcome);
        }
        outcomes.into_iter().flatten().collect()
    }
}

/// Makes the names in each directory survive a power cut, and returns an outcome for each. It holds
/// all the directories open at once.
pub fn sync_directories(directories: &[&Path]) -> Vec<io::Result<Durability>> {
    let opened: Vec<_> = directories.iter().map(|path| os::open_directory(path)).collect();
    let open: Vec<_> = opened.iter().flatten().flatten().collect();
    let mut outcomes = SyncMethod::best_for(&open).sync(&open).into_iter();
    let outcome_of = |directory: io::Result<Option<File>>| match directory? {
        Some(_) => outcomes.next().unwrap_or(Ok(Durability::NotPromised)),
        None => Ok(Durability::NotPromised),
    };
    opened.into_iter().map(outcome_of).collect()
}

pub fn clone_result(outcome: &io::Result<Durability>) -> io::Result<Durability> {
    outcome.as_ref().copied().map_err(|error| {
        error.raw_os_error().map_or_else(|| error.kind().into(), io::Error::from_raw_os_error)
    })
}
