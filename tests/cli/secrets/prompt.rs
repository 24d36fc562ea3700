//! The prompt, on a real terminal.

use std::os::unix::process::ExitStatusExt;

use nix::sys::signal::Signal;
use nix::sys::termios::{LocalFlags, Termios};

use crate::pty::Pty;
use crate::sandbox::*;

const ENCRYPT: &str = "tumbler encrypt -q --kdf-memory 32K";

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
    for (answers, message) in [
        (&[&b"one"[..], b"other"].repeat(3)[..], "do not match"),
        (&[b"", b"", b""], "it is empty"),
        (&[b"\x04"], "none was typed"),
        (&[b"caf\xe9"], "not Unicode"),
        // Other systems drop the line's end too, so the prompt sees nothing.
        #[cfg(target_os = "linux")]
        (&[&[b'a'; 5000]], "longer than a terminal's line"),
    ] {
        let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data key"));
        answers.iter().for_each(|answer| pty.answer("passphrase: ", answer));
        pty.ends(2, message);
        assert!(pty.echoes() && dir.snapshot() == before, "{message}");
    }
}

#[test]
fn a_line_that_ctrl_d_cuts_into_pieces_is_one_passphrase() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data"));
    pty.answer("New passphrase: ", "open\x04 sesame");
    pty.answer("Confirm passphrase: ", "open sesame");
    pty.ends(0, "");
    assert!(is_locked_under(&dir, "open sesame"));

    let mut pty = Pty::start(&dir, &format!("{ENCRYPT} key"));
    pty.answer("New passphrase: ", vec!["a".repeat(900); 5].join("\x04"));
    pty.ends(2, "longer than a terminal's line");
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

#[test]
fn pasted_armor_is_not_taken_for_the_passphrase() {
    let dir = Sandbox::new();
    let script = format!("seq 200 | {ENCRYPT} --passphrase-file pass -a");
    let mut pty = Pty::start(&dir, "tumbler decrypt");
    pty.expect("Ctrl-D");
    pty.press(dir.sh(&script).ok().text());
    pty.expect("-----END TUMBLER FILE-----");
    pty.expect("Ctrl-D");
    pty.press("\x04");
    pty.answer("Passphrase for standard input: ", "open sesame");
    pty.ends(0, "199\r\n200\r\n");
}

#[test]
fn two_commands_in_a_pipe_take_turns_to_ask() {
    let dir = Sandbox::new();
    dir.sh(&format!("{ENCRYPT} --passphrase-file pass data")).ok();
    let mut pty =
        Pty::start(&dir, &format!("tumbler decrypt -q data.tmb -o - | {ENCRYPT} -o new.tmb"));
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

fn answer_twice(pty: &mut Pty, keys: &str) {
    pty.answer("New passphrase: ", keys);
    pty.answer("Confirm passphrase: ", keys);
}

fn is_locked_under(dir: &Sandbox, passphrase: &str) -> bool {
    dir.write("saved", passphrase);
    dir.sh("tumbler verify --passphrase-file saved data.tmb").succeeded()
}

/// An interactive shell, for its job control.
fn shell(dir: &Sandbox) -> Pty {
    let mut pty = Pty::start(dir, "PS1='ready> ' HISTFILE= exec bash --norc -i");
    pty.answer("ready> ", "set -b");
    pty
}

#[test]
fn a_slip_is_asked_for_again_three_times_in_all() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data; tumbler verify data.tmb"));
    for keys in ["", "one", "other", "right", "right"] {
        pty.answer("passphrase: ", keys);
    }
    for keys in ["wrong", "", "right"] {
        pty.answer("Passphrase for 'data.tmb': ", keys);
    }
    assert_eq!(pty.ends(0, "OK").matches("try again").count(), 4);

    // The last answer is still tried on the other files, and nothing more is asked.
    dir.sh(&format!("P=c {ENCRYPT} --passphrase-env P key")).ok();
    let mut pty = Pty::start(&dir, "tumbler verify data.tmb key.tmb");
    ["a", "b", "c"].iter().for_each(|keys| pty.answer("Passphrase for ", keys));
    pty.ends(3, "'key.tmb': OK");

    let mut pty = Pty::start(&dir, "tumbler verify data.tmb");
    ["a", "\x04"].iter().for_each(|keys| pty.answer("Passphrase for ", keys));
    pty.ends(3, "wrong passphrase, or");
}

