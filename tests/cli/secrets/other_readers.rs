//! The prompt, beside a program that reads the terminal too. Only Linux shows who is reading.

use std::fs::File;
use std::io::Write;
use std::time::{Duration, Instant};

use nix::sys::termios::LocalFlags;

use crate::pty::Pty;
use crate::sandbox::*;
use crate::stand_in::{Program, StandIn, THEIR_QUESTION};

const OUR_QUESTION: &str = "Passphrase for 'locked': ";
const YIELDING: &str = "another program is asking";
const LEFT_WAITING: &str = "another program is waiting";

/// A pipeline whose `tumbler` has started, and asks once its protected key has come through a FIFO.
/// The script then lasts until [`finish`](Self::finish).
struct Pipeline {
    dir: Sandbox,
    pty: Pty,
    key_file: Option<File>,
}

impl Pipeline {
    fn start(argon2_cost: &str) -> Self {
        let dir = Sandbox::new();
        dir.sh("mkfifo locked end").ok();
        dir.sh(&format!(
            "tumbler encrypt -a key --passphrase-file pass {argon2_cost} -o protected"
        ))
        .ok();
        let script = "tumbler encrypt -k locked < data | cat > stored; echo finished; cat end";
        let pty = Pty::start(&dir, script);
        let key_file = File::create(dir.path("locked")).ok();
        Self { dir, pty, key_file }
    }

    fn let_tumbler_ask(&mut self) {
        self.key_file.take().unwrap().write_all(&self.dir.read("protected")).unwrap();
    }

    /// Starts `program` before or after the question of `tumbler`.
    fn beside(program: Program, comes_first: bool) -> (Self, StandIn) {
        let mut pipeline = Self::start("--kdf-memory 32K");
        if !comes_first {
            pipeline.let_tumbler_ask();
            pipeline.pty.expect(OUR_QUESTION);
        }
        let other = StandIn::start(&pipeline.pty, program);
        if comes_first {
            pipeline.let_tumbler_ask();
        }
        (pipeline, other)
    }

    /// Checks that `tumbler` got its passphrase, and that nothing showed it.
    #[track_caller]
    fn finish(&mut self) {
        self.pty.expect("finished");
        self.dir.write("end", "");
        assert!(!self.pty.ends(0, "").contains("sesame"));
        assert_eq!(self.dir.opened("stored"), Some(self.dir.read("data")));
    }
}

/// Types a line no sooner than a person would: once a program is blocked in a read, or a second has
/// passed.
fn type_line(pty: &mut Pty, line: &str) {
    let start = Instant::now();
    wait_until("a reader", || pty.is_being_read() || start.elapsed() > Duration::from_secs(1));
    pty.press(format!("{line}\r"));
}

/// Waits for `question` and answers it. Until then it presses Enter whenever a note says so.
fn answer(pty: &mut Pty, question: &str, line: &str) {
    wait_until(question, || {
        if pty.sees(YIELDING) {
            pty.press("\r");
        }
        pty.sees(question)
    });
    type_line(pty, line);
}

#[test]
fn a_program_that_forwards_the_keyboard_does_not_get_the_passphrase() {
    for comes_first in [true, false] {
        let (mut pipeline, forwarder) = Pipeline::beside(Program::Forwarder, comes_first);
        if comes_first {
            pipeline.pty.expect(OUR_QUESTION);
        }
        type_line(&mut pipeline.pty, "open sesame");
        pipeline.finish();
        assert_eq!(forwarder.typed(), "");
    }
}

#[test]
fn a_forwarder_gets_no_confirmation_and_no_second_try() {
    let dir = Sandbox::new();
    let script = "cat data | tumbler encrypt --kdf-memory 32K -o out
        tumbler decrypt -c out | cat > back";
    let mut pty = Pty::start(&dir, script);
    let forwarder = StandIn::start(&pty, Program::Forwarder);
    for (question, line) in [
        ("New passphrase: ", "open sesame"),
        ("Confirm passphrase: ", "open sesame"),
        ("Passphrase for 'out': ", "open sesamy"),
        ("Passphrase for 'out': ", "open sesame"),
    ] {
        answer(&mut pty, question, line);
    }
    assert_eq!(pty.ends(0, "").matches("try again").count(), 1);
    assert_eq!(forwarder.typed().trim(), "");
    assert_eq!(dir.read("back"), dir.read("data"));
}

