//! The backup recipes when something goes wrong, with the nightly job started as cron starts it.

use std::fs;
use std::os::unix::fs::symlink;

use crate::manual::*;
use crate::sandbox::*;

const NO_MARK: &str = "has no .disk-mark";

/// Saves the manual's script in the sandbox, and puts `tumbler` where `cargo install` would.
pub fn install_nightly_script(dir: &Sandbox) {
    dir.write("nightly-backup.sh", recipe(BACKUP, "#!/bin/sh"));
    fs::create_dir_all(dir.path(".cargo/bin")).unwrap();
    symlink(BINARY, dir.path(".cargo/bin/tumbler")).unwrap();
}

/// A script that runs the command of one of the manual's crontab lines with cron's environment.
fn as_cron(line: &str) -> String {
    let command = line.trim_end().splitn(6, ' ').last().unwrap();
    // Cron would take a `%` for the end of the command.
    assert!(!command.contains(['%', '\'', '\n']), "{command}");
    format!("env -i HOME=\"$PWD\" PATH=/usr/bin:/bin /bin/sh -c '{command}' < /dev/null")
}

fn night() -> String {
    as_cron(&blocks(BACKUP, "crontab")[0])
}

fn pruning_night() -> String {
    as_cron(&blocks(BACKUP, "crontab")[1])
}

fn mark_the_disks(dir: &Sandbox) {
    dir.sh(&recipe(BACKUP, "touch ")).ok();
}

fn after_the_first_night() -> Sandbox {
    let dir = readers_home_with_key();
    install_nightly_script(&dir);
    mark_the_disks(&dir);
    dir.sh(&night()).ok().says("tumbler: 2 done, 2 passed over, 0 failed");
    dir
}

/// Leaves an empty directory at `mount_point`, and keeps the disk's files in `unplugged`.
fn unmount(dir: &Sandbox, mount_point: &str) {
    dir.sh(&format!("mv {mount_point} unplugged; mkdir {mount_point}")).ok();
}

fn mount(dir: &Sandbox, mount_point: &str) {
    dir.sh(&format!("rm -r {mount_point}; mv unplugged {mount_point}")).ok();
}

#[test]
fn a_good_night_prints_its_counts_and_warnings_and_backs_up_no_mark() {
    let dir = after_the_first_night();
    dir.sh("find usb/photos -name '*mark*'").prints("");
    dir.sh(&recipe(BACKUP, "--against")).prints("");

    dir.sh("ln -s cat.jpg photos/link; echo new > photos/new; rm photos/cat.jpg").ok();
    dir.sh(&night()).ok().says("warning").says("1 done, 4 passed over, 0 failed\n");
    dir.sh(&pruning_night()).ok().says("0 done, 5 passed over, 0 failed, 1 removed\n");
    assert!(!dir.path("usb/photos/cat.jpg.tmb").exists());
}

#[test]
fn a_night_without_one_of_the_disks_says_which_and_changes_nothing() {
    let dir = after_the_first_night();
    for mount_point in ["usb", "photos", "photos/2025"] {
        unmount(&dir, mount_point);
        for job in [night(), pruning_night()] {
            dir.refuses(&job, 1, &format!("/{mount_point} {NO_MARK}"));
        }
        mount(&dir, mount_point);
    }
    dir.sh(&pruning_night()).ok().says("0 done");
}

#[test]
fn a_night_without_the_right_key_says_why_and_changes_nothing() {
    let dir = after_the_first_night();
    dir.sh("echo more >> photos/cat.jpg; rm photos/2025/dog.jpg").ok();
    for (new_key, code, cause) in [
        ("tumbler keygen -o my.key", 3, "opens none"),
        ("tumbler encrypt -a --passphrase-file pass --kdf-memory 32K key -o my.key", 2, "terminal"),
        ("true", 1, "No such file"),
    ] {
        dir.sh(&format!("rm my.key; {new_key}")).ok();
        dir.refuses(&pruning_night(), code, cause);
    }
}

#[test]
fn a_restore_onto_a_bare_mount_point_does_not_pass_for_the_disk() {
    let dir = after_the_first_night();
    // Backups that were made by an earlier manual hold its marks.
    dir.sh(&format!("touch usb/.mounted photos/2025/.mounted; {}", night())).ok();
    unmount(&dir, "photos/2025");
    dir.sh("tumbler decrypt -k my.key -r --skip-existing usb/photos -o photos
        rm -r photos/2025/*; test -e photos/2025/.mounted")
        .ok();
    dir.refuses(&pruning_night(), 1, NO_MARK);
}

#[test]
fn a_restored_source_is_not_pruned_for_until_it_is_marked_again() {
    let dir = after_the_first_night();
    dir.sh(&format!("rm -r photos\n{}mv restored photos", recipe(BACKUP, "-o restored"))).ok();
    dir.refuses(&pruning_night(), 1, NO_MARK);
    mark_the_disks(&dir);
    dir.sh(&pruning_night()).ok();
    dir.sh(&recipe(BACKUP, "--against")).prints("");
}

#[test]
fn the_check_shows_a_restore_that_is_not_whole() {
    let dir = after_the_first_night();
    let check = recipe(BACKUP, "--against");
    assert_page_says(
        BACKUP,
        "must end with `0 failed`, and must not say that any original is gone",
    );
    assert!(!dir.sh(&check).ok().says("0 failed").stderr().contains("gone"));
    unmount(&dir, "photos/2025");
    dir.sh(&check).ok().says("gone");
    mount(&dir, "photos/2025");
    dir.set_len("photos/cat.jpg", 10);
    assert!(!dir.sh(&check).says("1 failed").succeeded());
}

#[test]
fn a_restore_under_the_wrong_key_or_a_second_one_changes_no_file() {
    let dir = after_the_first_night();
    let restore = recipe(BACKUP, "-o restored");
    paste(&dir, "sh", &restore.replace("my.key", "pass")).fails(2, "key file");
    dir.sh("tumbler keygen -o other.key").ok();
    paste(&dir, "sh", &restore.replace("my.key", "other.key")).fails(3, "wrong key");
    assert!(!dir.path("cat.jpg").exists() && !dir.path("restored/cat.jpg").exists());

    paste(&dir, "sh", &restore).ok();
    dir.sh("for name in restored/cat.jpg cat.jpg 2025/dog.jpg; do echo edit > $name; done").ok();
    let before = dir.snapshot();
    paste(&dir, "sh", &restore).fails(1, "exists");
    assert!(dir.snapshot() == before);
}

#[test]
fn after_a_new_key_the_night_fails_until_the_script_has_it() {
    let dir = after_the_first_night();
    let rekey = recipe(BACKUP, "tumbler rekey");
    dir.sh(&recipe(BACKUP, "keygen")).ok();
    // The first run is interrupted after one file.
    paste(&dir, "sh", &rekey.replace("usb/photos", "usb/photos/2025")).ok();
    dir.refuses(&pruning_night(), 3, "dog.jpg");
    dir.sh(&rekey).ok().says("0 failed");
    dir.refuses(&pruning_night(), 3, "opens none");

    dir.write("nightly-backup.sh", recipe(BACKUP, "#!/bin/sh").replace("my.key", "new.key"));
    dir.sh(&pruning_night()).ok();
    dir.sh(&recipe(BACKUP, "--against").replace("my.key", "new.key")).prints("");
}
