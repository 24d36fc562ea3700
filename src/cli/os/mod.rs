//! Everything that differs between operating systems, behind one set of names.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use self::unix::{files::*, memory::*, signals::*, streams::*, terminal::*};
#[cfg(windows)]
pub use self::windows::*;
