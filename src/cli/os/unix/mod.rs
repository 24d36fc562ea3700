//! The Unix side of `os`: files, permissions, signals, the terminal and the process's settings.
//! Calls that only Linux or Apple's systems have belong here too, behind `cfg`.

mod access;
mod file_system;
mod identity;
mod interrupter;
mod job_control;
mod memory;
mod modes;
mod naming;
mod process;
mod prompt;
mod shared_sync;
mod signals;
mod streams;
mod sync;
mod terminal;
mod undo;

pub use self::access::*;
pub use self::file_system::*;
pub use self::identity::*;
pub use self::memory::*;
pub use self::naming::*;
pub use self::process::*;
pub use self::prompt::*;
pub use self::shared_sync::*;
pub use self::streams::*;
pub use self::sync::*;
pub use self::terminal::{BAR_MARGIN, DrawingTurn, END_OF_TYPING, terminal_is_busy};
pub use self::undo::{die_if_signalled, hold_signals};
