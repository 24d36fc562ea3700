//! The fallback for systems with no shared sync: each file is left to a sync of its own.

use std::fs::File;
use std::io;

use crate::cli::os::outcomes::Durability;

pub fn can_sync_together(_: &[&File]) -> bool {
    false
}

pub fn sync_together(files: &[&File]) -> Vec<Option<io::Result<Durability>>> {
    files.iter().map(|_| None).collect()
}
