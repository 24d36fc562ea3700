//! `keystream --write-iv` and `--read-iv`.

use std::io::Write;

use num_bigint::BigUint;

use crate::pty::Pty;
use crate::reference::{Cipher, to_bytes};
use crate::sandbox::*;

const XOR: &str = "tumbler keystream --seed c0ffee --xor";

#[test]
fn the_stream_is_the_iv_and_then_the_xor_of_the_slow_reference() {
    let dir = Sandbox::new();
    let data = plaintext(10_000);
    let stream = dir.feed(&format!("{XOR} --write-iv"), data.clone()).ok().silent().stdout();
    let (iv, masked) = stream.split_at(48);

    let cipher = Cipher { size: 65_536, adc: false };
    let table = BigUint::from_bytes_le(&dir.sh("tumbler table").ok().stdout());
    let mask = cipher.churn(&table, &[27, 26, 25, 14, 13, 12, 8, 5, 1, 0]);
    let blocks = cipher.final_blocks(mask, iv, 48, false, false);
    let bitstring = blocks.flat_map(|ring| to_bytes(&ring, 4096));
    assert!(masked == data.iter().zip(bitstring).map(|(a, b)| a ^ b).collect::<Vec<_>>());
}

#[test]
fn each_stream_has_a_fresh_iv_and_opens_under_every_option() {
    let dir = Sandbox::new();
    let mut ivs = std::collections::BTreeSet::new();
    for cipher in [
        "--seed c0ffee",
        "-k key",
        "-k key --op adc --oscillator --extra-churn --threads 1",
        "--seed 5 --table-size 4096 --tumblers 24",
    ] {
        let xor = format!("tumbler keystream {cipher} --xor");
        dir.sh(&format!("{xor} data --write-iv -fo masked")).ok().silent();
        dir.sh(&format!("{xor} --read-iv < masked")).prints(dir.read("data")).silent();
        dir.sh(&format!("{xor} masked --read-iv -fo back; cmp back data")).ok();
        let iv = hex::encode(&dir.read("masked")[..48]);
        dir.sh(&format!("{xor} data --iv {iv}")).prints(&dir.read("masked")[48..]);
        dir.sh(&format!("{xor} data --iv {iv} --write-iv")).prints(dir.read("masked"));
        assert!(ivs.insert(iv));
    }
}

#[test]
fn hex_the_length_and_the_trace_treat_the_iv_as_a_header() {
    let dir = Sandbox::new();
    let write = dir.feed(&format!("{XOR} --write-iv --hex-in --hex -n 3 --trace"), "41 42 43 44");
    let (line, trace) = (write.text(), write.stderr());
    assert_eq!(line.len(), 2 * (48 + 3) + 1);
    let read = dir.feed(&format!("{XOR} --read-iv --hex-in -n 2 --trace"), line.clone());
    assert_eq!(read.prints("AB").says("block 0: ").stderr(), trace);
    dir.feed(&format!("{XOR} --read-iv"), line).ok().says("needs --hex-in");
    dir.sh(&format!("{XOR} --write-iv | tee empty | {XOR} --read-iv")).prints("");
    assert_eq!(dir.len_of("empty"), 48);
}

#[test]
fn the_iv_may_arrive_byte_by_byte_and_the_data_is_passed_on_at_once() {
    let dir = Sandbox::new();
    let stream = dir.feed(&format!("{XOR} --write-iv"), "hello").ok().stdout();
    let mut child = dir.spawn(&format!("{XOR} --read-iv"));
    for byte in stream {
        child.stdin.as_mut().unwrap().write_all(&[byte]).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert_eq!(read_output(&mut child, 5), b"hello");
    child.stdin = None;
    assert!(wait(&mut child).success());
}

#[test]
fn data_with_no_iv_is_refused_and_replaces_nothing() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler encrypt -ak key pass -o armored; head -c 47 data > short; : > empty").ok();
    for output in ["", "-o new", "-f -o pass"] {
        for (input, message) in [
            ("short", "it has 47 bytes, and the IV alone takes 48"),
            ("< empty", "it has 0 bytes"),
            ("--hex-in < key", "it has 32 bytes"),
            ("data.tmb", "tumbler decrypt"),
            ("< armored", "tumbler decrypt"),
        ] {
            let run = dir.refuses(&format!("{XOR} {input} --read-iv {output}"), 4, message);
            assert_eq!(run.text(), "");
        }
    }
}

#[test]
fn a_wrong_request_is_refused_before_any_data_is_read_or_written() {
    let dir = Sandbox::new();
    let magic = format!("{:0<96}", "89544d420d0a1a0a");
    let mut refusals = vec![
        ("--seed 1 --xor --write-iv --read-iv".to_owned(), 2, "cannot be used with"),
        ("--seed 1 --xor --read-iv --iv 01".into(), 2, "cannot be used with"),
        (
            "--seed 1 --xor --write-iv --iv 0102".into(),
            2,
            "it has 2 bytes, and --write-iv needs 48",
        ),
        (format!("--seed 1 --xor --write-iv --iv {magic}"), 2, "--read-iv would refuse"),
    ];
    for flag in ["--write-iv", "--read-iv"] {
        refusals.extend([
            (format!("--seed 1 -n 9 {flag}"), 2, "--xor"),
            (format!("--seed xyz --xor {flag}"), 2, "cannot use the seed"),
            (format!("--seed 1 --xor {flag} -o data"), 1, "already exists"),
            (format!("-k key --xor {flag} --tumblers 1"), 2, "from 2 to 2048"),
            (format!("-k key --xor {flag} --initial-tumblers 3"), 2, "that holds it is 20"),
        ]);
    }
    for (options, code, message) in refusals {
        let script =
            format!("{{ tumbler keystream {options} || code=$?; cat; exit $code; }} < pass");
        assert_eq!(dir.refuses(&script, code, message).text(), "open sesame\n", "{options}");
    }
    let screen = Pty::start(&dir, &format!("{XOR} data --write-iv")).ends(2, "--hex");
    assert!(screen.starts_with("tumbler: "), "{screen}");
}

#[test]
fn a_protected_key_is_opened_before_the_data_is_typed() {
    let dir = Sandbox::new();
    dir.sh("tumbler encrypt -a key --passphrase-file pass --kdf-memory 32K -o locked").ok();
    let line = dir.feed("tumbler keystream -k key --xor --write-iv --hex", "hello").ok().text();
    let mut pty = Pty::start(&dir, "tumbler keystream -k locked --xor --read-iv --hex-in");
    pty.answer("Passphrase for 'locked': ", "open sesame");
    pty.expect("Ctrl-D");
    pty.press(line + "\x04");
    pty.ends(0, "hello");
}
