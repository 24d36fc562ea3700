//! `-r`, `-o DIR`, and runs of several files.

use crate::sandbox::*;

const TREE: &str = "mkdir -p d/sub/deep d/empty; cp data d/big; echo 1 > d/.hidden; echo 2 > d/sub/deep/two; : > d/sub/none";

fn tree() -> Sandbox {
    let dir = Sandbox::new();
    dir.sh(TREE).ok();
    dir
}

#[test]
fn a_directory_goes_there_and_back_beside_itself() {
    let dir = tree();
    let run = dir.sh("cp -r d copy; tumbler encrypt -rk key d").ok();
    assert_eq!(run.stderr(), "tumbler: 4 done, 0 passed over, 0 failed\n");
    dir.refuses("tumbler encrypt -rk key d", 1, "0 done, 4 passed over, 4 failed");
    dir.sh("tumbler verify -rk key d").ok().says("4 done, 4 passed over");
    let script = "find d -type f ! -name '*.tmb' -exec rm {} +; tumbler decrypt -qrk key d/
        find d -name '*.tmb' -exec rm {} +; diff -r d copy";
    dir.sh(script).prints("").silent();
}

#[test]
fn a_mirror_has_every_file_and_directory() {
    let dir = tree();
    let script = "tumbler encrypt -k key d/big; tumbler encrypt -rk key d -o new/m; test -f new/m/big.tmb.tmb
        tumbler decrypt -rk key new/m -o back; diff -r d back";
    dir.sh(script).prints("").says("'d/big.tmb' is a tumbler file already");
    dir.sh("tumbler encrypt -k key data d/big -o flat/; tumbler decrypt -k key flat/big.tmb -o flat/; ls flat")
        .prints("big\nbig.tmb\ndata.tmb\n");
    // A run that comes to nothing leaves no directories.
    dir.refuses("tumbler decrypt -rk <(tumbler keygen) new/m -o wrong/key", 3, "wrong key");
}

#[test]
fn a_mirrored_directory_is_no_more_open_than_its_source() {
    let dir = tree();
    let modes = || ["m", "m/sub", "m/sub/deep", "m/empty"].map(|name| dir.mode(name));
    dir.sh("umask 022; chmod 750 d; chmod 500 d/sub/deep; chmod 777 d/empty d/sub; tumbler encrypt -rk key d -o m").ok();
    assert_eq!(modes(), [0o750, 0o755, 0o500, 0o755]);
    dir.sh("chmod 700 d/sub; tumbler encrypt -frk key d -o m").ok();
    assert_eq!(modes(), [0o750, 0o700, 0o500, 0o755]);
    dir.sh("chmod -R u+w .").ok();
}

#[test]
fn directories_that_were_there_keep_their_owners_rights() {
    let dir = tree();
    dir.sh("chmod 555 d; for flag in -u -f; do tumbler encrypt -rk key $flag d -o m; done").ok();
    assert_eq!(dir.mode("m"), 0o555 & dir.mode("m/sub"));
    dir.sh("mkdir -p live/sub; chmod 775 live/sub; chmod 500 m/sub").ok();
    dir.sh("tumbler decrypt -rk <(tumbler keygen) m -o live").fails(3, "wrong key");
    assert_eq!(dir.mode("live/sub"), 0o775);
    dir.sh("tumbler decrypt -rk key m -o live; chmod -R u+w d m")
        .ok()
        .says("warning: 'live/sub' lets in more people");
    assert_eq!(dir.mode("live/sub"), 0o775);
    dir.sh("tumbler verify -rk key d").ok().says("no .tmb files under 'd'");
}

#[test]
fn a_nightly_star_spares_a_protected_key() {
    let dir = Sandbox::new();
    dir.sh("tumbler encrypt -a key --passphrase-file pass --kdf-memory 32K").ok();
    let protected = dir.read("key.tmb");
    dir.sh("tumbler encrypt -fk key *").ok().says("skipped 'key', which is the key file in use");
    assert!(dir.read("key.tmb") == protected);
}

