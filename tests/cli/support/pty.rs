//! A script on a terminal of its own, which is 80 columns wide unless a test says otherwise.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, ExitStatus};

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::libc;
use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, killpg};
use nix::sys::termios::{LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};
use nix::unistd::Pid;

use crate::sandbox::{Sandbox, wait_until};

const ROWS: u16 = 24;

pub struct Pty {
    pub child: Child,
    master: File,
    /// It is closed once the script has ended, as macOS and the BSDs then revoke it anyway.
    slave: Option<File>,
    shown: Vec<u8>,
    /// How much of `shown` earlier expectations have used up.
    matched: usize,
    emulator: vt100::Parser,
}

impl Pty {
    pub fn start(sandbox: &Sandbox, script: &str) -> Self {
        Self::with_columns(sandbox, script, 80)
    }

    pub fn with_columns(sandbox: &Sandbox, script: &str, columns: u16) -> Self {
        let pair = openpty(&window(columns), None).unwrap();
        let (master, slave) = (File::from(pair.master), File::from(pair.slave));
        let end = || slave.try_clone().unwrap();
        let mut command = sandbox.command(script);
        command.stdin(end()).stdout(end()).stderr(end());
        // SAFETY: one system call, which makes standard input the controlling terminal.
        unsafe {
            command
                .pre_exec(|| Ok(Errno::result(libc::ioctl(0, libc::TIOCSCTTY as _, 0)).map(drop)?))
        };
        let emulator = vt100::Parser::new(ROWS, columns, 0);
        let child = command.spawn().unwrap();
        Self { child, master, slave: Some(slave), shown: Vec::new(), matched: 0, emulator }
    }

    /// All that has been written to the terminal, control codes too.
    pub fn screen(&mut self) -> String {
        while poll(&mut [PollFd::new(self.master.as_fd(), PollFlags::POLLIN)], 0u8) == Ok(1) {
            let mut buffer = [0; 4096];
            // The end of input is an error on Linux, and elsewhere a read of no bytes.
            let len = match self.master.read(&mut buffer) {
                Ok(0) => break,
                Err(error) if error.raw_os_error() == Some(libc::EIO) => break,
                outcome => outcome.unwrap(),
            };
            self.shown.extend(&buffer[..len]);
            self.emulator.process(&buffer[..len]);
        }
        String::from_utf8_lossy(&self.shown).into()
    }

    /// The rows that a person would see now, without blanks at their ends or empty rows below.
    pub fn rows(&mut self) -> Vec<String> {
        self.screen();
        let rows = self.emulator.screen().rows(0, u16::MAX);
        let mut rows: Vec<String> = rows.map(|row| row.trim_end().into()).collect();
        while rows.pop_if(|row| row.is_empty()).is_some() {}
        rows
    }

    /// Waits until a person would see a row with `text` in it, and returns that row.
    pub fn row_with(&mut self, text: &str) -> String {
        let mut found = None;
        wait_until(text, || {
            let has_ended = self.has_ended();
            found = self.rows().into_iter().rfind(|row| row.contains(text));
            assert!(found.is_some() || !has_ended, "no {text:?} in {:#?}", self.rows());
            found.is_some()
        });
        found.unwrap()
    }

    /// Whether `text` has been shown since the last match.
    pub fn sees(&mut self, text: &str) -> bool {
        let found = self.screen()[self.matched..].find(text);
        found.inspect(|at| self.matched += at + text.len()).is_some()
    }

    pub fn expect(&mut self, text: &str) {
        wait_until(text, || {
            let ended = self.has_ended();
            self.sees(text)
                || if ended { panic!("no {text:?} in {:?}", self.screen()) } else { false }
        });
    }

    /// Waits for `end`, and returns what was shown between the last match and it.
    pub fn text_until(&mut self, end: &str) -> String {
        let start = self.matched;
        self.expect(end);
        self.screen()[start..self.matched - end.len()].into()
    }

    pub fn resize(&mut self, columns: u16) {
        self.screen();
        self.emulator.screen_mut().set_size(ROWS, columns);
        // SAFETY: the call only reads the size, which outlives it.
        let outcome =
            unsafe { libc::ioctl(self.master.as_raw_fd(), libc::TIOCSWINSZ, &window(columns)) };
        Errno::result(outcome).unwrap();
    }

    pub fn press(&mut self, keys: impl AsRef<[u8]>) {
        self.master.write_all(keys.as_ref()).unwrap();
    }

    pub fn answer(&mut self, prompt: &str, keys: impl AsRef<[u8]>) {
        self.expect(prompt);
        self.press([keys.as_ref(), b"\r"].concat());
    }

    pub fn has_ended(&mut self) -> bool {
        // On macOS the script cannot end before all that it wrote has been read.
        self.screen();
        let has_ended = self.child.try_wait().unwrap().is_some();
        if has_ended {
            self.slave = None;
        }
        has_ended
    }

    /// The exit status, and all that was shown.
    pub fn finish(&mut self) -> (ExitStatus, String) {
        wait_until("the exit", || self.has_ended());
        (self.child.wait().unwrap(), self.screen())
    }

    #[track_caller]
    pub fn ends(&mut self, code: i32, text: &str) -> String {
        let (status, screen) = self.finish();
        assert!(status.code() == Some(code) && screen.contains(text), "{status}: {screen:?}");
        screen
    }

    /// The terminal's modes. The master still has them after the script has ended.
    pub fn modes(&self) -> Termios {
        tcgetattr(&self.master).unwrap()
    }

    /// Changes them as another program would.
    pub fn set_modes(&self, modes: &Termios) {
        tcsetattr(self.slave.as_ref().unwrap(), SetArg::TCSANOW, modes).unwrap();
    }

    /// The terminal as the script's programs have it open.
    #[cfg(target_os = "linux")]
    pub fn device(&self) -> File {
        self.slave.as_ref().unwrap().try_clone().unwrap()
    }

    /// Whether some program is blocked in a read of the terminal.
    #[cfg(target_os = "linux")]
    pub fn is_being_read(&self) -> bool {
        let name = nix::unistd::ttyname(self.device()).unwrap();
        let flags = OFlag::O_RDONLY | OFlag::O_NONBLOCK | OFlag::O_NOCTTY | OFlag::O_CLOEXEC;
        let device = nix::fcntl::open(&name, flags, nix::sys::stat::Mode::empty()).unwrap();
        nix::unistd::read(device, &mut []) == Err(Errno::EAGAIN)
    }

    pub fn set_nonblocking(&self) {
        fcntl(self.slave.as_ref().unwrap(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
    }

    pub fn echoes(&self) -> bool {
        self.modes().local_flags.contains(LocalFlags::ECHO)
    }
}

fn window(columns: u16) -> Winsize {
    Winsize { ws_row: ROWS, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 }
}

impl Drop for Pty {
    fn drop(&mut self) {
        // The script leads a process group, which has all of its pipeline.
        if !self.has_ended() {
            let _ = killpg(Pid::from_raw(self.child.id() as i32), Signal::SIGKILL);
        }
    }
}
