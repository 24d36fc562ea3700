//! The terminal's modes during a prompt, and putting back what was there.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::sync::Arc;

use nix::errno::Errno;
use nix::libc::{self, tcflag_t, termios};
use nix::poll::poll;
use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use nix::sys::termios::{FlushArg, tcflush, tcgetattr};

use super::streams::is_in_pipeline;
use super::terminal::is_foreground;

/// The local flags that are the kernel's state, and no program's choice. macOS sets and clears both
/// by itself, and the BSDs at least one.
const KERNEL_STATE: tcflag_t = libc::PENDIN | libc::FLUSHO;

/// The input flag that makes Backspace take a whole character, and not its last byte.
#[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
const IUTF8: tcflag_t = libc::IUTF8;
/// FreeBSD has the flag since version 14, and ignores it before.
#[cfg(not(any(target_os = "linux", target_os = "android", target_vendor = "apple")))]
const IUTF8: tcflag_t = if cfg!(target_os = "freebsd") { 0x4000 } else { 0 };

/// How many milliseconds an interrupted prompt waits for another program to put its modes back.
const MOST_WAIT_MS: u32 = 300;

/// The modes that a prompt has set on the terminal, and those that it found there. They are kept as
/// the system gives them, since nix's type drops the flags that it does not know.
pub struct Modes {
    device: Arc<File>,
    found: termios,
    ours: termios,
    /// Whether a question of another program can be told from the terminal's usual modes. That takes
    /// a pipeline, and an echo that has been seen on.
    can_see_questions: bool,
}

impl Modes {
    /// Sets the terminal to read whole lines, with editing and signals and with no echo, whatever
    /// its modes were before.
    pub fn set(device: &Arc<File>, started_in_pipeline_with_echo: bool) -> io::Result<Self> {
        let found = modes_of(device)?;
        let mut wanted = found;
        wanted.c_lflag &= !libc::ECHO;
        wanted.c_lflag |= libc::ICANON | libc::ISIG | libc::IEXTEN | libc::ECHONL;
        wanted.c_iflag &= !(libc::INLCR | libc::IGNCR | libc::ISTRIP);
        wanted.c_iflag |= libc::ICRNL | IUTF8;
        wanted.c_oflag |= libc::OPOST | libc::ONLCR;
        if wanted.c_cc[libc::VERASE] == libc::_POSIX_VDISABLE {
            wanted.c_cc[libc::VERASE] = 0x7f;
        }
        apply(device, &wanted)?;
        let ours = modes_of(device)?;
        let found_echo = found.c_lflag & libc::ECHO != 0;
        let can_see_questions = started_in_pipeline_with_echo || found_echo && is_in_pipeline();
        Ok(Self { device: Arc::clone(device), found, ours, can_see_questions })
    }

    /// Whether the terminal still has the prompt's modes. Another program, such as a pager, may
    /// have set its own.
    pub fn are_in_force(&self) -> bool {
        let chosen = |modes: &termios| {
            let local_flags = modes.c_lflag & !KERNEL_STATE;
            (modes.c_iflag, modes.c_oflag, modes.c_cflag, local_flags, modes.c_cc)
        };
        modes_of(&self.device).is_ok_and(|now| chosen(&now) == chosen(&self.ours))
    }

    /// Whether another program of the pipeline has set its own question's modes over these. `ssh`
    /// and `sudo` clear the `ECHONL` that [`set`](Self::set) sets, and put it back afterwards.
    pub fn are_under_another_prompt(&self) -> bool {
        let flags = libc::ICANON | libc::ECHO | libc::ECHONL;
        self.can_see_questions
            && modes_of(&self.device).is_ok_and(|now| now.c_lflag & flags == libc::ICANON)
    }

    /// Puts back the modes that were found, unless this job has lost the foreground or another
    /// program has set modes of its own.
    pub fn restore(&self) {
        if is_foreground(&self.device).unwrap_or(false) && self.are_in_force() {
            let _ = apply(&self.device, &self.found);
        }
    }

    /// Discards any half-typed passphrase, so that the shell does not get it, and restores the
    /// modes. A signal handler may call this.
    pub fn abandon(&self) {
        if is_foreground(&self.device).unwrap_or(false) {
            let _ = tcflush(&self.device, FlushArg::TCIFLUSH);
        }
        // Ctrl-C also ends another program's question. That program then puts back this prompt's
        // modes, which would stay for good if it came last.
        for _ in 0..MOST_WAIT_MS {
            if !self.are_under_another_prompt() {
                break;
            }
            // Unlike `sleep`, `poll` is promised to be safe in a signal handler.
            let _ = poll(&mut [], 1u8);
        }
        self.restore();
    }
}

/// Whether the terminal is in line mode with its echo off, as it is for a password. A pager leaves
/// line mode.
pub fn reads_hidden_line(device: &File) -> bool {
    modes_of(device).is_ok_and(|now| now.c_lflag & (libc::ICANON | libc::ECHO) == libc::ICANON)
}

fn modes_of(device: &File) -> nix::Result<termios> {
    tcgetattr(device).map(termios::from)
}

/// Sets the terminal's modes with `SIGTTOU` blocked. Otherwise a job that has just lost the
/// foreground would be stopped here, while fatal signals are held off.
#[allow(unsafe_code, reason = "nix would drop the flags that it does not know")]
fn apply(device: &File, modes: &termios) -> nix::Result<()> {
    let mask = SigSet::from(Signal::SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    // SAFETY: the call only reads `modes`, and the descriptor is open.
    let result = unsafe { libc::tcsetattr(device.as_raw_fd(), libc::TCSANOW, modes) };
    let outcome = Errno::result(result).map(drop);
    mask.thread_set_mask().and(outcome)
}
