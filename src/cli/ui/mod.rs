//! Telling the user what happens: messages and progress on standard error, and exit codes.

mod bar_terminal;
pub mod escape;
pub mod failure;
pub mod progress;
mod progress_style;
pub mod report;
pub mod screen;
pub mod work;
