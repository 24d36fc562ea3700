//! Reading a hidden line from the terminal, which the rest of a pipeline may be reading too.
//!
//! The rule is to ask only while no other program is reading, and to read by blocking. On Linux a
//! process that is blocked in `read` gets the next line. A program that waits in `poll`, as `ssh`
//! does to forward the keyboard, would get it before any prompt that polled.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};
use std::thread::sleep;
use std::time::Duration;

use nix::libc;

use super::interrupter::Interrupter;
use super::job_control::JobControl;
use super::modes::{Modes, reads_hidden_line};
use super::streams::{is_in_pipeline, leads_to_program, write_all_when_ready};
use super::terminal::{
    LockedFor, has_unread_line, is_being_read, is_foreground, is_silent, try_lock,
};
use super::undo;

/// The most bytes in a typed line. A terminal silently drops what is typed past them.
pub const LINE_LIMIT: usize = if cfg!(target_os = "linux") { 4095 } else { 1023 };

/// The pause between two looks at the terminal, while the question has to wait.
const TICK: Duration = Duration::from_millis(10);

/// How many ticks must pass with no sign of another program. Programs read a password byte by byte,
/// and set their modes just before they read.
const SETTLING_TICKS: u32 = 5;

/// How many ticks a typed line may lie unread before the modes are taken to be no question.
const UNREAD_TICKS: u32 = 50;

/// How long one read blocks, before the prompt looks at the terminal and the job again.
const READ_PERIOD: Duration = Duration::from_millis(50);

/// Whether this process started in a pipeline, on a terminal whose echo was on. `prepare` looks
/// first thing, before the rest of the pipeline is likely to have asked anything.
pub(super) static STARTED_IN_PIPELINE_WITH_ECHO: LazyLock<bool> =
    LazyLock::new(|| is_in_pipeline() && open_device().is_ok_and(|device| !is_silent(device)));

/// Whether the modes have shown a question whose answer nobody read. They are then ignored.
static MODES_HAVE_MISLED: AtomicBool = AtomicBool::new(false);

/// The line that is shown in place of the question, and so on the terminal itself. It starts a new
/// row, since the cursor may stand at the end of the other program's question.
const ANSWER_THE_OTHER_FIRST: &str = "\ntumbler: another program is asking for input, so type no passphrase yet: answer it or end its input with Ctrl-D, or else press Enter; --passphrase-file avoids this wait\n";

/// The line that is shown if another program is reading the terminal after the last answer.
const ENTER_MAY_BE_NEEDED: &str =
    "\ntumbler: another program is waiting for input; if it has asked nothing, press Enter\n";

/// Opens the controlling terminal for calls that do not block.
fn open_device() -> io::Result<File> {
    File::options().read(true).write(true).custom_flags(libc::O_NONBLOCK).open("/dev/tty")
}

/// The controlling terminal. Its echo is off from the first question until this value is dropped.
pub struct Terminal {
    device: Arc<File>,
    /// The same terminal, opened for reads that block.
    keyboard: File,
    is_in_pipeline: bool,
    _interrupter: Interrupter,
    job_control: JobControl,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let device = Arc::new(open_device()?);
        let keyboard = File::open("/dev/tty")?;
        // A pager that starts during the prompt would save the prompt's modes, and put them back
        // for good when it ends. So a pager is given time to start first.
        if leads_to_program(io::stdout()) {
            sleep(10 * TICK);
        }
        Ok(Self {
            device,
            keyboard,
            is_in_pipeline: is_in_pipeline(),
            _interrupter: Interrupter::start(READ_PERIOD),
            job_control: JobControl::start(),
        })
    }

    /// A reader that shows `question` and gives the typed line with its newline, which it lacks
    /// after Ctrl-D. If the question has to wait, `say` is called with the reason, for the user.
    pub fn ask<'a>(&'a self, question: &'a str, say: fn(&str)) -> io::Result<impl Read + 'a> {
        Ok(Question {
            terminal: self,
            text: question,
            say,
            is_shown: false,
            skips_empty_line: false,
            is_answered: false,
        })
    }

    fn show(&self, text: &str) -> io::Result<()> {
        write_all_when_ready(&*self.device, text.as_bytes())
    }

    fn another_program_reads(&self) -> bool {
        self.is_in_pipeline && is_being_read(&self.device)
    }

    /// Whether another program of the pipeline has been seen to set the modes for a question. That
    /// shows the programs that poll for their answer, such as bash's `read -s -t`.
    fn modes_show_a_question(&self) -> bool {
        if MODES_HAVE_MISLED.load(SeqCst) {
            return false;
        }
        match undo::hold_signals().terminal() {
            Some(modes) => modes.are_under_another_prompt(),
            None => *STARTED_IN_PIPELINE_WITH_ECHO && reads_hidden_line(&self.device),
        }
    }

    fn has_prompt_modes(&self) -> bool {
        undo::hold_signals().terminal().as_ref().is_some_and(Modes::are_in_force)
    }

    /// Sets the prompt's modes unless they are in force already. If another program has set its own
    /// meanwhile, those become the ones to put back.
    fn ensure_prompt_modes(&self) -> io::Result<()> {
        if !self.has_prompt_modes() {
            let mut held = undo::hold_signals();
            *held.terminal() = Some(Modes::set(&self.device, *STARTED_IN_PIPELINE_WITH_ECHO)?);
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(modes) = undo::hold_signals().terminal().take() {
            modes.restore();
        }
    }
}

