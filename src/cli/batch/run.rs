//! Taking the steps of a plan.
//!
//! Small files go in groups, whose files are worked on in parallel. A large file has all the
//! threads to itself. While one group is being written, the group before it is committed with
//! shared syncs, and reported in order. A file that finds the disk full meanwhile is tried again at
//! the end, alone.

use std::sync::mpsc;
use std::{panic, thread};

use anyhow::Result;

use super::plan::{Plan, Step};
use crate::cli::files::output::{Commit, commit_all, is_out_of_room};
use crate::cli::job::{Outcome, Reporter, Task};
use crate::cli::os::{self, Durability};
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::work::Counter;

/// The most bytes in a file that goes in a group. A larger one keeps several threads busy alone.
const MAX_GROUPED_FILE_LEN: u64 = 1 << 20;

/// The most files in a group. Each stays open until the group is committed.
const MAX_GROUP: usize = 512;

/// The number of file descriptors that groups leave free for the rest of the program.
const SPARE_FILES: usize = 16;

/// The most files that are worked on at once. Each has buffers of its own, and the disk is the
/// limit long before this.
const MAX_FILE_THREADS: usize = 16;

/// What a command does with each file. `work` writes the output, the run commits it, and
/// `after_commit` does the rest.
pub trait FileCommand: Sync {
    /// What `after_commit` needs from `work`.
    type Pending: Send;

    /// The word on the progress bar, such as "encrypting".
    const LABEL: &str;

    /// Whether the command has its secret, or has failed to get it and will not try again.
    fn has_settled_secret(&self) -> bool;

    /// Reads one input, and writes its output, which does not have its name yet.
    fn work(&self, task: &mut Task) -> Result<Worked<Self::Pending>>;

    /// Completes one file. `commit` says how durable its output is, or why it did not get its name.
    fn after_commit(
        &self,
        task: &mut Task,
        pending: Self::Pending,
        commit: Result<Durability>,
    ) -> Result<Outcome>;

    /// Runs once, after the last file. `durability` is that of the least durable output.
    fn finish(
        &self,
        _plan: &Plan,
        _durability: Durability,
        _reporter: &mut Reporter,
    ) -> Result<()> {
        Ok(())
    }
}

/// How far [`FileCommand::work`] has taken a file.
#[allow(clippy::large_enum_variant, reason = "nearly every one is the large one")]
pub enum Worked<T> {
    /// The output is written. It has a [`Commit`] still to be made if it is a file, and `None` if
    /// it is a stream.
    AwaitsCommit(Option<Commit>, T),
    /// Nothing was written, so `after_commit` is not called.
    Finished(Outcome),
}

/// Runs every step, and returns the least durability of any output. `directories` is the durability
/// of the directories that lead to the outputs, which no output can exceed.
pub(super) fn take_steps<C: FileCommand>(
    plan: &Plan,
    command: &C,
    directories: Durability,
    reporter: &mut Reporter,
) -> Durability {
    let Plan { steps, collisions, .. } = plan;
    let runner =
        Runner { command, plan, directories, bytes: Counter::default(), files: Counter::default() };
    let _bar = (steps.len() > 1).then(|| {
        let total = Some(steps.iter().filter_map(|step| step.job.size).sum());
        let gauge = Gauge { counter: runner.bytes.clone(), total, hidden: false };
        gauge.show_files(C::LABEL, runner.files.clone(), steps.len())
    });
    let mut results = Results { reporter, durability: Durability::Synced };
    let (with_rivals, others): (Vec<_>, Vec<_>) =
        steps.iter().partition(|step| collisions.has_rivals(&step.job));
    runner.run_in_groups(&others, &mut results);
    for step in with_rivals {
        match collisions.check(&step.job) {
            Ok(()) => runner.run_alone(step, &mut results),
            Err(error) => results.reporter.record(&step.job, Err(error.into())),
        }
    }
    results.durability
}

struct Runner<'a, C> {
    command: &'a C,
    plan: &'a Plan<'a>,
    directories: Durability,
    bytes: Counter,
    files: Counter,
}

struct Results<'r> {
    reporter: &'r mut Reporter,
    /// The least durability of any output so far.
    durability: Durability,
}

/// A file between `work` and `after_commit`.
struct InProgress<'j, T> {
    step: &'j Step,
    task: Task<'j>,
    worked: Result<Worked<T>>,
}

impl<T> InProgress<'_, T> {
    fn commit(&mut self) -> Option<&mut Commit> {
        match &mut self.worked {
            Ok(Worked::AwaitsCommit(commit, _)) => commit.as_mut(),
            _ => None,
        }
    }

    /// Whether this file found the disk full, and its input can be read again.
    fn needs_room(&self) -> bool {
        let error = match &self.worked {
            Ok(Worked::AwaitsCommit(Some(commit), _)) => commit.error(),
            worked => worked.as_ref().err(),
        };
        error.is_some_and(is_out_of_room) && self.step.job.file().is_some()
    }
}