#[test]
fn links_special_files_and_the_secret_are_skipped() {
    let dir = tree();
    let script = "mkfifo d/fifo; ln -s ../data d/link; ln -s .. d/up; cp key d/my.key; ln d/my.key d/same.key
        touch d/.tumbler-0123456789abcdef.tmp; tumbler encrypt -rk d/my.key --rm d; ls -A d";
    dir.sh(script)
        .prints(".hidden.tmb\n.tumbler-0123456789abcdef.tmp\nbig.tmb\nempty\nfifo\nlink\nmy.key\nsame.key\nsub\nup\n")
        .says("'d/fifo', which is a special file")
        .says("'d/link', which is a symbolic link")
        .says("'d/my.key', which is the key file")
        .says("4 done, 6 passed over, 0 failed");
}

#[test]
fn a_directory_that_cannot_be_read_is_a_failure() {
    let dir = tree();
    // Root reads anything, but not through a path that is too long.
    let script = "(cd d; n=$(printf 'n%.0s' {1..250}); for _ in {1..17}; do mkdir $n; cd -P $n; done); tumbler encrypt -rk key d";
    dir.sh(script).fails(1, "cannot read 'd/nnn").says("4 done, 0 passed over, 1 failed");
}

#[test]
fn nothing_is_written_outside_the_mirror() {
    let dir = tree();
    dir.sh("mkdir m outside; echo precious > outside/f; ln -s ../outside m/sub; ln -s ../outside/f m/big.tmb; mkfifo m/.hidden.tmb").ok();
    let run = dir.sh("tumbler encrypt -frk key d -o m").fails(1, "'m/sub' is a link");
    run.says("cannot write 'm/big.tmb': it is a link or a special file").says("0 done");
    dir.refuses("tumbler encrypt -fk key d/big -o m/", 1, "it is a link");
    dir.refuses("ln -s ../outside/f d/big.tmb; trap 'rm d/*.tmb d/.*.tmb d/sub/*.tmb d/sub/*/*.tmb' EXIT; tumbler encrypt -frk key d", 1, "it is a link");
    dir.sh("ls outside; cat outside/f").prints("f\nprecious\n");
    // The directory that the user names may itself be a link.
    dir.sh("ln -s outside named; ln -s d input; tumbler encrypt -rk key input -o named; test -f outside/sub/none.tmb").ok();
}

#[test]
fn an_output_directory_inside_the_input_is_not_walked() {
    let dir = tree();
    dir.sh("for _ in 1 2; do tumbler encrypt -frk key d -o d/sub/m; done; find d -name '*.tmb' | grep -c .").prints("4\n");
    dir.sh("rm -r d/sub/m; for _ in 1 2; do tumbler encrypt -frk key d -o d; done; find d -name '*.tmb' | grep -c .").prints("4\n");
}

#[test]
fn two_inputs_never_share_an_output() {
    let dir = Sandbox::new();
    dir.sh("mkdir a b; echo 1 > a/x; echo 2 > b/x").ok();
    if dir.is_case_sensitive() {
        // The walk finds it between the other two, and it must not hide their collision.
        dir.write("b/X", "3\n");
    } else {
        skip("the part with `b/X`, as this disk does not tell letter cases apart");
    }
    for flags in ["-f a/x b/x -o m/", "-fr a b -o m", "-ur a b -o m", "--rm -fr a b -o m"] {
        dir.sh(&format!("tumbler encrypt -k key {flags}"))
            .fails(2, "its output 'm/x.tmb' is also that of 'a/x'");
        assert_eq!((dir.opened("m/x.tmb"), dir.read("b/x")), (Some(b"1\n".into()), b"2\n".into()));
    }
    dir.sh("echo 1 > y; echo 2 > z; ln -s y.tmb z.tmb; touch y.tmb; tumbler encrypt -fk key y z")
        .fails(2, "is also that of 'y'");
    dir.sh("rm y.tmb; tumbler encrypt -fk key --rm y z").fails(2, "is also that of 'y'");
    assert_eq!((dir.opened("y.tmb"), dir.read("z")), (Some(b"1\n".into()), b"2\n".into()));
    // One input named twice is not two.
    dir.sh("tumbler encrypt -k key data ./data").ok().says("1 done, 1 passed over");
}

