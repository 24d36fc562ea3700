//! Whatever replaces or removes a file, with a failure or a signal at each step in turn.

use nix::libc::ENOSPC;
use nix::sys::signal::Signal;

use crate::calls::{Kind, traced};
use crate::sandbox::*;

const NEW_KEY: [u8; 16] = [0x11; 16];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Error,
    Signal(Signal),
}

/// `check` gets the directory afterwards, and whether the command said that it succeeded. Any
/// directory called `read-only` must have the mode 0555 after a signal that can be caught.
fn at_every_step(kinds: &[Kind], set_up: &str, command: &str, check: impl Fn(&Sandbox, bool)) {
    let dir = Sandbox::new();
    dir.write("new.key", hex::encode(NEW_KEY));
    dir.sh(&format!("mkdir start; cd start; {set_up}")).ok();
    let script =
        format!("chmod -fR u+w w || true; rm -rf w; cp -a start w; cd w; exec tumbler {command}");
    let faults = [Fault::Error, Fault::Signal(Signal::SIGTERM), Fault::Signal(Signal::SIGKILL)];
    for (&kind, fault) in kinds.iter().flat_map(|kind| faults.map(|fault| (kind, fault))) {
        for step in 0.. {
            let mut seen = 0;
            let run = traced(&dir, &script, |call| {
                seen += usize::from(call.is_step());
                match fault {
                    _ if seen != step + 1 || !call.is_step() => kind.answer(call),
                    Fault::Error => Some(ENOSPC),
                    Fault::Signal(signal) => {
                        call.send(signal);
                        kind.answer(call)
                    }
                }
            });
            println!("{kind:?}, {fault:?} at step {step}: {}", run.stderr());
            check(&dir, run.succeeded());
            // Only SIGKILL, or a failure of the removal itself, may leave a temporary name.
            let left =
                dir.snapshot().keys().any(|path| path.to_string_lossy().contains(".tumbler-"));
            assert!(
                !left
                    || fault == Fault::Signal(Signal::SIGKILL)
                    || kind == Kind::Nfs && run.succeeded()
            );
            // Only SIGKILL, or a failure of the change itself, may leave a directory unlocked.
            if fault == Fault::Signal(Signal::SIGTERM) {
                let paths = dir.snapshot().into_keys().map(|path| path.into_string().unwrap());
                for path in paths.filter(|path| path.ends_with("/read-only")) {
                    assert_eq!(dir.mode(&path), 0o555, "{path}");
                }
            }
            if seen <= step {
                assert!(run.succeeded() && step >= 5);
                break;
            }
        }
    }
    dir.sh("chmod -R u+w .").ok();
}

const KINDS: [Kind; 5] = [Kind::Local, Kind::NoUnnamed, Kind::NoLinks, Kind::Nfs, Kind::Exfat];
const OLD_BACKUP: &str =
    "echo new > a; echo old | tumbler encrypt -k ../key -o a.tmb; touch -t 200101010000 a.tmb";

fn text(bytes: Option<Vec<u8>>) -> Option<String> {
    bytes.map(|bytes| String::from_utf8(bytes).unwrap().trim().into())
}

fn plain(dir: &Sandbox, name: &str) -> Option<String> {
    text(std::fs::read(dir.path(name)).ok())
}

#[test]
fn a_new_file_is_whole_or_absent() {
    at_every_step(
        &KINDS,
        "tumbler encrypt -k ../key ../data -o a.tmb",
        "decrypt -k ../key a.tmb",
        |dir, done| {
            let output = std::fs::read(dir.path("w/a")).ok();
            assert!(output == Some(dir.read("data")) || output.is_none() && !done);
        },
    );
}

#[test]
fn a_replaced_file_is_the_old_or_the_new() {
    for flags in ["-f", "-u --preserve", "--update=changed --preserve"] {
        at_every_step(
            &KINDS[..3],
            OLD_BACKUP,
            &format!("encrypt -k ../key a {flags}"),
            |dir, done| {
                let held = text(dir.opened("w/a.tmb")).unwrap();
                assert!(held == "new" || held == "old" && !done);
            },
        );
    }
}

#[test]
fn an_empty_stream_never_costs_the_old_backup() {
    at_every_step(&KINDS, OLD_BACKUP, "encrypt -k ../key -fo a.tmb < /dev/null", |dir, done| {
        let [held, kept] = ["w/a.tmb", "w/a.tmb.kept-1"].map(|name| text(dir.opened(name)));
        assert!(kept.as_deref() == Some("old") || held.as_deref() == Some("old") && !done);
    });
}

#[test]
fn a_removed_file_has_its_output() {
    at_every_step(&KINDS, OLD_BACKUP, "encrypt -k ../key a -f --rm --preserve -a", |dir, done| {
        let (original, held) = (plain(dir, "w/a"), text(dir.opened("w/a.tmb")).unwrap());
        assert!(original.is_none() && held == "new" || original.as_deref() == Some("new") && !done);
    });
}

