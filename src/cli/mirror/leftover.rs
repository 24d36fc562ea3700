//! Something in a mirror that is not the output of a file in its source.

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use crate::cli::files::times::FileState;
use crate::cli::job::Skip;

pub struct Leftover {
    pub path: PathBuf,
    /// Where it would be in the source.
    pub original: PathBuf,
    /// That of a `.tmb` file. Anything else has none.
    pub size: Option<u64>,
    pub standing: Standing,
}

#[derive(Clone, PartialEq)]
pub enum Standing {
    /// Its original is gone, or is now a file where it was a directory, or the reverse.
    Gone,
    /// The source ignores case, and its original has another spelling now, with an output of its own.
    Renamed,
    /// Its original is gone, but something that `-r` skips stands there or above it.
    GoneWhereSkipped,
    /// Its original is gone, and was below this directory of the source, which has no entries.
    GoneFromEmpty(PathBuf),
    /// Its original is there or cannot be looked at, or it is a secret in use or the source itself.
    InUse,
    /// It is no output: `-r` skips it in the mirror.
    Skipped(Skip),
}

impl Leftover {
    /// An original that is a link, or cannot be looked at, is not gone.
    pub fn original_is_gone(&self) -> bool {
        match fs::symlink_metadata(&self.original) {
            Ok(found) if self.size.is_some() => !found.is_file() && !found.is_symlink(),
            Ok(found) => !found.is_dir() && !found.is_symlink(),
            Err(error) => matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory),
        }
    }
}

/// A leftover that `--prune` removes. `commands/encrypt/prune.rs` chooses.
pub struct Prunable {
    pub leftover: Leftover,
    /// The state of an output whose header verified. A directory has none.
    pub seen: Option<FileState>,
}

impl Prunable {
    pub fn reason(&self) -> &'static str {
        if self.seen.is_some() {
            "its original is gone"
        } else {
            "the source has no such directory"
        }
    }
}
