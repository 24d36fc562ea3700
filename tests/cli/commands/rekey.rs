//! `tumbler rekey`.

use serde_json::json;

use crate::pty::Pty;
use crate::sandbox::*;

const TO_OTHER: &str = "tumbler rekey -k key --new-key-file other";
const QUICK: &str = "--kdf-memory 32K";

fn sandbox() -> Sandbox {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler keygen -o other; echo 'a longer passphrase' > new").ok();
    dir
}

#[test]
fn only_the_secret_and_the_iv_change() {
    let dir = sandbox();
    dir.sh(
        "tumbler encrypt -fk key data -a --pure --op adc --tumblers 50 --oscillator --extra-churn
        chmod 464 data.tmb; ln data.tmb twin; ln -s data.tmb link",
    )
    .ok();
    dir.set_modified("data.tmb", time_at(981_173_106, 789_000_000));
    let state = || {
        let mut header = dir.sh("tumbler inspect --json data.tmb").json();
        (header["iv"].take(), (header, dir.mode("data.tmb"), dir.modified("data.tmb")))
    };
    let (old_iv, before) = state();
    dir.sh(&format!("{TO_OTHER} link; test -L link"))
        .ok()
        .says("other hard links, which keep")
        .says("copies");
    let (new_iv, after) = state();
    assert!(new_iv != old_iv && after == before);
    dir.sh("tumbler decrypt -ck other data.tmb").prints(dir.read("data"));
    dir.refuses("tumbler verify -k key data.tmb twin", 3, "'twin': OK");
}

#[test]
fn the_cost_never_falls_unasked() {
    let dir = sandbox();
    let cost = |flags: &str| {
        dir.sh(&format!("tumbler rekey data.tmb {flags}")).ok();
        let cost = dir.sh("tumbler inspect --json data.tmb").json()["argon2"].take();
        json!([cost["memory_kib"], cost["passes"]])
    };
    assert_eq!(
        cost("-k key --new-passphrase-file pass --kdf-memory 1M --kdf-passes 4"),
        json!([1024, 4])
    );
    // The same passphrase at another cost is not skipped.
    assert_eq!(cost("--passphrase-file pass --new-passphrase-file pass"), json!([262_144, 4]));
    assert_eq!(
        cost("--passphrase-file pass --new-passphrase-file new --kdf-memory 32K"),
        json!([32, 4])
    );
    // Nor is one that only the new passphrase opens.
    assert_eq!(
        cost("--passphrase-file pass --new-passphrase-file new --kdf-memory 64K"),
        json!([64, 4])
    );
    assert_eq!(cost("--passphrase-file new --new-key-file key"), json!([null, null]));
    assert!(dir.opened("data.tmb") == Some(dir.read("data")));
}

#[test]
fn a_file_that_fails_is_untouched_and_the_rest_go_on() {
    let dir = sandbox();
    let script = "cp data.tmb cut.tmb; tumbler encrypt -k <(tumbler keygen) data -o foreign.tmb
        tumbler encrypt -k other data -o cut-new.tmb; tumbler encrypt -ak key pass -o armor
        (echo Hello; cat armor) > before.tmb; (cat armor; echo Bye) > after.tmb";
    dir.sh(script).ok();
    for name in ["cut.tmb", "cut-new.tmb"] {
        dir.set_len(name, dir.len_of(name) - 1);
    }
    for (name, code, message) in [
        ("cut.tmb", 4, "--salvage"),
        ("cut-new.tmb", 4, "chunk 3"),
        ("foreign.tmb", 3, "wrong key"),
        ("before.tmb", 1, "text around its armor"),
        ("after.tmb", 1, "text around its armor"),
        ("data", 4, "not a tumbler file"),
        ("- < data.tmb", 2, "not a regular file"),
        ("missing", 1, "No such file"),
    ] {
        dir.refuses(&format!("{TO_OTHER} {name}"), code, message);
    }
    dir.sh(&format!("{TO_OTHER} *.tmb")).fails(1, "1 done, 0 passed over, 5 failed");
    let before = dir.snapshot();
    dir.sh(&format!("{TO_OTHER} data.tmb")).ok().says("has the new secret already");
    assert!(dir.snapshot() == before);
}

