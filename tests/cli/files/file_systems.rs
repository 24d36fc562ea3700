//! File systems that lack something, made by answering system calls as they would.
//! `scripts/mounts.sh` tries the real ones.

use nix::libc::{EAGAIN, EBUSY, EIO, ENOSYS};

use crate::calls::{Kind, count_argon2, steps, traced};
use crate::sandbox::*;

#[test]
fn the_strongest_steps_are_taken_in_order() {
    for (kind, new, replacing) in [
        (
            Kind::Local,
            "unnamed fsync link fsync fsync",
            "unnamed chmod fsync link fsync rename fsync",
        ),
        (
            Kind::NoSync,
            "unnamed fsync link fsync fsync",
            "unnamed chmod fsync link fsync rename fsync",
        ),
        (
            Kind::NoUnnamed,
            "unnamed create fsync rename_new fsync",
            "unnamed create chmod fsync rename fsync",
        ),
        (
            Kind::Nfs,
            "unnamed create fsync rename_new link unlink fsync",
            "unnamed create chmod fsync rename fsync",
        ),
        (
            Kind::Exfat,
            "unnamed create fsync rename_new link rename fsync",
            "unnamed create chmod fsync rename fsync",
        ),
        (
            Kind::Rclone,
            "unnamed create fsync rename_new link rename fsync",
            "unnamed create chmod fsync rename fsync",
        ),
        (
            Kind::NoLinks,
            "unnamed fsync link link create fsync rename_new fsync",
            "unnamed chmod fsync link create chmod fsync rename fsync",
        ),
    ] {
        let dir = Sandbox::new();
        for (flag, expected) in [("", new), ("-f", replacing)] {
            let (run, steps) = steps(&dir, &format!("tumbler encrypt -qk key data {flag}"), kind);
            assert_eq!((run.ok().stderr(), &*steps), (String::new(), expected), "{kind:?}");
            assert!(dir.opened("data.tmb") == Some(dir.read("data")));
        }
        steps(&dir, "tumbler keygen -o new.key", kind).0.ok();
        assert_eq!(
            (dir.mode("new.key"), dir.read("new.key").len(), dir.snapshot().len()),
            (0o600, 65, 5)
        );
    }
}

#[test]
fn no_file_system_replaces_a_file_that_appears_meanwhile() {
    for kind in Kind::ALL {
        let dir = Sandbox::new();
        let run = traced(&dir, "tumbler encrypt -k key data", |call| {
            if call.name == "fsync" {
                dir.write("data.tmb", "newcomer");
            }
            kind.answer(call)
        });
        run.fails(1, "already exists");
        assert_eq!(
            (dir.read("data.tmb"), dir.snapshot().len()),
            (b"newcomer".into(), 4),
            "{kind:?}"
        );
    }
}

#[test]
fn a_late_failure_says_what_is_on_disk() {
    let dir = Sandbox::with_sealed_data();
    let old = dir.read("data.tmb");
    let script = "tumbler encrypt -fk key data";
    traced(&dir, script, |call| (call.name == "rename").then_some(EBUSY)).fails(1, "mount point");
    assert!(dir.read("data.tmb") == old);

    let mut renamed = false;
    let run = traced(&dir, script, |call| {
        renamed |= call.name == "rename";
        (renamed && call.name == "fsync").then_some(EIO)
    });
    run.fails(1, "'data.tmb' is written in place of the old file, but may not survive a power cut");
    assert!(dir.read("data.tmb") != old && dir.opened("data.tmb").is_some());
}

/// On an rclone mount, the first close ends the file.
#[test]
fn standard_output_is_closed_only_after_the_last_write() {
    let dir = Sandbox::with_sealed_data();
    for command in [
        "encrypt -k key < data",
        "decrypt -k key data.tmb -o /dev/stdout",
        "inspect data.tmb data.tmb",
    ] {
        let mut calls = Vec::new();
        traced(&dir, &format!("tumbler {command} > out"), |call| {
            // Only the loader and the inputs are read, so what is closed unread is an output.
            if matches!(call.name, "read" | "write" | "close") {
                calls.push((call.name, call.args[0]));
            }
            None
        })
        .ok();
        let last_write = calls.iter().rposition(|call| call.0 == "write").unwrap();
        let mut was_read = std::collections::HashSet::new();
        for &(name, descriptor) in &calls[..last_write] {
            match name {
                "read" => drop(was_read.insert(descriptor)),
                // The loader's cache is mapped, not read, and is the first thing closed.
                "close" => assert!(
                    was_read.is_empty() || was_read.contains(&descriptor),
                    "{command}: {calls:?}"
                ),
                _ => {}
            }
        }
    }
}

#[test]
fn everything_works_where_no_thread_can_start() {
    let dir = Sandbox::new();
    let script =
        "mkdir d; cp data d/a; cp data d/b; cp data d/c; P='--passphrase-file pass --threads 4'
        for name in one two; do tumbler encrypt data $P --kdf-memory 1M -fo $name.tmb; done
        tumbler decrypt -f one.tmb two.tmb $P; cmp one data; cmp two data
        tumbler encrypt -r d $P --kdf-memory 1M --rm; tumbler rekey -r d $P --new-key-file key
        tumbler decrypt -rk key d; cmp d/c data
        tumbler keystream --seed 1 -n 8M --threads 2 | sha256sum
        tumbler cycles --table-size 64 --tumblers 2 --threads 2 | sha256sum";
    for kind in [Kind::Local, Kind::NoUnnamed] {
        let run = traced(&dir, script, |call| {
            if call.name == "thread" { Some(EAGAIN) } else { kind.answer(call) }
        });
        dir.sh("rm -r d").ok();
        run.prints(dir.sh(&format!("{script}; rm -r d")).ok().stdout());
    }
}

