//! The plan of a run, which a dry run prints and a real run carries out.

use super::collisions::Collisions;
use super::find::Listing;
use super::request::Request;
use crate::cli::job::{Action, Job, Notices, Removal, Reporter};

/// All that a run will do, once every decision is made.
pub struct Plan<'a> {
    /// The request. Its layout also holds what was decided for each directory under `-o`.
    pub request: Request<'a>,
    pub listing: Listing,
    pub notices: Notices,
    pub steps: Vec<Step>,
    /// Whether the directories under `-o` are synced before the work, even if none is new. An
    /// interrupted run may have left them unsynced.
    pub syncs_directories: bool,
    /// The error that stops the whole run before it changes anything.
    pub refusal: Option<anyhow::Error>,
    pub(super) collisions: Collisions,
}

impl Plan<'_> {
    /// Whether the run goes as far as making the directories under `-o`.
    pub(super) fn makes_directories(&self, reporter: &Reporter) -> bool {
        !self.steps.is_empty() || !self.needs_no_directories(reporter)
    }

    /// Whether the run should leave no new directories under `-o`, because something has failed and
    /// nothing has worked. That is never so for a run that builds on the outputs of an earlier one.
    pub(super) fn needs_no_directories(&self, reporter: &Reporter) -> bool {
        let continues_earlier_run = self.request.is_incremental && self.listing.has_outputs;
        reporter.has_only_failed() && !continues_earlier_run
    }
}

/// A job, and what was decided for it.
pub struct Step {
    pub job: Box<Job>,
    pub action: Action,
    pub removal: Removal,
}
