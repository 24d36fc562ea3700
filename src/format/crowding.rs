//! Sharing a core with another program.
//!
//! A thread that loses its core in the middle of a chunk holds up the others for a time slice.
//! Left alone, Linux takes the core at a timer tick, wherever the thread is. But it also checks
//! the slice whenever a thread asks how much CPU time it has had. So a thread that asks between
//! chunks nearly always loses its core there, with nothing in hand. `yield_now` is no substitute:
//! it gives away the rest of the slice.
//!
//! Linux is also content to put two of our threads on one core, and leave the other program a core
//! to itself. Where it schedules each terminal's processes as a group, that is even what it aims
//! for: it evens out the groups' weights, and ours weighs the same however many threads it has.
//! So a thread whose core is crowded moves to a core of its own. It does so only then, and is not
//! bound there, since threads that stay put slow down the program at the other end of a pipe.
//!
//! Only threads that the library started are moved, and none under a seccomp filter. systemd's
//! `SystemCallFilter=~@resources` is one that kills a process for moving a thread.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

/// A core is crowded once waiting for it has taken this much more than a quarter of the time.
/// That is a few time slices, so that a passing task decides nothing.
const TOO_LONG: Duration = Duration::from_millis(10);

/// No more than this is counted, so that crowding is soon forgotten once it ends.
const MOST_COUNTED: Duration = Duration::from_millis(50);

/// How one thread has fared lately.
pub struct Crowding {
    /// This is thread number `place` of `threads`.
    place: usize,
    threads: usize,
    latest: Option<Usage>,
    excess: Duration,
    /// Looked up at the first pause. It is `None` inside if the thread may not move.
    own_core: OnceCell<Option<usize>>,
}

/// What a thread has had so far.
struct Usage {
    at: Instant,
    cpu_time: Duration,
    /// How often it has given up its core by choice, as to wait for a pipe.
    sleeps: std::ffi::c_long,
}

impl Crowding {
    pub fn new(place: usize, threads: usize) -> Self {
        Self { place, threads, latest: None, excess: Duration::ZERO, own_core: OnceCell::new() }
    }

    /// Gives up the core if this thread's slice is over.
    pub fn pause(&mut self) {
        if self.threads == 1 {
            return;
        }
        let Some(cpu_time) = cpu_time() else { return };
        if self.own_core.get_or_init(|| own_core(self.place, self.threads)).is_none() {
            return;
        }
        let Some(sleeps) = sleeps() else { return };
        let now = Usage { at: Instant::now(), cpu_time, sleeps };
        if let Some(before) = &self.latest {
            let elapsed = now.at - before.at;
            let not_running = elapsed.saturating_sub(now.cpu_time.saturating_sub(before.cpu_time));
            self.count(
                elapsed,
                if now.sleeps == before.sleeps { not_running } else { Duration::ZERO },
            );
        }
        self.latest = Some(now);
    }

    /// The core that this thread should move to, if the one that it has is crowded.
    pub fn better_core(&self) -> Option<usize> {
        if self.is_crowded() { *self.own_core.get()? } else { None }
    }

    /// Gives up on moving, so that a move that has failed is not tried after every chunk.
    pub fn stay(&mut self) {
        self.own_core = OnceCell::from(None);
    }

    fn is_crowded(&self) -> bool {
        self.excess > TOO_LONG
    }

    fn count(&mut self, elapsed: Duration, waited: Duration) {
        self.excess = (self.excess + waited).saturating_sub(elapsed / 4).min(MOST_COUNTED);
    }
}

/// This is the call at which the thread loses its core.
#[cfg(target_os = "linux")]
fn cpu_time() -> Option<Duration> {
    Some(nix::time::ClockId::CLOCK_THREAD_CPUTIME_ID.now().ok()?.into())
}

#[cfg(not(target_os = "linux"))]
fn cpu_time() -> Option<Duration> {
    None
}

