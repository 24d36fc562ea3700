//! The prompt, the progress bar and binary output, on a real terminal.

use std::os::unix::process::ExitStatusExt;

use nix::sys::signal::Signal;

use crate::pty::Pty;
use crate::sandbox::*;

const ENCRYPT: &str = "tumbler encrypt --kdf-memory 32K";

#[test]
fn a_typed_passphrase_is_hidden_and_equals_a_saved_one() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, &format!("cat data | {ENCRYPT} -o data.tmb"));
    pty.answer("New passphrase: ", " cafe\u{301}\tnoir ");
    pty.answer("Confirm passphrase: ", " café\tnoir ");
    assert!(!pty.ends(0, "").contains("noir") && pty.echoes());
    dir.write("saved", " café\tnoir \n");
    dir.sh("tumbler decrypt --passphrase-file saved < data.tmb").prints(dir.read("data"));
}

#[test]
fn several_files_ask_once() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(
        &dir,
        &format!("{ENCRYPT} key pass; rm key pass; tumbler decrypt key.tmb pass.tmb; cat pass"),
    );
    for prompt in ["New passphrase: ", "Confirm passphrase: ", "Passphrase for 'key.tmb': "] {
        pty.answer(prompt, "p");
    }
    assert_eq!(pty.ends(0, "open sesame").matches("assphrase").count(), 3);
}

#[test]
fn a_bad_answer_makes_no_file() {
    let dir = Sandbox::new();
    let before = dir.snapshot();
    let too_long = [b'a'; 5000];
    for (answers, message) in [
        (&[&b"one"[..], b"other"][..], "do not match"),
        (&[b""], "it is empty"),
        (&[b"\x04"], "none was typed"),
        (&[b"caf\xe9"], "not Unicode"),
        (&[&too_long], "longer than a terminal's line"),
    ] {
        let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data key"));
        answers.iter().for_each(|answer| pty.answer("passphrase: ", answer));
        pty.ends(2, message);
        assert!(pty.echoes() && dir.snapshot() == before, "{message}");
    }
}

#[test]
fn a_signal_at_the_prompt_restores_the_echo() {
    let dir = Sandbox::new();
    let before = dir.snapshot();
    for signal in [Signal::SIGINT, Signal::SIGTERM] {
        let mut pty = Pty::start(&dir, &format!("exec {ENCRYPT} data"));
        pty.expect("New passphrase: ");
        assert!(!pty.echoes());
        match signal {
            Signal::SIGINT => pty.press("half\x03"),
            _ => send(&pty.child, signal),
        }
        assert_eq!(pty.finish().0.signal(), Some(signal as i32));
        assert!(pty.echoes() && dir.snapshot() == before);
    }
}

/// Ctrl-C kills the program that feeds the pipe too, which looks like the end of the data.
#[test]
fn ctrl_c_does_not_seal_a_cut_off_stream() {
    let dir = Sandbox::new();
    let before = dir.snapshot();
    for _ in 0..10 {
        let mut pty = Pty::start(
            &dir,
            &format!(
                "exec {ENCRYPT} -o out < <(trap - INT; exec cat /dev/zero | (head -c 2M; echo fed >&2; exec sleep 100))"
            ),
        );
        pty.answer("passphrase: ", "p");
        pty.answer("passphrase: ", "p");
        pty.expect("fed");
        pty.press("\x03");
        assert_eq!(pty.finish().0.signal(), Some(Signal::SIGINT as i32));
        assert!(dir.snapshot() == before);
    }
}

#[test]
fn binary_output_is_refused_with_a_hint() {
    let dir = Sandbox::with_sealed_data();
    dir.sh(r"printf '\e[2J' | tumbler encrypt -k key -o escape.tmb; printf 'a\xc3' | tumbler encrypt -k key -o half.tmb").ok();
    for (command, hint) in [
        ("encrypt < data", "--armor"),
        ("encrypt -k key data -o /dev/tty", "--armor"),
        ("keystream --seed 1", "--hex"),
        ("keystream --seed 1 --xor data", "--hex"),
        ("table", "--hex"),
        ("decrypt -k key < data.tmb", "-o FILE"),
        ("decrypt -k key < escape.tmb", "-o FILE"),
        ("decrypt -k key < half.tmb", "-o FILE"),
    ] {
        assert!(
            !Pty::start(&dir, &format!("tumbler {command}")).ends(2, hint).contains(['\x1b', '\0'])
        );
    }
}

