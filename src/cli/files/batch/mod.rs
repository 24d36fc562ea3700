//! Running a command over files and directories, going on after a failure.
//!
//! A run has four steps: `find` lists the inputs, `plan` decides for each, `run` does the work,
//! and `reporter` says how it went. `decision` lists all that can be decided.

mod collisions;
mod decision;
mod directory;
mod exclude;
mod find;
mod job;
mod layout;
mod mirror;
mod mirror_faults;
mod plan;
mod reporter;
mod request;
mod run;
mod walk;

pub use self::decision::{Action, Decision, Level, Outcome, Removal, Skip, UpdateReason};
pub use self::directory::{DirectoryOptions, RunKind, Unlocked};
pub use self::exclude::Excludes;
pub use self::find::check_source;
pub use self::job::{Job, Task};
pub use self::layout::{Inputs, Layout};
pub use self::plan::Plan;
pub use self::reporter::Reporter;
pub use self::request::Request;
pub use self::run::{FileCommand, Worked};
pub use self::walk::{Found, Walk};
