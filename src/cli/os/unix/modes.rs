//! The terminal's modes during a prompt, and putting back what was there.

use std::fs::File;
use std::io;
use std::sync::Arc;

use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use nix::sys::termios::{
    _POSIX_VDISABLE, FlushArg, InputFlags, LocalFlags, OutputFlags, SetArg,
    SpecialCharacterIndices, Termios, tcflush, tcgetattr, tcsetattr,
};

use super::terminal::is_foreground;

/// The modes that a prompt has set on the terminal, and those that it found there.
pub struct Modes {
    device: Arc<File>,
    found: Termios,
    ours: Termios,
}

impl Modes {
    /// Sets the terminal to read whole lines, with editing and signals and with no echo, whatever
    /// its modes were before.
    pub fn set(device: &Arc<File>) -> io::Result<Self> {
        let found = tcgetattr(device)?;
        let mut wanted = found.clone();
        wanted.local_flags -= LocalFlags::ECHO;
        wanted.local_flags |=
            LocalFlags::ICANON | LocalFlags::ISIG | LocalFlags::IEXTEN | LocalFlags::ECHONL;
        wanted.input_flags -= InputFlags::INLCR | InputFlags::IGNCR | InputFlags::ISTRIP;
        wanted.input_flags |= InputFlags::ICRNL;
        // Backspace must take a whole character, and not its last byte.
        #[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
        wanted.input_flags.insert(InputFlags::IUTF8);
        wanted.output_flags |= OutputFlags::OPOST | OutputFlags::ONLCR;
        let erase = &mut wanted.control_chars[SpecialCharacterIndices::VERASE as usize];
        if *erase == _POSIX_VDISABLE {
            *erase = 0x7f;
        }
        apply(device, &wanted)?;
        Ok(Self { device: Arc::clone(device), found, ours: tcgetattr(device)? })
    }

    /// Whether the terminal still has the prompt's modes. Another program, such as a pager, may
    /// have set its own.
    pub fn are_in_force(&self) -> bool {
        tcgetattr(&self.device).is_ok_and(|now| now == self.ours)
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
        self.restore();
    }
}

/// Sets the terminal's modes with `SIGTTOU` blocked. Otherwise a job that has just lost the
/// foreground would be stopped here, while fatal signals are held off.
fn apply(device: &File, modes: &Termios) -> nix::Result<()> {
    let mask = SigSet::from(Signal::SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let outcome = tcsetattr(device, SetArg::TCSANOW, modes);
    mask.thread_set_mask().and(outcome)
}
