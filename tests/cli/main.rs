//! The binary, as a user runs it.

#![cfg(unix)]

mod armor;
mod damage;
mod docs;
#[cfg(target_os = "linux")]
mod failures;
mod files;
mod frozen;
mod help;
mod keystream;
mod output;
mod pty;
mod ranges;
mod sandbox;
mod secrets;
mod study;
mod terminal;
