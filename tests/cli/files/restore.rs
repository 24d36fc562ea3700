//! Restoring a mirror, and the directories on both sides.

use std::os::unix::fs::MetadataExt;

use crate::sandbox::*;

fn with_team() -> Sandbox {
    let dir = Sandbox::new();
    let script =
        "umask 022; mkdir -p s/team; chmod 775 s/team; echo 1 > s/team/a; echo 2 > s/team/b
        tumbler encrypt -ruk key s -o b";
    dir.sh(script).ok();
    dir
}

#[test]
fn skip_existing_writes_only_what_is_missing() {
    let dir = with_team();
    dir.sh("rm s/team/a; echo newer > s/team/b").ok();
    let log = dir
        .sh("tumbler decrypt -rk key b -o s --skip-existing; cat s/team/*")
        .prints("1\nnewer\n")
        .stderr();
    assert_eq!(log, "tumbler: 1 done, 1 passed over, 0 failed\n");
    assert_eq!(dir.mode("s/team"), 0o775);
    dir.refuses("tumbler decrypt -rk key b -o s", 1, "hint: --skip-existing");
    dir.refuses("tumbler decrypt -frk key b -o s --skip-existing", 2, "cannot be used with");
    // With nothing missing, no secret is needed.
    dir.sh("tumbler decrypt b/team/a.tmb -o data --skip-existing").ok().says("as 'data' exists");
    dir.sh("tumbler decrypt -k key b/team/a.tmb -o /dev/stdout --skip-existing > out; cat out")
        .prints("1\n");
}

#[test]
fn preserve_carries_a_directorys_mode_group_and_time_whatever_the_umask() {
    let dir = with_team();
    let is_root = dir.sh("chown -R 1234:4321 s/team").succeeded();
    let script = "chmod 2775 s/team; touch -t 200102030405 s/team; umask 077
        tumbler encrypt -ruk key --preserve s -o b; tumbler keygen -o new; tumbler rekey -rk key --new-key-file new b
        tumbler decrypt -rk new --preserve b -o r";
    let log = dir.sh(script).ok().stderr();
    let state = |name| dir.path(name).metadata().map(|m| (m.mode(), m.gid(), m.mtime())).unwrap();
    assert_eq!([state("b/team"), state("r/team")], [state("s/team"); 2]);
    assert_eq!(log.matches("pipe tar into tumbler").count(), usize::from(is_root), "{log}");
}

#[test]
fn a_read_only_directory_of_a_mirror_can_be_updated_and_rekeyed() {
    let dir = Sandbox::new();
    let script = "mkdir -p s/ro; echo 1 > s/ro/a; echo 1 > s/top; chmod 555 s/ro s; tumbler encrypt -ruk key s -o b
        tumbler keygen -o new; tumbler rekey -rk key --new-key-file new b
        chmod 755 s s/ro; echo 2 > s/ro/a; echo 3 > s/top; tumbler encrypt -ruk new s -o b
        tumbler decrypt -ck new b/ro/a.tmb; tumbler decrypt -ck new b/top.tmb";
    dir.sh_unprivileged(script).prints("2\n3\n");
    assert_eq!([dir.mode("b") & 0o700, dir.mode("b/ro") & 0o700], [0o500; 2]);
    dir.sh("chmod -R u+w b").ok();
}

#[test]
fn a_file_that_a_stale_directory_blocks_is_explained() {
    let dir = with_team();
    dir.sh("rm -r s/team; echo 3 > s/team; tumbler encrypt -ruk key s -o b").ok();
    for output in ["-o r", ""] {
        dir.sh(&format!("tumbler decrypt -rk key b {output}"))
            .fails(1, "cannot decrypt 'b/team.tmb': the directory 'b/team' would also be")
            .says("tumbler decrypt 'b/team.tmb' -o NEW_NAME");
    }
}

