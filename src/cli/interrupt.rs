//! What must be undone if a signal ends the program.
//!
//! Signals are caught only once there is something to undo. Until then they kill at once, which
//! is safe: an unnamed temporary file vanishes by itself.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::os::{self, Terminal};

pub struct Undo {
    /// A named temporary file to remove.
    pub temporary: Option<PathBuf>,
    /// A terminal whose echo is off.
    pub terminal: Option<Terminal>,
    watching: bool,
}

static UNDO: Mutex<Undo> = Mutex::new(Undo { temporary: None, terminal: None, watching: false });

/// Holds off signals for as long as the guard lives, and gives access to what they would undo.
pub fn hold() -> io::Result<MutexGuard<'static, Undo>> {
    let mut undo = lock();
    if !undo.watching {
        os::watch_signals(before_dying, after_resuming)?;
        undo.watching = true;
    }
    Ok(undo)
}

fn before_dying() {
    let undo = lock();
    if let Some(path) = &undo.temporary {
        let _ = std::fs::remove_file(path);
    }
    if let Some(terminal) = &undo.terminal {
        terminal.restore();
    }
    // The lock is never released, so no other thread can make or rename a file from here on.
    std::mem::forget(undo);
}

/// A shell turns the echo back on while a job is suspended.
fn after_resuming() {
    if let Some(terminal) = &lock().terminal {
        terminal.hide_typing();
    }
}

fn lock() -> MutexGuard<'static, Undo> {
    UNDO.lock().unwrap_or_else(PoisonError::into_inner)
}
