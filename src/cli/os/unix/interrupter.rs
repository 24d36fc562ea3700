//! Interrupting a thread's blocking read again and again, so that it can look around in between.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use nix::libc::c_int;
use nix::sys::pthread::{pthread_kill, pthread_self};
use nix::sys::signal::{SigSet, Signal};

use super::signals;

/// The signal that interrupts. It is ignored by default, so one that comes late does no harm.
const SIGNAL: Signal = Signal::SIGURG;

extern "C" fn do_nothing(_: c_int) {}

/// While this lives, a blocking call of the thread that made it fails with `Interrupted` after at
/// most one period. It must be dropped by that thread.
///
/// Where no thread can start, nothing is interrupted.
pub struct Interrupter {
    /// The thread that sends the signal, and the channel that stops it by closing.
    running: Option<(JoinHandle<()>, Sender<()>)>,
}

impl Interrupter {
    pub fn start(period: Duration) -> Self {
        // The program that started this one may have left the signal ignored or blocked.
        signals::reset(SIGNAL as c_int);
        signals::catch_and_interrupt(SIGNAL as c_int, do_nothing);
        let _ = SigSet::from(SIGNAL).thread_unblock();

        // Under musl a thread's id is a pointer, which could not be sent to another thread.
        let reader = pthread_self() as usize;
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || {
            while stopped.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                let _ = pthread_kill(reader as _, SIGNAL);
            }
        });
        Self { running: thread.ok().map(|thread| (thread, stop)) }
    }
}

impl Drop for Interrupter {
    fn drop(&mut self) {
        if let Some((thread, stop)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
        signals::reset(SIGNAL as c_int);
    }
}
