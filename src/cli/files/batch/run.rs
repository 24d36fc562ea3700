//! Doing the jobs.
//!
//! Small files go in groups, side by side, and a large one has all the threads to itself. While
//! one group is being written, the one before is committed with shared syncs, and reported in
//! order.

use std::sync::mpsc;
use std::{panic, thread};

use anyhow::{Context, Result};

use super::job::{Job, Task};
use super::layout::Layout;
use super::plan::{Batch, Request, check_rivals};
use super::tally::Tally;
use crate::cli::files::output::{Written, commit_all};
use crate::cli::os::{self, Durability};
use crate::cli::ui::progress::{Counter, Gauge};

/// Above this, a file keeps several threads busy by itself.
const MAX_GROUPED_FILE_LEN: u64 = 1 << 20;

/// Each file of a group stays open until the group is committed.
const MAX_GROUP: usize = 512;

/// Descriptors left for everything else.
const SPARE_FILES: usize = 28;

/// Each has buffers of its own, and the disk is the limit long before this.
const MAX_FILE_THREADS: usize = 16;

/// What came of the work on a file.
#[allow(clippy::large_enum_variant, reason = "nearly every outcome is the large one")]
pub enum Outcome<T> {
    /// With the output that is still to be committed, and something for the step after that.
    Done(Option<Written>, T),
    PassedOver,
}

type Worked<'j, T> = (&'j Job, Result<(Task<'j>, Outcome<T>)>);

impl Batch<'_> {
    /// Runs `work` on each file, commits what it wrote, and then runs `after`.
    pub fn run<T: Send>(
        self,
        label: &'static str,
        work: impl Fn(&Task) -> Result<Outcome<T>> + Sync,
        after: impl Fn(&Task, T, Durability) -> Result<()> + Sync,
    ) -> Result<()> {
        let Self { mut request, jobs, rivals, mut tally } = self;
        let mut directories_synced = Durability::Synced;
        if let Layout::Into(mirror) = &mut request.layout
            && !(jobs.is_empty() && tally.only_failed())
        {
            mirror.make(&mut tally).inspect_err(|_| mirror.finish(true))?;
            directories_synced = mirror.durability;
        }

        let (bytes, files) = (Counter::default(), Counter::default());
        let bar = (jobs.len() > 1).then(|| {
            let total = Some(jobs.iter().filter_map(|job| job.size).sum());
            Gauge { counter: bytes.clone(), total, hidden: false }.show_files(
                label,
                files.clone(),
                jobs.len(),
            )
        });
        let runner = Runner { request: &request, bytes, files, directories_synced, work, after };
        // Whether two outputs are one may show only once the first exists, so these come last.
        let (contested, jobs): (Vec<_>, Vec<_>) =
            jobs.iter().partition(|job| rivals.contains_key(&job.path));
        runner.run_in_groups(&jobs, &mut tally);
        for job in contested {
            let task = request.task(job, 1, Counter::default());
            let worked = match task.and_then(|task| check_rivals(&task, &rivals)) {
                Ok(()) => runner.work_on(&[job]),
                Err(error) => vec![(job, Err(error))],
            };
            runner.settle(worked, &mut tally);
        }
        drop(bar);

        if let Layout::Into(mirror) = &request.layout {
            mirror.finish(tally.only_failed());
        }
        tally.close(request.recursive)
    }
}

struct Runner<'a, W, A> {
    request: &'a Request<'a>,
    bytes: Counter,
    files: Counter,
    directories_synced: Durability,
    work: W,
    after: A,
}

impl<T: Send, W, A> Runner<'_, W, A>
where
    W: Fn(&Task) -> Result<Outcome<T>> + Sync,
    A: Fn(&Task, T, Durability) -> Result<()> + Sync,
{
    fn run_in_groups(&self, jobs: &[&Job], tally: &mut Tally) {
        let mut groups = groups(jobs);
        // The first file goes alone: it brings the prompt, and Argon2 on every thread.
        if let Some(first) = groups.next() {
            self.settle(self.work_on(first), tally);
        }
        if jobs.len() > 1 && self.request.threads > 1 {
            thread::scope(|scope| {
                let (send, receive) = mpsc::sync_channel(0);
                let tally = &mut *tally;
                let settle =
                    move || receive.into_iter().for_each(|worked| self.settle(worked, tally));
                let Ok(settler) = thread::Builder::new().spawn_scoped(scope, settle) else {
                    return;
                };
                let _ = groups.try_for_each(|group| send.send(self.work_on(group)).map_err(drop));
                drop(send);
                settler.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            });
        }
        groups.for_each(|group| self.settle(self.work_on(group), tally));
    }

    fn work_on<'j>(&self, group: &[&'j Job]) -> Vec<Worked<'j, T>> {
        let threads_each = if group.len() == 1 { self.request.threads } else { 1 };
        let bytes_before = self.bytes.get();
        let worked = os::par_map(group.len(), self.request.threads.min(MAX_FILE_THREADS), |i| {
            let task = self.request.task(group[i], threads_each, self.bytes.clone());
            let outcome = task.and_then(|task| (self.work)(&task).map(|outcome| (task, outcome)));
            self.files.add(1);
            (group[i], outcome)
        });
        // A file that failed was not read to its end.
        self.bytes.set(bytes_before + group.iter().filter_map(|job| job.size).sum::<u64>());
        worked
    }

    fn settle(&self, mut worked: Vec<Worked<T>>, tally: &mut Tally) {
        let written = worked.iter_mut().map(|(_, outcome)| match outcome {
            Ok((_, Outcome::Done(written, _))) => written.take(),
            _ => None,
        });
        let written: Vec<_> = written.collect();
        let has_file: Vec<_> = written.iter().map(Option::is_some).collect();
        let mut commits = commit_all(written.into_iter().flatten().collect()).into_iter();

        for ((job, outcome), has_file) in worked.into_iter().zip(has_file) {
            let saved = has_file.then(|| commits.next()).flatten();
            let outcome = outcome.and_then(|(task, outcome)| {
                let Outcome::Done(_, kept) = outcome else { return Ok(false) };
                let synced = saved.transpose()?.unwrap_or(Durability::NotPromised);
                (self.after)(&task, kept, synced.min(self.directories_synced))?;
                Ok(true)
            });
            match outcome.with_context(|| self.request.cannot(job)) {
                Ok(true) => tally.done += 1,
                Ok(false) => tally.passed_over += 1,
                Err(error) => tally.fail(&error),
            }
        }
    }
}

/// The first job alone, then runs of small files and the others singly.
fn groups<'a, 'j>(mut jobs: &'a [&'j Job]) -> impl Iterator<Item = &'a [&'j Job]> {
    // Two groups are open at once, and the inputs of one.
    let open_files = os::allow_open_files(3 * MAX_GROUP + SPARE_FILES);
    let mut limits =
        [1].into_iter().chain(std::iter::repeat(open_files.saturating_sub(SPARE_FILES) / 3));
    std::iter::from_fn(move || {
        let is_small = |job: &&&Job| job.size.is_some_and(|size| size <= MAX_GROUPED_FILE_LEN);
        let len = jobs.iter().take(limits.next()?).take_while(is_small).count();
        jobs.split_off(..len.max(1))
    })
}
