//! All that a run will do.

use super::collisions::Collisions;
use super::decision::{Action, Removal};
use super::find::Listing;
use super::job::Job;
use super::notices::Notices;
use super::request::Request;

pub struct Plan<'a> {
    pub request: Request<'a>,
    pub listing: Listing,
    pub notices: Notices,
    pub steps: Vec<Step>,
    /// Why none of it may be done.
    pub refusal: Option<anyhow::Error>,
    pub(super) collisions: Collisions,
}

/// A job, and what was decided for it.
pub struct Step {
    pub job: Box<Job>,
    pub action: Action,
    pub removal: Removal,
}
