//! Owner, group, mode and ACL of a file that replaces another, or takes after its input.

use std::os::unix::fs::MetadataExt;

use nix::libc::EPERM;
use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::calls::traced;
use crate::sandbox::*;

const ACL: &str = "system.posix_acl_access";

/// The owner may read and write, user 1234 may read, and nobody else may do anything.
fn acl() -> Vec<u8> {
    let entries = [
        (1u16, 6u16, u32::MAX),
        (2, 4, 1234),
        (4, 0, u32::MAX),
        (0x10, 4, u32::MAX),
        (0x20, 0, u32::MAX),
    ];
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    [vec![2, 0, 0, 0], entries.map(entry).concat()].concat()
}

fn acl_of(dir: &Sandbox, name: &str) -> Option<Vec<u8>> {
    let mut bytes = [0; 100];
    getxattr(dir.path(name), ACL, &mut bytes[..]).ok().map(|len| bytes[..len].into())
}

#[test]
fn an_acl_stays_and_a_directorys_default_does_not_widen() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler keygen -o other; touch plain bare; chmod 640 bare").ok();
    for (name, attribute) in [("data.tmb", ACL), ("plain", ACL), (".", "system.posix_acl_default")]
    {
        if setxattr(dir.path(name), attribute, &acl(), XattrFlags::empty()).is_err() {
            return skip("this file system has no ACLs");
        }
    }
    let script = "tumbler encrypt -fk key data; tumbler decrypt -k key data.tmb -fo plain
        tumbler rekey -k key --new-key-file other data.tmb; tumbler encrypt -k key data -fo bare";
    dir.sh(script).ok();
    assert_eq!(
        ["data.tmb", "plain", "bare"].map(|name| acl_of(&dir, name)),
        [Some(acl()), None, None]
    );
    assert_eq!(["data.tmb", "plain", "bare"].map(|name| dir.mode(name)), [0o640, 0o600, 0o640]);
}

#[test]
fn owner_and_group_stay_or_access_narrows() {
    let dir = Sandbox::with_sealed_data();
    let set_up = "for f in sealed plain; do cp data.tmb $f; chown 1234:4321 $f; chmod 640 $f; done";
    if !dir.sh(set_up).succeeded() {
        return skip("only root can give a file away");
    }
    let script = "umask 022; tumbler encrypt -k key data -fo sealed; tumbler decrypt -k key data.tmb -fo plain";
    let access =
        |name| dir.path(name).metadata().map(|m| (m.uid(), m.gid(), m.mode() & 0o7777)).unwrap();
    dir.sh(script).ok().silent();
    assert_eq!(["sealed", "plain"].map(access), [(1234, 4321, 0o640), (1234, 4321, 0o600)]);
    dir.sh("chmod 6751 sealed; tumbler rekey sealed -k key --new-key-file <(tumbler keygen)").ok();
    assert_eq!(access("sealed"), (1234, 4321, 0o6751));

    // A group that was shut out must not come in as "others".
    for (mode, narrowed) in [(0o640, 0o600), (0o604, 0o600), (0o644, 0o644)] {
        dir.sh(&format!("{set_up}; chmod {mode:o} sealed")).ok();
        let run = traced(&dir, script, |call| (call.name == "chown").then_some(EPERM));
        run.ok()
            .says("'sealed' could not be given the owner")
            .says("'sealed' could not be given the group");
        assert_eq!(access("sealed"), (0, 0, narrowed));
    }
}

#[test]
fn preserve_carries_mode_and_time_there_and_back() {
    let dir = Sandbox::new();
    let time = time_at(981_173_106, 789_000_000);
    dir.set_modified("data", time);
    let script = "umask 077; chmod 6754 data
        tumbler encrypt -k key --preserve data; tumbler decrypt -k key --preserve data.tmb -o back
        tumbler decrypt -k key data.tmb -o usual";
    dir.sh(script).ok().says("wrote 'data.tmb'");
    for name in ["data.tmb", "back"] {
        assert_eq!((dir.mode(name), dir.modified(name)), (0o754, time));
    }
    assert_eq!(dir.mode("usual"), 0o600);
    dir.sh("chmod 400 data.tmb; tumbler decrypt -k key --preserve data.tmb -fo back").ok().silent();
    assert_eq!(dir.mode("back"), 0o400);
}

#[test]
fn a_backup_to_a_disk_that_keeps_no_modes_warns_once() {
    let dir = Sandbox::new();
    dir.sh("mkdir s; cp data key pass s; chmod 700 s/*").ok();
    for _night in 0..2 {
        // An error number of 0 is a success that did nothing.
        let script = format!("{NIGHT} --preserve");
        let log = traced(&dir, &script, |call| (call.name == "chmod").then_some(0)).ok().stderr();
        assert_eq!([log.matches("keeps no modes").count(), log.lines().count()], [1, 2], "{log}");
    }
}

#[test]
fn plaintext_that_anyone_can_change_gets_a_warning_and_a_program_does_not() {
    let dir = Sandbox::with_mirror();
    dir.sh("chmod -R 755 b; tumbler decrypt --preserve -k key b/a.tmb -o program").ok().silent();
    assert_eq!(dir.mode("program"), 0o755);
    dir.sh("chmod -R 777 b; tumbler decrypt -rk key --preserve b -o r")
        .ok()
        .says("warning: 'r/a' can be changed by anyone");
}
