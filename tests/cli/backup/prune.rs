//! `--prune`. Every run here is also held against its dry run.

use crate::dry_run::preview_and_run;
use crate::sandbox::*;

const RESTORE_MATCHES: &str = "rm -rf r; tumbler decrypt -qrk key b -o r; diff -r s r";
const PASSPHRASE: &str = "--passphrase-file pass --kdf-memory 32K";

/// The mirror of [`Sandbox::with_mirror`], with four more files, after `change`.
fn mirror_after(change: &str) -> Sandbox {
    let dir = Sandbox::with_mirror();
    dir.sh(&format!("touch s/{{1..4}}; {NIGHT}; {change}")).ok();
    dir
}

#[test]
fn a_restore_gives_the_source_and_nothing_else() {
    for (change, removed) in [
        ("", 0),
        ("rm s/a", 1),
        ("mv s/a s/renamed; mv s/sub s/moved", 3),
        ("rm s/a; mkdir s/a; echo 1 > s/a/x", 1),
        ("rm s/a; mkdir s/a", 1),
        ("rm s/a; mkdir s/a b/a", 1),
        ("rm -r s/sub; echo 1 > s/sub", 2),
        ("mkdir -p s/git/refs/tags b/git/refs/tags b/old/er", 2),
        ("mkdir -p s/empty b/empty/old", 1),
    ] {
        let dir = mirror_after(change);
        preview_and_run(&dir, PRUNE).ok().says(&format!("0 failed, {removed} removed\n"));
        dir.sh(&format!("{RESTORE_MATCHES}; {AGAINST}")).prints("");
    }
}

#[test]
fn verbose_names_each_removal_and_the_plain_closing_line_stays() {
    let dir = mirror_after("rm -r s/sub");
    assert_eq!(dir.sh(NIGHT).ok().stderr(), "tumbler: 0 done, 5 passed over, 0 failed\n");
    dir.sh(&format!("{PRUNE} --dry-run")).prints(
        "remove 'b/sub/b.tmb': its original is gone\nremove 'b/sub': the source has no such directory\n",
    );
    dir.sh(&format!("{PRUNE} -qv")).ok().says("removed 'b/sub/b.tmb'").says("removed 'b/sub'");
}

#[test]
fn it_needs_one_source_and_a_mirror_apart_from_it() {
    let dir = mirror_after("rm s/a; ln -s s link");
    for arguments in [
        "-r s -o b",
        "-ru s -o b",
        "--update=changed s/1 -o b/",
        "-r --update=changed s",
        "-r --update=changed s -c",
        "-r --update=changed s/1 -o b",
        "-r --update=changed s -o /dev/null",
        "-r --update=changed s s/sub -o b",
        "-r --update=changed s -o b --rm",
        "-r --update=changed s -o s",
        "-r --update=changed s -o link",
        "-r --update=changed link/sub -o .",
        "-r --update=changed s -o b --prune=yes",
    ] {
        dir.refuses(&format!("tumbler encrypt -k key {arguments} --prune"), 2, "--prune");
    }
    dir.refuses("tumbler encrypt -rk key --update=changed --prune missing -o b", 1, "No such file");
    dir.sh("mv b s/b").ok();
    preview_and_run(&dir, "tumbler encrypt -rk key --update=changed --prune s -o s/b")
        .ok()
        .says("1 removed");
}

#[test]
fn what_is_not_surely_a_stale_output_is_kept() {
    for (change, flags, warning) in [
        ("tumbler encrypt -k <(tumbler keygen) data -o b/gone/x.tmb", "", "does not open it"),
        ("echo precious > b/gone/x.tmb", "", "does not open it"),
        (": > b/gone/x.tmb", "", "does not open it"),
        ("echo precious > b/gone/notes", "", "is not an output"),
        ("mkdir out; cp b/a.tmb out; ln -s ../../out b/gone/link", "", "is not an output"),
        ("cp b/a.tmb b/gone/x.log.tmb", "--exclude '*.log'", ""),
        ("cp b/a.tmb b/gone", "--exclude gone/", ""),
        ("cp b/a.tmb b/gone; mkfifo s/gone", "", "special file"),
        ("rmdir b/gone; rm s/a; mkfifo s/a", "", "special file"),
    ] {
        let dir = mirror_after(&format!("mkdir b/gone; {change}"));
        dir.refuses(&format!("{PRUNE}=force -f {flags}"), 0, warning).says("0 removed");
    }
}

#[test]
fn a_protected_key_is_kept_even_if_this_passphrase_opens_it() {
    let dir = Sandbox::new();
    let prune = format!("tumbler encrypt -r --update=changed s -o b -a {PASSPHRASE} --prune=force");
    dir.sh(&format!("mkdir s; cp data s; cp key s/copy; {prune}; rm s/copy; tumbler encrypt -a key {PASSPHRASE} -o b/")).ok();
    preview_and_run(&dir, &prune).ok().says("'b/key.tmb' has no original, but is kept");
    dir.sh("ls b").prints("data.tmb\nkey.tmb\n");
}