fn many_files(dir: &Sandbox) {
    dir.sh("mkdir d; for i in {100..199}; do echo $i > d/$i; done").ok();
}

#[test]
fn many_files_share_their_syncs_and_no_name_comes_before_its_sync() {
    let dir = Sandbox::new();
    many_files(&dir);
    let (run, steps) = steps(&dir, "tumbler encrypt -rk key d", Kind::Local);
    run.ok();
    // Only on a file system that is trusted to sync everything at once.
    if steps.contains("syncfs") {
        let group = format!(
            "{}syncfs fsync {}syncfs fsync fsync",
            "unnamed ".repeat(99),
            "link ".repeat(99)
        );
        assert_eq!(steps, format!("unnamed fsync link fsync fsync {group}"));
    }

    let mut syncs = 0;
    let run = traced(&dir, "tumbler encrypt -frk key d", |call| {
        syncs += usize::from(call.name == "fsync");
        (call.name == "syncfs").then_some(ENOSYS)
    });
    run.ok();
    assert_eq!(syncs, 2 * 100 + 2);
}

#[test]
fn one_run_takes_one_argon2_run_for_each_passphrase() {
    let dir = Sandbox::new();
    many_files(&dir);
    for (script, expected) in [
        ("tumbler encrypt -r d --rm --passphrase-file pass --kdf-memory 32K", 1),
        ("echo > d/later; tumbler encrypt -r d --rm --passphrase-file pass --kdf-memory 32K", 1),
        ("tumbler verify -r d --passphrase-file pass", 2),
        (
            "P=new tumbler rekey -r d --passphrase-file pass --new-passphrase-env P --kdf-memory 32K",
            3,
        ),
        ("P=new tumbler decrypt -r d --passphrase-env P", 1),
    ] {
        let (run, runs) = count_argon2(&dir, script);
        run.ok();
        assert_eq!(runs, expected, "{script}");
    }
}

#[test]
fn nothing_is_removed_on_a_sync_that_was_only_skipped() {
    let dir = Sandbox::new();
    many_files(&dir);
    steps(&dir, "tumbler encrypt -rk key --rm d data", Kind::NoSync)
        .0
        .fails(1, "kept the original");
    dir.sh("ls d | grep -c .; test -e data; tumbler verify -rk key d data.tmb").prints("200\n");
}

/// Each change is made just as the output is being synced.
#[test]
fn a_file_that_changes_late_is_neither_removed_nor_replaced() {
    let same_size_and_time =
        "cp -p data copy; printf x | dd of=data conv=notrunc 2> /dev/null; touch -r copy data";
    for (script, change, message) in [
        ("tumbler encrypt -fk key --rm data", "echo more >> data", "kept the original"),
        ("tumbler encrypt -fk key --rm data", same_size_and_time, "kept the original"),
        ("tumbler encrypt -fk key --rm data", "cp -p data copy; mv copy data", "kept the original"),
        ("tumbler rekey -k key --new-key-file other data.tmb", "cp data data.tmb", "has changed"),
    ] {
        let dir = Sandbox::with_sealed_data();
        dir.sh("tumbler keygen -o other").ok();
        let mut changed = None;
        let run = traced(&dir, script, |call| {
            if call.name == "fsync" && changed.is_none() {
                dir.sh(change).ok();
                changed = Some(dir.snapshot());
            }
            None
        });
        run.fails(1, message);
        let name = script.rsplit(' ').next().unwrap();
        assert!(
            Some(dir.read(name)) == changed.unwrap()[std::ffi::OsStr::new(name)].contents,
            "{change}"
        );
    }
}

#[test]
fn an_output_that_does_not_read_back_keeps_its_original() {
    for spoil in [
        "printf spoiled | dd of=data.tmb bs=1 seek=70000 conv=notrunc",
        "tumbler encrypt -k key < pass > data.tmb",
    ] {
        let dir = Sandbox::new();
        let run = traced(&dir, "tumbler encrypt -k key --rm data", |call| {
            if call.name == "fsync" && dir.path("data.tmb").exists() {
                dir.sh(spoil).ok();
            }
            None
        });
        run.fails(1, "reading it back failed");
        assert!(dir.read("data") == plaintext(Sandbox::DATA_LEN));
    }
}

#[test]
fn a_read_error_costs_salvage_one_chunk() {
    let dir = Sandbox::with_sealed_data();
    let mut reads = 0;
    let run = traced(&dir, "tumbler decrypt -k key --salvage data.tmb -o out", |call| {
        let is_chunk = call.name == "read" && call.args[2] == SEALED as u64;
        reads += usize::from(is_chunk);
        (is_chunk && reads == 2).then_some(EIO)
    });
    run.fails(4, "lost plaintext bytes 65536 to 131071").says("Input/output error");
    let mut expected = dir.read("data");
    expected[CHUNK..2 * CHUNK].fill(0);
    assert!(dir.read("out") == expected);
}