#[test]
fn a_note_says_when_a_program_is_left_waiting_for_a_line() {
    // This much Argon2 gives the other program time to start its read.
    let mut pipeline = Pipeline::start("--kdf-memory 64M --kdf-passes 16");
    pipeline.let_tumbler_ask();
    pipeline.pty.answer(OUR_QUESTION, "open sesame");
    wait_until("the end of the prompt", || pipeline.pty.echoes());
    let reader = StandIn::start(&pipeline.pty, Program::LineReader);
    pipeline.pty.expect(LEFT_WAITING);
    pipeline.pty.expect("Enter");
    pipeline.finish();
    assert_eq!(reader.typed(), "");
}

#[test]
fn a_program_that_blocks_for_its_answer_gets_it_first() {
    for program in [Program::Ssh, Program::Psql, Program::Getpass, Program::LineReader] {
        for comes_first in [true, false] {
            let (mut pipeline, other) = Pipeline::beside(program, comes_first);
            pipeline.pty.expect(YIELDING);
            pipeline.pty.press("hunter2\r");
            assert_eq!(other.answer(), "hunter2", "{program:?}");
            pipeline.pty.answer(OUR_QUESTION, "open sesame");
            pipeline.finish();
            let flags = pipeline.pty.modes().local_flags;
            assert!(flags.contains(LocalFlags::ECHO | LocalFlags::ISIG), "{program:?}");
            assert!(!pipeline.pty.screen().contains(LEFT_WAITING), "{program:?}");
        }
    }
}

#[test]
fn a_program_that_polls_for_its_answer_does_not_get_the_passphrase() {
    for comes_first in [true, false] {
        let (mut pipeline, sudo) = Pipeline::beside(Program::SudoRs, comes_first);
        pipeline.pty.expect(if comes_first { OUR_QUESTION } else { THEIR_QUESTION });
        wait_until("line mode", || pipeline.pty.modes().local_flags.contains(LocalFlags::ICANON));
        type_line(&mut pipeline.pty, "open sesame");
        pipeline.pty.expect("finished");
        pipeline.pty.press("hunter2\r");
        assert_eq!(sudo.answer(), "hunter2");
        assert_eq!(pipeline.dir.opened("stored"), Some(pipeline.dir.read("data")));
        // A program that asks later saves the prompt's modes, and puts those back.
        assert_eq!(pipeline.pty.echoes(), comes_first);
    }
}

#[test]
fn a_line_that_nobody_reads_ends_the_wait_and_costs_no_try() {
    for typed_ahead in ["", "typo"] {
        let mut pipeline = Pipeline::start("--kdf-memory 32K");
        let mut modes = pipeline.pty.modes();
        modes.local_flags -= LocalFlags::ECHO;
        pipeline.pty.set_modes(&modes);
        pipeline.let_tumbler_ask();
        pipeline.pty.answer(YIELDING, typed_ahead);
        if !typed_ahead.is_empty() {
            pipeline.pty.expect("wrong passphrase");
        }
        pipeline.pty.answer(OUR_QUESTION, "open sesame");
        pipeline.finish();
        let screen = pipeline.pty.screen();
        assert!(screen.matches(YIELDING).count() == 1 && !screen.contains("empty"), "{screen}");
    }
}

#[test]
fn data_that_is_typed_into_the_pipeline_comes_before_the_question() {
    let dir = Sandbox::new();
    // BusyBox's `cat` would lock the pipe while it waits, which holds back the note until a line comes.
    let mut pty = Pty::start(&dir, "tee | tumbler encrypt --kdf-memory 32K -o out");
    pty.expect(YIELDING);
    pty.press("one\rtwo\r\x04");
    pty.answer("New passphrase: ", "open sesame");
    pty.answer("Confirm passphrase: ", "open sesame");
    pty.ends(0, "");
    dir.sh("tumbler decrypt --passphrase-file pass < out").prints("one\ntwo\n");
}

#[test]
fn the_prompt_yields_even_if_its_signal_was_left_ignored() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "trap '' URG; cat data | tumbler encrypt -o out");
    pty.expect("New passphrase: ");
    let other = StandIn::start(&pty, Program::Psql);
    pty.answer(YIELDING, "hunter2");
    assert_eq!(other.answer(), "hunter2");
}
