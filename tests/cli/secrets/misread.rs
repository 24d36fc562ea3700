//! Seeds, IVs and secrets that are read otherwise than they were meant. Each still gives the result
//! that it always gave, with a warning that shows none of it.

use crate::sandbox::*;

const CHEAP: &str = "--kdf-memory 32K";

#[test]
fn a_comment_straight_after_a_digit_of_an_argument_gets_a_warning() {
    let dir = Sandbox::new();
    for (command, value, kept, advice) in [
        ("keystream -n 8 --seed", "Ace#one", "ace", "--text"),
        ("decompose", "Ace#one", "ace", "--text"),
        ("decompose --decimal", "42#one", "42", "--text"),
        ("decompose 1 --blocks 1 --iv", "Aced#one", "aced", "of the IV"),
    ] {
        let expected = dir.sh(&format!("tumbler {command} '{kept} # one#two'")).silent().stdout();
        let run = dir.sh(&format!("tumbler {command} '{value}'")).prints(expected);
        let said = run.says("warning: a comment").says(advice).stderr();
        assert!(!said.contains("Ace") && !said.contains("one"), "{said}");
    }
    dir.sh("tumbler decompose --text 'Ace#one'; echo 'Ace#one' | tumbler decompose -")
        .ok()
        .silent();
}

#[test]
fn keystream_says_that_a_dash_is_not_standard_input() {
    let dir = Sandbox::new();
    let fact = "keystream does not read its seed from standard input";
    let of_dash = dir.sh("tumbler keystream --seed 2d -n 8").ok().stdout();
    dir.feed("tumbler keystream --text --seed - -n 8", "one").prints(of_dash).says(fact);
    dir.refuses("tumbler keystream --seed - -n 8", 2, fact);
    dir.refuses("tumbler keystream --decimal --seed - -n 8", 2, fact);
}

#[test]
fn a_seed_that_xxd_wrapped_gets_a_warning() {
    let dir = Sandbox::new();
    let warns = |option: &str, lens: &[usize]| {
        let lines: String = lens.iter().map(|&len| "1".repeat(len) + "\n").collect();
        let run = dir.feed(&format!("tumbler decompose - {option}"), lines).ok();
        assert_eq!(run.text().lines().count(), lens.iter().filter(|&&len| len > 0).count());
        run.stderr().contains("wrapped at 60 digits")
    };
    assert!(warns("", &[60, 4]) && warns("", &[60, 60, 8, 0]));
    for lens in [&[60][..], &[60, 60], &[4, 60], &[60, 4, 4], &[64, 4], &[60, 64]] {
        assert!(!warns("", lens), "{lens:?}");
    }
    assert!(!warns("--text", &[60, 4]) && !warns("--decimal", &[60, 4]));
    dir.sh(&format!("tumbler decompose '{}\n1111'", "1".repeat(60))).ok().silent();
}

#[test]
fn a_script_is_not_run_and_the_advice_runs_it() {
    let dir = Sandbox::new();
    dir.write("get", "#!/usr/bin/printf a-long-passphrase\n");
    let said = dir.sh(&format!("tumbler encrypt {CHEAP} --passphrase-file get data")).ok();
    let said = said.says("is not run").says("--passphrase-file <(./get)").stderr();
    assert!(!said.contains("#!") && !said.contains("printf"), "{said}");
    dir.sh("P=$(cat get) tumbler verify --passphrase-env P data.tmb").ok();

    for name in ["get", "it's $(here)"] {
        dir.write(name, "#!/bin/sh\necho open sesame\n");
        let encrypt = format!("tumbler encrypt -f {CHEAP} data");
        let quoted = name.replace('\'', r"'\''");
        let script = format!("{encrypt} --passphrase-file '{quoted}'");
        let hint = dir.refuses(&script, 2, "is not run").stderr();
        assert!(!hint.contains("head"), "{hint}");
        let (_, advice) = hint.split_once("write ").unwrap();
        dir.sh(&format!("chmod +x '{quoted}'; {encrypt} {advice}")).ok();
        dir.sh("tumbler verify --passphrase-file pass data.tmb").ok();
    }
}

#[test]
fn an_invisible_character_is_named_with_its_place() {
    let dir = Sandbox::new();
    dir.write("bad", format!("{KEY}\u{200b}\n"));
    dir.refuses("tumbler encrypt -k bad data", 2, "invisible character at line 1, column 65");

    dir.sh(&format!("tumbler encrypt {CHEAP} --passphrase-file pass data")).ok();
    for (passphrase, place) in [
        ("open sesame\u{200b}\n", "ends with an invisible character"),
        ("\u{200e}open sesame", "starts with an invisible character"),
        ("open se\u{ad}same", "has an invisible character inside"),
    ] {
        dir.write("odd", passphrase);
        dir.sh(&format!("tumbler encrypt {CHEAP} --passphrase-file odd -f key")).ok().says(place);
        dir.sh("tumbler verify --passphrase-file odd key.tmb").ok();
        dir.refuses("tumbler verify --passphrase-file odd data.tmb", 3, place);
    }
    dir.write("joined", "\u{feff}a passphrase with 👩\u{200d}🔬 in it");
    dir.sh(&format!("tumbler encrypt {CHEAP} --passphrase-file joined < key")).ok().silent();
}

#[test]
fn a_plain_key_beside_a_protected_one_is_said_to_be_unused() {
    let dir = Sandbox::with_sealed_data();
    dir.sh(&format!("tumbler keygen --protect {CHEAP} --passphrase-file pass -o locked")).ok();
    let locked = String::from_utf8(dir.read("locked")).unwrap();
    let verify = |contents: Vec<u8>| {
        dir.write("both", contents);
        dir.refuses("tumbler verify -k both --passphrase-file pass data.tmb", 3, "wrong key")
    };
    for contents in [
        format!("{KEY}\n{locked}").into(),
        format!("{KEY}{locked}").into(),
        format!("{locked}My old key:\n{KEY}\n").into(),
        utf16(&format!("{locked}{KEY}"), u16::to_le_bytes),
    ] {
        let said = verify(contents).says("'both' also holds a plain key, which is not used");
        assert!(!said.stderr().contains(&KEY[..8]));
    }
    assert!(
        !verify(format!("a backup\n# made 2026\n{locked}\nBob\n").into())
            .stderr()
            .contains("warning")
    );
}

#[test]
fn offsets_in_a_key_file_get_the_warning_that_other_hex_gets() {
    let dir = Sandbox::new();
    let warning =
        "the key file 'dump' has uneven groups of digits on line 1: offsets are read as data";
    let od = dir.sh("head -c 32 data | od -Ax -tx1").ok().text();
    let words = "000000 03020100 07060504 0b0a0908 0f0e0d0c\n000010\n";
    for dump in [od.as_str(), words, "0000000 0100 0302 0504 0706 0908 0b0a 0d0c 0f0e\n0000010\n"] {
        let digits: String = dump.split_whitespace().collect();
        dir.write("dump", dump);
        let run = dir.sh("tumbler encrypt -k dump -f data").says(warning);
        // Some systems' `od` prints offsets of seven digits, which make no whole bytes here.
        if let Ok(key) = hex::decode(digits) {
            assert!(run.succeeded() && dir.opened_with("data.tmb", &key).is_some());
        }
    }
    dir.sh(&format!("tumbler encrypt -a {CHEAP} --passphrase-file pass dump; mv dump.tmb dump"))
        .ok();
    dir.sh("tumbler verify -k dump --passphrase-file pass data.tmb").ok().says(warning);
}
