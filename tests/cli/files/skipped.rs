//! What `-r` skips, and what it says of it. `--exclude`.

use crate::sandbox::*;

const FILES: [&str; 9] =
    ["!x", "#a#", "a.log", "cache/f", "keep", "sub/b.log", "sub/cache", "sub/keep", "{a,b}"];

#[test]
fn one_pattern_excludes_the_same_files_for_every_command() {
    let dir = Sandbox::new();
    dir.sh("mkdir -p s/cache s/sub").ok();
    FILES.iter().for_each(|name| dir.write(format!("s/{name}"), name));
    dir.sh("tumbler encrypt -rk key s -o all").ok();
    for (patterns, excluded) in [
        ("--exclude '*.log'", &["a.log", "sub/b.log"][..]),
        ("--exclude cache", &["cache/f", "sub/cache"]),
        ("--exclude cache/", &["cache/f"]),
        ("--exclude /keep", &["keep"]),
        ("--exclude ./keep", &["keep"]),
        ("--exclude 'sub/*.log' --exclude keep", &["keep", "sub/b.log", "sub/keep"]),
        (r"--exclude '#*' --exclude '\!x' --exclude '{a,b}'", &["!x", "#a#", "{a,b}"]),
        ("--exclude '*.tmb' --exclude s --exclude all", &[]),
    ] {
        let kept: Vec<_> = FILES.into_iter().filter(|name| !excluded.contains(name)).collect();
        let list = "find . -type f | cut -c3- | sed 's/.tmb$//' | LC_ALL=C sort";
        for command in ["encrypt s", "decrypt all"] {
            dir.sh(&format!("rm -rf o; tumbler {command} -rk key -o o {patterns}; cd o; {list}"))
                .prints(kept.join("\n") + "\n");
        }
        dir.sh(&format!("tumbler verify -rk key all {patterns}"))
            .ok()
            .says(&format!("{} done", kept.len()));
    }
    dir.sh(r#"cd s; tumbler encrypt -rk ../key . -o ../here --exclude "$PWD/keep""#)
        .ok()
        .says("patterns start inside '.'");
    for pattern in ["s/keep", "./s/keep", "/s/keep", r#""$PWD/s/keep""#] {
        dir.sh(&format!("tumbler encrypt -frk key s -o o --exclude {pattern}"))
            .ok()
            .says("patterns start inside 's'");
    }
    // The first name of the source's path is also a name in the source.
    dir.sh("mkdir -p top/s/top; tumbler encrypt -rk key top/s --exclude top/s/keep")
        .ok()
        .says("patterns start inside 'top/s'");
    dir.refuses("tumbler encrypt -rk key s --exclude '!keep'", 2, "does not bring files back");
    dir.refuses("tumbler encrypt -k key data --exclude a", 2, "--recursive");
    dir.refuses("tumbler rekey -rk key all --exclude a", 2, "--exclude");
}

#[test]
fn an_excluded_directory_and_lost_and_found_need_not_be_readable() {
    let dir = Sandbox::new();
    dir.sh("mkdir -p s/sub; echo 1 > s/a; mkdir -m 0 s/lost+found s/sub/lost+found").ok();
    dir.sh_unprivileged("tumbler encrypt -rk key s -o b")
        .fails(1, "cannot read 's/sub/lost+found'");
    dir.sh_unprivileged("tumbler encrypt -rk key s -o c --exclude 'sub/*'; find c | sort")
        .prints("c\nc/a.tmb\nc/sub\n")
        .says("skipped 's/lost+found'");
    dir.sh("chmod -R u+rwx s").ok();
}

#[test]
fn a_macs_metadata_is_skipped_and_an_output_of_that_name_is_not() {
    let dir = Sandbox::new();
    dir.sh(r"mkdir s; echo 1 > s/a; echo 2 > s/._b; tumbler encrypt -rk key s -o b; printf '\0\5\26\7' > b/._a.tmb").ok();
    for command in ["verify", "decrypt -o r", "rekey --new-key-file <(tumbler keygen)"] {
        dir.sh(&format!("tumbler {command} -rk key b"))
            .ok()
            .says("skipped 'b/._a.tmb'")
            .says("2 done");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_vanishes_before_its_turn_is_skipped() {
    let dir = Sandbox::new();
    dir.sh("mkdir s; echo 1 > s/a; echo 2 > s/b").ok();
    let run = crate::calls::traced(&dir, "tumbler encrypt -rk key s -o b", |call| {
        if call.name == "link" {
            std::fs::remove_file(dir.path("s/b")).unwrap();
        }
        None
    });
    run.ok().says("skipped 's/b', which vanished").says("1 done, 1 passed over, 0 failed");
}

#[test]
fn a_file_whose_name_belies_its_contents_is_named() {
    let dir = Sandbox::new();
    dir.sh("mkdir s; echo 1 > s/a; echo plain > s/notes.tmb; tumbler encrypt -rk key --rm s; rm s/notes.tmb")
        .ok()
        .says("warning: skipped 's/notes.tmb', whose name ends in .tmb, though it is not encrypted");
    dir.sh("cp s/a.tmb s/a.tmb.kept-1; tumbler encrypt -ak key data -o 's/a.tmb (Conflict 1)'")
        .ok();
    for command in ["verify", "decrypt -o r", "rekey --new-key-file <(tumbler keygen)"] {
        dir.sh(&format!("tumbler {command} -rk key s"))
            .ok()
            .says("warning: skipped 's/a.tmb.kept-1'")
            .says("warning: skipped 's/a.tmb (Conflict 1)'");
    }
}

#[test]
fn a_mirror_that_hides_or_merges_files_gets_a_warning() {
    let dir = Sandbox::new();
    let twice =
        "mkdir s t; echo 1 > s/a; for _ in 1 2; do tumbler encrypt -ruk key s -o s/docs; done";
    assert!(!dir.sh(twice).ok().stderr().contains("warning"));
    dir.sh("echo 2 > s/docs/plain; tumbler encrypt -ruk key s -o s/docs")
        .ok()
        .says("warning: 's/docs' is the output directory");
    dir.sh("tumbler encrypt -rk key s t -o b").ok().says("warning: several directories are merged");
}

#[test]
fn a_brace_inside_a_class_stands_for_itself_alone() {
    let script = r"mkdir s; touch s/{'{','}','\',a}; tumbler encrypt -rk key s -o b --exclude '[{}]'; LC_ALL=C ls b";
    Sandbox::new().sh(script).prints("\\.tmb\na.tmb\n");
}
