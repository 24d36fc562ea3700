//! The shared sync on Apple's systems. A plain `fsync` hands each file to the disk, and then one
//! `F_FULLFSYNC` flushes the disk's cache for all of them.

use std::fs::File;
use std::io;

use super::device::are_on_one_device;
use crate::cli::os::outcomes::Durability;
use crate::cli::os::unix::sync::{is_unsupported, sync};

pub fn can_sync_together(files: &[&File]) -> bool {
    files.len() > 1 && are_on_one_device(files)
}

pub fn sync_together(files: &[&File]) -> Vec<Option<io::Result<Durability>>> {
    let Some((last, others)) = files.split_last() else { return Vec::new() };
    let handed_over: Vec<_> = others.iter().map(rustix::fs::fsync).collect();
    let flush = sync(last);
    let is_flushed = matches!(flush, Ok(Durability::Synced));
    let outcome = |handed_over: rustix::io::Result<()>| match handed_over.map_err(io::Error::from) {
        Ok(()) => is_flushed.then_some(Ok(Durability::Synced)),
        Err(error) if is_unsupported(&error) => None,
        Err(error) => Some(Err(error)),
    };
    handed_over.into_iter().map(outcome).chain([Some(flush)]).collect()
}
