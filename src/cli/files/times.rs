//! Setting and comparing modification times, which many file systems round to a coarse step.
//!
//! An update gives each output its input's time, and later takes matching times to mean that the
//! input has not changed. So no later change to the input may get a time that matches the output's
//! too.

use std::fs::{File, FileTimes, Metadata};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{io, thread};

use crate::cli::os::{self, FileId};

/// The steps in which NTFS, network shares, exFAT, older file systems and FAT keep time.
const STEPS: [Duration; 6] = [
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

/// The metadata of an input or an output by which an update tells whether the file has changed.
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

    /// Whether this output's modification time is `time`, or what its file system may have rounded
    /// `time` up to. `fine_times` says that the file system is known not to round. Then only an
    /// exact match counts, since a round time there is one that the input really had.
    pub fn has_time(&self, time: SystemTime, fine_times: bool) -> bool {
        let step = if fine_times { Duration::ZERO } else { step_of(self.modified) };
        self.modified.duration_since(time).is_ok_and(|ahead| ahead.is_zero() || ahead < step)
    }

    /// Whether this input's status-change time shows a change since `output` was written. It is
    /// `false` unless both file systems keep such times.
    pub fn changed_since(&self, output: &Self, now: SystemTime) -> bool {
        let (Some(input), Some(output)) = (self.own_change_time(), output.own_change_time()) else {
            return false;
        };
        // If the output's time is the coarser, it has been rounded down, so the input's must be a
        // whole step ahead. An input's time in the future is ignored, as it would look newer on
        // every run.
        let slack = if step_of(output) > step_of(input) { step_of(output) } else { Duration::ZERO };
        input <= now && input.duration_since(output).is_ok_and(|ahead| ahead >= slack)
    }

    /// Whether `later` is the state of the same file with the same data. The id changes by itself
    /// under FUSE, and the change time with the number of hard links, so only one of those two has
    /// to match.
    pub fn is_same_version(&self, later: &Self) -> bool {
        let is_same_file = self.id == later.id || self.changed == later.changed;
        is_same_file && self.len == later.len && self.modified == later.modified
    }

    /// The status-change time, or `None` if it equals the modification time, which is what a file
    /// system that keeps no change time reports.
    fn own_change_time(&self) -> Option<SystemTime> {
        self.changed.filter(|&changed| changed != self.modified)
    }
}

/// Whether only a file system that keeps nanoseconds could hold `time`.
pub fn is_fine(time: SystemTime) -> bool {
    step_of(time).is_zero()
}

/// The longest of [`STEPS`] that `time` may have been rounded to, or zero if it fits none.
fn step_of(time: SystemTime) -> Duration {
    let since_1970 = time.duration_since(UNIX_EPOCH).unwrap_or_else(|before| before.duration());
    let divides = |step: &Duration| since_1970.as_nanos().is_multiple_of(step.as_nanos());
    STEPS.into_iter().rfind(divides).unwrap_or_default()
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

/// Waits until a change to a file that is dated `time` would get a later date.
pub fn wait_for_next_tick(time: SystemTime) {
    // A whole second suggests a file system such as FAT.
    let is_coarse = step_of(time) >= Duration::from_secs(1);
    wait_until_past(time, if is_coarse { LONGEST_STEP } else { Duration::ZERO });
}

/// Sleeps until the kernel's clock is `margin` past `time`. It returns at once if `time` is further
/// in the future than rounding can explain.
fn wait_until_past(time: SystemTime, margin: Duration) {
    let margin = margin + KERNEL_TICK;
    match time.elapsed() {
        Ok(age) => thread::sleep(margin.saturating_sub(age)),
        Err(ahead) if ahead.duration() <= LONGEST_STEP => thread::sleep(ahead.duration() + margin),
        Err(_) => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(nanos: u64) -> SystemTime {
        UNIX_EPOCH + Duration::from_nanos(nanos)
    }

    fn file(modified: u64, changed: u64) -> FileState {
        FileState { len: 0, modified: at(modified), changed: Some(at(changed)), id: None }
    }

    const S: u64 = 1_000_000_000;

    #[test]
    fn only_a_coarse_file_system_stands_for_an_earlier_time() {
        for (output, input, expected) in [
            (file(10 * S + 7, 50 * S + 3), 10 * S + 7, true),
            (file(10 * S + 7, 50 * S + 3), 10 * S + 6, false),
            (file(10 * S, 50 * S + 3), 9 * S + 1, true),
            (file(10 * S, 10 * S), 8 * S + 1, true),
            (file(10 * S, 10 * S), 8 * S, false),
            (file(10 * S, 10 * S), 10 * S + 1, false),
            (file(11 * S, 51 * S), 10 * S + 1, true),
            (file(11 * S, 51 * S), 10 * S, false),
        ] {
            assert_eq!(output.has_time(at(input), false), expected, "{output:?} {input}");
            assert_eq!(output.has_time(at(input), true), output.modified == at(input));
        }
    }

    #[test]
    fn change_times_count_only_where_they_can_be_compared() {
        for (input, output, expected) in [
            (file(S, 20 * S + 3), file(S, 20 * S + 3), true),
            (file(S, 20 * S + 3), file(S, 20 * S + 4), false),
            (file(S, 21 * S + 3), file(S, 21 * S), false),
            (file(S, 22 * S + 3), file(S, 21 * S), true),
            (file(S, 21 * S), file(S, 21 * S), true),
            (file(S, 20 * S + 3), file(S, S), false),
            (file(30 * S, 30 * S), file(30 * S, 20 * S + 3), false),
            (file(S, 200 * S + 3), file(S, 20 * S + 3), false),
        ] {
            assert_eq!(input.changed_since(&output, at(100 * S)), expected, "{input:?} {output:?}");
        }
    }
}
