//! Reading a hidden line from the terminal, under job control.
//!
//! The prompt polls many times a second and never blocks. No single call could wait at once for a
//! line, a suspension, a return to the foreground and another program's change of modes.
//!
//! In a pipeline another program, such as `ssh`, may ask a question of its own, and whichever
//! program reads first gets the answer. So the prompt yields to a question that the modes show.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};
use std::thread::sleep;
use std::time::Duration;

use nix::libc::{self, SIGCONT, SIGTSTP, c_int};
use nix::sys::signal::{Signal, killpg};
use nix::unistd::getpgrp;
use zeroize::Zeroizing;

use super::modes::{Modes, reads_hidden_line};
use super::streams::{is_in_pipeline, leads_to_program, write_all_when_ready};
use super::terminal::{LockedFor, is_foreground, is_silent, try_lock};
use super::{signals, undo};

/// The most bytes in a typed line. A terminal silently drops what is typed past them.
pub const LINE_LIMIT: usize = if cfg!(target_os = "linux") { 4095 } else { 1023 };

const TICK: Duration = Duration::from_millis(10);

/// Whether this process started in a pipeline, on a terminal whose echo was on. `prepare` looks
/// first thing, before the rest of the pipeline is likely to have asked anything.
pub(super) static STARTED_IN_PIPELINE_WITH_ECHO: LazyLock<bool> =
    LazyLock::new(|| is_in_pipeline() && open_device().is_ok_and(|device| !is_silent(device)));

/// The line that is shown in place of the question, and so on the terminal itself. It starts a new
/// row, since the cursor stands at the end of the other program's question.
const ANSWER_THE_OTHER_FIRST: &str = "\ntumbler: another program is asking, so answer it first; if none is, press Ctrl-C and use --passphrase-file\n";

static SUSPEND: AtomicBool = AtomicBool::new(false);
static RESUMED: AtomicBool = AtomicBool::new(false);

extern "C" fn note_signal(signal: c_int) {
    // As in the kernel, `SIGCONT` cancels a stop that has not yet happened.
    SUSPEND.store(signal == SIGTSTP, SeqCst);
    RESUMED.fetch_or(signal == SIGCONT, SeqCst);
}

fn open_device() -> io::Result<File> {
    File::options().read(true).write(true).custom_flags(libc::O_NONBLOCK).open("/dev/tty")
}

/// The controlling terminal. Its echo is off from the first question until this value is dropped.
pub struct Terminal {
    device: Arc<File>,
    caught: Vec<c_int>,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let device = open_device()?;
        // A pager that starts during the prompt would save the prompt's modes, and put them back
        // for good when it ends. So a pager is given time to start first.
        if leads_to_program(io::stdout()) {
            sleep(10 * TICK);
        }
        let caught = [SIGTSTP, SIGCONT].into_iter().filter(|&s| signals::catch(s, note_signal));
        Ok(Self { device: Arc::new(device), caught: caught.collect() })
    }

    /// Shows `question` and returns the typed line with its newline, which it lacks after Ctrl-D.
    /// If the question has to wait, `say` is called with the reason, for the user.
    pub fn ask(&self, question: &str, say: fn(&str)) -> io::Result<Zeroizing<Vec<u8>>> {
        let mut line = Zeroizing::new(Vec::new());
        let mut buffer = Zeroizing::new([0; LINE_LIMIT + 1]);
        let mut asked = false;
        let mut is_yielding = false;
        let mut ticks_unexplained = 0;
        loop {
            if SUSPEND.swap(false, SeqCst) {
                // The record of the modes stays. If the shell has taken the terminal already, they
                // cannot be put back now, and may still be in force after `fg`.
                if let Some(modes) = undo::hold_signals().terminal() {
                    modes.abandon();
                }
                signals::take_default(SIGTSTP);
                signals::catch(SIGTSTP, note_signal);
                asked = false;
            }
            if !is_foreground(&self.device)? {
                say("waiting to ask for a passphrase; bring this job to the foreground with `fg`");
                self.wait_for_foreground()?;
                asked = false;
            }
            // In `tumbler decrypt | tumbler encrypt` both ask, and must not share the typing.
            if !try_lock(&self.device, LockedFor::Prompt) {
                ticks_unexplained += u32::from(!is_silent(&self.device));
                if ticks_unexplained == 100 {
                    say("waiting for another tumbler in this job to finish asking");
                    ticks_unexplained += 1;
                }
                sleep(TICK);
                continue;
            }
            if RESUMED.swap(false, SeqCst) {
                asked = false;
            }
            if self.another_program_asks() {
                if !is_yielding {
                    write_all_when_ready(&*self.device, ANSWER_THE_OTHER_FIRST.as_bytes())?;
                }
                is_yielding = true;
                asked = false;
                sleep(TICK);
                continue;
            }
            is_yielding = false;
            self.ensure_prompt_modes()?;
            if !asked {
                asked = true;
                line.clear();
                write_all_when_ready(&*self.device, question.as_bytes())?;
            }
            match (&*self.device).read(&mut *buffer) {
                Ok(len) => {
                    line.extend_from_slice(&buffer[..len]);
                    if len == 0 || line.ends_with(b"\n") {
                        return Ok(line);
                    }
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => sleep(TICK),
                Err(error) => return Err(error),
            }
        }
    }

    /// Whether another program of the pipeline has been seen to set the modes for a question.
    fn another_program_asks(&self) -> bool {
        match undo::hold_signals().terminal() {
            Some(modes) => modes.are_under_another_prompt(),
            None => *STARTED_IN_PIPELINE_WITH_ECHO && reads_hidden_line(&self.device),
        }
    }

    /// Sets the prompt's modes unless they are in force already. If another program has set its own
    /// meanwhile, those become the ones to put back.
    fn ensure_prompt_modes(&self) -> io::Result<()> {
        let mut held = undo::hold_signals();
        if !held.terminal().as_ref().is_some_and(Modes::are_in_force) {
            *held.terminal() = Some(Modes::set(&self.device, *STARTED_IN_PIPELINE_WITH_ECHO)?);
        }
        Ok(())
    }

    /// Stops the job with `SIGTTIN`, as a read in the background would, until it is in the
    /// foreground. After each stop there is a pause for a fatal signal to act.
    fn wait_for_foreground(&self) -> io::Result<()> {
        let mut ignored = 0;
        while !is_foreground(&self.device)? {
            if ignored == 20 {
                return Err(io::Error::other("this job cannot come to the terminal's foreground"));
            }
            killpg(getpgrp(), Signal::SIGTTIN)?;
            sleep(5 * TICK);
            ignored = if RESUMED.swap(false, SeqCst) { 0 } else { ignored + 1 };
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(modes) = undo::hold_signals().terminal().take() {
            modes.restore();
        }
        self.caught.iter().copied().for_each(signals::reset);
        if SUSPEND.swap(false, SeqCst) {
            signals::take_default(SIGTSTP);
        }
    }
}
