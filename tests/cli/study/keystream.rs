//! `tumbler keystream`. Expected bytes are the starts of vectors in `tests/data/vectors.json`.

use std::io::Write;

use aws_lc_rs::digest::{SHA256, digest};
use tumbler_cipher::internal::churn::Kernel;

use crate::sandbox::*;

const SEED: &str = "--seed fedcba9876543210fedcba9876543210";
const LONG_SEED: &str = "--seed e0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfeff";

fn iv() -> String {
    format!("--iv {}", hex::encode((1..=48).collect::<Vec<u8>>()))
}

#[test]
fn every_flag_reaches_the_cipher() {
    let (dir, iv) = (Sandbox::new(), iv());
    for (flags, start) in [
        (format!("{SEED} {iv}"), "08530268a58a3b15"),
        ("--seed 338770000845734292534325025077361652240 --decimal".into(), "b1f8cc60baac6459"),
        (format!("{LONG_SEED} --iv '0x07:08 09'"), "4d2729bb79ec8191"),
        (
            format!(
                "{LONG_SEED} {iv} --op adc --initial-tumblers 25 --tumblers 106 --oscillator --extra-churn"
            ),
            "ff7caf8ff695bff6",
        ),
        (format!("{SEED} {iv} --tumblers 25 --table-seed 5489"), "d7dfc8d30d247340"),
        (
            format!("{SEED} {iv} --tumblers 25 --table <(tumbler table --table-seed 5489)"),
            "d7dfc8d30d247340",
        ),
        (format!("{SEED} {iv} --tumblers 10 --table-size 4096"), "35a82c9e2a11b05a"),
        (
            format!("{SEED} {iv} --tumblers 10 --table <(tumbler table --table-size 4096 --hex)"),
            "35a82c9e2a11b05a",
        ),
        (format!("-k key {iv}"), "c6185a6fcd9c5294"),
        ("-k key".into(), "e8f5ea5878d58f61"),
        ("-k key --iv 0000".into(), "e8f5ea5878d58f61"),
    ] {
        dir.sh(&format!("tumbler keystream {flags} -n 8 --hex")).prints(format!("{start}\n"));
    }
}

#[test]
fn a_long_bitstring_is_the_same_on_one_thread_and_two() {
    let dir = Sandbox::new();
    for threads in [1, 2] {
        let bytes =
            dir.sh(&format!("tumbler keystream {SEED} -n 160M --threads {threads}")).ok().stdout();
        let expected = "bb35ab4749f377a0e2b2a554871eae988c2dc3202f367db926583c7634ad99d0";
        assert_eq!(hex::encode(digest(&SHA256, &bytes)), expected);
    }
}

#[test]
fn xor_masks_with_the_bitstring_and_undoes_itself() {
    let dir = Sandbox::new();
    let (command, data) = (format!("tumbler keystream -k key {}", iv()), dir.read("data"));
    let bits = dir.sh(&format!("{command} -n {}", data.len())).ok().stdout();
    let masked: Vec<_> = data.iter().zip(bits).map(|(byte, bit)| byte ^ bit).collect();
    dir.sh(&format!("{command} --xor data")).prints(&masked).silent();
    dir.sh(&format!("{command} --xor data -n 10")).prints(&masked[..10]);
    dir.feed(&format!("{command} --xor"), masked).prints(data);
}

