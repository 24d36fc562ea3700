//! The binary, as a user runs it. The directories follow those of `src/cli`, and `docs` runs the
//! manual.

#![cfg(unix)]

mod args {
    mod completions;
    mod guesses;
    mod help;
}
mod backup {
    mod against;
    mod changed;
    mod dry_runs;
    mod messages;
    #[cfg(target_os = "linux")]
    mod months;
    #[cfg(target_os = "linux")]
    mod overlaps;
    mod prune;
    mod prune_guard;
    mod secrets;
}
mod commands {
    mod armor;
    mod damage;
    mod frozen;
    mod ranges;
    mod rekey;
    mod round_trips;
    mod salvage;
}
mod docs {
    mod accidents;
    mod examples;
    mod help;
    mod nightly;
}
mod files {
    #[cfg(target_os = "linux")]
    mod access;
    mod directories;
    #[cfg(target_os = "linux")]
    mod every_step;
    #[cfg(target_os = "linux")]
    mod failures;
    #[cfg(target_os = "linux")]
    mod file_systems;
    mod inputs;
    #[cfg(target_os = "linux")]
    mod other_programs;
    mod output;
    mod restore;
    mod skipped;
    mod streams;
    mod update_and_remove;
}
mod layout;
#[path = "../library/reference.rs"]
mod reference;
mod secrets {
    mod given;
    mod guard;
    mod keys;
    mod misread;
    mod other_prompts;
    #[cfg(target_os = "linux")]
    mod other_readers;
    mod prompt;
}
mod study {
    mod attack;
    mod blocks;
    mod churn;
    mod cycles;
    mod hex_in;
    mod iv_header;
    mod keystream;
    mod paper;
    mod pitfalls;
    mod xor;
}
mod support {
    #[cfg(target_os = "linux")]
    pub mod calls;
    pub mod dry_run;
    pub mod manual;
    pub mod pty;
    pub mod sandbox;
    #[cfg(target_os = "linux")]
    pub mod stand_in;
}
mod ui {
    mod messages;
    mod progress;
    mod terminal;
}

#[cfg(target_os = "linux")]
use support::{calls, stand_in};
use support::{dry_run, manual, pty, sandbox};
