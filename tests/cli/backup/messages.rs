//! What a backup says about what it did, and about what to do next.

use crate::sandbox::*;

#[test]
fn a_second_backup_is_pointed_to_update_first() {
    let dir = Sandbox::with_mirror();
    dir.refuses("tumbler encrypt -rk key s -o b", 1, "hint: --update=changed").says("-f");
}

#[test]
fn a_dry_run_ends_by_saying_what_would_be_done() {
    let dir = Sandbox::with_mirror();
    let log = dir.sh(&format!("mv s/a s/new; {PRUNE} --dry-run")).ok().stderr();
    let counts = "1 would be done, 1 would be passed over, 0 would fail, 1 would be removed";
    assert_eq!(log, format!("tumbler: this was a dry run, so nothing was changed: {counts}\n"));
    let refused = dir.sh(&format!("rm -r s/sub; {PRUNE} --dry-run")).fails(1, "2 of the mirror's");
    assert!(refused.stderr().lines().last().unwrap().contains("this was a dry run"));
}

#[test]
fn removed_originals_are_never_passed_over_in_silence() {
    let dir = Sandbox::with_mirror();
    let log = dir.sh("cp key s/copy; tumbler encrypt -rk key --rm s").ok().stderr();
    let end = "tumbler: --rm removed 2 originals\ntumbler: 3 done, 0 passed over, 0 failed\n";
    assert!(log.ends_with(end), "{log}");
    dir.sh("tumbler encrypt -k key --rm data -o out").ok().says("and removed 'data'");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_under_prune_gets_a_way_out() {
    use nix::libc::{EIO, ENOSPC};
    for (change, errno, has_hint) in [
        ("mv s/sub s/moved", ENOSPC, true),
        ("mv s/sub s/moved", EIO, false),
        ("touch s/new", ENOSPC, false),
    ] {
        let dir = Sandbox::with_mirror();
        let fail_writes = |call: &crate::calls::Call| (call.name == "write").then_some(errno);
        let run = crate::calls::traced(&dir, &format!("{change}; {PRUNE}"), fail_writes);
        let log = run.fails(1, "removes nothing after a failure").stderr();
        assert_eq!(log.contains("hint: old outputs go only after the new"), has_hint, "{log}");
    }
}
