//! Files and keys that a release wrote, which every later release must open.
//!
//! Never regenerate or edit them. A new format version gets a directory of its own.

use aws_lc_rs::digest::{SHA256, digest};

use crate::sandbox::*;

const FORMAT_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-1");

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
fn format_1_files_are_unchanged() {
    let sha256 =
        |name| hex::encode(digest(&SHA256, &std::fs::read(format!("{FORMAT_1}/{name}")).unwrap()));
    assert_eq!(
        sha256("SHA256SUMS"),
        "8808e66ce93c73974df59a6a70d0f9e9c514128ab22dcd4d4aa436b47eebe90c"
    );
    for line in include_str!("../data/format-1/SHA256SUMS").lines() {
        let (sum, name) = line.split_once("  ").unwrap();
        assert_eq!(sha256(name), sum, "{name}");
    }
}
