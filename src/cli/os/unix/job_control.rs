//! Ctrl-Z, `fg` and jobs in the background, during a prompt.

use std::fs::File;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread::sleep;
use std::time::Duration;

use nix::libc::{SIGCONT, SIGTSTP, c_int};
use nix::sys::signal::{Signal, killpg};
use nix::unistd::getpgrp;

use super::terminal::is_foreground;
use super::{signals, undo};

static SUSPEND: AtomicBool = AtomicBool::new(false);
static RESUMED: AtomicBool = AtomicBool::new(false);

extern "C" fn note_signal(signal: c_int) {
    // As in the kernel, `SIGCONT` cancels a stop that has not yet happened.
    SUSPEND.store(signal == SIGTSTP, SeqCst);
    RESUMED.fetch_or(signal == SIGCONT, SeqCst);
}

/// While this lives, Ctrl-Z waits until the prompt has put the terminal's modes back.
pub struct JobControl {
    caught: Vec<c_int>,
}

impl JobControl {
    pub fn start() -> Self {
        let catch = |&signal: &c_int| signals::catch_and_interrupt(signal, note_signal);
        Self { caught: [SIGTSTP, SIGCONT].into_iter().filter(catch).collect() }
    }

    /// Stops the job if Ctrl-Z was pressed, and waits until it is in the foreground. Returns whether
    /// the job has been stopped since the last call.
    pub fn pause_if_needed(&self, terminal: &File, say: fn(&str)) -> io::Result<bool> {
        let is_suspended = SUSPEND.swap(false, SeqCst);
        if is_suspended {
            // The record of the modes stays. If the shell has taken the terminal already, they
            // cannot be put back now, and may still be in force after `fg`.
            if let Some(modes) = undo::hold_signals().terminal() {
                modes.abandon();
            }
            signals::take_default(SIGTSTP);
            signals::catch_and_interrupt(SIGTSTP, note_signal);
        }
        let is_in_background = !is_foreground(terminal)?;
        if is_in_background {
            say("waiting to ask for a passphrase; bring this job to the foreground with `fg`");
            wait_for_foreground(terminal)?;
        }
        let was_resumed = RESUMED.swap(false, SeqCst);
        Ok(is_suspended || is_in_background || was_resumed)
    }
}

impl Drop for JobControl {
    fn drop(&mut self) {
        self.caught.iter().copied().for_each(signals::reset);
        if SUSPEND.swap(false, SeqCst) {
            signals::take_default(SIGTSTP);
        }
    }
}

/// Stops the job with `SIGTTIN`, as a read in the background would, until it is in the foreground.
/// After each stop there is a pause for a fatal signal to act.
fn wait_for_foreground(terminal: &File) -> io::Result<()> {
    let mut ignored = 0;
    while !is_foreground(terminal)? {
        if ignored == 20 {
            return Err(io::Error::other("this job cannot come to the terminal's foreground"));
        }
        killpg(getpgrp(), Signal::SIGTTIN)?;
        sleep(Duration::from_millis(50));
        ignored = if RESUMED.swap(false, SeqCst) { 0 } else { ignored + 1 };
    }
    Ok(())
}
