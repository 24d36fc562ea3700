//! What `--update=changed` mends or refuses, and what `-u` makes of the same.

use crate::sandbox::*;

#[test]
fn the_old_spellings_mean_older() {
    let dir = Sandbox::with_mirror();
    dir.sh("echo old > s/a; touch -t 200101010000 s/a").ok();
    for flags in
        ["-ru -k key", "-r -uk key", "-rukkey", "-r --update -k key", "-r --update=older -k key"]
    {
        dir.sh(&format!("tumbler encrypt {flags} s -o b")).ok().says("0 done, 2 passed over");
    }
    dir.sh("tumbler encrypt -rk key --update changed s -o b").fails(1, "--update=changed");
}

#[test]
fn a_run_straight_after_another_rewrites_nothing() {
    for flags in ["", "--armor", "--preserve"] {
        let dir = Sandbox::new();
        let script = "mkdir s; cp data s; touch s/empty s/now; touch -t 209901010000 s/future; touch -t 196001010000 s/old";
        dir.sh(&format!("{script}; {NIGHT} {flags} -q")).ok().silent();
        let before = dir.snapshot();
        assert_eq!(
            dir.sh(&format!("{NIGHT} {flags}")).ok().stderr(),
            "tumbler: 0 done, 5 passed over, 0 failed\n"
        );
        assert!(dir.snapshot() == before);
    }
}

#[test]
fn both_kinds_write_a_ruined_output_again() {
    for armor in ["", "--armor"] {
        let dir = Sandbox::with_mirror();
        dir.sh(&format!("tumbler encrypt -fk key {armor} --preserve s/a -o b/")).ok();
        for update in [OLDER, NIGHT] {
            let whole = dir.len_of("b/a.tmb");
            for len in [0, 5, 50, 100, 200, 65652, whole - 40, whole + 1000] {
                // Text after armor does it no harm.
                if armor == "--armor" && len > whole {
                    continue;
                }
                dir.set_len("b/a.tmb", len);
                dir.sh(&format!("{update} {armor}"))
                    .ok()
                    .says("warning: 'b/a.tmb' was empty, cut short");
                assert!(dir.opened("b/a.tmb") == Some(dir.read("data")), "{len}");
            }
        }
    }
}

#[test]
fn another_kind_of_file_is_replaced_only_with_force() {
    let dir = Sandbox::with_mirror();
    dir.sh(&format!("echo precious > b/a.tmb; {OLDER}"))
        .ok()
        .says("not a tumbler file; --update=changed would fail");
    dir.refuses(&format!("{NIGHT} -q"), 1, "'b/a.tmb' exists, and is not a tumbler file");
    dir.sh(&format!("{NIGHT} -f; {AGAINST}")).ok();
}

type Change<'a> = &'a dyn Fn(&Sandbox) -> Run;

fn swap_files_of_one_time(dir: &Sandbox) -> Run {
    for name in ["s/sub/b", "b/sub/b.tmb"] {
        dir.set_modified(name, dir.modified("s/a"));
    }
    dir.sh("mv s/a t; mv s/sub/b s/a; mv t s/sub/b")
}

#[test]
fn changed_redoes_what_time_alone_misses() {
    let edit = "printf x | dd of=s/a conv=notrunc";
    let changes: [(Change, bool); 5] = [
        (&|dir| dir.sh(&format!("{edit}; cp -r b moved; rm -r b; mv moved b")), false),
        (&swap_files_of_one_time, true),
        (&|dir| dir.sh("echo archived > s/a; touch -t 200101010000 s/a"), true),
        (&|dir| dir.sh(&format!("touch -t 209901010000 s/a; {OLDER}; {edit}")), false),
        (&|dir| dir.sh_keeping_time(edit, "s/a"), false),
    ];
    for (row, (change, has_other_length)) in changes.into_iter().enumerate() {
        let dir = Sandbox::with_mirror();
        change(&dir).ok();
        let log = dir.sh(OLDER).ok().says("0 done").stderr();
        assert_eq!(
            log.contains("lengths do not match; --update=changed"),
            has_other_length,
            "row {row}"
        );
        dir.sh(AGAINST).fails(1, "the original differs from its backup");
        dir.sh(&format!("{NIGHT} -q; {AGAINST} -q")).prints("").silent();
    }
}

#[test]
fn both_kinds_carry_a_new_mode_over() {
    for update in [OLDER, NIGHT] {
        let dir = Sandbox::with_mirror();
        let script = format!(
            "chmod 644 s/a; {update} --preserve; chmod 600 s/a; {update} --preserve; tumbler decrypt -rk key --preserve b -o r"
        );
        dir.sh(&script).ok();
        assert_eq!(dir.mode("r/a"), 0o600);
        dir.sh(&format!("{update} --preserve")).ok().says("0 done");
    }
}

#[test]
fn a_disk_that_is_not_mounted_is_a_failure() {
    let dir = Sandbox::with_mirror();
    dir.sh("mkdir -p empty/sub").ok();
    let update = "tumbler encrypt -rk key --update=changed";
    dir.refuses(&format!("{update} -q empty -o new"), 1, "there are no files under 'empty'");
    dir.refuses(&format!("{update} -q missing -o b"), 1, "No such file");
    dir.refuses(&format!("{update} -q s -o usb/b"), 1, "'usb' does not exist");
    dir.sh(&format!("{update} empty -o new --rm; {update} s -o last")).ok();
    dir.sh("tumbler encrypt -ruk key empty -o usb/b")
        .ok()
        .says("'empty'; --update=changed would fail");
}