#[test]
fn a_later_run_warns_of_temporary_files_where_it_writes() {
    let dir = with_team();
    dir.sh("touch s/team/.tumbler-0123456789abcdef.tmp; tumbler decrypt -frk key b -o s")
        .ok()
        .says(
            "warning: 's/team/.tumbler-0123456789abcdef.tmp' is another tumbler's temporary file",
        );
}

#[test]
#[cfg(target_os = "linux")]
fn a_time_that_does_not_take_gets_a_warning() {
    let dir = Sandbox::new();
    dir.sh("touch -t 200101010000 data").ok();
    for flag in ["--preserve", "-u"] {
        // An error number of 0 is a success that did nothing.
        let script = format!("tumbler encrypt -k key data {flag} -o out{flag}");
        crate::calls::traced(&dir, &script, |call| (call.name == "set_time").then_some(0))
            .ok()
            .says("could not be given the modification time");
    }
}

#[test]
fn a_root_that_would_restore_wider_than_its_source_gets_a_warning() {
    with_team()
        .sh(&format!("chmod 700 s; {NIGHT} --preserve"))
        .ok()
        .says("warning: 'b' lets in more people");
}

#[test]
fn a_directory_that_merges_several_is_no_wider_than_any() {
    for sources in ["s p", "p s"] {
        for preserve in ["", "--preserve"] {
            let dir = Sandbox::new();
            let set_up = "umask 022; mkdir -p s/d p/d; echo > s/d/a; echo > p/d/b; chmod 700 p; chmod 750 s/d; chmod 705 p/d";
            dir.sh(set_up).ok();
            let encrypt = format!("encrypt -fk key -r {sources} -o o");
            let apart = "tumbler encrypt -rk key --preserve s -o x; tumbler encrypt -rk key --preserve p -o y";
            let decrypt =
                format!("decrypt -k key -r {} -o r", sources.replace('s', "x").replace('p', "y"));
            dir.sh(&format!("umask 022; {apart}; tumbler {decrypt} {preserve}")).ok();
            for _ in 0..2 {
                dir.sh(&format!("umask 022; tumbler {encrypt} {preserve}")).ok();
                assert_eq!(["o", "o/d", "r", "r/d"].map(|name| dir.mode(name)), [0o700; 4]);
            }
        }
    }
}

#[test]
fn skip_existing_does_not_hide_two_files_with_one_output() {
    let dir = with_team();
    dir.sh("cp -r b other; tumbler decrypt -rk key b -o r").ok();
    dir.refuses(
        "tumbler decrypt -rk key b other -o r --skip-existing",
        2,
        "is also that of 'b/team/a.tmb'",
    );
}

#[test]
fn a_file_that_fails_stops_no_directory() {
    // The one fails as the run is planned, and the other when its turn comes.
    for failure in ["echo precious > b/team/a.tmb", "echo > s/new; chmod 0 s/new"] {
        let dir = with_team();
        let script = format!("{failure}; chmod 700 s/team; mkdir s/empty; {NIGHT} --preserve");
        dir.sh_unprivileged(&script).fails(1, "1 failed");
        assert!(dir.mode("b/team") == 0o700 && dir.path("b/empty").is_dir());
    }
    let dir = with_team();
    let script = "tumbler decrypt -rk key b -o r; mkdir b/empty; echo junk > b/junk.tmb
        tumbler decrypt -rk key b -o r --skip-existing";
    dir.sh(script).fails(4, "1 failed");
    assert!(dir.path("r/empty").is_dir());
}

#[test]
fn a_source_that_is_also_the_mirror_is_not_widened_by_another() {
    let dir = with_team();
    dir.sh("mkdir -pm 700 p/team; tumbler encrypt -rk key --preserve s p -o p").ok();
    assert_eq!(dir.mode("p/team"), 0o700);
}

#[test]
fn a_link_to_nothing_is_skipped_as_existing() {
    let dir = Sandbox::with_mirror();
    dir.sh("ln -s nowhere r; ln -s nowhere b/a").ok();
    for output in ["-o r", ""] {
        dir.refuses(
            &format!("tumbler decrypt -k key b/a.tmb {output} --skip-existing"),
            0,
            "exists",
        );
    }
}
