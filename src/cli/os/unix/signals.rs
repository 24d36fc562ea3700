//! Signals that end the program.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::{io, mem, ptr, thread};

use nix::libc::{self, c_int};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

/// Set within the handler, and so sooner than the watching thread wakes.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Makes a write past the file size limit an error that can be reported, not a kill.
pub fn prepare() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

/// From now on a fatal signal runs `before_dying`, and then kills as it would have.
pub fn watch_signals(before_dying: fn(), after_resuming: fn()) -> io::Result<()> {
    let fatal: Vec<_> =
        [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&s| !is_ignored(s)).collect();
    let mut signals = Signals::new(fatal.iter().chain(&[SIGCONT]))?;
    for signal in fatal {
        signal_hook::flag::register(signal, Arc::clone(&INTERRUPTED))?;
    }
    thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            if signal == SIGCONT {
                after_resuming();
            } else {
                before_dying();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    })?;
    Ok(())
}

/// Never returns if a fatal signal has come: the watching thread is about to end the program.
pub fn halt_if_interrupted() {
    while INTERRUPTED.load(Ordering::SeqCst) {
        thread::park();
    }
}

/// `nohup` and a shell's `&` ignore signals on purpose, and those must stay ignored.
#[allow(unsafe_code, reason = "no safe wrapper reads a signal's action without changing it")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
