//! Setting modification times, which many file systems round to a coarse step.

use std::fs::{File, FileTimes, Metadata};
use std::path::Path;
use std::time::{Duration, SystemTime};
use std::{io, thread};

use crate::cli::os::{self, FileId};

/// The steps in which NTFS, network shares, exFAT, older file systems and FAT keep time.
pub const STEPS: [Duration; 6] = [
    Duration::from_nanos(100),
    Duration::from_micros(1),
    Duration::from_millis(1),
    Duration::from_millis(10),
    Duration::from_secs(1),
    LONGEST_STEP,
];
pub const LONGEST_STEP: Duration = Duration::from_secs(2);

/// A bound on how far the clock by which the kernel dates files lags the real one.
const KERNEL_TICK: Duration = Duration::from_millis(20);

/// The metadata by which a later look can tell whether a file has changed.
#[derive(Clone, Debug, PartialEq)]
pub struct FileState {
    pub len: u64,
    pub modified: SystemTime,
    /// The status-change time, which no program can set.
    pub changed: Option<SystemTime>,
    pub id: Option<FileId>,
}

impl FileState {
    pub fn of(path: &Path, metadata: &Metadata) -> io::Result<Self> {
        Ok(Self {
            len: metadata.len(),
            modified: metadata.modified()?,
            changed: os::status_change_time(metadata),
            id: FileId::of(path, metadata),
        })
    }

    /// Whether `later` is the state of the same file with the same data. The id changes by itself
    /// under FUSE, and the change time with the number of hard links, so only one of those two has
    /// to match.
    pub fn is_same_version(&self, later: &Self) -> bool {
        let is_same_file = self.id == later.id || self.changed == later.changed;
        is_same_file && self.len == later.len && self.modified == later.modified
    }
}

/// Sets the modification time of `file`, and returns the time that the file system stored.
pub fn set_modified(file: &File, time: SystemTime) -> io::Result<SystemTime> {
    // exfat-fuse ignores a call that leaves the access time out.
    file.set_times(FileTimes::new().set_modified(time).set_accessed(SystemTime::now()))?;
    file.metadata()?.modified()
}

/// Sets the modification time of `file`, rounded up if the file system cannot store it exactly, and
/// returns the time stored. An update needs this: a time that is rounded down would make the input
/// look newer for ever. It waits until the rounded time has passed, so that the input's next change
/// is dated after it.
pub fn set_modified_rounding_up(file: &File, time: SystemTime) -> io::Result<SystemTime> {
    let mut stored = set_modified(file, time)?;
    for later in STEPS.into_iter().filter_map(|step| time.checked_add(step)) {
        if stored >= time {
            break;
        }
        stored = set_modified(file, later)?;
    }
    if stored > time {
        wait_until_past(stored, Duration::ZERO);
    }
    Ok(stored)
}

/// Sleeps until the kernel's clock is `margin` past `time`. It returns at once if `time` is further
/// in the future than rounding can explain.
pub fn wait_until_past(time: SystemTime, margin: Duration) {
    let margin = margin + KERNEL_TICK;
    match time.elapsed() {
        Ok(age) => thread::sleep(margin.saturating_sub(age)),
        Err(ahead) if ahead.duration() <= LONGEST_STEP => thread::sleep(ahead.duration() + margin),
        Err(_) => {}
    }
}
