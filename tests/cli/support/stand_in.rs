//! Threads that use a terminal as the other programs of a pipeline do.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::termios::{LocalFlags, SetArg, tcgetattr, tcsetattr};

use crate::pty::Pty;
use crate::sandbox::wait_until;

pub const THEIR_QUESTION: &str = "Login: ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    /// Asks nothing, polls the terminal and reads what comes, as `ssh` does once it has logged in.
    Forwarder,
    /// Asks nothing, and blocks until it has a line, as a forwarder does that was woken for nothing.
    LineReader,
    /// Asks with `ECHO` and `ECHONL` off, and blocks.
    Ssh,
    /// Asks with only `ECHO` off, and blocks.
    Psql,
    /// Asks with `ECHO` and `ISIG` off, and blocks.
    Getpass,
    /// Asks with `ECHO` and `ICANON` off and `ECHONL` on, and polls before each byte.
    SudoRs,
}

pub struct StandIn {
    typed: Arc<Mutex<Vec<u8>>>,
    thread: JoinHandle<()>,
}

impl StandIn {
    /// Returns once any question is on the screen. The thread ends with the terminal at the latest.
    pub fn start(pty: &Pty, program: Program) -> Self {
        let mut terminal = pty.device();
        let found = tcgetattr(&terminal).unwrap();
        let mut own = found.clone();
        match program {
            Program::Forwarder | Program::LineReader => {}
            Program::Ssh => own.local_flags -= LocalFlags::ECHO | LocalFlags::ECHONL,
            Program::Psql => own.local_flags -= LocalFlags::ECHO,
            Program::Getpass => own.local_flags -= LocalFlags::ECHO | LocalFlags::ISIG,
            Program::SudoRs => {
                own.local_flags -= LocalFlags::ECHO | LocalFlags::ICANON;
                own.local_flags |= LocalFlags::ECHONL;
            }
        }
        let asks = !matches!(program, Program::Forwarder | Program::LineReader);
        let typed = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&typed);
        let (say_started, started) = std::sync::mpsc::channel();
        let thread = thread::spawn(move || {
            if asks {
                tcsetattr(&terminal, SetArg::TCSANOW, &own).unwrap();
                terminal.write_all(THEIR_QUESTION.as_bytes()).unwrap();
            }
            say_started.send(()).unwrap();
            read_typing(&terminal, program, &log);
            if asks {
                let _ = tcsetattr(&terminal, SetArg::TCSANOW, &found);
            }
        });
        started.recv().unwrap();
        Self { typed, thread }
    }

    /// All that the program has read from the terminal so far.
    pub fn typed(&self) -> String {
        String::from_utf8(self.typed.lock().unwrap().clone()).unwrap()
    }

    /// Waits until the program has had its line and has put its modes back, and returns the line.
    pub fn answer(&self) -> String {
        wait_until("the other program's end", || self.thread.is_finished());
        self.typed().trim_end().into()
    }
}

fn read_typing(mut terminal: &File, program: Program, log: &Mutex<Vec<u8>>) {
    let is_forwarder = program == Program::Forwarder;
    let mut buffer = vec![0; if is_forwarder { 4096 } else { 1 }];
    loop {
        if is_forwarder || program == Program::SudoRs {
            let _ =
                poll(&mut [PollFd::new(terminal.as_fd(), PollFlags::POLLIN)], PollTimeout::NONE);
        }
        let Ok(len @ 1..) = terminal.read(&mut buffer) else { return };
        log.lock().unwrap().extend(&buffer[..len]);
        if !is_forwarder && matches!(buffer[0], b'\n' | b'\r') {
            return;
        }
    }
}
