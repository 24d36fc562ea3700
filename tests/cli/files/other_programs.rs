//! What other programs do on the same machine must neither fail our files nor hold them up.

use std::fs::File;
use std::os::fd::AsRawFd;

use nix::libc::{self, EIO};

use crate::calls::{Kind, steps, traced};
use crate::sandbox::*;

const ENCRYPT: &str = "tumbler encrypt -rk key --rm d";

fn with_files(count: usize) -> Sandbox {
    let dir = Sandbox::new();
    dir.sh(&format!("mkdir d; for i in $(seq {count}); do echo $i > d/$i; done")).ok();
    dir
}

/// Runs `ENCRYPT` over 500 files, and fails the first call of this name from the first `syncfs` on.
/// Also counts the files' own syncs. `None` where syncs are not shared.
fn with_failing(name: &str) -> Option<(Sandbox, Run, usize)> {
    let dir = with_files(500);
    let (mut is_shared, mut has_failed, mut own_syncs) = (false, false, 0);
    let run = traced(&dir, ENCRYPT, |call| {
        is_shared |= call.name == "syncfs";
        own_syncs += usize::from(call.name == "fsync");
        let fails = is_shared && call.name == name && !has_failed;
        has_failed |= fails;
        fails.then_some(EIO)
    });
    if !is_shared {
        skip("syncs are not shared on this file system, or with so much unwritten data");
        return None;
    }
    Some((dir, run, own_syncs))
}

#[test]
fn an_error_of_the_whole_disk_leaves_it_to_each_files_own_sync() {
    let Some((_, run, own_syncs)) = with_failing("syncfs") else { return };
    run.ok().says("500 done");
    assert!(own_syncs >= 500);
}

#[test]
fn an_error_of_one_file_fails_that_file_alone() {
    for name in ["sync_range", "fsync"] {
        let Some((dir, run, _)) = with_failing(name) else { return };
        run.fails(1, "499 done, 0 passed over, 1 failed");
        dir.sh("ls d | grep -v tmb; test ! -e d/10.tmb").prints("10\n");
    }
}

#[test]
fn a_few_files_never_wait_for_the_whole_disk() {
    let (run, steps) = steps(&with_files(50), ENCRYPT, Kind::Local);
    run.ok();
    assert!(steps.contains("fsync") && !steps.contains("syncfs"));
}

#[test]
fn a_lease_is_waited_for() {
    let dir = with_files(1);
    let holder = File::options().write(true).open(dir.path("d/1")).unwrap();
    // SAFETY: the call takes only integers, and the descriptor is open.
    let control =
        |command, value: libc::c_int| unsafe { libc::fcntl(holder.as_raw_fd(), command, value) };
    // The holder is told of a conflict by a signal, and this one is ignored by default.
    const F_SETSIG: libc::c_int = 10;
    if control(F_SETSIG, libc::SIGURG) != 0 || control(libc::F_SETLEASE, libc::F_WRLCK) != 0 {
        return skip("this file system has no leases");
    }
    let mut child = dir.spawn("tumbler encrypt -rk key d");
    wait_until("the conflict", || control(libc::F_GETLEASE, 0) != libc::F_WRLCK);
    control(libc::F_SETLEASE, libc::F_UNLCK);
    assert!(wait(&mut child).success());
    assert_eq!(dir.opened("d/1.tmb"), Some(b"1\n".into()));
}

#[test]
fn inherited_descriptors_only_make_the_groups_smaller() {
    let script = r#"for i in {1..300}; do mkdir -p d/$i; echo $i > d/$i/f; done; ulimit -n 250
        for n in {10..235}; do eval "exec $n< key"; done
        tumbler encrypt -rk key --update=changed --rm d -o m --threads 64; tumbler decrypt -rk key m -o r --threads 64"#;
    Sandbox::new().sh(script).ok().says("300 done, 0 passed over, 0 failed");
}

/// Before Linux 6.0 the kernel may not apply it.
#[test]
fn an_unnamed_file_is_asked_for_with_the_umask_applied() {
    let dir = Sandbox::new();
    let mut modes = Vec::new();
    let run = traced(&dir, "umask 027; tumbler encrypt -k key data", |call| {
        modes.extend((call.name == "unnamed").then_some(call.args[3]));
        None
    });
    run.ok();
    assert_eq!(modes, [0o640]);
}