#[test]
fn after_any_failure_nothing_is_removed() {
    for (failure, code) in [
        ("echo > s/new; chmod 0 s/new", 1),
        ("mkdir -m 0 s/shut", 1),
        ("echo precious > b/1.tmb", 1),
        ("tumbler encrypt -fk <(tumbler keygen) s/1 -o b/", 3),
        ("rm -r s/sub; ln -s . s/sub", 1),
        ("rm -r s/sub; echo > s/sub; echo precious > b/sub/notes", 1),
    ] {
        let dir = mirror_after(&format!("rm s/a; {failure}"));
        dir.sh_unprivileged(&format!("{PRUNE}=force -q --dry-run"))
            .fails(code, "removes nothing after a failure");
        dir.sh_unprivileged(&format!("{PRUNE}=force -q"))
            .fails(code, "removes nothing after a failure");
        assert!(dir.path("b/a.tmb").exists() && dir.path("b/sub/b.tmb").exists(), "{failure}");
        dir.sh("chmod -R u+rwx s").ok();
    }
    mirror_after("rm s/a").refuses(
        &PRUNE.replace("-k key", "-k <(tumbler keygen)"),
        3,
        "opens none",
    );
}

#[test]
fn more_than_half_of_the_outputs_go_only_by_force() {
    preview_and_run(&mirror_after("rm s/[123]"), PRUNE).ok().says("3 removed");
    let dir = mirror_after("rm s/[1234]; echo > s/new");
    for flags in ["", "-f", "--dry-run"] {
        let run = dir.refuses(&format!("{PRUNE} {flags}"), 1, "remove 4 of the mirror's 6 outputs");
        let list = run.says("look at --dry-run before you use --prune=force").text();
        assert_eq!(list.matches("remove 'b/").count(), if flags == "--dry-run" { 4 } else { 0 });
    }
    let beside_a_failure = dir.sh_unprivileged(&format!("chmod 0 s/new; {PRUNE} --dry-run"));
    assert_eq!(beside_a_failure.fails(1, "denied").text().matches("remove 'b/").count(), 4);
    dir.sh("chmod 600 s/new").ok();
    preview_and_run(&dir, &format!("{PRUNE}=force")).ok();
    dir.sh(RESTORE_MATCHES).ok();
}

#[test]
fn the_outputs_of_an_empty_directory_go_only_by_force_if_it_may_be_a_mount_point() {
    let over_the_limit =
        format!("head -c 614400 /dev/zero | tee s/sub/b > s/sub/c; {NIGHT}; rm s/sub/c");
    for (before, after, removed) in [
        (":", "touch -t 200101010000 s/sub", 2),
        (":", "sleep 0.05; touch b/sub/b.tmb", 2),
        (&over_the_limit, "touch -t 209901010000 s/sub", 3),
    ] {
        let dir = mirror_after(&format!("{before}; rm s/sub/b; mkdir b/sub/empty; {after}"));
        for flags in ["", "-f"] {
            dir.refuses(&format!("{PRUNE} {flags}"), 0, "warning: 's/sub' is empty, like a disk");
        }
        preview_and_run(&dir, &format!("{PRUNE}=force")).ok().says(&format!("{removed} removed"));
        dir.sh(&format!("{RESTORE_MATCHES}; rm -r s/*")).ok();
        dir.refuses(&format!("{PRUNE}=force"), 1, "there are no files under 's'");
    }
}

#[test]
fn the_outputs_of_a_small_directory_that_was_emptied_go() {
    // With its header and its 16 tags, this output has exactly 1 MiB.
    for (len, removed) in [((1 << 20) - 356, "1 removed"), ((1 << 20) - 355, "0 removed")] {
        let dir = mirror_after(":");
        dir.set_len("s/sub/b", len);
        dir.sh(&format!("{NIGHT}; sleep 0.05; rm s/sub/b")).ok();
        let log = preview_and_run(&dir, PRUNE).ok().says(removed).stderr();
        assert_eq!(log.contains("warning"), removed == "0 removed", "{log}");
    }
}

#[test]
fn read_only_directories_are_pruned_and_stay_read_only() {
    let dir = mirror_after("mkdir -p s/ro/in s/ro/half; touch s/ro/{x,y,in/z,half/z}");
    let script = format!(
        "chmod -R a-w s; {NIGHT} --preserve; chmod -R u+w s b/ro/half; echo > b/ro/half/notes
        rm -r s/a s/ro/{{x,in,half}}; chmod -R a-w s b"
    );
    dir.sh(&script).ok();
    let mode = dir.mode("b/ro");
    preview_and_run(&dir, &format!("{PRUNE} --preserve")).ok().says("5 removed");
    assert_eq!(["b", "b/ro", "b/ro/half"].map(|name| dir.mode(name)), [mode; 3]);
    dir.sh("chmod -R u+w .").ok();
}

