//! A stream can be read only once, whatever the command and the kind of stream.

use std::io::{Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Output, Stdio};

use crate::pty::Pty;
use crate::sandbox::*;

/// Commands that would read standard input twice.
const TWO_READERS: [&str; 10] = [
    "encrypt -k - -o out",
    "encrypt -k /dev/stdin -o out",
    "encrypt --passphrase-file - -o out",
    "rekey -k - --new-key-file - data.tmb",
    "keystream --seed 1 --table - --xor",
    "verify -k key - --against -",
    "churn - --table -",
    "attack divide --table -",
    "attack related-ivs --table -",
    "attack xor - -",
];

/// Runs `script` with `input` on a socket, as Node and ksh give it. Standard output is that socket
/// too, and the second result is what came back through it.
fn run_on_socket(dir: &Sandbox, script: &str, input: &[u8]) -> (Output, Vec<u8>) {
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    ours.write_all(input).unwrap();
    ours.shutdown(Shutdown::Write).unwrap();
    let end = || OwnedFd::from(theirs.try_clone().unwrap());
    let output = dir.command(script).stdin(end()).stdout(end()).stderr(Stdio::piped()).output();
    theirs.shutdown(Shutdown::Write).unwrap();
    let mut reply = Vec::new();
    ours.read_to_end(&mut reply).unwrap();
    (output.unwrap(), reply)
}

#[test]
fn a_pipe_or_a_socket_is_not_read_twice() {
    let dir = Sandbox::with_sealed_data();
    let before = dir.snapshot();
    for command in TWO_READERS {
        let script = format!("tumbler {command}");
        let refusal = dir.refuses(&format!("{script} < <(cat key)"), 2, "can be read only once");
        let (output, reply) = run_on_socket(&dir, &script, &dir.read("key"));
        assert_eq!(output.status.code(), Some(2), "{command}");
        assert_eq!(String::from_utf8(output.stderr).unwrap(), refusal.stderr());
        assert!(reply.is_empty() && dir.snapshot() == before, "{command}");
    }
}

#[test]
fn a_redirected_file_is_not_read_twice() {
    let dir = Sandbox::with_sealed_data();
    let opens_afresh = |command: &str| cfg!(target_os = "linux") && command.contains("/dev/stdin");
    for command in TWO_READERS.into_iter().filter(|command| !opens_afresh(command)) {
        dir.refuses(&format!("tumbler {command} < key"), 2, "can be read only once");
    }
}

#[test]
fn the_hint_for_a_stream_with_two_readers_says_to_name_a_file() {
    let dir = Sandbox::with_sealed_data();
    for (command, hint) in [
        ("encrypt -k - -o out", "name the data's file"),
        ("keystream -k - --xor", "name the data's file"),
        ("rekey -k - --new-key-file - data.tmb", "name one of the two"),
    ] {
        let run = dir.refuses(&format!("tumbler {command} < <(cat key)"), 2, hint);
        assert!(!run.stderr().contains("keygen"), "{command}");
    }
}

/// Other systems may list a descriptor that is closed, and fail only when it is opened.
#[test]
#[cfg(target_os = "linux")]
fn a_closed_descriptor_is_not_taken_for_one_that_tumbler_opened() {
    let dir = Sandbox::with_sealed_data();
    for command in [
        "attack xor data FD",
        "attack xor - FD",
        "encrypt -k FD -o out",
        "keystream --seed 1 --table FD --xor",
        "verify -k key - --against FD",
    ] {
        for number in 3..=5 {
            let command = command.replace("FD", &format!("/dev/fd/{number}"));
            let script = format!("tumbler {command} < data.tmb 3<&- 4<&- 5<&-");
            assert!(dir.refuses(&script, 1, "No such file").stdout().is_empty(), "{command}");
        }
    }
    dir.sh("tumbler attack xor data /dev/fd/3 data 3< data").prints(dir.read("data"));
}

#[test]
fn a_socket_may_be_both_the_input_and_the_output() {
    let script = "tumbler encrypt -k key | tumbler decrypt -k key";
    let dir = Sandbox::new();
    assert_eq!(run_on_socket(&dir, script, b"hello").1, b"hello");
    let (_, sealed) = run_on_socket(&dir, "tumbler encrypt -k key", b"hello");
    dir.feed("tumbler decrypt -k key", sealed).prints("hello");
}

#[test]
fn a_directory_that_is_named_twice_is_called_a_directory() {
    let dir = Sandbox::new();
    for command in ["attack xor . .", "encrypt -k . .", "verify -k key . --against ."] {
        let run = dir.refuses(&format!("tumbler {command}"), 1, "it is a directory");
        assert!(!run.stderr().contains("warning"), "{command}");
    }
}

#[test]
fn what_each_reader_opens_afresh_may_be_named_twice() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler attack xor /dev/zero /dev/zero data").prints(dir.read("data"));
    dir.sh("tumbler attack xor - data data < data").prints(dir.read("data"));
    // The second writer starts once the first file has verified.
    dir.sh("mkfifo fifo; : > log
        (cat data.tmb > fifo; until grep -q OK log; do sleep 0.05; done; cat data.tmb > fifo) &
        tumbler verify -k key --threads 1 fifo fifo 2> log")
        .ok();
    if cfg!(target_os = "linux") {
        dir.sh("tumbler verify -k key /dev/stdin /dev/stdin < data.tmb").ok();
        dir.sh("tumbler encrypt -k /dev/stdin -o out < key").ok();
        assert_eq!(dir.opened("out"), Some(dir.read("key")));
    }
}

#[test]
fn a_terminal_serves_readers_that_take_turns() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "tumbler encrypt -k - -o out");
    pty.press(format!("{KEY}\n\x04"));
    pty.expect("Ctrl-D");
    pty.press("typed\n\x04");
    pty.ends(0, "");
    assert_eq!(dir.opened("out").unwrap(), b"typed\n");
    Pty::start(&dir, "tumbler attack xor - -").ends(2, "can be read only once");
}
