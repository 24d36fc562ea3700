//! One input of a run: its job, what was decided for it, and how it went.
//!
//! `decision` lists every reason to skip or remove an input, or to replace an output. `notices`
//! keeps what planning has to say, and `reporter` turns that and each outcome into lines, counts
//! and the exit code.

mod damage;
mod decision;
mod encrypt_settings;
mod input;
mod notices;
mod reporter;
mod task;

pub use self::damage::{report_lost_range, report_salvage, report_total_loss, verify_every_chunk};
pub use self::decision::{
    Action, Decision, DirectoryChange, Level, Outcome, Removal, Skip, UpdateReason,
};
pub use self::encrypt_settings::EncryptSettings;
pub use self::input::{Job, Jobs};
pub use self::notices::Notices;
pub use self::reporter::Reporter;
pub use self::task::Task;
