//! Sharing a core with another program.
//!
//! A thread that loses its core in the middle of a chunk holds up the others for a time slice.
//! Left alone, Linux takes the core at a timer tick, wherever the thread is. But it also checks
//! the slice whenever a thread asks how much CPU time it has had. So a thread that asks between
//! chunks nearly always loses its core there, with nothing in hand. `yield_now` is no substitute:
//! it gives away the rest of the slice.

use std::time::{Duration, Instant};

/// A core is crowded once waiting for it has taken this much more than a quarter of the time.
/// That is a few time slices, so that a passing task decides nothing.
const TOO_LONG: Duration = Duration::from_millis(10);

/// How one thread has fared lately.
pub struct Crowding {
    resumed: Instant,
    excess: Duration,
}

impl Crowding {
    pub fn new() -> Self {
        Self { resumed: Instant::now(), excess: Duration::ZERO }
    }

    /// Gives up the core if this thread's slice is over, and says whether the core is crowded.
    pub fn pause(&mut self) -> bool {
        let paused = Instant::now();
        #[cfg(target_os = "linux")]
        let _ = nix::time::ClockId::CLOCK_THREAD_CPUTIME_ID.now();
        self.count(paused, Instant::now())
    }

    fn count(&mut self, paused: Instant, resumed: Instant) -> bool {
        self.excess =
            (self.excess + (resumed - paused)).saturating_sub((resumed - self.resumed) / 4);
        self.resumed = resumed;
        self.excess > TOO_LONG
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first of these turns, of milliseconds worked and waited, after which a core is crowded.
    fn crowded_after(turns: impl IntoIterator<Item = (u64, u64)>) -> Option<usize> {
        let mut crowding = Crowding::new();
        turns.into_iter().position(|(worked, waited)| {
            let paused = crowding.resumed + Duration::from_millis(worked);
            crowding.count(paused, paused + Duration::from_millis(waited))
        })
    }

    #[test]
    fn half_a_core_is_crowded_soon_however_long_the_calm_before_it() {
        assert_eq!(crowded_after([(4, 4); 100]), Some(5));
        assert_eq!(crowded_after([(3_600_000, 0)].into_iter().chain([(4, 4); 100])), Some(6));
    }

    #[test]
    fn passing_tasks_do_not_crowd_a_core() {
        assert_eq!(crowded_after([(1, 12), (100, 0)].repeat(100)), None);
        assert_eq!(crowded_after([(16, 4); 1000]), None);
    }
}
