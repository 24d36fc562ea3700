//! What the user is told: messages, exit codes and progress, all on standard error.

pub mod escape;
pub mod failure;
pub mod progress;
pub mod report;
pub mod screen;
