//! The jobs of a run, narrowed by one decision after another.
//!
//! Paths are checked before any work begins, and so before any prompt. What takes the secret to
//! know is decided after the prompt, by another call of [`Plan::decide`].

use super::collisions::Collisions;
use super::decision::{Action, Decision, Outcome, Skip};
use super::find::{Listing, find_jobs};
use super::job::Job;
use super::reporter::Reporter;
use super::request::Request;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::{Existing, Rules};
use crate::cli::os;
use crate::cli::ui::progress::{Counter, Progress};

/// Jobs that are decided side by side, and then reported in order.
const DECIDED_AT_ONCE: usize = 4096;

/// Fewer jobs than this are decided sooner than a thread starts.
const JOBS_PER_THREAD: usize = 64;

/// A decision waits for the disk more than for a core, so this may be more than there are cores.
const MAX_THREADS: usize = 8;

pub struct Plan<'a> {
    pub request: Request<'a>,
    /// Those that are still to be done.
    pub jobs: Vec<Job>,
    pub listing: Listing,
    pub reporter: Reporter,
    pub(super) collisions: Collisions,
}

impl<'a> Plan<'a> {
    pub fn find(mut request: Request<'a>, in_use: &mut FilesInUse) -> Self {
        let mut reporter = Reporter::new(&request);
        let (jobs, listing) = find_jobs(&mut request, in_use, &mut reporter);
        Self { request, jobs, listing, reporter, collisions: Collisions::default() }
    }

    /// Keeps the jobs that are to be done, and reports the others.
    pub fn decide(&mut self, decide: impl Fn(&Job) -> Decision + Sync) {
        let mut is_kept = Vec::with_capacity(self.jobs.len());
        let threads = self.deciding_threads();
        for jobs in self.jobs.chunks_mut(DECIDED_AT_ONCE) {
            let decisions = os::par_map(jobs.len(), threads, |i| decide(&jobs[i]));
            for (job, decision) in jobs.iter_mut().zip(decisions) {
                is_kept.push(matches!(decision, Decision::Do(_)));
                match decision {
                    Decision::Do(action) => job.action = action,
                    Decision::Skip(skip) => self.reporter.record(job, Ok(Outcome::Skipped(skip))),
                    Decision::Fail(error) => self.reporter.record(job, Err(error)),
                }
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.jobs.retain(|_| is_kept.next() == Some(true));
    }

    fn deciding_threads(&self) -> usize {
        let wanted = MAX_THREADS.min(self.jobs.len() / JOBS_PER_THREAD);
        if wanted < 2 || self.request.threads == 1 {
            return 1;
        }
        // Each may have two files open.
        os::free_descriptors(2 * wanted) / 2
    }

    /// As [`decide`](Self::decide), for a decision that opens each file.
    pub fn decide_with_progress(&mut self, decide: impl Fn(&Job) -> Decision + Sync) {
        let decided = Counter::default();
        let _bar = Progress::items("files checked", self.jobs.len() as u64, decided.clone());
        self.decide(|job| {
            decided.add(1);
            decide(job)
        });
    }

    /// Checks each output against `rules` and against the others.
    pub fn check_outputs(&mut self, rules: &Rules) {
        let collisions = Collisions::among(&self.jobs);
        self.decide(|job| decide_by_output(job, &collisions, rules));
        self.collisions = collisions;
    }
}

fn decide_by_output(job: &Job, collisions: &Collisions, rules: &Rules) -> Decision {
    if collisions.is_repeat(job) {
        return Decision::Skip(Skip::NamedTwice);
    }
    if let Err(error) = collisions.check(job) {
        return Decision::fail(error);
    }
    match rules.check(&job.destination) {
        Ok(Existing::NoFile) => Decision::Do(Action::Process),
        Ok(Existing::File) => Decision::Do(Action::Overwrite),
        Err(error) => Decision::fail(error),
    }
}
