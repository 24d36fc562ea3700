//! `verify --against`.

use crate::sandbox::*;

#[test]
fn each_original_with_no_output_or_another_is_named() {
    let dir = Sandbox::with_mirror();
    assert_eq!(dir.sh(AGAINST).prints("").stderr(), "tumbler: 2 done, 0 passed over, 0 failed\n");
    for change in [
        "echo more >> s/a",
        &format!("head -c {} data > s/a", Sandbox::DATA_LEN - 1),
        ": > s/a",
        "printf x | dd of=s/a bs=1 seek=200000 conv=notrunc",
    ] {
        dir.sh(&format!("cp data s/a; {change}; echo > s/new")).ok();
        dir.refuses(
            &format!("{AGAINST} -q"),
            1,
            "compared with 's/a': the original differs from its backup",
        )
        .says("cannot verify 's/new': it is not in the backup")
        .says("run the backup again");
    }
}

#[test]
fn damage_and_a_wrong_secret_keep_their_codes() {
    let dir = Sandbox::with_mirror();
    dir.sh("echo > s/new; printf x | dd of=s/a conv=notrunc").ok();
    dir.refuses("tumbler verify -rk <(tumbler keygen) b --against s", 3, "wrong key");
    dir.sh("printf xxxx | dd of=b/a.tmb bs=1 seek=70000 conv=notrunc").ok();
    dir.refuses(AGAINST, 4, "lost plaintext bytes 65536 to 131071");
    dir.sh(&format!("rm s/a s/new; {AGAINST}")).fails(4, "cannot verify 'b/a.tmb'");
}

#[test]
fn an_empty_or_missing_side_is_a_failure_that_lists_nothing() {
    let dir = Sandbox::with_mirror();
    dir.sh("mkdir empty").ok();
    for (paths, code, message) in [
        ("-r b --against empty", 1, "there are no files"),
        ("-r b --against missing", 1, "No such file"),
        ("-r b --against data", 1, "Not a directory"),
        ("-r empty --against s", 1, "it is not in the backup"),
        ("-r missing --against s", 1, "No such file"),
        ("b --against s", 1, "with -r"),
        ("b/a.tmb --against s", 1, "it is a directory"),
        ("b/a.tmb b/sub/b.tmb --against s/a", 2, "one file"),
        ("--against - < b/a.tmb", 2, "only once"),
    ] {
        assert_eq!(
            dir.refuses(&format!("tumbler verify -qk key {paths}"), code, message).text(),
            ""
        );
    }
}

#[test]
fn one_file_is_compared_with_one_file() {
    let dir = Sandbox::with_sealed_data();
    for paths in [
        "data.tmb --against data",
        "--against data < data.tmb",
        "data.tmb --against <(cat data)",
        "data.tmb --against - < data",
    ] {
        dir.sh(&format!("tumbler verify -k key {paths}")).prints("").says("OK, and the same as");
    }
    dir.refuses(
        "tumbler verify -k key data.tmb --against pass",
        1,
        "the original differs from its backup",
    );
}

#[test]
fn outputs_whose_originals_are_gone_are_listed_for_pruning() {
    let dir = Sandbox::with_mirror();
    dir.sh(&format!("echo > s/'x y'; echo > s/$'line\\nbreak'; {NIGHT}; rm -r s/sub s/x* s/line*"))
        .ok();
    dir.sh(AGAINST)
        .prints("b/line\\nbreak.tmb\nb/sub/b.tmb\nb/x y.tmb\n")
        .says("is gone for 3 outputs");
    dir.sh(&format!("{AGAINST} --exclude sub/ --exclude 'line*'")).prints("b/x y.tmb\n");
    // What the secret does not open may be another backup's.
    assert_eq!(
        dir.sh("tumbler verify -rk <(tumbler keygen) b --against s").fails(3, "wrong key").text(),
        ""
    );
}

#[test]
fn it_skips_what_encrypt_skips() {
    for mirror in ["b", "s/b", "s"] {
        let dir = Sandbox::new();
        let flags = "-rk s/key --exclude '*.log'";
        let script = format!(
            "mkdir s; cp key data s; ln -s data s/link; mkfifo s/fifo; echo > s/x.log; touch s/.tumbler-0123456789abcdef.tmp
            tumbler encrypt {flags} -q --update=changed s -o {mirror}; tumbler verify {flags} {mirror} --against s"
        );
        dir.sh(&script).prints("").says("1 done").says("0 failed");
    }
}