#[cfg(target_os = "linux")]
fn sleeps() -> Option<std::ffi::c_long> {
    use nix::sys::resource::{UsageWho, getrusage};
    Some(getrusage(UsageWho::RUSAGE_THREAD).ok()?.voluntary_context_switches())
}

#[cfg(not(target_os = "linux"))]
fn sleeps() -> Option<std::ffi::c_long> {
    None
}

/// `None` under a seccomp filter, and unless there is one thread for each core that this one may use.
#[cfg(target_os = "linux")]
fn own_core(place: usize, threads: usize) -> Option<usize> {
    use nix::sched::{CpuSet, sched_getaffinity};
    let status = std::fs::read_to_string("/proc/thread-self/status").ok()?;
    let filter = status.lines().find_map(|line| line.strip_prefix("Seccomp:"));
    if filter.is_some_and(|mode| mode.trim() != "0") {
        return None;
    }
    let allowed = sched_getaffinity(nix::unistd::Pid::from_raw(0)).ok()?;
    let cores: Vec<_> =
        (0..CpuSet::count()).filter(|&core| allowed.is_set(core) == Ok(true)).collect();
    (cores.len() == threads).then(|| cores[place])
}

#[cfg(not(target_os = "linux"))]
fn own_core(_place: usize, _threads: usize) -> Option<usize> {
    None
}

/// Moves this thread, and leaves it as free as it was.
#[cfg(target_os = "linux")]
pub fn move_to(core: usize) {
    use nix::sched::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    if sched_getcpu() == Ok(core) {
        return;
    }
    let this_thread = nix::unistd::Pid::from_raw(0);
    let Ok(allowed) = sched_getaffinity(this_thread) else { return };
    let mut own = CpuSet::new();
    if own.set(core).is_ok() && sched_setaffinity(this_thread, &own).is_ok() {
        let _ = sched_setaffinity(this_thread, &allowed);
    }
}

#[cfg(not(target_os = "linux"))]
pub fn move_to(_core: usize) {}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first of these turns, of milliseconds worked and waited, after which a core is crowded.
    fn crowded_after(turns: impl IntoIterator<Item = (u64, u64)>) -> Option<usize> {
        let mut crowding = Crowding::new(0, 1);
        turns.into_iter().position(|(worked, waited)| {
            crowding.count(Duration::from_millis(worked + waited), Duration::from_millis(waited));
            crowding.is_crowded()
        })
    }

    #[test]
    fn half_a_core_is_crowded_soon_however_long_the_calm_before_it() {
        assert_eq!(crowded_after([(4, 4); 100]), Some(5));
        assert_eq!(crowded_after([(3_600_000, 0)].into_iter().chain([(4, 4); 100])), Some(6));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_move_leaves_the_thread_as_free_as_it_was() {
        let allowed = || nix::sched::sched_getaffinity(nix::unistd::Pid::from_raw(0)).unwrap();
        let before = allowed();
        let cores =
            (0..nix::sched::CpuSet::count()).filter(|&core| before.is_set(core).unwrap()).count();
        // There are none to move to where the tests themselves run under a filter.
        for core in (0..cores).filter_map(|place| own_core(place, cores)) {
            move_to(core);
            assert_eq!(allowed(), before);
        }
    }

    #[test]
    fn a_thread_that_could_not_move_does_not_try_again() {
        let mut crowding = Crowding { own_core: Some(1).into(), ..Crowding::new(0, 2) };
        crowding.count(MOST_COUNTED, MOST_COUNTED);
        assert_eq!(crowding.better_core(), Some(1));
        crowding.stay();
        crowding.pause();
        crowding.count(MOST_COUNTED, MOST_COUNTED);
        assert_eq!(crowding.better_core(), None);
    }

    #[test]
    fn passing_tasks_do_not_crowd_a_core() {
        assert_eq!(crowded_after([(1, 12), (100, 0)].repeat(100)), None);
        assert_eq!(crowded_after([(16, 4); 1000]), None);
    }
}
