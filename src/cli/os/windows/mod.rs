//! The Windows side of `os`. Each item does the job of its namesake in `unix`, as far as Windows
//! allows, and is documented there.

#![allow(unsafe_code, reason = "the Windows API has no safe wrappers for these calls")]

mod access;
mod console;
mod files;
mod process;
mod streams;
mod undo;

pub use self::access::*;
pub use self::console::*;
pub use self::files::*;
pub use self::process::*;
pub use self::streams::*;
pub use self::undo::{die_if_signalled, hold_signals};
