//! Files and keys that a release wrote, which every later release must open.
//!
//! Never regenerate or edit them. A new format version gets a directory of its own.

use aws_lc_rs::digest::{SHA256, digest};

use crate::sandbox::*;

const FORMAT_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-1");
const FORMAT_2: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-2");

#[test]
fn format_1_files_open() {
    let dir = Sandbox::new();
    for (name, secret, len) in [
        ("key", "-k 256.key", 1000),
        ("empty", "-k 128.key", 0),
        ("passphrase", "--passphrase-file passphrase.txt", 1000),
        ("pure", "-k 256.key", 1000),
        ("adc", "-k 256.key", 10_000),
        ("armored", "-k 256.key", 1000),
        ("three-chunks", "-k 256.key", 140_000),
        ("every-option", "-k 512.key", 65_536),
    ] {
        dir.sh(&format!("cd '{FORMAT_1}'; tumbler decrypt {secret} {name}.tmb -o -"))
            .prints(plaintext(len));
    }
}

#[test]
fn format_2_files_and_a_protected_key_open() {
    let dir = Sandbox::new();
    for (name, key, len) in [
        ("empty", "", 0),
        ("small", "", 1000),
        ("two-chunks", "", 70_000),
        ("every-option", "", 1000),
        ("under-protected-key", "-k protected.key", 1000),
    ] {
        dir.sh(&format!("cd '{FORMAT_2}'; tumbler decrypt {key} --passphrase-file passphrase.txt {name}.tmb -o -"))
            .prints(plaintext(len));
    }
}

#[test]
fn the_files_are_unchanged() {
    for (directory, sum_of_sums) in [
        (FORMAT_1, "8808e66ce93c73974df59a6a70d0f9e9c514128ab22dcd4d4aa436b47eebe90c"),
        (FORMAT_2, "f09bef4c2714f21db9e326a1365d1230d6b4989711640c555589c6c6c36b4eb4"),
    ] {
        let read = |name: &str| std::fs::read(format!("{directory}/{name}")).unwrap();
        let sha256 = |name| hex::encode(digest(&SHA256, &read(name)));
        assert_eq!(sha256("SHA256SUMS"), sum_of_sums);
        let sums = String::from_utf8(read("SHA256SUMS")).unwrap();
        for (sum, name) in sums.lines().map(|line| line.split_once("  ").unwrap()) {
            assert_eq!(hex::encode(digest(&SHA256, &read(name))), sum, "{name}");
        }
    }
}
