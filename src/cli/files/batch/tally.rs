//! How a run has gone so far.

use anyhow::Result;

use crate::cli::ui::failure::{self, Reported};
use crate::cli::ui::report;

#[derive(Default)]
pub struct Tally {
    pub done: u64,
    pub passed_over: u64,
    failed: u64,
    first_failure: Option<u8>,
}

impl Tally {
    pub fn fail(&mut self, error: &anyhow::Error) {
        self.failed += 1;
        self.first_failure.get_or_insert(failure::report(error));
    }

    pub fn only_failed(&self) -> bool {
        self.failed > 0 && self.done == 0
    }

    /// Gives the counts, unless the run was of one named file.
    pub fn close(&self, recursive: bool) -> Result<()> {
        let Self { done, passed_over, failed, .. } = self;
        if recursive || done + passed_over + failed > 1 {
            report::note(format_args!("{done} done, {passed_over} passed over, {failed} failed"));
        }
        self.outcome()
    }

    /// The exit code is that of the first failure.
    pub fn outcome(&self) -> Result<()> {
        self.first_failure.map_or(Ok(()), |code| Err(Reported(code).into()))
    }
}
