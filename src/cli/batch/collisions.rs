//! Inputs whose outputs are, or may turn out to be, one file.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use crate::cli::files::identity::{CollisionKeys, is_same_entry};
use crate::cli::files::output::Destination;
use crate::cli::job::{Job, Jobs, Removal};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

/// The record of which jobs have rivals: other jobs whose outputs may be the same file, as `a.tmb`
/// and `A.tmb` are on some disks. It keeps one job's output from replacing another's.
#[derive(Default)]
pub struct Collisions {
    /// The numbers of the jobs that have the same input and the same output as an earlier job.
    repeats: HashSet<usize>,
    /// For a job's number, the earlier jobs whose outputs may be the same file as that job's. A job
    /// in `repeats` has no entry, since it is skipped.
    rivals: HashMap<usize, Vec<Rival>>,
    /// For a job's number, the later jobs whose outputs may be the same file as that job's. If one
    /// turns out to be, `--rm` keeps that job's input.
    later_rivals: HashMap<usize, Vec<Rival>>,
}

/// The number and the paths of a job whose output may be the same file as another job's.
#[derive(Clone)]
struct Rival {
    number: usize,
    input: Arc<Path>,
    output: PathBuf,
}

impl Collisions {
    pub fn among(jobs: &Jobs) -> Self {
        let mut collisions = Self::default();
        let mut keys = CollisionKeys::default();
        let mut latest_with_key: HashMap<_, &Job> = HashMap::with_capacity(jobs.len());
        for job in jobs {
            let key = match &job.destination {
                Destination::Stdout | Destination::Refused(_) => continue,
                Destination::Confined(path) => keys.of_entry(path),
                Destination::Named(path) | Destination::Derived(path) => keys.of(path),
            };
            if let Some(earlier) = latest_with_key.get(&key) {
                let mut rivals = collisions.rivals_of(earlier).to_vec();
                rivals.extend(Rival::of(earlier));
                if rivals.iter().any(|rival| rival.has_input_of(job) && rival.has_output_of(job)) {
                    collisions.repeats.insert(job.number);
                    continue;
                }
                for rival in &rivals {
                    collisions.later_rivals.entry(rival.number).or_default().extend(Rival::of(job));
                }
                collisions.rivals.insert(job.number, rivals);
            }
            latest_with_key.insert(key, job);
        }
        collisions
    }

    /// Whether an earlier job has the same input and the same output.
    pub fn is_repeat(&self, job: &Job) -> bool {
        self.repeats.contains(&job.number)
    }

    /// Whether an earlier job's output is spelled like this job's. Whether they are one file may
    /// show only once the first exists, so a job with rivals runs after them, and is checked again
    /// then.
    pub fn has_rivals(&self, job: &Job) -> bool {
        !self.rivals_of(job).is_empty()
    }

    /// Refuses an output that is also an earlier job's.
    pub fn check(&self, job: &Job) -> Result<(), CliError> {
        let Some(rival) = self.rivals_of(job).iter().find(|rival| rival.has_output_of(job)) else {
            return Ok(());
        };
        let message = format!(
            "its output {} is also that of {}",
            job.destination.name(),
            quote(&rival.input)
        );
        let hint = "rename one of the two, or give it an output of its own; -f does not allow this";
        Err(CliError::usage(message).hint(hint))
    }

    /// Returns `removal`, but keeps the input if a later job has the same output. That may show
    /// only once the output exists, so this is asked again after the commit.
    pub fn limit_removal(&self, job: &Job, removal: Removal) -> Removal {
        let mut later = self.later_rivals.get(&job.number).into_iter().flatten();
        if removal == Removal::Remove && later.any(|rival| rival.has_output_of(job)) {
            return Removal::KeepContested;
        }
        removal
    }

    fn rivals_of(&self, job: &Job) -> &[Rival] {
        self.rivals.get(&job.number).map_or(&[], Vec::as_slice)
    }
}

impl Rival {
    fn of(job: &Job) -> Option<Self> {
        Some(Self {
            number: job.number,
            input: Arc::clone(&job.path),
            output: job.destination.path()?.into(),
        })
    }

    fn has_input_of(&self, job: &Job) -> bool {
        is_same_entry(&self.input, &job.path)
    }

    fn has_output_of(&self, job: &Job) -> bool {
        job.destination.path().is_some_and(|output| is_same_entry(&self.output, output))
    }
}
