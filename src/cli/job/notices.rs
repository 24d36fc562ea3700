//! The skips, warnings and failures of a plan, kept until it is carried out or a prompt comes.

use super::decision::Skip;
use super::input::{Job, Vanished};
use super::reporter::Reporter;
use crate::cli::ui::report::Warning;

#[derive(Default)]
pub struct Notices {
    /// The notices stay in order, since the first failure gives the exit code.
    list: Vec<Notice>,
    /// How many of `list` have been shown.
    shown: usize,
    reporter: Reporter,
}

/// There may be a notice for every file, so each is kept small.
enum Notice {
    Skipped(Box<Job>, Skip),
    Failed(anyhow::Error),
    Warning(Box<Warning>),
}

impl Notices {
    pub fn new(reporter: Reporter) -> Self {
        Self { list: Vec::new(), shown: 0, reporter }
    }

    pub fn skip(&mut self, job: Box<Job>, skip: Skip) {
        self.list.push(Notice::Skipped(job, skip));
    }

    pub fn fail_job(&mut self, job: Box<Job>, error: anyhow::Error) {
        if error.is::<Vanished>() {
            return self.skip(job, Skip::Vanished);
        }
        self.fail(self.reporter.name_job_in(error, &job));
    }

    pub fn skipped(&self) -> impl Iterator<Item = (&Job, &Skip)> {
        self.list.iter().filter_map(|notice| match notice {
            Notice::Skipped(job, skip) => Some((&**job, skip)),
            _ => None,
        })
    }

    /// Adds a failure that is not any one job's.
    pub fn fail(&mut self, error: impl Into<anyhow::Error>) {
        self.list.push(Notice::Failed(error.into()));
    }

    pub fn warn(&mut self, warning: Warning) {
        self.list.push(Notice::Warning(warning.into()));
    }

    /// Shows and counts the notices that have not been shown yet.
    pub fn show(&mut self) {
        for notice in &self.list[self.shown..] {
            match notice {
                Notice::Skipped(job, skip) => self.reporter.skip(job, skip),
                Notice::Failed(error) => self.reporter.fail(error),
                Notice::Warning(warning) => self.reporter.warn(Warning::clone(warning)),
            }
        }
        self.shown = self.list.len();
    }

    /// Shows the remaining notices, and hands over the reporter for the rest of the run.
    pub fn into_reporter(mut self) -> Reporter {
        self.show();
        self.reporter
    }
}