#[test]
fn the_prompt_sets_the_modes_it_needs_and_puts_back_the_rest() {
    for modes in ["raw", "-icrnl", "-icanon", "igncr istrip -iutf8 erase undef"] {
        let dir = Sandbox::new();
        let script =
            format!("stty {modes}; before=$(stty -g); {ENCRYPT} data; test $before = $(stty -g)");
        let mut pty = Pty::start(&dir, &script);
        answer_twice(&mut pty, "caféè\x7fs");
        pty.ends(0, "");
        assert!(is_locked_under(&dir, "cafés"), "{modes}");
    }
}

#[test]
fn another_programs_modes_are_not_undone() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data"));
    pty.expect("New passphrase: ");
    let mut pager = pty.modes();
    pager.local_flags -= LocalFlags::ICANON;
    pty.set_modes(&pager);
    wait_until("line mode", || pty.modes().local_flags.contains(LocalFlags::ICANON));
    pty.press("px\x7f\r");
    pty.answer("Confirm passphrase: ", "p");
    pty.ends(0, "");
    let flags = |modes: &Termios| (modes.input_flags, modes.local_flags - LocalFlags::PENDIN);
    assert_eq!(flags(&pty.modes()), flags(&pager));
}

/// Linux only stores these two flags, so the test sets them as macOS's kernel would.
#[test]
#[cfg(target_os = "linux")]
fn flags_that_the_kernel_sets_are_not_taken_for_another_programs() {
    for flag in [LocalFlags::PENDIN, LocalFlags::FLUSHO] {
        let dir = Sandbox::new();
        let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data"));
        pty.expect("New passphrase: ");
        let mut modes = pty.modes();
        modes.local_flags |= flag;
        pty.set_modes(&modes);
        pty.press("p\r");
        pty.answer("Confirm passphrase: ", "p");
        pty.ends(0, "");
        assert!(pty.echoes(), "{flag:?}");
    }
}

#[test]
fn paste_markers_are_not_part_of_a_passphrase() {
    let (dir, pasted) = (Sandbox::new(), "\x1b[200~sesame\x1b[201~");
    let mut pty = Pty::start(&dir, &format!("{ENCRYPT} data"));
    pty.answer("New passphrase: ", "ses\x1b[Dame");
    pty.expect("arrow key");
    answer_twice(&mut pty, pasted);
    pty.ends(0, "");
    assert!(is_locked_under(&dir, "sesame"));

    // Files that were locked with the markers, or with an arrow key, still open.
    for (locked_under, files) in [(pasted, "key.tmb data.tmb"), ("a\x1b[Db", "key.tmb")] {
        dir.write("saved", locked_under);
        let mut pty = Pty::start(
            &dir,
            &format!("{ENCRYPT} --passphrase-file saved -f key; tumbler verify {files}"),
        );
        pty.answer("Passphrase for ", locked_under);
        pty.ends(0, "OK");
    }
}

#[test]
fn half_a_passphrase_does_not_reach_the_shell() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(
        &dir,
        &format!(
            "sh -c 'echo $$ > pid; exec {ENCRYPT} data' || read -p 'next: ' line; echo \"[$line]\""
        ),
    );
    pty.expect("New passphrase: ");
    pty.press("half");
    dir.sh("sleep 0.2; kill $(cat pid)").ok();
    pty.answer("next: ", "x");
    pty.ends(0, "[x]");
}

#[test]
fn a_background_job_says_what_it_waits_for() {
    let dir = Sandbox::new();
    let mut pty = shell(&dir);
    pty.answer("ready> ", format!("{ENCRYPT} data &"));
    pty.expect("foreground");
    pty.expect("Stopped");
    pty.press("fg\r");
    answer_twice(&mut pty, "px\x7f");
    // This is what `timeout` does: it runs the command in a group of its own, and then ends that.
    let wait = "until grep -qs foreground log; do sleep 0.05; done";
    let time_out = "kill $!; kill -CONT $!; while kill -0 $!; do sleep 0.05; done";
    pty.answer(
        "ready> ",
        format!(
            "bash -c 'set -m; {ENCRYPT} key 2> log & {wait}; {time_out}; echo $((6 * 7)) ended'"
        ),
    );
    pty.expect("42 ended");
    assert!(is_locked_under(&dir, "p"));
}

