//! Running a command over files and directories, going on after a failure.

mod job;
mod layout;
mod mirror;
mod plan;
mod run;
mod tally;
mod walk;

pub use self::job::Task;
pub use self::layout::{Inputs, Layout};
pub use self::plan::{Batch, Request};
pub use self::run::Outcome;
