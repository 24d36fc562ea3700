//! A module for each command, with its arguments, its help and a short `run`.
//!
//! Only `study` reaches the library's `internal` module.

mod completions;
mod decrypt;
mod encrypt;
mod inspect;
mod keygen;
mod preserve;
mod rekey;
mod start;
mod study;
mod top;
mod verify;

#[cfg(test)]
pub use self::top::definition;
pub use self::top::dispatch;