#[test]
#[cfg(target_os = "linux")]
fn removals_come_after_every_sync_and_need_one() {
    use crate::calls::{Kind, steps};
    let dir = mirror_after("mv s/a s/renamed");
    steps(&dir, PRUNE, Kind::NoSync).0.fails(1, "cannot promise");
    assert!(dir.path("b/a.tmb").exists());
    dir.sh("mv s/renamed s/again; rm b/renamed.tmb").ok();
    let (run, steps) = steps(&dir, PRUNE, Kind::Local);
    run.ok();
    assert!(steps.ends_with("link fsync fsync unlink fsync"), "{steps}");
}

#[test]
#[cfg(target_os = "linux")]
fn an_original_that_comes_back_during_the_run_keeps_its_output() {
    for meanwhile in ["cp data s/a", "cp data b/a.tmb"] {
        let dir = mirror_after("mv s/a s/renamed");
        let run = crate::calls::traced(&dir, PRUNE, |call| {
            if call.name == "link" {
                dir.sh(meanwhile).ok();
            }
            None
        });
        run.ok().says("'b/a.tmb' is kept, as it or its original changed");
        assert!(dir.path("b/a.tmb").exists());
    }
}

#[test]
fn an_unreadable_leftover_is_called_so() {
    mirror_after("rm s/a; chmod 0 b/a.tmb")
        .sh_unprivileged(PRUNE)
        .ok()
        .says("as it cannot be read");
}

#[test]
fn in_another_programs_directory_only_what_this_run_empties_goes() {
    let dir = mirror_after(
        "mkdir -p b/.git/{refs/heads,objects/ab,old/er,mixed/empty} b/plain/empty
        touch b/.git/{HEAD,config,objects/ab/cd}; for d in .git/old/er .git/mixed plain; do cp b/1.tmb b/$d; done",
    );
    let log = preview_and_run(&dir, PRUNE).ok().says("warning: 'b/.git' has no original").stderr();
    assert_eq!(log.matches("warning").count(), 1, "{log}");
    dir.sh("cd b; find . -mindepth 1 -type d | LC_ALL=C sort | tr -d . | xargs").prints(
        "/git /git/mixed /git/mixed/empty /git/objects /git/objects/ab /git/refs /git/refs/heads /sub\n",
    );
}

#[test]
fn what_a_misplaced_pattern_plainly_names_is_kept() {
    for pattern in
        ["b/sub", "s/sub", "./b/sub/", r#""$PWD/b/sub""#, "b/sub/b.tmb", "s/sub/b", "'b/s*'"]
    {
        let dir = mirror_after("rm -r s/sub s/a");
        let run = preview_and_run(&dir, &format!("{PRUNE}=force --exclude {pattern}"));
        run.ok().says("patterns start inside 's'").says(" 1 removed");
        assert!(dir.path("b/sub/b.tmb").exists() && !dir.path("b/a.tmb").exists(), "{pattern}");
    }
    // Here the source has an entry `b`, so the pattern is right as it is.
    let dir = mirror_after("rm s/a; mv b s/b");
    let run =
        dir.sh("cd s; tumbler encrypt -rk ../key --update=changed --prune . -o b --exclude 'b/*'");
    assert!(!run.ok().says("1 removed").stderr().contains("patterns"));
}

#[test]
fn an_old_output_in_capitals_is_a_leftover_beside_a_new_one() {
    if !Sandbox::new().is_case_sensitive() {
        return skip("this disk does not tell letter cases apart");
    }
    let dir = mirror_after("mv b/a.tmb b/a.TMB");
    dir.sh(&format!("{RESTORE_MATCHES}; echo new > s/a; {NIGHT}; {AGAINST}")).prints("b/a.TMB\n");
    preview_and_run(&dir, PRUNE).ok().says("1 removed");
    dir.sh(&format!("{RESTORE_MATCHES}; for f in b/*.tmb; do mv $f ${{f%tmb}}TMB; done")).ok();
    preview_and_run(&dir, PRUNE).ok().says("5 done, 1 passed over, 0 failed, 5 removed");
    dir.sh(RESTORE_MATCHES).ok();
}

#[test]
fn emptying_a_small_directory_does_not_look_like_the_wrong_source() {
    let dir = mirror_after(&format!(
        "touch s/sub/{{1..9}}; {NIGHT}; sleep 0.05; rm s/sub/*; touch s/new"
    ));
    preview_and_run(&dir, PRUNE).ok().says("1 done, 5 passed over, 0 failed, 10 removed");
    dir.sh(RESTORE_MATCHES).ok();
}

#[test]
fn a_shut_directory_whose_source_is_gone_fails_with_the_command_that_opens_it() {
    for mode in ["0", "400", "100"] {
        let dir = mirror_after(&format!("rm -r s/sub; mkdir -m 0 b/sub/in; chmod {mode} b/sub"));
        let mend = "chmod -R u+rwX 'b/sub'";
        dir.sh_unprivileged(PRUNE).fails(1, &format!("mend that with: {mend}\n"));
        dir.sh_unprivileged(&format!("{mend}; {PRUNE}; {RESTORE_MATCHES}")).ok().says("3 removed");
    }
}
