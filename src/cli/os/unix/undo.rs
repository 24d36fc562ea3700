//! What must be undone if a signal ends the program.
//!
//! Signals are caught only once there is something to undo. Until then they kill at once, which
//! is safe: an unnamed file vanishes by itself. The handler does the undoing, so that no thread
//! is needed. If the list is in use just then, whoever holds it does so on letting go.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicI32, Ordering, fence};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use nix::libc::{self, c_int};

use super::modes::Modes;
use super::signals;

struct Undo {
    temporaries: Vec<CString>,
    terminal: Option<Modes>,
}

static UNDO: Mutex<Undo> = Mutex::new(Undo { temporaries: Vec::new(), terminal: None });

/// The fatal signal that has come, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// Holds off fatal signals while it lives, and gives access to what they would undo.
pub struct Held {
    undo: MutexGuard<'static, Undo>,
    /// Fields drop in order, so this runs once the lock is free.
    _then: DieIfSignalled,
}

struct DieIfSignalled;

impl Drop for DieIfSignalled {
    fn drop(&mut self) {
        die_if_signalled();
    }
}

pub fn hold_signals() -> Held {
    watch_signals();
    die_if_signalled();
    Held { undo: lock(), _then: DieIfSignalled }
}

impl Held {
    pub fn add_temporary(&mut self, path: &Path) {
        self.undo.temporaries.extend(CString::new(path.as_os_str().as_bytes()));
    }

    pub fn forget_temporary(&mut self, path: &Path) {
        self.undo.temporaries.retain(|name| name.as_bytes() != path.as_os_str().as_bytes());
    }

    pub(super) fn terminal(&mut self) -> &mut Option<Modes> {
        &mut self.undo.terminal
    }
}

/// Never returns if a fatal signal has come.
pub fn die_if_signalled() {
    fence(Ordering::SeqCst);
    let signal = PENDING.load(Ordering::SeqCst);
    if signal != 0 {
        undo_and_die(&lock(), signal);
    }
}

pub(super) fn watch_signals() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        // Some systems allocate at a mutex's first use, which must not be in the handler.
        drop(lock());
        for signal in signals::fatal() {
            signals::catch(signal, on_fatal);
        }
    });
}

extern "C" fn on_fatal(signal: c_int) {
    PENDING.store(signal, Ordering::SeqCst);
    fence(Ordering::SeqCst);
    if let Ok(undo) = UNDO.try_lock() {
        undo_and_die(&undo, signal);
    }
}

/// The lock is never released, so no other thread can make a temporary file from here on.
fn undo_and_die(undo: &Undo, signal: c_int) -> ! {
    if !undo.temporaries.is_empty() {
        let_go_of_outputs();
    }
    for path in &undo.temporaries {
        let _ = nix::unistd::unlink(path.as_c_str());
    }
    if let Some(modes) = &undo.terminal {
        modes.abandon();
    }
    signals::die(signal)
}

/// Closes the files that are open only for writing, as temporary ones are. rclone brings back a
/// file that is removed while it is open. Each number goes to `/dev/null`, so that a thread that
/// still writes harms nothing.
#[allow(unsafe_code, reason = "the descriptors belong to other threads")]
fn let_go_of_outputs() {
    /// Above all that a run of many files opens.
    const DESCRIPTORS: c_int = 2048;
    // SAFETY: the calls take integers and buffers that outlive them, and no descriptor that
    // another thread holds is left closed.
    unsafe {
        let null = libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        for descriptor in (3..DESCRIPTORS).filter(|_| null >= 0) {
            let mut stat: libc::stat = std::mem::zeroed();
            let flags = libc::fcntl(descriptor, libc::F_GETFL);
            if flags >= 0
                && flags & (libc::O_ACCMODE | libc::O_APPEND) == libc::O_WRONLY
                && libc::fstat(descriptor, &mut stat) == 0
                && stat.st_mode & libc::S_IFMT == libc::S_IFREG
            {
                libc::dup2(null, descriptor);
            }
        }
    }
}

fn lock() -> MutexGuard<'static, Undo> {
    UNDO.lock().unwrap_or_else(PoisonError::into_inner)
}
