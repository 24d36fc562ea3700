//! What must be undone if Ctrl-C, or closing the console, ends the program.

use std::fs::{self, File};
use std::os::windows::io::AsRawHandle;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use windows_sys::Win32::System::Console::{SetConsoleCtrlHandler, SetConsoleMode};

struct Undo {
    temporaries: Vec<PathBuf>,
    /// The console's input, and the mode that it had.
    console: Option<(File, u32)>,
}

static UNDO: Mutex<Undo> = Mutex::new(Undo { temporaries: Vec::new(), console: None });
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Held(MutexGuard<'static, Undo>);

pub fn hold_signals() -> Held {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        // SAFETY: the handler has the signature that the call asks for.
        unsafe { SetConsoleCtrlHandler(Some(undo_and_exit), 1) };
    });
    Held(UNDO.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Held {
    /// Has an interrupt remove the file at `path`. The open file is not needed, since Windows can
    /// remove a file while it is open.
    pub fn add_temporary(&mut self, path: &Path, _open: Option<&File>) {
        self.0.temporaries.push(path.into());
    }

    pub fn mark_closed(&mut self, _: &Path) {}

    pub fn forget_temporary(&mut self, path: &Path) {
        self.0.temporaries.retain(|name| name != path);
    }

    pub(super) fn save_console(&mut self, input: File, mode: u32) {
        self.0.console = Some((input, mode));
    }

    pub(super) fn restore_console(&mut self) {
        if let Some((input, mode)) = self.0.console.take() {
            // SAFETY: the call takes only an open handle and an integer.
            unsafe { SetConsoleMode(input.as_raw_handle(), mode) };
        }
    }
}

pub fn die_if_signalled() {
    while INTERRUPTED.load(Ordering::SeqCst) {
        std::thread::park();
    }
}

/// The console's control handler: removes the temporary files, restores the console and exits. When
/// the console closes, Windows ends the process as soon as its handler returns. So the handler does
/// the work itself, on the thread that Windows gives it.
extern "system" fn undo_and_exit(_event: u32) -> i32 {
    INTERRUPTED.store(true, Ordering::SeqCst);
    let mut held = hold_signals();
    for path in &held.0.temporaries {
        let _ = fs::remove_file(path);
    }
    held.restore_console();
    std::process::exit(130);
}
