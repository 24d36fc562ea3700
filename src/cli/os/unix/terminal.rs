//! Sharing the terminal with the shell and with the rest of a pipeline.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::sync::LazyLock;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::libc;
use nix::pty::openpty;
use nix::sys::termios::{LocalFlags, tcgetattr};
use nix::unistd::{getpgrp, read, tcgetpgrp};

/// The keys that end typed input, as messages name them.
pub const END_OF_TYPING: &str = "Ctrl-D";

/// How many columns at the end of its row the progress bar must leave free.
pub const BAR_MARGIN: u16 = 0;

pub fn is_foreground(terminal: impl AsFd) -> io::Result<bool> {
    Ok(tcgetpgrp(terminal)? == getpgrp())
}

/// Whether the terminal's echo is off.
pub fn is_silent(terminal: impl AsFd) -> bool {
    tcgetattr(terminal).is_ok_and(|modes| !modes.local_flags.contains(LocalFlags::ECHO))
}

/// Whether another process is blocked in a read of `terminal`, which must be open with `O_NONBLOCK`.
///
/// On Linux such a reader holds a lock, and a read of no bytes then fails with `EAGAIN`. A system
/// with no such lock gives `false`.
pub fn is_being_read(terminal: &File) -> bool {
    // gVisor fails every such read, so one is also tried on a terminal that nobody else has.
    static SUCCEEDS_ON_IDLE_TERMINAL: LazyLock<bool> = LazyLock::new(|| {
        let Ok(idle) = openpty(None, None) else { return false };
        fcntl(&idle.slave, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).is_ok()
            && read(&idle.slave, &mut []).is_ok()
    });
    read(terminal, &mut []) == Err(Errno::EAGAIN) && *SUCCEEDS_ON_IDLE_TERMINAL
}

/// Whether a whole line has been typed that no program has read yet.
pub fn has_unread_line(terminal: &File) -> bool {
    rustix::io::ioctl_fionread(terminal).is_ok_and(|len| len > 0)
}

/// Whether drawing on standard error would disturb someone: a pager or a password prompt, both
/// of which turn the echo off, or the shell while this is a background job.
pub fn terminal_is_busy() -> bool {
    is_silent(io::stderr()) || !is_foreground(io::stderr()).unwrap_or(true)
}

/// This process's turn to draw a progress bar. While it lives, no other tumbler in the same job
/// gets a turn.
pub struct DrawingTurn(());

impl DrawingTurn {
    pub fn try_to_take() -> Option<Self> {
        try_lock(io::stderr(), LockedFor::Draw).then_some(Self(()))
    }
}

impl Drop for DrawingTurn {
    fn drop(&mut self) {
        let _ = set_lock(io::stderr(), LockedFor::Draw, libc::F_UNLCK as _);
    }
}

#[derive(Clone, Copy)]
pub enum LockedFor {
    Prompt,
    Draw,
}

/// Tries to take this job's lock on the terminal for `purpose`, and returns whether the caller may
/// go ahead. The lock lasts until it is released or the descriptor is closed. Each job has locks of
/// its own, so a suspended job holds up no other. Where terminals cannot be locked, every caller
/// may go ahead.
pub fn try_lock(terminal: impl AsFd, purpose: LockedFor) -> bool {
    !matches!(set_lock(terminal, purpose, libc::F_WRLCK as _), Err(Errno::EAGAIN | Errno::EACCES))
}

#[allow(unsafe_code, reason = "`flock` has other fields on other systems")]
fn set_lock(terminal: impl AsFd, purpose: LockedFor, kind: libc::c_short) -> nix::Result<()> {
    // SAFETY: `flock` is plain integers, for which all zeros is valid.
    let mut lock: libc::flock = unsafe { std::mem::zeroed() };
    let byte = 2 * libc::off_t::from(getpgrp().as_raw()) + purpose as libc::off_t;
    (lock.l_type, lock.l_start, lock.l_len) = (kind, byte, 1);
    fcntl(terminal, FcntlArg::F_SETLK(&lock)).map(drop)
}