#[test]
fn an_update_that_removes_loses_nothing_and_the_same_command_finishes() {
    let set_up = "mkdir s; echo old > s/a; echo same > s/b; tumbler encrypt -ruk ../key s -o b; echo newer > s/a";
    let command = "encrypt -k ../key -r --update=changed --rm --preserve s -o b";
    at_every_step(&KINDS[..2], set_up, command, |dir, done| {
        assert!(dir.opened("w/b/a.tmb").is_some() && dir.opened("w/b/b.tmb").is_some());
        if !done {
            dir.sh(&format!("cd w; tumbler {command}")).ok();
        }
        let held = ["w/b/a.tmb", "w/b/b.tmb"].map(|name| text(dir.opened(name)).unwrap());
        assert!(
            held == ["newer", "same"] && !dir.path("w/s/a").exists() && !dir.path("w/s/b").exists()
        );
    });
}

#[test]
fn every_file_of_a_directory_survives_in_some_form() {
    // The first goes alone, and the rest as a group.
    let set_up = "mkdir -p d/sub; for i in {1..8}; do echo $i > d/$i; done; echo 9 > d/sub/9";
    let command = "encrypt -k ../key -r d -o out --rm";
    at_every_step(&KINDS[..2], set_up, command, |dir, done| {
        for name in ["1", "2", "3", "4", "5", "6", "7", "8", "sub/9"] {
            let expected = Some(name.trim_start_matches("sub/").to_owned());
            let (original, output) =
                (plain(dir, &format!("w/d/{name}")), format!("w/out/{name}.tmb"));
            assert!(text(dir.opened(&output)) == expected || !dir.path(&output).exists());
            assert!(
                original.is_none() && dir.path(&output).exists() || original == expected && !done
            );
        }
    });
}

#[test]
fn a_rekeyed_file_opens_with_one_of_the_keys_and_the_same_command_finishes() {
    let set_up = "for i in 1 2; do echo $i | tumbler encrypt -k ../key -o $i.tmb; done";
    let command = "rekey -k ../key --new-key-file ../new.key 1.tmb 2.tmb";
    at_every_step(&KINDS[..3], set_up, command, |dir, done| {
        let is_new = |name: &&str| {
            text(dir.opened_with(&format!("w/{name}.tmb"), &NEW_KEY)).as_deref() == Some(name)
        };
        if !done {
            dir.sh(&format!("cd w; tumbler {command}")).ok();
        }
        assert!(["1", "2"].iter().all(is_new));
    });
}

#[test]
fn a_prune_takes_no_files_last_output_and_the_same_command_finishes() {
    let set_up =
        "mkdir -p s/d s/old/er; for f in 1 2 3 4 5 a x d/y old/er/z; do echo $f > s/$f; done
        tumbler encrypt -rk ../key --update=changed s -o b; chmod 555 b/old/er
        mv s/a s/renamed; rm -r s/x s/d s/old; mkdir s/x; echo new > s/x/y; echo new > s/d";
    let command = "encrypt -k ../key -r --update=changed --prune s -o b";
    at_every_step(&KINDS[..2], set_up, command, |dir, done| {
        let holds = |output: &str, name: &str| {
            text(dir.opened(&format!("w/b/{output}.tmb"))).as_deref() == Some(name)
        };
        assert!(["1", "2", "3", "4", "5"].iter().all(|name| holds(name, name)));
        assert!(holds("renamed", "a") || holds("a", "a") && !done);
        if !done {
            dir.sh(&format!("cd w; tumbler {command}")).ok();
        }
        dir.sh("cd w; tumbler decrypt -rk ../key b -o r; diff -r s r").ok();
    });
}

#[test]
fn a_signal_leaves_no_directory_unlocked() {
    let set_up = "umask 022; mkdir -p s/read-only/read-only; for f in a b c read-only/{d,e,read-only/f}; do echo $f > s/$f; done
        chmod 555 s/read-only/{,read-only}; tumbler encrypt -rk ../key --update=changed --preserve s -o b
        tumbler decrypt -rk ../key b -o old; echo new > s/read-only/d
        chmod u+w s/read-only/{,read-only}; rm -r s/read-only/read-only; chmod u-w s/read-only";
    for command in [
        "rekey -rk ../key --new-key-file ../new.key b/read-only",
        "decrypt -rk ../key --preserve b/read-only -o read-only",
        "decrypt -rk ../key -f b/read-only -o old/read-only",
        "encrypt -rk ../key --update=changed --preserve --prune s -o b",
    ] {
        at_every_step(&KINDS[..1], set_up, command, |dir, _| {
            let output = "w/b/read-only/e.tmb";
            assert!(dir.opened(output).or_else(|| dir.opened_with(output, &NEW_KEY)).is_some());
        });
    }
}

#[test]
fn a_signal_does_not_wait_for_a_message_that_nobody_reads() {
    let dir = Sandbox::new();
    dir.sh("mkdir -m 555 b; mkdir -p s/$(printf n%.0s {1..200}){1..400}; mkfifo log").ok();
    // The first line is read. The others then fill the pipe, until every thread sleeps.
    let script = "tumbler encrypt -rk key s -o b 2> log & exec 3< log; read -r -u 3
        while grep -qsv ') S ' /proc/$!/task/*/stat; do sleep 0.05; done; kill $!; wait $!";
    dir.sh_unprivileged(script).fails(128 + Signal::SIGTERM as i32, "");
}
