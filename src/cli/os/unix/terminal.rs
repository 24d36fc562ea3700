//! The terminal: its echo, and sharing it with the rest of a pipeline.

use std::fs::File;
use std::io;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;
use nix::sys::termios::{LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};
use nix::unistd::{getpgrp, tcgetpgrp};

/// The controlling terminal, and its settings as they were found.
pub struct Terminal {
    device: File,
    original: Termios,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let device = File::options().read(true).write(true).open("/dev/tty")?;
        Ok(Self { original: tcgetattr(&device)?, device })
    }

    pub fn hide_typing(&self) {
        let mut hidden = self.original.clone();
        hidden.local_flags.remove(LocalFlags::ECHO);
        hidden.local_flags.insert(LocalFlags::ECHONL);
        let _ = tcsetattr(&self.device, SetArg::TCSANOW, &hidden);
    }

    pub fn restore(&self) {
        let _ = tcsetattr(&self.device, SetArg::TCSANOW, &self.original);
    }
}

/// Whether drawing on standard error would disturb someone: a pager or a password prompt, both
/// of which turn the echo off, or the shell while this is a background job.
pub fn terminal_is_busy() -> bool {
    tcgetattr(io::stderr()).is_ok_and(|settings| !settings.local_flags.contains(LocalFlags::ECHO))
        || tcgetpgrp(io::stderr()).is_ok_and(|foreground| foreground != getpgrp())
}

/// One process's turn at the terminal: a lock on one byte of standard error.
pub struct Turn {
    byte: libc::off_t,
}

impl Turn {
    pub fn wait_to_prompt() -> Option<Self> {
        // Standard error may be a log that other runs share, and they need not wait.
        tcgetattr(io::stderr()).ok()?;
        fcntl(io::stderr(), FcntlArg::F_SETLKW(&lock(0, libc::F_WRLCK as _))).ok()?;
        Some(Self { byte: 0 })
    }

    /// Where terminals cannot be locked, everyone draws.
    pub fn try_to_draw() -> Option<Self> {
        match fcntl(io::stderr(), FcntlArg::F_SETLK(&lock(1, libc::F_WRLCK as _))) {
            Err(Errno::EAGAIN | Errno::EACCES) => None,
            _ => Some(Self { byte: 1 }),
        }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        let _ = fcntl(io::stderr(), FcntlArg::F_SETLK(&lock(self.byte, libc::F_UNLCK as _)));
    }
}

#[allow(unsafe_code, reason = "`flock` has other fields on other systems")]
fn lock(byte: libc::off_t, kind: libc::c_short) -> libc::flock {
    // SAFETY: `flock` is plain integers, for which all zeros is valid.
    let mut lock: libc::flock = unsafe { std::mem::zeroed() };
    (lock.l_type, lock.l_start, lock.l_len) = (kind, byte, 1);
    lock
}
