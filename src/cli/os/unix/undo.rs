//! What must be undone if a signal ends the program.
//!
//! Signals are caught only once there is something to undo. Until then they kill at once, which is
//! safe: an unnamed file vanishes by itself. The handler does the undoing, so that no thread is
//! needed. If `UNDO` is locked just then, the thread that holds the lock does the undoing when it
//! lets go.

use std::collections::BTreeMap;
use std::ffi::CString;
use std::fs::File;
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicI32, Ordering, fence};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use nix::fcntl::AT_FDCWD;
use nix::libc::{self, c_int};
use nix::sys::stat::{FchmodatFlags, Mode, fchmodat, stat};

use super::modes::Modes;
use super::signals;

struct Undo {
    temporaries: Vec<TemporaryFile>,
    /// The directories that are writable only for the run, each with the rights that its owner
    /// is to have afterwards.
    unlocked: BTreeMap<CString, u32>,
    terminal: Option<Modes>,
}

struct TemporaryFile {
    path: CString,
    /// The file's descriptor while it is being written, and `None` once it is closed.
    descriptor: Option<RawFd>,
}

impl TemporaryFile {
    fn is_at(&self, path: &Path) -> bool {
        self.path.as_bytes() == path.as_os_str().as_bytes()
    }
}

static UNDO: Mutex<Undo> =
    Mutex::new(Undo { temporaries: Vec::new(), unlocked: BTreeMap::new(), terminal: None });

/// The fatal signal that has come, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// A guard that holds off fatal signals while it lives, and gives access to what they would undo.
pub struct Held {
    undo: MutexGuard<'static, Undo>,
    /// Acts on a signal that came meanwhile. Fields drop in order, so it does once the lock is
    /// free.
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
    /// Has a fatal signal give the owner of `directory` these `rights`, or cancels that if there
    /// are none.
    pub(super) fn set_rights_to_restore(&mut self, directory: &Path, rights: Option<u32>) {
        let Ok(directory) = CString::new(directory.as_os_str().as_bytes()) else { return };
        match rights {
            Some(rights) => self.undo.unlocked.insert(directory, rights),
            None => self.undo.unlocked.remove(&directory),
        };
    }

    /// Registers a temporary file, so that a fatal signal removes `path`. `open` is the file if it
    /// is still being written, and the signal then closes it first.
    pub fn add_temporary(&mut self, path: &Path, open: Option<&File>) {
        if let Ok(path) = CString::new(path.as_os_str().as_bytes()) {
            let descriptor = open.map(File::as_raw_fd);
            self.undo.temporaries.push(TemporaryFile { path, descriptor });
        }
    }

    pub fn mark_closed(&mut self, path: &Path) {
        if let Some(file) = self.undo.temporaries.iter_mut().find(|file| file.is_at(path)) {
            file.descriptor = None;
        }
    }

    pub fn forget_temporary(&mut self, path: &Path) {
        self.undo.temporaries.retain(|file| !file.is_at(path));
    }

    pub(super) fn terminal(&mut self) -> &mut Option<Modes> {
        &mut self.undo.terminal
    }
}

/// If a fatal signal has come, undoes what must be undone and ends the program by that signal.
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
    // The standard library does not promise that `try_lock` is safe in a handler, but it neither
    // waits nor allocates here. On Linux and FreeBSD it is one compare-and-swap, and on Apple's
    // systems it is `pthread_mutex_trylock` on a mutex that `watch_signals` has set up. The guard is
    // never dropped, so no other thread is woken. The other way, a thread that waits for signals,
    // would fail where no thread can start.
    if let Ok(undo) = UNDO.try_lock() {
        undo_and_die(&undo, signal);
    }
}

/// Removes the temporary files, restores the terminal, and ends the program by `signal`. The
/// caller's lock on `UNDO` is never released, so no other thread can make a temporary file from
/// here on.
fn undo_and_die(undo: &Undo, signal: c_int) -> ! {
    for file in &undo.temporaries {
        // rclone brings back a file that is removed while it is open.
        if let Some(descriptor) = file.descriptor {
            redirect_to_null(descriptor);
        }
        let _ = nix::unistd::unlink(file.path.as_c_str());
    }
    // In reverse order, each directory comes before the one that holds it.
    for (directory, &rights) in undo.unlocked.iter().rev() {
        if let Ok(now) = stat(directory.as_c_str()) {
            let mode = Mode::from_bits_truncate(now.st_mode & !0o700 | rights as libc::mode_t);
            let _ = fchmodat(AT_FDCWD, directory.as_c_str(), mode, FchmodatFlags::FollowSymlink);
        }
    }
    if let Some(modes) = &undo.terminal {
        modes.abandon();
    }
    signals::die(signal)
}

/// Closes the file behind `descriptor` by putting `/dev/null` in its place. The number stays valid,
/// for a thread that still writes.
#[allow(unsafe_code, reason = "the descriptor belongs to another thread")]
fn redirect_to_null(descriptor: RawFd) {
    // SAFETY: the calls take integers and a constant string, and no descriptor that another
    // thread holds is left closed.
    unsafe {
        let null = libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        if null >= 0 {
            libc::dup2(null, descriptor);
            libc::close(null);
        }
    }
}

fn lock() -> MutexGuard<'static, Undo> {
    UNDO.lock().unwrap_or_else(PoisonError::into_inner)
}
