//! An update, the secret of its mirror, and the mirror's salt.

use std::collections::HashSet;

use crate::pty::Pty;
use crate::sandbox::*;

const PASSPHRASE: &str = "--passphrase-file pass --kdf-memory 32K";

fn with_other_key() -> Sandbox {
    let dir = Sandbox::with_mirror();
    dir.sh("tumbler keygen -o other").ok();
    dir
}

#[test]
fn a_secret_that_opens_no_output_writes_nothing() {
    for change in
        ["echo new > s/a", "mkdir s/new; echo 1 > s/new/c", "true", "rm -r s/*; echo 1 > s/c"]
    {
        let dir = with_other_key();
        dir.sh(change).ok();
        for secret in ["-k other", PASSPHRASE, "-k other --rm"] {
            dir.refuses(
                &format!("tumbler encrypt -qr --update=changed s -o b {secret}"),
                3,
                "opens none of the outputs",
            )
            .says("rekey")
            .says("-f");
        }
        dir.sh("tumbler encrypt -ruk other s -o b").ok().says("--update=changed would stop here");
    }
}

#[test]
fn an_output_with_another_secret_fails_alone() {
    for spoil in [
        "tumbler encrypt -fk other s/a -o b/",
        "printf xxxx | dd of=b/a.tmb bs=1 seek=70 conv=notrunc 2> /dev/null",
        "printf x | dd of=b/a.tmb bs=1 seek=9 conv=notrunc 2> /dev/null",
    ] {
        let dir = with_other_key();
        dir.sh(&format!("{spoil}; echo new > s/sub/b")).ok();
        let spoiled = dir.read("b/a.tmb");
        dir.sh(NIGHT).fails(3, "'b/a.tmb' is kept").says("1 done, 0 passed over, 1 failed");
        assert!(dir.read("b/a.tmb") == spoiled);
        dir.sh(&format!("{NIGHT} -f; {AGAINST}")).ok().says("1 done, 1 passed over");
    }
}

#[test]
fn force_moves_a_mirror_to_another_secret() {
    let script = "tumbler encrypt -frk other --update=changed s -o b; tumbler verify -rk other b --against s";
    with_other_key().sh(script).ok().says("warning: 'b/a.tmb' did not open with this secret");
}

#[test]
fn a_protected_key_in_the_mirror_is_neither_replaced_nor_a_failure() {
    let dir = Sandbox::new();
    dir.sh(&format!("mkdir s b; cp key data s; tumbler encrypt -a key {PASSPHRASE} -o b/key.tmb"))
        .ok();
    let protected = dir.read("b/key.tmb");
    dir.sh(&format!("{NIGHT}; {NIGHT} -f; {AGAINST}")).prints("");
    assert!(dir.read("b/key.tmb") == protected);
}

#[test]
fn at_a_prompt_the_mirror_checks_the_passphrase() {
    for flag in ["-u", "--update=changed"] {
        let dir = Sandbox::new();
        dir.sh(&format!(
            "mkdir s; echo 1 > s/a; tumbler encrypt -ru s -o b {PASSPHRASE}; echo 2 > s/new"
        ))
        .ok();
        let update = format!("tumbler encrypt -r {flag} s -o b --kdf-memory 32K");
        let before = dir.snapshot();
        let mut pty = Pty::start(&dir, &update);
        (0..3).for_each(|_| pty.answer("Passphrase for 'b/a.tmb': ", "typo"));
        pty.ends(3, "opens none of the outputs");
        assert!(dir.snapshot() == before);

        let mut pty = Pty::start(&dir, &update);
        pty.answer("Passphrase for ", "typo");
        pty.expect("wrong passphrase; try again");
        pty.answer("Passphrase for ", "open sesame");
        assert!(!pty.ends(0, "1 done").contains("Confirm"));
        dir.sh("tumbler verify -r b --against s --passphrase-file pass").ok();
    }
}

/// The version and Argon2's salt of each output.
fn salts(dir: &Sandbox) -> HashSet<(u8, Vec<u8>)> {
    let outputs =
        dir.snapshot().into_iter().filter(|(name, _)| name.to_string_lossy().ends_with(".tmb"));
    outputs
        .filter_map(|(_, file)| file.contents)
        .map(|file| (file[8], file[20..36].to_vec()))
        .collect()
}

#[test]
fn a_mirror_keeps_one_salt_from_its_first_file_on() {
    for flags in [
        "-u -o b",
        "--update=changed -o b",
        "--update=changed",
        "--update=changed --rm -o b",
        "--update=changed --rm",
    ] {
        let dir = Sandbox::new();
        let night = format!("tumbler encrypt -r s {flags} {PASSPHRASE}");
        dir.sh(&format!("mkdir s; echo 1 > s/1; {night}")).ok();
        let first = salts(&dir);
        dir.sh(&format!(
            "echo edited > s/1; {night}; for i in 2 3; do echo $i > s/$i; {night}; done"
        ))
        .ok();
        assert!(salts(&dir) == first && first.iter().all(|salt| salt.0 == 2), "{flags}");
    }
}

#[test]
fn no_salt_is_taken_from_a_file_of_another_passphrase_or_cost() {
    let dir = Sandbox::new();
    let script = format!(
        "mkdir s t u; echo > s/a; echo > t/0; echo > u/1; P=other tumbler encrypt -ru t -o b --passphrase-env P --kdf-memory 32K
        tumbler encrypt -ru u -o b --passphrase-file pass --kdf-memory 64K; tumbler encrypt -ru s -o b {PASSPHRASE}"
    );
    dir.sh(&script).ok();
    assert_eq!(salts(&dir).len(), 3);
    dir.sh(&format!("echo > s/b; tumbler encrypt -ru s -o b {PASSPHRASE}")).ok();
    assert_eq!(salts(&dir).len(), 3);
    dir.sh(&format!("tumbler encrypt -u data {PASSPHRASE}")).ok();
    assert_eq!(dir.read("data.tmb")[8], 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_mirror_of_many_salts_works_and_is_made_fast_by_encrypting_it_afresh() {
    let dir = Sandbox::new();
    dir.sh(&format!("mkdir s; for i in 1 2 3 4 5; do echo $i > s/$i; tumbler encrypt --preserve s/$i -o b/ {PASSPHRASE}; done")).ok();
    for (script, expected) in [
        (format!("tumbler encrypt -r --update=changed s -o b {PASSPHRASE}"), 5),
        (format!("echo new > s/5; tumbler encrypt -ru s -o b {PASSPHRASE}"), 2),
        (format!("tumbler encrypt -rf --preserve s -o b {PASSPHRASE}"), 1),
        (format!("echo newer > s/5; tumbler encrypt -r --update=changed s -o b {PASSPHRASE}"), 1),
        ("tumbler verify -r b --against s --passphrase-file pass".into(), 1),
    ] {
        let (run, runs) = crate::calls::count_argon2(&dir, &script);
        run.ok();
        assert_eq!(runs, expected, "{script}");
    }
}

#[test]
fn excluded_outputs_check_the_secret_too() {
    let dir = with_other_key();
    dir.sh("echo > s/new").ok();
    dir.refuses(
        "tumbler encrypt -rk other --update=changed s -o b --exclude a --exclude sub",
        3,
        "opens none",
    );
}
