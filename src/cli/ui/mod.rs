//! Telling the user what happens: messages and progress on standard error, and exit codes.

pub mod escape;
pub mod failure;
pub mod progress;
mod progress_line;
pub mod report;
pub mod screen;