#[test]
fn text_is_shown() {
    let dir = Sandbox::new();
    // The two bytes of the last letter lie in different chunks.
    dir.write("text", "x".repeat(CHUNK - 4) + "café\n");
    Pty::start(&dir, "tumbler encrypt -k key < text | tumbler decrypt -k key").ends(0, "xcafé\r\n");
    Pty::start(&dir, "tumbler encrypt -k key -a < pass").ends(0, "-----END TUMBLER FILE-----");
}

#[test]
fn long_work_shows_a_bar_that_fits_and_is_cleared() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "exec tumbler keystream --seed 1 -n 1000G -o /dev/null");
    pty.expect("/1000.00 GiB");
    pty.expect(" left");
    let screen = pty.screen().replace("\x1b[2K", "");
    assert!(screen.contains("/s") && screen.split('\r').all(|line| line.len() <= 80), "{screen:?}");

    let mut pty = Pty::start(&dir, "mkfifo fifo; cat fifo | tumbler encrypt -k key -o out");
    pty.expect("encrypting 0 B");
    dir.write("fifo", "");
    assert!(pty.ends(0, "").ends_with("\x1b[2K"));
}

#[test]
fn no_bar_is_shown_with_quiet_or_to_a_file() {
    let dir = Sandbox::new();
    let script = "sleep 1 | tumbler encrypt -qk key -o a & sleep 1 | tumbler encrypt -k key -o b 2> log; wait; cat log";
    assert_eq!(Pty::start(&dir, script).ends(0, ""), "");
}

#[test]
fn no_color_turns_the_colour_of_help_off() {
    let dir = Sandbox::new();
    assert!(Pty::start(&dir, "tumbler -h").ends(0, "Usage").contains('\x1b'));
    assert!(!Pty::start(&dir, "NO_COLOR=1 tumbler -h").ends(0, "Usage").contains('\x1b'));
}

#[test]
fn pasted_armor_is_not_taken_for_the_passphrase() {
    let dir = Sandbox::new();
    let script = format!("seq 200 | {ENCRYPT} --passphrase-file pass -a");
    let mut pty = Pty::start(&dir, "tumbler decrypt");
    pty.expect("Ctrl-D");
    pty.press(dir.sh(&script).ok().text() + "\x04");
    pty.answer("Passphrase for standard input: ", "open sesame");
    pty.ends(0, "199\r\n200\r\n");
}

#[test]
fn two_commands_in_a_pipe_take_turns_to_ask() {
    let dir = Sandbox::new();
    dir.sh(&format!("{ENCRYPT} --passphrase-file pass data")).ok();
    let mut pty =
        Pty::start(&dir, &format!("tumbler decrypt -q data.tmb -o - | {ENCRYPT} -q -o new.tmb"));
    let mut prompts = 0;
    wait_until("three prompts", || {
        let screen = pty.screen();
        if screen.matches(": ").count() > prompts {
            prompts += 1;
            pty.press(if screen.ends_with("tmb': ") { "open sesame\r" } else { "new\r" });
        }
        prompts == 3
    });
    assert_eq!(pty.ends(0, "").lines().count(), 3);
    assert!(pty.echoes());
    dir.sh("P=new tumbler decrypt --passphrase-env P < new.tmb").prints(dir.read("data"));
}

#[test]
fn cycles_shows_a_bar() {
    let script = "exec tumbler cycles --table-size 4096 --tumblers 10 --max-blocks 9999999999";
    Pty::start(&Sandbox::new(), script).expect("0/100 trials");
}
