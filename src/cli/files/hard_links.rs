//! Files that a run removed or replaced under some of their names, and that live on under others.

use std::collections::HashMap;
use std::fs::Metadata;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::cli::os::{self, FileId};
use crate::cli::ui::escape::quote;

#[derive(Default)]
pub struct HardLinks(Mutex<HashMap<FileId, Survivor>>);

struct Survivor {
    first_name: String,
    names_left: u64,
}

impl HardLinks {
    /// Records that `path` no longer leads to the file whose metadata, when it was opened there,
    /// was `opened`.
    pub fn record_unlink(&self, path: &Path, opened: &Metadata) {
        let Some(id) = FileId::of(path, opened) else { return };
        let mut files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut file = files.remove(&id).unwrap_or_else(|| Survivor {
            first_name: quote(path),
            names_left: os::link_count(opened),
        });
        if file.names_left > 1 {
            file.names_left -= 1;
            files.insert(id, file);
        }
    }

    /// The recorded files that still have a name, each given by the first name that it lost,
    /// quoted.
    pub fn survivors(&self) -> Vec<String> {
        let files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut names: Vec<_> = files.values().map(|file| file.first_name.clone()).collect();
        names.sort_unstable();
        names
    }
}
