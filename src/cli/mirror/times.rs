//! Comparing the times of an input and its output, on file systems that round them.
//!
//! An update gives each output its input's time, and later takes matching times to mean that the
//! input has not changed. So no later change to the input may get a time that matches the output's
//! too.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::cli::files::times::{FileState, LONGEST_STEP, STEPS, wait_until_past};

/// No time that FAT keeps has a smaller step.
const FINEST_FAT_STEP: Duration = Duration::from_millis(10);

/// Whether the modification time of `output` is `time`, or what its file system may have rounded
/// `time` up to.
///
/// Only this output's own times count, since one mirror may span several file systems. Its
/// status-change time can rule out FAT's step of two seconds, but no smaller one: on a Windows
/// drive, WSL rounds to seconds the times that a program sets, and only those.
pub fn has_time(output: &FileState, time: SystemTime) -> bool {
    let mut step = step_of(output.modified);
    if own_change_time(output).is_some_and(|changed| step_of(changed) < FINEST_FAT_STEP) {
        step = step.min(Duration::from_secs(1));
    }
    output.modified.duration_since(time).is_ok_and(|ahead| ahead.is_zero() || ahead < step)
}

/// Whether the status-change time of `input` shows a change since `output` was written. It is
/// `false` unless both file systems keep such times.
pub fn changed_since(input: &FileState, output: &FileState, now: SystemTime) -> bool {
    let (Some(input), Some(output)) = (own_change_time(input), own_change_time(output)) else {
        return false;
    };
    // If the output's time is the coarser, it has been rounded down, so the input's must be a
    // whole step ahead. An input's time in the future is ignored, as it would look newer on
    // every run.
    let slack = if step_of(output) > step_of(input) { step_of(output) } else { Duration::ZERO };
    input <= now && input.duration_since(output).is_ok_and(|ahead| ahead >= slack)
}

/// The status-change time, or `None` if it equals the modification time, which is what a file
/// system that keeps no change time reports.
fn own_change_time(file: &FileState) -> Option<SystemTime> {
    file.changed.filter(|&changed| changed != file.modified)
}

/// Waits until a change to a file that is dated `time` would get a later date.
pub fn wait_for_next_tick(time: SystemTime) {
    // A whole second suggests a file system such as FAT.
    let is_coarse = step_of(time) >= Duration::from_secs(1);
    wait_until_past(time, if is_coarse { LONGEST_STEP } else { Duration::ZERO });
}

/// The longest of [`STEPS`] that `time` may have been rounded to, or zero if it fits none.
fn step_of(time: SystemTime) -> Duration {
    let since_1970 = time.duration_since(UNIX_EPOCH).unwrap_or_else(|before| before.duration());
    let divides = |step: &Duration| since_1970.as_nanos().is_multiple_of(step.as_nanos());
    STEPS.into_iter().rfind(divides).unwrap_or_default()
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
    /// The least step of a `SystemTime`, in nanoseconds.
    const TICK: u64 = if cfg!(windows) { 100 } else { 1 };

    #[test]
    fn only_a_coarse_file_system_stands_for_an_earlier_time() {
        for (output, input, expected) in [
            (file(10 * S + 7 * TICK, 50 * S + 3 * TICK), 10 * S + 7 * TICK, true),
            (file(10 * S + 7 * TICK, 50 * S + 3 * TICK), 10 * S + 6 * TICK, false),
            (file(10 * S, 50 * S + 3 * TICK), 9 * S + TICK, true),
            (file(10 * S, 50 * S + 3 * TICK), 9 * S, false),
            (file(10 * S, 50 * S + 100), 9 * S, false),
            (file(10 * S + 100, 50 * S + 200), 10 * S + TICK, true),
            (file(10 * S, 50 * S + S / 100), 9 * S, true),
            (file(10 * S, 10 * S), 8 * S + TICK, true),
            (file(10 * S, 10 * S), 8 * S, false),
            (file(10 * S, 10 * S), 10 * S + TICK, false),
            (file(11 * S, 51 * S), 10 * S + TICK, true),
            (file(11 * S, 51 * S), 10 * S, false),
        ] {
            assert_eq!(has_time(&output, at(input)), expected, "{output:?} {input}");
        }
    }

    #[test]
    fn change_times_count_only_where_they_can_be_compared() {
        for (input, output, expected) in [
            (file(S, 20 * S + 3 * TICK), file(S, 20 * S + 3 * TICK), true),
            (file(S, 20 * S + 3 * TICK), file(S, 20 * S + 4 * TICK), false),
            (file(S, 21 * S + 3 * TICK), file(S, 21 * S), false),
            (file(S, 22 * S + 3 * TICK), file(S, 21 * S), true),
            (file(S, 21 * S), file(S, 21 * S), true),
            (file(S, 20 * S + 3 * TICK), file(S, S), false),
            (file(30 * S, 30 * S), file(30 * S, 20 * S + 3 * TICK), false),
            (file(S, 200 * S + 3 * TICK), file(S, 20 * S + 3 * TICK), false),
        ] {
            assert_eq!(
                changed_since(&input, &output, at(100 * S)),
                expected,
                "{input:?} {output:?}"
            );
        }
    }
}