/// Tells the user if another program is reading the terminal, once the last answer has been given.
/// An `ssh` that was woken by that answer, and found it gone, does nothing until it gets a line.
pub fn say_if_enter_is_needed() {
    let Ok(device) = open_device() else { return };
    // Another tumbler that holds the lock is still asking, and will look for itself.
    if !is_in_pipeline() || !try_lock(&device, LockedFor::Prompt) {
        return;
    }
    sleep(SETTLING_TICKS * TICK);
    if is_foreground(&device).unwrap_or(false) && is_being_read(&device) {
        let _ = write_all_when_ready(&device, ENTER_MAY_BE_NEEDED.as_bytes());
    }
}

/// One question, as a reader of its answer.
struct Question<'a> {
    terminal: &'a Terminal,
    text: &'a str,
    say: fn(&str),
    /// Whether the question is on the screen, and nothing has come in between since.
    is_shown: bool,
    /// Whether the next line ended a wait. If it is empty, it is the Enter that was asked for.
    skips_empty_line: bool,
    is_answered: bool,
}

impl Question<'_> {
    /// Waits until the terminal is this prompt's to read, and has the prompt's modes. If it has been
    /// so since the question was shown, this returns at once: a line that ends between two reads may
    /// go to another program.
    fn wait_for_turn(&mut self) -> io::Result<()> {
        let terminal = self.terminal;
        let mut is_yielding = false;
        let mut ticks_locked_out = 0;
        let mut ticks_unread = 0;
        let mut ticks_quiet = 0;
        loop {
            if terminal.job_control.pause_if_needed(&terminal.device, self.say)? {
                self.is_shown = false;
                ticks_quiet = 0;
            }
            // In `tumbler decrypt | tumbler encrypt` both ask, and must not share the typing.
            if !try_lock(&terminal.device, LockedFor::Prompt) {
                ticks_locked_out += u32::from(!is_silent(&terminal.device));
                if ticks_locked_out == 100 {
                    (self.say)("waiting for another tumbler in this job to finish asking");
                    ticks_locked_out += 1;
                }
            } else if terminal.another_program_reads() || terminal.modes_show_a_question() {
                if !is_yielding {
                    terminal.show(ANSWER_THE_OTHER_FIRST)?;
                }
                is_yielding = true;
                self.is_shown = false;
                ticks_quiet = 0;
                ticks_unread = if has_unread_line(&terminal.device) { ticks_unread + 1 } else { 0 };
                if ticks_unread == UNREAD_TICKS {
                    MODES_HAVE_MISLED.store(true, SeqCst);
                    self.skips_empty_line = true;
                }
            } else if self.is_shown && terminal.has_prompt_modes() {
                return Ok(());
            } else if !terminal.is_in_pipeline || ticks_quiet == SETTLING_TICKS {
                return terminal.ensure_prompt_modes();
            } else {
                ticks_quiet += 1;
            }
            sleep(TICK);
        }
    }
}

impl Read for Question<'_> {
    /// Gives the whole answer at once, so that a part of it can be dropped if the question has to be
    /// asked again.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut len = 0;
        while !self.is_answered {
            self.wait_for_turn()?;
            if !self.is_shown {
                self.terminal.show(self.text)?;
                self.is_shown = true;
                len = 0;
            }
            let more = match (&self.terminal.keyboard).read(&mut buffer[len..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                outcome => outcome?,
            };
            if std::mem::take(&mut self.skips_empty_line) && buffer[..len + more] == *b"\n" {
                continue;
            }
            len += more;
            self.is_answered = more == 0 || buffer[..len].ends_with(b"\n");
        }
        Ok(len)
    }
}
