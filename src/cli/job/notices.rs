//! The skips, warnings and failures of a plan, kept until it is carried out or printed.

use super::decision::Skip;
use super::input::Job;
use crate::cli::ui::report::Warning;

/// The notices stay in order, since the first failure gives the exit code.
#[derive(Default)]
pub struct Notices(pub(super) Vec<Notice>);

/// There may be a notice for every file, so each is kept small.
pub(super) enum Notice {
    Skipped(Box<Job>, Skip),
    JobFailed(Box<Job>, anyhow::Error),
    Failed(anyhow::Error),
    Warning(Box<Warning>),
}

impl Notices {
    pub fn skip(&mut self, job: Box<Job>, skip: Skip) {
        self.0.push(Notice::Skipped(job, skip));
    }

    pub fn fail_job(&mut self, job: Box<Job>, error: anyhow::Error) {
        self.0.push(Notice::JobFailed(job, error));
    }

    pub fn skipped(&self) -> impl Iterator<Item = (&Job, &Skip)> {
        self.0.iter().filter_map(|notice| match notice {
            Notice::Skipped(job, skip) => Some((&**job, skip)),
            _ => None,
        })
    }

    /// Adds a failure that is not any one job's.
    pub fn fail(&mut self, error: impl Into<anyhow::Error>) {
        self.0.push(Notice::Failed(error.into()));
    }

    pub fn warn(&mut self, warning: Warning) {
        self.0.push(Notice::Warning(warning.into()));
    }
}
