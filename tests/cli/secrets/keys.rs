//! Protected keys, passphrases of words, and warnings about secrets.

use std::collections::HashSet;

use crate::pty::Pty;
use crate::sandbox::*;

const PROTECT: &str = "--passphrase-file pass --kdf-memory 32K";

#[test]
fn a_protected_key_works_wherever_a_key_does() {
    let dir = Sandbox::with_sealed_data();
    dir.sh(&format!(
        "tumbler encrypt -a key {PROTECT} -o locked; tumbler keygen --protect {PROTECT} -o fresh"
    ))
    .ok();
    assert!(
        dir.read("fresh").starts_with(b"-----BEGIN TUMBLER FILE-----\n")
            && dir.mode("fresh") == 0o600
    );
    let script = "K='-k locked --passphrase-file pass'; tumbler verify $K data.tmb; tumbler encrypt $K data -o again
        tumbler decrypt -k key again -c | cmp - data; tumbler keystream $K -n 8 --hex
        P='open sesame' tumbler rekey $K --new-key-file fresh --new-passphrase-env P again
        tumbler decrypt -k <(tumbler decrypt --passphrase-file pass -c fresh) again -c | cmp - data";
    dir.sh(script).prints("e8f5ea5878d58f61\n");

    dir.sh("P=changed tumbler rekey locked --passphrase-file pass --new-passphrase-env P --kdf-memory 32K").ok();
    dir.sh("P=changed tumbler verify -k <(sed 's/$/\r/' locked) --passphrase-env P data.tmb").ok();
    let run = dir.refuses(
        "tumbler encrypt -k locked --passphrase-file pass key pass",
        3,
        "the key file 'locked'",
    );
    assert_eq!(run.stderr().matches("wrong passphrase").count(), 1);
    dir.refuses("tumbler verify -k locked data.tmb", 2, "no terminal");
    dir.refuses("tumbler keygen --protect -o locked", 1, "never replaced");
    dir.refuses("tumbler keygen --passphrase-file pass", 2, "--protect");
    dir.refuses(
        "tumbler verify -k <(tumbler encrypt -k key < key) data.tmb",
        2,
        "needs a key of its own",
    );
    let script = format!(
        "tumbler verify -k <(tumbler encrypt {PROTECT} < pass) --passphrase-file pass data.tmb"
    );
    dir.refuses(&script, 2, "what it holds is not a key");
}

#[test]
fn its_passphrase_is_asked_for_once() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(
        &dir,
        "tumbler keygen --protect --kdf-memory 32K -o locked; tumbler encrypt -k locked data key pass",
    );
    pty.answer("New passphrase: ", "a longer passphrase");
    pty.answer("Confirm passphrase: ", "a longer passphrase");
    pty.answer("Passphrase for 'locked': ", "typo");
    pty.answer("Passphrase for 'locked': ", "a longer passphrase");
    pty.ends(0, "3 done");
}

#[test]
fn words_are_random_and_make_a_passphrase() {
    let dir = Sandbox::new();
    let text = dir.sh("for _ in {1..100}; do tumbler keygen --words; done").ok().silent().text();
    assert!(text.lines().all(|line| line.split(' ').count() == 9));
    let words: HashSet<_> = text.split_whitespace().collect();
    // 900 draws from 2048 give 728 different words, give or take 10. From 1024 they would give 599.
    assert!(
        words.len() > 660 && words.iter().all(|word| word.bytes().all(|b| b.is_ascii_lowercase()))
    );
    dir.sh("tumbler keygen -q --words -o words; tumbler encrypt --passphrase-file words --kdf-memory 32K data -o out")
        .ok()
        .silent();
    dir.refuses("tumbler keygen --words --bits 128", 2, "cannot be used with");
}

#[test]
fn doubtful_secrets_get_a_warning_and_still_work() {
    let dir = Sandbox::new();
    let run = dir.sh(&format!("tumbler encrypt {PROTECT} data key")).ok();
    assert_eq!(run.stderr().matches("keygen --words").count(), 1);
    dir.sh("tumbler verify -q --passphrase-file pass data.tmb; tumbler decrypt --passphrase-file pass -c key.tmb").ok().silent();
    dir.refuses(
        "tumbler verify --passphrase-file <(echo 'open sesame ') data.tmb",
        3,
        "ends with a space",
    );
    dir.sh("P='a longer passphrase ' tumbler encrypt --passphrase-env P --kdf-memory 32K")
        .ok()
        .says("ends with a space");

    let script = "cat key key > both; tumbler encrypt -k both < pass | tumbler decrypt -qk <(tr -d '\\n' < both)";
    dir.sh(script).prints("open sesame\n").says("'both' looks like several keys");
    dir.sh("tumbler encrypt -k <(fold -w 32 key)").ok().silent();

    dir.sh("umask 022; tumbler keygen > open").ok().says("others can read");
    dir.sh("umask 077; tumbler keygen > shut").ok().silent();
}

#[test]
#[cfg(target_os = "linux")]
fn no_core_is_dumped() {
    use std::os::unix::process::ExitStatusExt;
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "ulimit -c hard; exec tumbler encrypt data");
    pty.expect("New passphrase: ");
    let limits = std::fs::read_to_string(format!("/proc/{}/limits", pty.child.id())).unwrap();
    let core = limits.lines().find(|line| line.starts_with("Max core")).unwrap();
    assert_eq!(core.split_whitespace().collect::<Vec<_>>()[4..6], ["0", "0"]);
    pty.press("\x1c");
    let status = pty.finish().0;
    assert!(status.signal() == Some(nix::libc::SIGQUIT) && !status.core_dumped() && pty.echoes());
}