impl<C: FileCommand> Runner<'_, C> {
    fn run_in_groups(&self, steps: &[&Step], results: &mut Results) {
        // The first file goes alone, as it may run Argon2 on every thread. So do the next files,
        // until the secret is settled. In parallel, they would race to prompt for it.
        let mut rest = steps;
        while let Some((first, later)) = rest.split_first() {
            self.run_alone(first, results);
            rest = later;
            if self.command.has_settled_secret() {
                break;
            }
        }
        if rest.is_empty() {
            return;
        }
        let mut out_of_room = Vec::new();
        let mut commit_group = |group| {
            for file in commit(group) {
                if file.needs_room() {
                    out_of_room.push(file.step);
                } else {
                    self.finish(file, results);
                }
            }
        };
        let mut groups = groups(rest).into_iter().map(|group| self.work_on(group));
        if self.plan.request.threads > 1 {
            overlap(&mut groups, &mut commit_group);
        }
        groups.for_each(commit_group);

        self.files.set(self.files.get() - out_of_room.len() as u64);
        for step in out_of_room {
            self.run_alone(step, results);
        }
    }

    fn run_alone(&self, step: &Step, results: &mut Results) {
        for file in commit(self.work_on(&[step])) {
            self.finish(file, results);
        }
    }

    fn work_on<'j>(&self, group: &[&'j Step]) -> Vec<InProgress<'j, C::Pending>> {
        let all_threads = self.plan.request.threads;
        let threads = if group.len() == 1 { all_threads } else { 1 };
        let bytes_before = self.bytes.get();
        let results = os::par_map(group.len(), all_threads.min(MAX_FILE_THREADS), |i| {
            let counter = self.bytes.clone();
            let Step { ref job, ref action, removal } = *group[i];
            let mut task =
                Task::new(job, action, removal, threads, counter, self.plan.steps.len() == 1);
            let worked = self.work(&mut task);
            self.files.add(1);
            InProgress { step: group[i], task, worked }
        });
        // Set the progress to the group's end, since a file that failed was not counted in full.
        self.bytes.set(bytes_before + group.iter().filter_map(|step| step.job.size).sum::<u64>());
        results
    }

    fn work(&self, task: &mut Task) -> Result<Worked<C::Pending>> {
        let output_dir = self.plan.request.layout.output_dir();
        if let (Some(output_dir), Some(output)) = (output_dir, task.job.destination.path()) {
            output_dir.check_no_link_above(output)?;
        }
        self.command.work(task)
    }

    fn finish(
        &self,
        InProgress { mut task, worked, .. }: InProgress<C::Pending>,
        results: &mut Results,
    ) {
        let outcome = match worked {
            Ok(Worked::AwaitsCommit(commit, pending)) => {
                let commit = commit.map_or(Ok(Durability::NotPromised), Commit::outcome);
                // An output is only as safe as the directories that lead to it.
                let commit = commit.map(|durability| durability.min(self.directories));
                if let Ok(durability) = commit {
                    results.durability = results.durability.min(durability);
                }
                task.removal = self.plan.collisions.limit_removal(task.job, task.removal);
                self.command.after_commit(&mut task, pending, commit)
            }
            Ok(Worked::Finished(outcome)) => Ok(outcome),
            Err(error) => Err(error),
        };
        task.report(outcome, results.reporter);
    }
}

fn commit<T>(mut group: Vec<InProgress<T>>) -> Vec<InProgress<T>> {
    commit_all(&mut group.iter_mut().filter_map(InProgress::commit).collect::<Vec<_>>());
    group
}

/// Draws each of `items` on this thread, while another thread runs `consume` on the item before. If
/// that thread cannot start, no item is taken from `items`.
fn overlap<T: Send>(items: impl Iterator<Item = T>, consume: impl FnMut(T) + Send) {
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(0);
        let consumer =
            thread::Builder::new().spawn_scoped(scope, || receiver.into_iter().for_each(consume));
        let Ok(consumer) = consumer else { return };
        for item in items {
            if sender.send(item).is_err() {
                break;
            }
        }
        drop(sender);
        consumer.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
    });
}

/// Splits `steps` into groups: consecutive small files together, and each other file alone.
fn groups<'a, 'j>(steps: &'a [&'j Step]) -> Vec<&'a [&'j Step]> {
    // Each file in a group costs three descriptors: two groups' outputs are open at once, and so
    // are one group's inputs.
    let open_files = os::free_descriptors(3 * steps.len().min(MAX_GROUP) + SPARE_FILES);
    let most = (open_files.saturating_sub(SPARE_FILES) / 3).max(1);
    let is_small = |step: &Step| step.job.size.is_some_and(|size| size <= MAX_GROUPED_FILE_LEN);
    let runs = steps.chunk_by(|one, next| is_small(one) && is_small(next));
    runs.flat_map(|run| run.chunks(most)).collect()
}