#[test]
fn xor_passes_each_read_on_at_once() {
    let dir = Sandbox::new();
    let mut child = dir.spawn(&format!("tumbler keystream {SEED} --xor"));
    for expected in [0xb1, 0xf8, 0xcc] {
        child.stdin.as_mut().unwrap().write_all(&[0]).unwrap();
        assert_eq!(read_output(&mut child, 1), [expected]);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn weak_uses_get_a_warning() {
    let dir = Sandbox::new();
    let long_iv = format!("--iv {}", "ab".repeat(97));
    for (flags, warning) in [
        ("--xor", "no IV"),
        ("--xor", "--write-iv"),
        ("--xor", "iv=$(tumbler keygen --bits 384)"),
        ("--xor --iv 0100", "under 16 bytes"),
        (&format!("--iv {}", "00".repeat(48)), "all zero"),
        (&long_iv, "only the first 96 are used"),
        ("--tumblers 23", "fewer than the 24"),
    ] {
        dir.sh(&format!("tumbler keystream --seed 1 -n 1 {flags}")).ok().says(warning);
        dir.sh(&format!("tumbler keystream --seed 1 -n 1 {flags} -q")).ok().silent();
    }
    for flags in [
        format!("--seed 1 --tumblers 24 {}", iv()),
        format!("--seed 1 --oscillator {long_iv}"),
        format!("-k key {long_iv}"),
    ] {
        dir.sh(&format!("tumbler keystream -n 1 {flags}")).ok().silent();
    }
}

#[test]
fn an_endless_bitstring_into_a_redirected_file_gets_a_warning_first() {
    let dir = Sandbox::new();
    // The limit on a file's size stands in for a full disk.
    let run = |rest| dir.sh(&format!("ulimit -f 64; tumbler keystream --seed c0ffee {rest}"));
    for rest in ["> out", "--hex >> text", "-o /dev/stdout > out"] {
        run(rest).fails(1, "until the disk is full").says("-n").says("--xor");
    }
    assert_eq!(dir.read("out").len(), 64 << 10);
    run("> both 2>&1").silent();
    assert!(dir.read("both").starts_with(b"tumbler: warning: this will write until"));
    for rest in ["-q > out", "-n 1M > out", "--xor data > out", "| head -c 1"] {
        assert!(!run(rest).stderr().contains("disk is full"), "{rest}");
    }
    // This ring is soon exhausted, which ends a run into a device.
    let to_device = run("--table-size 64 --tumblers 5 > /dev/null").fails(1, "ring exhausted");
    assert!(!to_device.stderr().contains("disk is full"));
}

#[test]
fn the_hint_for_an_exhausted_ring_fits_the_cause() {
    let dir = Sandbox::new();
    dir.write("regular", [0x0f; 8192]);
    for (flags, hint) in [
        ("--tumblers 2000", "too many for half a ring, whose 2048 words may repeat; use fewer"),
        ("--table-size 1024", "48 tumblers in a block are too many"),
        ("--table-size 1024 --tumblers 2", "too few to keep the ring mixed"),
        ("--table regular", "has a regular pattern"),
    ] {
        dir.sh(&format!("tumbler keystream --seed 1 -n 10M {flags} > /dev/null")).fails(1, hint);
    }
}

#[test]
fn the_trace_shows_each_block_that_is_used() {
    let run = Sandbox::new().sh(&format!("tumbler keystream {SEED} -n 4097 --trace")).ok();
    let trace = run.stderr();
    let lines: Vec<_> = trace.lines().collect();
    assert_eq!((run.stdout().len(), lines.len()), (4097, 3));
    assert_eq!(lines[0], "initial: 32286 32188 31273 24609 24444 22362 21029 18123 11302 7367");
    assert!(
        lines[1].starts_with("block 0: 44577 27541 57476 ")
            && lines[2].starts_with("block 1: 21092 6772 ")
    );
}

#[test]
fn all_that_precedes_exhaustion_is_written_and_no_less_is_an_error() {
    let dir = Sandbox::new();
    let command = "tumbler keystream -q --seed 1234567890abcdef --table-size 1024 --tumblers 2";
    let runs =
        [1, 2].map(|n| dir.sh(&format!("{command} --threads {n}")).fails(1, "ring exhausted"));
    let bytes = runs[0].stdout();
    assert!(
        runs[1].stdout() == bytes
            && runs[0].stderr().contains(&format!("block {}:", bytes.len() / 64))
    );
    // These bytes stop just short of the end.
    dir.feed(&format!("{command} --threads 2 --xor"), vec![0; bytes.len()]).prints(bytes);
}

#[test]
fn bad_values_are_usage_errors() {
    let dir = Sandbox::new();
    dir.write("short", [0x0f; 100]);
    dir.write("zeros", [0; 8192]);
    dir.write("unequal", [0x1f; 8192]);
    for (flags, message) in [
        ("", "--seed"),
        ("--seed 1 -k key", "cannot be used with"),
        ("-k key --text", "cannot be used with"),
        ("--seed 1 --iv abc", "even number"),
        ("--seed 1 --iv 0g", "column 2"),
        (&format!("--seed 1 --iv {}", "00".repeat(4097)), "the most is 4096"),
        ("--seed 1 -n 1.5M", "whole number"),
        ("--seed 1 -o out", "give a length with -n, or add --xor"),
        ("--seed 1 --tumblers 1", "from 2 to 2048"),
        ("--seed 1 --tumblers 2049", "from 2 to 2048"),
        ("--seed 1 --initial-tumblers 0", "from 1 to 2048"),
        ("--seed ffffff --initial-tumblers 1", "the least count that holds it is 2"),
        ("--seed 1 --table-size 100", "power of two"),
        ("--seed 1 --table-size 256", "--tumblers"),
        ("--seed 1 --table short", "has 100 bytes"),
        ("--seed 1 --table zeros", "0 ones and 65536 zeros"),
        ("--seed 1 --table unequal", "40960 ones and 24576 zeros"),
        ("--seed 1 --table <(tumbler table) --table-size 4096", "it has 65536 bits"),
    ] {
        dir.refuses(&format!("tumbler keystream {flags}"), 2, message);
    }
}

#[test]
fn the_kernel_can_be_forced_and_is_named() {
    let dir = Sandbox::new();
    let version = |name| format!("tumbler {} (kernel: {name})\n", env!("CARGO_PKG_VERSION"));
    dir.sh("tumbler --version").prints(version(Kernel::best().name()));
    for name in Kernel::names() {
        let run = dir.sh(&format!(
            "export TUMBLER_KERNEL={name}; tumbler -V; tumbler keystream {SEED} -n 2 --hex"
        ));
        match Kernel::named(name) {
            Ok(_) => run.prints(version(name) + "b1f8\n"),
            Err(_) => run.fails(2, "this CPU lacks"),
        };
    }
    dir.refuses("TUMBLER_KERNEL=sse9 tumbler keygen", 2, "portable, avx2 or avx512");
}
