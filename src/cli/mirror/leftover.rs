//! What a mirror holds beyond the outputs of its source's files, and whether it may go.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::files::times::FileState;
use crate::cli::job::Skip;

/// A directory of a mirror, or a file in it that is no job's output.
pub struct Leftover {
    pub path: PathBuf,
    /// The path that its original would have in the source.
    pub original: PathBuf,
    pub kind: LeftoverKind,
    pub verdict: Verdict,
    /// The empty directory of the source in which the original would lie, at any depth. Only
    /// `--prune` looks for one.
    pub empty_directory: Option<Arc<Path>>,
}

#[derive(PartialEq)]
pub enum LeftoverKind {
    /// A `.tmb` file, in the state in which it was listed. Its `modified` is most often its
    /// original's time, and its `changed` is the nearest thing to when it was written.
    Output(FileState),
    Directory,
    /// Anything that `-r` skips in the mirror, with the reason.
    Other(Skip),
}

/// Whether a leftover may go. `--against` and `--prune` both start from the verdict that
/// `find_leftovers` gives, and `--prune` then narrows it in `prune/choose.rs`.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// The original is gone, or is now a file where it was a directory, or the reverse. `--against`
    /// lists the leftover, and `--prune` removes it.
    Stale,
    /// The original has an output under another spelling. Either the source ignores case and the
    /// original was renamed, or this is an old `a.TMB` beside `a.tmb`. The leftover is listed and
    /// removed as a stale one is.
    Respelled,
    /// The original is gone, but may only be hidden: something that `-r` skips stands in its place
    /// or above it, or a disk may not be mounted. `--against` lists the leftover, and `--prune`
    /// keeps it.
    MaybeHidden,
    /// A symbolic link stands in the original's place, or above it. The leftover stays, and
    /// `faults.rs` reports it.
    BehindLink,
    /// The leftover is a directory whose original has no entries. It stays, and `prune/guards.rs`
    /// decides for what is in it.
    EmptyInSource,
    /// The leftover stays for any other reason: its original is there or cannot be looked at, or it
    /// is a secret in use, the source itself, or no output at all.
    Keep,
}

impl Leftover {
    /// The state in which this was listed, if it is an output.
    pub fn output_state(&self) -> Option<&FileState> {
        if let LeftoverKind::Output(state) = &self.kind { Some(state) } else { None }
    }

    pub fn is_output(&self) -> bool {
        self.output_state().is_some()
    }

    /// Whether this is an output that stands for no file of the source.
    pub fn is_orphan(&self) -> bool {
        self.is_output() && (self.may_be_pruned() || self.verdict == Verdict::MaybeHidden)
    }

    pub fn may_be_pruned(&self) -> bool {
        matches!(self.verdict, Verdict::Stale | Verdict::Respelled)
    }

    /// Looks at the source as it is now. An original that is a link, or cannot be looked at, is
    /// not gone.
    pub fn original_is_gone(&self) -> bool {
        match fs::symlink_metadata(&self.original) {
            Ok(found) if self.is_output() => !found.is_file() && !found.is_symlink(),
            Ok(found) => !found.is_dir() && !found.is_symlink(),
            Err(error) => matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory),
        }
    }

    /// Why `--prune` removes this, in words for the user.
    pub fn reason_to_prune(&self) -> &'static str {
        match self.verdict {
            _ if !self.is_output() => "the source has no such directory",
            Verdict::Respelled => "its original has an output under another spelling",
            _ => "its original is gone",
        }
    }
}

/// For each empty directory of the source, how many of `leftovers` are outputs of its lost files.
pub fn outputs_per_empty_directory<'a>(
    leftovers: impl IntoIterator<Item = &'a Leftover>,
) -> BTreeMap<&'a Path, u64> {
    let mut counts = BTreeMap::new();
    for output in leftovers.into_iter().filter(|leftover| leftover.is_output()) {
        if let Some(directory) = &output.empty_directory {
            *counts.entry(&**directory).or_default() += 1;
        }
    }
    counts
}
