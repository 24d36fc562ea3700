//! Carrying out a plan.
//!
//! Small files go in groups, side by side, and a large one has all the threads to itself. While
//! one group is being written, the one before is committed with shared syncs, and reported in
//! order.

use std::sync::mpsc;
use std::{panic, thread};

use anyhow::Result;

use super::decision::Outcome;
use super::job::Task;
use super::layout::Layout;
use super::mirror::Mirror;
use super::plan::{Plan, Step};
use super::reporter::Reporter;
use crate::cli::files::output::{Commit, commit_all};
use crate::cli::os::{self, Durability};
use crate::cli::ui::progress::{Counter, Gauge};

/// Above this, a file keeps several threads busy by itself.
const MAX_GROUPED_FILE_LEN: u64 = 1 << 20;

/// Each file of a group stays open until the group is committed.
const MAX_GROUP: usize = 512;

/// Descriptors left for everything else.
const SPARE_FILES: usize = 16;

/// Each has buffers of its own, and the disk is the limit long before this.
const MAX_FILE_THREADS: usize = 16;

/// What a command does with each file, in two steps with the commit of its output between them.
pub trait FileCommand: Sync {
    /// What the second step needs from the first.
    type Pending: Send;

    /// For the progress bar, such as "encrypting".
    const LABEL: &str;

    fn work(&self, task: &mut Task) -> Result<Worked<Self::Pending>>;

    fn after_commit(
        &self,
        task: &mut Task,
        pending: Self::Pending,
        commit: Result<Durability>,
    ) -> Result<Outcome>;

    /// Once every file has had its turn.
    fn finish(&self, _plan: &Plan, _reporter: &mut Reporter) -> Result<()> {
        Ok(())
    }
}

#[allow(clippy::large_enum_variant, reason = "nearly every one is the large one")]
pub enum Worked<T> {
    /// With the output, if it is a file that is still to be committed.
    Done(Option<Commit>, T),
    /// There is no output, and so no second step.
    Finished(Outcome),
}

impl Plan<'_> {
    pub fn carry_out<C: FileCommand>(mut self, command: &C) -> Result<()> {
        let mut reporter = self.request.reporter();
        reporter.report(std::mem::take(&mut self.notices));
        if let Some(refusal) = self.refusal {
            return Err(refusal);
        }
        let mut directories = Durability::Synced;
        let has_work = !self.steps.is_empty() || !self.has_come_to_nothing(&reporter);
        if has_work && let Layout::Into(mirror) = &mut self.request.layout {
            let made = mirror.make(!self.steps.is_empty(), &mut reporter);
            directories = made.inspect_err(|_| mirror.undo())?;
        }
        self.take_steps(command, directories, &mut reporter);
        match self.request.layout.mirror() {
            Some(mirror) if self.has_come_to_nothing(&reporter) => mirror.undo(),
            Some(mirror) => mirror.finish(&mut reporter),
            None => {}
        }
        command.finish(&self, &mut reporter)?;
        reporter.close()
    }

    fn take_steps<C: FileCommand>(
        &self,
        command: &C,
        directories: Durability,
        reporter: &mut Reporter,
    ) {
        let Self { request, steps, collisions, .. } = self;
        let runner = Runner {
            command,
            mirror: request.layout.mirror(),
            threads: request.threads,
            directories,
            bytes: Counter::default(),
            files: Counter::default(),
        };
        let _bar = (steps.len() > 1).then(|| {
            let total = Some(steps.iter().filter_map(|step| step.job.size).sum());
            let gauge = Gauge { counter: runner.bytes.clone(), total, hidden: false };
            gauge.show_files(C::LABEL, runner.files.clone(), steps.len())
        });
        let (with_rivals, others): (Vec<_>, Vec<_>) =
            steps.iter().partition(|step| collisions.has_rivals(&step.job));
        runner.run_in_groups(&others, reporter);
        for step in with_rivals {
            match collisions.check(&step.job) {
                Ok(()) => runner.commit_and_report(runner.work_on(&[step]), reporter),
                Err(error) => reporter.record(&step.job, Err(error.into())),
            }
        }
    }
}