#[test]
fn a_nightly_star_makes_no_double_files() {
    let dir = tree();
    dir.sh("cd d/sub/deep; for _ in 1 2 3; do tumbler encrypt -fk ../../../key *; done; ls")
        .prints("two\ntwo.tmb\n")
        .says("skipped 'two.tmb', which is another input's output");
    dir.sh("tumbler encrypt -k key d/sub/deep/two.tmb").ok().says("is a tumbler file already");
}

#[test]
fn only_several_files_under_a_passphrase_are_format_2() {
    let dir = tree();
    let passphrase = "--passphrase-file pass --kdf-memory 32K";
    dir.sh(&format!(
        "tumbler encrypt {passphrase} -r d -o many; tumbler encrypt {passphrase} -r d -o again"
    ))
    .ok();
    dir.sh(&format!(
        "tumbler encrypt {passphrase} -r d/sub/deep -o one; tumbler encrypt -rk key d -o keyed"
    ))
    .ok();
    let [a, b, again, one, keyed] =
        ["many/big", "many/.hidden", "again/big", "one/two", "keyed/big"]
            .map(|name| dir.read(format!("{name}.tmb")));
    assert_eq!([a[8], b[8], one[8], keyed[8]], [2, 2, 1, 1]);
    assert!(a[20..36] == b[20..36] && a[36..68] != b[36..68] && a[20..36] != again[20..36]);
    dir.sh("tumbler decrypt --passphrase-file pass -r many -o back; diff -r d back").ok();
}

#[test]
fn many_files_need_few_descriptors() {
    let script = "for i in {1..40}; do mkdir -p d/$i; for j in {1..8}; do echo $i $j > d/$i/$j; done; done; cp -r d copy
        tumbler keygen -o other; ulimit -n 64; tumbler encrypt -rk key d -o m --rm --threads 64
        tumbler rekey -rk key --new-key-file other m --threads 64; tumbler decrypt -rk other m -o d; diff -r d copy";
    Sandbox::new().sh(script).prints("");
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let dir = tree();
    for (arguments, code, message) in [
        ("encrypt -r", 2, "-r needs a directory"),
        ("encrypt -rc d", 2, "tar cf - DIR"),
        ("encrypt -c data pass", 2, "several files"),
        ("encrypt -c data -o x", 2, "cannot be used with"),
        ("encrypt -o new/ < data", 1, "no name"),
        ("encrypt -r d -o data", 1, "Not a directory"),
        ("encrypt -r missing -o new", 1, "No such file"),
        ("encrypt d", 1, "with -r"),
        ("decrypt -r d --offset 1", 2, "cannot be used with"),
        ("decrypt data --length 1 -o d/", 1, "it is a directory"),
    ] {
        dir.refuses(&format!("tumbler {arguments} -k key"), code, message);
    }
}

#[test]
fn of_several_failures_a_missing_input_comes_first_and_then_each_in_turn() {
    let dir = Sandbox::with_sealed_data();
    for (arguments, code) in [
        ("decrypt -k key pass missing.tmb", 1),
        ("decrypt -k key data.tmb pass", 1),
        ("decrypt -k key pass data.tmb", 2),
        ("inspect pass missing", 1),
    ] {
        dir.refuses(&format!("tumbler {arguments}"), code, "cannot");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn room_for_one_more_file_is_enough() {
    let dir = Sandbox::new();
    dir.sh(&format!(
        "mkdir s; for i in {{1..20}}; do echo $i > s/$i; done; {NIGHT}; tumbler keygen -o new"
    ))
    .ok();
    for command in [&format!("touch s/*; {NIGHT}"), "tumbler rekey -rk key --new-key-file new b"] {
        // A file takes its room until it has replaced the old one.
        let mut is_full = false;
        let run = crate::calls::traced(&dir, command, |call| {
            is_full &= call.name != "rename";
            let starts_file = matches!(call.name, "unnamed" | "create");
            (starts_file && std::mem::replace(&mut is_full, true)).then_some(nix::libc::ENOSPC)
        });
        run.ok().says("20 done, 0 passed over, 0 failed");
    }
    dir.sh("tumbler verify -rk new b --against s").ok();
}
