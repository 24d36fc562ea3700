//! Any command over many files: its request, its plan, and carrying that out or printing it. A file
//! that fails does not stop the rest.
//!
//! `find` turns a `request` into jobs, `draft` checks them and decides for each, and the result is
//! a `plan`. `carry_out` and `run` do what the plan says, and `dry_run` prints it.

mod carry_out;
mod check_source;
mod collisions;
mod draft;
mod dry_run;
mod find;
mod foresee;
mod layout;
mod plan;
mod request;
mod run;

pub use self::carry_out::carry_out;
pub use self::check_source::check_source;
pub use self::draft::Draft;
pub use self::dry_run::{Preview, print_plan};
pub use self::find::Root;
pub use self::foresee::check_directory;
pub use self::layout::Layout;
pub use self::plan::Plan;
pub use self::request::{Operation, Request};
pub use self::run::{FileCommand, Worked};
