//! Disks that keep no modes, such as exFAT and NTFS, and show one mode for every file.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::path::Path;

use crate::cli::os;

#[derive(Default)]
pub struct ModelessDisks(Vec<u64>);

impl ModelessDisks {
    /// The disks without modes that `files` lie on. NTFS can be mounted so that it does keep modes,
    /// so a disk counts only if all of its files have the same mode.
    pub fn among<'a>(files: impl Iterator<Item = &'a Path>) -> Self {
        let mut suspects: HashMap<u64, Option<Metadata>> = HashMap::new();
        for path in files {
            let Ok(metadata) = fs::metadata(path) else { continue };
            let Some(device) = os::device_of(path, &metadata) else { continue };
            let first = suspects.entry(device).or_insert_with(|| {
                os::may_have_made_up_mode(path, &metadata).then(|| metadata.clone())
            });
            first.take_if(|first| !os::have_like_modes(first, &metadata));
        }
        suspects.retain(|_, first| first.is_some());
        Self(suspects.into_keys().collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `path` lies on one of these disks.
    pub fn hold(&self, path: &Path) -> bool {
        let device = || os::device_of(path, &fs::metadata(path).ok()?);
        !self.is_empty() && device().is_some_and(|device| self.0.contains(&device))
    }
}