#[test]
fn outputs_that_would_spoil_a_restore_are_named() {
    for (change, message, stale) in [
        ("mv s/sub moved; ln -s ../moved s/sub", "'s/sub' is now a symbolic link", "b/sub"),
        ("mv s/a moved; ln -s ../moved s/a", "'s/a' is now a symbolic link", "b/a.tmb"),
        ("rm -r s/sub; echo 1 > s/sub", "'b/sub' is left from a directory", "b/sub"),
        ("rm s/a; mkdir s/a; echo 1 > s/a/x", "'b/a.tmb' is left from a file", "b/a.tmb"),
    ] {
        let dir = Sandbox::with_mirror();
        dir.sh(&format!("{change}; {OLDER}")).ok().says(&format!("warning: {message}"));
        for command in [NIGHT, AGAINST] {
            dir.refuses(&format!("{command} -q"), 1, message).says(stale);
        }
        dir.sh(&format!("rm -r {stale}; {NIGHT}; {AGAINST}; tumbler decrypt -rk key b -o r")).ok();
    }
}

#[test]
fn with_rm_every_original_goes_and_a_new_one_replaces_its_output() {
    let dir = Sandbox::with_mirror();
    dir.sh(&format!("{NIGHT} --rm; {NIGHT} --rm; find s -type f")).prints("");
    assert!(dir.opened("b/a.tmb") == Some(dir.read("data")));
    dir.sh(&format!("echo new > s/a; {NIGHT} --rm; find s -type f")).prints("");
    assert_eq!(dir.opened("b/a.tmb"), Some(b"new\n".into()));
}

#[test]
fn with_nothing_due_an_output_of_another_length_needs_no_secret() {
    for secret in ["-k key", "--passphrase-file pass --kdf-memory 32K"] {
        let dir = Sandbox::new();
        dir.sh(&format!(
            "tumbler encrypt {secret} data; echo 1 > data; touch -t 200101010000 data"
        ))
        .ok();
        let log = dir.refuses("tumbler encrypt -u data", 0, "their lengths do not match").stderr();
        assert!(!log.contains("no terminal"), "{log}");
    }
}

#[test]
fn changed_seals_a_pure_output_and_never_the_reverse() {
    let dir = Sandbox::with_mirror();
    let is_pure = || dir.sh("tumbler inspect --json b/a.tmb").json()["pure"] == true;
    dir.sh(&format!("{NIGHT} --pure")).ok().says("0 done");
    dir.sh(&format!("touch s/a; {NIGHT} --pure; {NIGHT} --pure; {OLDER}")).ok();
    assert!(is_pure());
    dir.sh(NIGHT).ok().says("1 done, 1 passed over");
    assert!(!is_pure());
}

/// Touching the outputs leaves them as such a mirror stores them.
#[test]
fn a_mirror_may_keep_modification_times_coarsely_and_change_times_finely() {
    let dir = Sandbox::with_mirror();
    let store_rounded_up = |name: &str, nanoseconds| {
        dir.set_modified(format!("s/{name}"), time_at(1_000_000_001, nanoseconds));
        dir.sh("sleep 0.05").ok();
        dir.set_modified(format!("b/{name}.tmb"), time_at(1_000_000_002, 0));
    };
    store_rounded_up("a", 123_456_789);
    store_rounded_up("sub/b", 123_456_789);
    dir.sh(NIGHT).ok().says("0 done");
    // An output with a fine time says nothing of the others, which may lie on another disk.
    dir.set_modified("b/a.tmb", dir.modified("s/a"));
    dir.sh(NIGHT).ok().says("0 done");
    // But no disk with fine change times rounds a time up by a whole second.
    store_rounded_up("sub/b", 0);
    dir.sh(&format!("{NIGHT} -v")).ok().says("'s/sub/b', as the times differ");
}

#[test]
#[cfg(target_os = "linux")]
fn an_excluded_directory_is_never_entered() {
    use rustix::fs::inotify;
    for flags in ["-o b", "-o .", "--rm", ""] {
        let dir = Sandbox::new();
        dir.sh("mkdir -p s/cache; echo 1 > s/cache/f; echo 2 > s/z").ok();
        let watch = inotify::init(inotify::CreateFlags::NONBLOCK).unwrap();
        inotify::add_watch(&watch, dir.path("s/cache"), inotify::WatchFlags::OPEN).unwrap();
        dir.sh(&format!("tumbler encrypt -rk key --update=changed s {flags} --exclude cache")).ok();
        assert_eq!(rustix::io::ioctl_fionread(&watch), Ok(0), "{flags}");
    }
}

#[test]
fn a_directory_that_was_shut_for_a_night_does_not_shut_the_mirror() {
    for (shut, flags) in [("chmod 644 s/sub", "--preserve"), ("rm -r b/sub; chmod 400 s/sub", "")] {
        let dir = Sandbox::with_mirror();
        dir.sh_unprivileged(&format!("{shut}; {NIGHT} {flags}")).fails(1, "Permission denied");
        dir.sh_unprivileged("tumbler verify -rk key b; chmod 755 s/sub").ok();
        crate::dry_run::preview_and_run(&dir, &format!("{NIGHT} {flags}")).ok();
        dir.sh_unprivileged(AGAINST).ok();
    }
    let dir = Sandbox::with_mirror();
    dir.sh_unprivileged(&format!("chmod 644 b/sub; {NIGHT} --preserve")).ok();
    assert_eq!(dir.mode("b/sub"), dir.mode("s/sub"));
}
