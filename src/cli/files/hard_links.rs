//! Files that a run removes or replaces under some of their names, and that live on under others.

use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::cli::os::{self, FileId};
use crate::cli::ui::escape::quote;

/// The record of the files that a run removes or replaces, and that another hard link keeps alive.
/// The user is warned of each, since that link still leads to the old contents.
#[derive(Default)]
pub struct HardLinks {
    survivors: Mutex<Survivors>,
    /// The files that the plan found to have a hard link outside the inputs. The user has been
    /// warned of these already.
    foreseen: HashSet<FileId>,
}

impl HardLinks {
    /// Finds the files at `paths` that will still have a hard link once all of `paths` are
    /// unlinked. Returns the record for the run, and those files' quoted names for a warning.
    pub fn foresee<'a>(paths: impl Iterator<Item = &'a Path>) -> (Self, Vec<String>) {
        let mut survivors = Survivors::default();
        for path in paths {
            if let Ok(metadata) = fs::metadata(path) {
                survivors.record_unlink(path, &metadata);
            }
        }
        let foreseen = survivors.0.keys().copied().collect();
        (Self { survivors: Mutex::default(), foreseen }, survivors.names())
    }

    /// Records that `path` no longer leads to the file whose metadata, when it was opened there,
    /// was `opened`.
    pub fn record_unlink(&self, path: &Path, opened: &Metadata) {
        self.survivors.lock().unwrap_or_else(PoisonError::into_inner).record_unlink(path, opened);
    }

    /// The quoted names of the files that live on, though that was not foreseen. The run may have
    /// failed on their other names, for one.
    pub fn unforeseen_survivors(&self) -> Vec<String> {
        let mut survivors = self.survivors.lock().unwrap_or_else(PoisonError::into_inner);
        survivors.0.retain(|id, _| !self.foreseen.contains(id));
        survivors.names()
    }
}

/// The files that have lost a name, and still have one.
#[derive(Default)]
struct Survivors(HashMap<FileId, Survivor>);

struct Survivor {
    first_name: String,
    names_left: u64,
}

impl Survivors {
    fn record_unlink(&mut self, path: &Path, metadata: &Metadata) {
        let Some(id) = FileId::of(path, metadata) else { return };
        let mut file = self.0.remove(&id).unwrap_or_else(|| Survivor {
            first_name: quote(path),
            names_left: os::link_count(metadata),
        });
        if file.names_left > 1 {
            file.names_left -= 1;
            self.0.insert(id, file);
        }
    }

    /// The first name that each file lost, quoted.
    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.0.values().map(|file| file.first_name.clone()).collect();
        names.sort_unstable();
        names
    }
}
