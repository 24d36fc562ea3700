//! The shared sync on Linux, where one `syncfs` writes all the data that is waiting for a file
//! system.

use std::fs::{self, File};
use std::io;

use nix::libc::{EPERM, SYNC_FILE_RANGE_WAIT_AFTER};
use nix::sys::statfs::{BTRFS_SUPER_MAGIC, EXT4_SUPER_MAGIC, FsType, fstatfs};

use super::device::are_on_one_device;
use crate::cli::os::outcomes::Durability;
use crate::cli::os::unix::sync::{is_any_of, is_unsupported, sync, sync_range};

/// The fewest files that are worth a `syncfs`, which also waits for other programs' data.
const FEWEST_FILES: usize = 64;

/// How much unwritten data a `syncfs` may have to wait for, for each file that it covers. A slow
/// disk writes about this much in the time of one file's own sync.
const UNWRITTEN_KIB_PER_FILE: u64 = 256;

/// The file systems on which `syncfs` is trusted. FUSE, for one, reports success and does nothing.
const TRUSTED: [FsType; 3] = [EXT4_SUPER_MAGIC, BTRFS_SUPER_MAGIC, XFS];
const XFS: FsType = FsType(0x5846_5342);

pub fn can_sync_together(files: &[&File]) -> bool {
    files.len() >= FEWEST_FILES
        && fstatfs(files[0]).is_ok_and(|stat| TRUSTED.contains(&stat.filesystem_type()))
        && unwritten_kib() <= UNWRITTEN_KIB_PER_FILE * files.len() as u64
        && are_on_one_device(files)
}

pub fn sync_together(files: &[&File]) -> Vec<Option<io::Result<Durability>>> {
    // An error from `syncfs` may concern any file on the disk, even another program's. So after
    // one, each file is left to a sync of its own.
    if files.is_empty() || rustix::fs::syncfs(files[0]).is_err() {
        return files.iter().map(|_| None).collect();
    }
    // Before Linux 5.8 `syncfs` reports no failed write, so each file is asked.
    let written: Vec<_> =
        files.iter().map(|file| sync_range(file, 0..0, SYNC_FILE_RANGE_WAIT_AFTER)).collect();
    // With no journal, ext4 writes its last blocks after it has flushed the disk's own cache.
    let flush = sync(files[0]);
    let is_flushed = matches!(flush, Ok(Durability::Synced));
    // An error is reported only once, so a later sync cannot stand in for one that was seen.
    let mut first_error = flush.err();
    let outcome = |written: io::Result<()>| match (written, first_error.take()) {
        (_, Some(error)) => Some(Err(error)),
        (Ok(()), None) => is_flushed.then_some(Ok(Durability::Synced)),
        (Err(error), None) if is_unsupported(&error) || is_any_of(&error, &[EPERM]) => None,
        (Err(error), None) => Some(Err(error)),
    };
    written.into_iter().map(outcome).collect()
}

/// How much data, of all programs, is still to be written to any disk.
fn unwritten_kib() -> u64 {
    let memory = fs::read_to_string("/proc/meminfo").unwrap_or_default();
    let kib = |line: &str| {
        let amount = line.strip_prefix("Dirty:").or_else(|| line.strip_prefix("Writeback:"))?;
        amount.trim_end_matches("kB").trim().parse::<u64>().ok()
    };
    memory.lines().filter_map(kib).sum()
}
