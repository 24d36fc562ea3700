//! Ctrl-C, colour and binary output, on a real terminal.

use std::os::unix::process::ExitStatusExt;

use nix::sys::signal::Signal;

use crate::pty::Pty;
use crate::sandbox::*;

const ENCRYPT: &str = "tumbler encrypt --kdf-memory 32K";

/// Ctrl-C kills the program that feeds the pipe too, which looks like the end of the data.
#[test]
fn ctrl_c_does_not_seal_a_cut_off_stream() {
    let dir = Sandbox::new();
    let before = dir.snapshot();
    for _ in 0..10 {
        let mut pty = Pty::start(
            &dir,
            &format!(
                "exec {ENCRYPT} -o out < <(trap - INT; exec cat /dev/zero | (head -c 2097152; echo fed >&2; exec sleep 100))"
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
        ("keystream --seed 1 < data", "--xor"),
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
fn text_that_could_hide_part_of_itself_is_refused() {
    let dir = Sandbox::new();
    let show = |text: &str| {
        dir.write("text", text);
        Pty::start(&dir, "tumbler encrypt -k key < text | tumbler decrypt -k key")
    };
    let first_chunk = "x".repeat(CHUNK - 1) + "\r";
    for text in [
        "pay 100\rpay 1  \n",
        "last\r",
        "a\u{202e}b\n",
        "a\u{2066}b\n",
        &(first_chunk.clone() + "y"),
    ] {
        assert!(!show(text).ends(2, "control characters").contains("x\ry"));
    }
    for text in ["a\r\nb\r\r\n\u{200f}end", &(first_chunk + "\nend")] {
        show(text).ends(0, "end");
    }
}

/// The text and the trace each overfill Linux's terminal, which holds about 12 KiB. They are not
/// much longer, since macOS's passes only 1 KiB between two looks at the screen.
#[test]
fn a_nonblocking_terminal_gets_everything() {
    let dir = Sandbox::new();
    let trace = "tumbler keystream --seed 1 -n 1 --trace-rings -o /dev/null";
    let script = format!(
        "mkfifo fifo; echo ready; seq 6000 | tumbler encrypt -k key -o long; cat fifo
        tumbler decrypt -ck key long; {trace}; tumbler --help"
    );
    let mut pty = Pty::start(&dir, &script);
    pty.expect("ready");
    pty.set_nonblocking();
    dir.write("fifo", "");
    let shown = pty.ends(0, "Usage").replace("\r\n", "\n");
    assert!(shown.contains(&dir.sh("seq 6000").ok().text()), "{shown}");
    assert!(shown.contains(&dir.sh(trace).ok().stderr()), "{shown}");
}

#[test]
fn no_color_turns_the_colour_of_help_off() {
    let dir = Sandbox::new();
    assert!(Pty::start(&dir, "tumbler -h").ends(0, "Usage").contains('\x1b'));
    assert!(!Pty::start(&dir, "NO_COLOR=1 tumbler -h").ends(0, "Usage").contains('\x1b'));
}