#[test]
fn nothing_that_is_in_use_is_listed() {
    let dir = Sandbox::new();
    let script = r"mkdir s; tumbler encrypt -k key data -o s/vault.tmb; touch s/'n\nl' s/$'n\nl' s/$'Icon\r'
        tumbler encrypt -rk key --update=changed s -o .; rm s/$'n\nl' s/Icon*; tumbler verify -rk key . --against s";
    dir.sh(script).prints("./Icon\r.tmb\n").says("cannot be listed exactly");
}

const PROTECT: &str = "tumbler encrypt -fa key --passphrase-file pass --kdf-memory 32K";

#[test]
fn a_named_file_is_always_verified() {
    let dir = Sandbox::new();
    dir.sh(&format!("{PROTECT} -o locked; head -c 230 locked > cut")).ok();
    for arguments in
        ["-k key locked", "-k key cut", "-rk key cut", "-rk locked --passphrase-file pass locked"]
    {
        dir.refuses(&format!("tumbler verify {arguments} --against key"), 3, "needs a passphrase");
    }
}

#[test]
fn under_r_only_what_looks_like_a_protected_key_is_exempt() {
    let dir = Sandbox::with_mirror();
    dir.sh(&format!("cp key s/copy; {PROTECT} -o b/copy.tmb; {AGAINST}")).prints("");
    dir.sh("tumbler encrypt -fk <(tumbler keygen) pass -o b/copy.tmb").ok();
    dir.refuses(AGAINST, 3, "cannot verify 'b/copy.tmb'");
}

#[test]
fn an_output_that_rekey_left_behind_is_warned_of_and_not_listed() {
    let dir = Sandbox::with_mirror();
    dir.sh(&format!(
        "tumbler keygen -o s/next; {NIGHT}; tumbler rekey -r b -k key --new-key-file s/next"
    ))
    .ok()
    .says("remove this file");
    dir.sh("tumbler verify -rk s/next b --against s")
        .prints("")
        .says("warning: 'b/next.tmb' is the output of the secret in use, which does not open it");
}

#[test]
fn plaintext_in_the_mirror_and_a_missing_directory_are_warned_of() {
    let dir = Sandbox::with_mirror();
    dir.sh("tumbler decrypt -k key b/a.tmb; echo > b/README; mkdir s/empty").ok();
    let log = dir.sh(AGAINST).prints("").says("warning: 'b/a' is not encrypted");
    let log = log.says("warning: 's/empty' is a directory that is not in the backup").stderr();
    assert_eq!(log.matches("warning").count(), 2);
}

#[test]
fn the_list_may_go_to_a_file_in_the_source() {
    let script = "rm s/sub/b; cd s; tumbler verify -k ../key -r ../b --against . > list; cat list";
    Sandbox::with_mirror().sh(script).prints("../b/sub/b.tmb\n").says("skipped './list'");
}

#[test]
fn outputs_below_what_is_now_a_link_are_not_listed() {
    for target in ["nowhere", "../empty"] {
        let dir = Sandbox::with_mirror();
        dir.sh(&format!("mkdir empty; rm -r s/sub; ln -s {target} s/sub")).ok();
        assert_eq!(dir.refuses(AGAINST, 1, "is now a symbolic link").text(), "");
    }
}

#[test]
fn an_output_whose_original_is_skipped_is_still_verified() {
    let dir = Sandbox::with_mirror();
    let against = "tumbler verify -rk s/k b --against s";
    dir.sh(&format!("cp key s/k; : > s/log; {NIGHT}; {against}")).prints("");
    for (output, size, redirection) in [("k", 150, ""), ("k", 50, ""), ("log", 110, "> s/log")] {
        dir.sh(NIGHT).ok();
        dir.set_len(&format!("b/{output}.tmb"), size);
        dir.sh(&format!("{against} {redirection}"))
            .fails(4, &format!("cannot verify 'b/{output}.tmb'"));
    }
}

#[test]
fn a_skipped_protected_key_is_explained() {
    let dir = Sandbox::with_mirror();
    let protect = "tumbler encrypt -a key --passphrase-file pass --kdf-memory 32K";
    dir.sh(&format!("cp key s/copy; {protect} -o b/copy.tmb; {AGAINST}"))
        .prints("")
        .says("'b/copy.tmb', which may be a protected key, as its original holds the secret");
}

/// A hint that gave the backup's flags would lack its patterns, and so back up what they leave out.
#[test]
fn the_hint_for_a_missing_output_gives_no_flags_for_the_backup() {
    let dir = Sandbox::with_mirror();
    dir.write("s/.disk-mark", "");
    let said = dir.refuses(AGAINST, 1, "run the backup again").says("same --exclude").stderr();
    assert!(!said.contains("--update"), "{said}");
}
