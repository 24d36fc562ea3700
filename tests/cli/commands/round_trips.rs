//! `keygen`, `encrypt`, `decrypt`, `verify` and `inspect` when all goes well, and on several files.

use std::io::Write;

use serde_json::json;

use crate::sandbox::*;

#[test]
fn keygen_prints_one_fresh_line_of_hex() {
    let dir = Sandbox::new();
    for (flag, digits) in [("", 64), ("--bits 128", 32), ("--bits 384", 96), ("--bits 512", 128)] {
        let key = dir.sh(&format!("tumbler keygen {flag}")).ok().silent().text();
        assert_eq!(2 * hex::decode(key.strip_suffix('\n').unwrap()).unwrap().len(), digits);
        assert_ne!(key, dir.sh(&format!("tumbler keygen {flag}")).text());
    }
    for bits in [120, 129, 520] {
        dir.refuses(&format!("tumbler keygen --bits {bits} -o new"), 2, "128 to 512");
    }
}

#[test]
fn a_file_gets_and_loses_its_extension() {
    let dir = Sandbox::new();
    dir.sh("mv data a.pdf; tumbler encrypt -k key a.pdf")
        .prints("")
        .says("wrote 'a.pdf.tmb' and kept 'a.pdf'");
    assert_eq!(dir.read("a.pdf.tmb").len(), 100 + Sandbox::DATA_LEN + 4 * 16);
    dir.sh("mv a.pdf original; tumbler decrypt -q -k key a.pdf.tmb; cmp a.pdf original")
        .prints("")
        .silent();
    dir.refuses("tumbler decrypt -k key original", 2, "does not end in .tmb");
}

#[test]
fn streams_round_trip_at_every_edge_of_a_chunk() {
    let dir = Sandbox::new();
    for len in [0, 1, CHUNK - 1, CHUNK, CHUNK + 1, 40 * CHUNK] {
        for (there, back) in
            [("", ""), ("- --threads 1", "-o - --threads 7"), ("-a --threads 3", "-")]
        {
            let script = format!("tumbler encrypt -k key {there} | tumbler decrypt -k key {back}");
            dir.feed(&script, plaintext(len)).prints(plaintext(len)).silent();
        }
    }
}

#[test]
fn a_directory_goes_through_tar() {
    let script = "mkdir -p a/b copy; cp data a/b; ln -s b a/link
        tar cf - a | tumbler encrypt -k key | tumbler decrypt -k key | tar xf - -C copy; diff -r a copy/a";
    Sandbox::new().sh(script).prints("");
}

#[test]
fn every_setting_reaches_the_header_and_comes_back() {
    let dir = Sandbox::new();
    dir.sh("tumbler encrypt data --passphrase-file pass --kdf-memory 1mib --kdf-passes 2 \
            --pure --op adc --tumblers 50 --oscillator --extra-churn")
        .ok();
    dir.sh("tumbler decrypt --passphrase-file pass < data.tmb").prints(dir.read("data"));
    let expected = json!({
        "verified": false, "version": 1, "armored": false, "secret": "passphrase",
        "argon2": {"lanes": 4, "passes": 2, "memory_kib": 1024},
        "pure": true, "op": "adc", "tumblers": 50, "oscillator": true, "extra_churn": true,
        "iv": hex::encode(&dir.read("data.tmb")[20..68]), "chunks": 4, "plaintext_size": Sandbox::DATA_LEN,
    });
    assert_eq!(dir.sh("tumbler inspect data.tmb --json").json(), expected);
    assert_eq!(dir.sh("cat data.tmb | tumbler inspect - --json").json(), expected);
}

#[test]
fn the_defaults_seal_with_aes_under_a_fresh_iv() {
    let dir = Sandbox::new();
    let [one, other] =
        [(); 2].map(|()| dir.sh("tumbler encrypt --passphrase-file pass").ok().stdout());
    assert_eq!(hex::encode(&one[8..20]), "010030000104030000000400");
    assert_ne!(one[20..68], other[20..68]);
}

#[test]
fn inspect_says_that_it_is_unverified() {
    let dir = Sandbox::with_sealed_data();
    let text = dir.sh("tumbler encrypt -k key -a < data | tumbler inspect -").ok().text();
    assert!(
        text.contains("unverified") && text.contains("armored") && text.contains("229376 bytes"),
        "{text}"
    );
    dir.refuses("head -c 65660 data.tmb | tumbler inspect -", 4, "chunk 1 at offset 65652");
    dir.refuses("tumbler inspect data", 4, "not a tumbler file");
}

#[test]
fn bad_settings_are_usage_errors() {
    let dir = Sandbox::new();
    for (flags, message) in [
        ("--tumblers 47", "from 48 to 106, not 47"),
        ("--tumblers 107", "from 48 to 106"),
        ("--kdf-passes 0", "from 1 to 16"),
        ("--kdf-memory 256", "32K to 2G"),
        ("--kdf-memory 3G", "32K to 2G"),
        ("--threads 0", "--threads"),
        ("--op add", "xor, adc"),
        ("-k key --kdf-passes 2", "cannot be used with"),
        ("-k key --passphrase-file pass", "cannot be used with"),
        ("-k key pass -o out", "several files"),
        ("-k key -", "several files"),
    ] {
        dir.refuses(&format!("tumbler encrypt data {flags}"), 2, message);
    }
    dir.refuses(
        "tumbler encrypt -k key missing",
        1,
        "cannot encrypt 'missing': No such file or directory\n",
    );
    dir.refuses("tumbler encrypt -k key .", 1, "tar cf - DIR");
}

#[test]
fn a_finished_chunk_does_not_wait_for_later_input() {
    let dir = Sandbox::with_sealed_data();
    for (verb, input, out_len) in [
        ("encrypt", &dir.read("data")[..CHUNK], 100 + SEALED),
        ("decrypt", &dir.read("data.tmb")[..100 + SEALED], CHUNK),
    ] {
        for threads in [1, 4] {
            let mut child = dir.spawn(&format!("tumbler {verb} -k key --threads {threads}"));
            child.stdin.as_mut().unwrap().write_all(input).unwrap();
            read_output(&mut child, out_len);
            child.wait_with_output().unwrap();
        }
    }
}

#[test]
fn several_files_go_on_after_a_failure() {
    let dir = Sandbox::new();
    dir.sh("echo 1 > a; echo 2 > b; echo 3 > c; tumbler encrypt -k key a missing b c")
        .fails(1, "'missing'");
    dir.sh("rm a b c; echo >> b.tmb; tumbler decrypt -k key a.tmb b.tmb c.tmb").fails(4, "'b.tmb'");
    dir.sh("test ! -e b; cat a c").prints("1\n3\n");

    let run = dir.refuses("tumbler verify -k key a.tmb b.tmb c.tmb", 4, "cannot verify 'b.tmb'");
    assert_eq!(run.says("'a.tmb': OK").says("'c.tmb': OK").stdout(), b"");
    dir.sh("tumbler verify -q -k key a.tmb c.tmb").prints("").silent();
}