#[test]
fn a_suspended_prompt_holds_up_nobody() {
    let dir = Sandbox::new();
    let mut pty = shell(&dir);
    for name in ["key", "data"] {
        pty.answer("ready> ", format!("{ENCRYPT} {name}"));
        pty.expect("New passphrase: ");
        pty.press("half\x1a");
        pty.expect("Stopped");
    }
    // The shell may put off its own notice until another prompt.
    pty.answer(
        "ready> ",
        "p=$(jobs -p %1); kill %1; while kill -0 $p; do sleep 0.05; done; echo $((6 * 7)) ended",
    );
    pty.expect("42 ended");
    pty.press("fg\r");
    answer_twice(&mut pty, "hidden");
    pty.expect("ready> ");
    assert!(is_locked_under(&dir, "hidden") && !pty.screen().contains("hidden"));
}

#[test]
fn what_is_known_is_shown_before_the_prompt_and_only_once() {
    let wrong_pattern = "patterns start inside";
    let update = "encrypt -r --update=changed s -o b";
    for (change, command, warning) in [
        ("", "encrypt -r --rm --exclude s/keep s", wrong_pattern),
        ("", "encrypt -rf --exclude s/keep s -o b", wrong_pattern),
        ("", "encrypt -r --rm --exclude s/keep s -k locked", wrong_pattern),
        ("", "encrypt --rm missing data", "No such file"),
        ("mkdir s/e; touch b/e", "encrypt -rf --rm s -o b", "cannot make the directory"),
        ("touch b/.tumbler-0123456789abcdef.tmp", update, "may hold plaintext"),
        ("", &format!("{update} --rm --exclude s/keep"), wrong_pattern),
        ("", &format!("{update} --dry-run --exclude s/keep"), wrong_pattern),
        ("ln -sf a s/sub/b", update, "is no longer updated"),
        ("rm s/sub/b; mkdir s/sub/b", update, "a restore cannot make both"),
        ("rm s/sub/b; touch -t 200101010000 s/sub", &format!("{update} --prune"), "is empty, like"),
        ("mkdir b/.git; touch b/.git/HEAD", &format!("{update} --prune"), "is not an output"),
        ("ln -s a.tmb b/link", "rekey -r b --new-key-file key", "symbolic link"),
        ("ln -s a.tmb b/link", "rekey -r b --passphrase-file pass", "symbolic link"),
    ] {
        let dir = Sandbox::new();
        let cheap = "--kdf-memory 32K --passphrase-file pass";
        dir.sh(&format!(
            "mkdir -p s/sub; touch s/a s/sub/b; tumbler encrypt -r --update=changed s -o b {cheap}
            tumbler keygen --protect -o locked {cheap}; {change}"
        ))
        .ok();
        let cost = if command.contains("key-file") || command.contains("-k ") {
            ""
        } else {
            "--kdf-memory 32K"
        };
        let mut pty = Pty::start(&dir, &format!("tumbler {command} {cost}"));
        let mut before_prompt = None;
        wait_until("the exit", || {
            if pty.sees("passphrase: ") || pty.sees("assphrase for ") {
                before_prompt.get_or_insert_with(|| pty.screen());
                pty.press("open sesame\r");
            }
            pty.has_ended()
        });
        let screen = pty.screen();
        assert!(before_prompt.is_some_and(|shown| shown.contains(warning)), "{command}: {screen}");
        assert_eq!(screen.matches(warning).count(), 1, "{command}: {screen}");
    }
}

#[test]
fn other_hard_links_are_named_once_and_before_the_prompt() {
    for command in ["encrypt --rm data", "rekey -k key data.tmb"] {
        let dir = Sandbox::with_sealed_data();
        dir.sh("ln data twin; ln data.tmb twin.tmb").ok();
        let force = if command.contains("--rm") { "-f" } else { "" };
        let mut pty = Pty::start(&dir, &format!("tumbler {command} {force} --kdf-memory 32K"));
        pty.expect("has other hard links");
        pty.answer("passphrase: ", "correct horse battery");
        pty.answer("passphrase: ", "correct horse battery");
        assert_eq!(pty.ends(0, "").matches("has other hard links").count(), 1, "{command}");
    }
}
