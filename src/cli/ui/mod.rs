//! Telling the user what happens: messages and progress on standard error, and exit codes.

pub mod escape;
pub mod failure;
pub mod progress;
pub mod report;
pub mod screen;