#[test]
fn no_secret_in_use_is_rewritten() {
    let dir = sandbox();
    dir.sh(&format!(
        "mkdir d; cp data.tmb d; tumbler encrypt -a key --passphrase-file pass {QUICK} -o d/key.tmb"
    ))
    .ok();
    for arguments in [
        "-k d/key.tmb --passphrase-file pass --new-key-file other d/key.tmb",
        "--passphrase-file pass --new-key-file d/key.tmb --new-passphrase-file pass d/key.tmb",
        "--passphrase-file pass --new-passphrase-file new new",
    ] {
        dir.refuses(&format!("tumbler rekey {arguments}"), 2, "in use, which is never rewritten");
    }
    let key = dir.read("d/key.tmb");
    dir.sh("tumbler rekey -r d -k d/key.tmb --passphrase-file pass --new-key-file other")
        .ok()
        .says("1 done, 1 passed over");
    assert!(dir.read("d/key.tmb") == key);
}

#[test]
fn it_asks_for_the_old_then_the_new_and_takes_up_where_it_stopped() {
    let dir = sandbox();
    dir.sh(&format!(
        "for i in 1 2 3; do tumbler encrypt data --passphrase-file pass {QUICK} -o $i.tmb; done"
    ))
    .ok();
    dir.sh(&format!(
        "tumbler rekey 1.tmb --passphrase-file pass --new-passphrase-file new {QUICK}"
    ))
    .ok();
    let mut pty = Pty::start(&dir, &format!("tumbler rekey [123].tmb {QUICK}"));
    pty.answer("Old passphrase for '1.tmb': ", "typo");
    pty.expect("wrong passphrase; try again");
    pty.answer("Old passphrase for '1.tmb': ", "open sesame");
    pty.answer("New passphrase: ", "a longer passphrase");
    pty.answer("Confirm passphrase: ", "a longer passphrase");
    pty.ends(0, "2 done, 1 passed over, 0 failed");
    dir.sh("tumbler verify --passphrase-file new [123].tmb").ok();

    let before = dir.snapshot();
    let mut pty = Pty::start(&dir, "tumbler rekey [123].tmb");
    (0..3).for_each(|_| pty.answer("Old passphrase for ", "open sesame"));
    assert!(!pty.ends(3, "wrong passphrase").contains("New") && dir.snapshot() == before);
    dir.refuses(
        "tumbler rekey -k key data.tmb",
        2,
        "--new-key-file FILE, --new-passphrase-file FILE",
    );
}

#[test]
fn the_new_secret_is_not_locked_behind_itself() {
    let dir = sandbox();
    dir.sh(&format!("mkdir v; cp data.tmb v; tumbler encrypt -k key other -o v/; {TO_OTHER} -r v"))
        .ok()
        .says("warning: skipped 'v/other.tmb', which holds the new secret")
        .says("1 done, 1 passed over");
    assert_eq!(dir.opened("v/other.tmb"), Some(dir.read("other")));
}

#[test]
fn what_still_needs_the_old_secret_is_named() {
    let dir = sandbox();
    dir.sh(&format!("tumbler encrypt -k key data.tmb; {TO_OTHER} data.tmb.tmb"))
        .ok()
        .says("inner layer")
        .says("--checksum");
    dir.sh(&format!("{TO_OTHER} data.tmb.tmb")).ok().says("'data.tmb.tmb' is encrypted twice");
}

#[test]
fn a_new_passphrase_that_differs_from_an_interrupted_runs_is_asked_for_again() {
    for (second_answer, code) in [("a longer passphrase", 0), ("a longer typo", 3)] {
        let dir = sandbox();
        let script = format!(
            "mkdir b; tumbler encrypt data --passphrase-file new {QUICK} -o b/1.tmb
            tumbler encrypt data --passphrase-file pass {QUICK} -o b/2.tmb"
        );
        dir.sh(&script).ok();
        let before = dir.snapshot();
        let mut pty = Pty::start(&dir, &format!("tumbler rekey -r b {QUICK}"));
        pty.answer("Old passphrase for ", "open sesame");
        pty.answer("New passphrase: ", "a longer typo");
        pty.answer("Confirm passphrase: ", "a longer typo");
        pty.expect("nor this passphrase opens 1 file, such as 'b/1.tmb'");
        assert!(dir.snapshot() == before);
        pty.answer("New passphrase: ", second_answer);
        pty.answer("Confirm passphrase: ", second_answer);
        pty.ends(code, "1 done");
        dir.sh(&format!("P='{second_answer}' tumbler verify --passphrase-env P b/2.tmb")).ok();
    }
}
