//! What differs between operating systems, behind one set of names; signals; threads.

mod threads;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use self::threads::map_side_by_side;
#[cfg(unix)]
pub use self::unix::*;
#[cfg(windows)]
pub use self::windows::*;
