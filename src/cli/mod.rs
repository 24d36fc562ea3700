//! The command line: parse, run one command, report.
//!
//! Each folder uses only the folders after it in this list: `commands`, `args`, `mirror`,
//! `secrets`, `batch`, `tree`, `job`, `files`, `ui`, `os`. `docs/contributing.md` has a map of
//! them, and a tour.

mod args;
mod batch;
mod commands;
#[cfg(test)]
mod completion_scripts;
mod files;
#[cfg(test)]
mod flag_listing;
#[cfg(test)]
mod generated;
mod job;
mod mirror;
mod os;
mod secrets;
mod tree;
mod ui;

/// Runs the program and returns its exit code.
pub fn run() -> u8 {
    os::prepare();
    commands::dispatch().map_or_else(|error| ui::failure::report(&error), |()| 0)
}