struct Runner<'a, C> {
    command: &'a C,
    mirror: Option<&'a Mirror>,
    threads: usize,
    /// An output is only as safe as the directories that lead to it.
    directories: Durability,
    bytes: Counter,
    files: Counter,
}

/// A file between its two steps.
struct InProgress<'j, T> {
    task: Task<'j>,
    worked: Result<Worked<T>>,
}

impl<C: FileCommand> Runner<'_, C> {
    fn run_in_groups(&self, steps: &[&Step], reporter: &mut Reporter) {
        // The first file goes alone: it brings the prompt, and Argon2 on every thread.
        let Some((first, rest)) = steps.split_first() else { return };
        self.commit_and_report(self.work_on(&[first]), reporter);
        if rest.is_empty() {
            return;
        }
        let mut groups = groups(rest).into_iter();
        if self.threads > 1 {
            self.run_overlapping(&mut groups, reporter);
        }
        for group in groups {
            self.commit_and_report(self.work_on(group), reporter);
        }
    }

    /// Commits on a thread of its own. If that cannot start, it takes none of `groups`.
    fn run_overlapping<'j>(
        &self,
        groups: impl Iterator<Item = &'j [&'j Step]>,
        reporter: &mut Reporter,
    ) {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(0);
            let committer = thread::Builder::new().spawn_scoped(scope, move || {
                for group in receiver {
                    self.commit_and_report(group, reporter);
                }
            });
            let Ok(committer) = committer else { return };
            for group in groups {
                if sender.send(self.work_on(group)).is_err() {
                    break;
                }
            }
            drop(sender);
            committer.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        });
    }

    fn work_on<'j>(&self, group: &[&'j Step]) -> Vec<InProgress<'j, C::Pending>> {
        let threads = if group.len() == 1 { self.threads } else { 1 };
        let bytes_before = self.bytes.get();
        let results = os::par_map(group.len(), self.threads.min(MAX_FILE_THREADS), |i| {
            let counter = self.bytes.clone();
            let Step { ref job, ref action, removal } = *group[i];
            let mut task = Task { job, action, removal, threads, warnings: Vec::new(), counter };
            let worked = self.work(&mut task);
            self.files.add(1);
            InProgress { task, worked }
        });
        // A file that failed was not read to its end.
        self.bytes.set(bytes_before + group.iter().filter_map(|step| step.job.size).sum::<u64>());
        results
    }

    fn work(&self, task: &mut Task) -> Result<Worked<C::Pending>> {
        if let (Some(mirror), Some(output)) = (self.mirror, task.job.destination.path()) {
            mirror.check_no_link_above(output)?;
        }
        self.command.work(task)
    }

    fn commit_and_report(&self, mut group: Vec<InProgress<C::Pending>>, reporter: &mut Reporter) {
        let commits = group.iter_mut().filter_map(|file| match &mut file.worked {
            Ok(Worked::Done(commit, _)) => commit.as_mut(),
            _ => None,
        });
        commit_all(&mut commits.collect::<Vec<_>>());

        for InProgress { mut task, worked } in group {
            let outcome = match worked {
                Ok(Worked::Done(commit, pending)) => {
                    let commit = commit.map_or(Ok(Durability::NotPromised), Commit::outcome);
                    let commit = commit.map(|durability| durability.min(self.directories));
                    self.command.after_commit(&mut task, pending, commit)
                }
                Ok(Worked::Finished(outcome)) => Ok(outcome),
                Err(error) => Err(error),
            };
            for warning in task.warnings {
                reporter.warn(warning);
            }
            reporter.record(task.job, outcome);
        }
    }
}

/// Runs of small files, and the others singly.
fn groups<'a, 'j>(steps: &'a [&'j Step]) -> Vec<&'a [&'j Step]> {
    // Two groups are open at once, and the inputs of one.
    let open_files = os::free_descriptors(3 * steps.len().min(MAX_GROUP) + SPARE_FILES);
    let most = (open_files.saturating_sub(SPARE_FILES) / 3).max(1);
    let is_small = |step: &Step| step.job.size.is_some_and(|size| size <= MAX_GROUPED_FILE_LEN);
    let runs = steps.chunk_by(|one, next| is_small(one) && is_small(next));
    runs.flat_map(|run| run.chunks(most)).collect()
}
