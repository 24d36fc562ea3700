//! The recipes of `usage.md` when a step fails, when they run twice, and when the secret is wrong.

use crate::manual::*;
use crate::pty::Pty;
use crate::sandbox::*;

const PASSPHRASE: &str = "correct horse battery";
const MISTYPED: &str = "correct hrose battery";

/// Pasted into bash, this makes it a shell that has no `pipefail`.
const WITHOUT_PIPEFAIL: &str = "set() { return 2; }";

const ARCHIVE: &str = "tar cf";

#[test]
fn a_recipe_that_is_pasted_again_changes_no_file() {
    let dir = readers_home();
    for recipe in recipes(USAGE) {
        run_typing(&dir, &recipe, PASSPHRASE).ends(0, "");
        // A recipe that ran again would then write other bytes, or none.
        dir.sh("mv report.pdf saved.pdf; echo edit >> photos/cat.jpg").ok();
        dir.sh("for name in opened unpacked/photos; do echo edit > $name/cat.jpg || true; done")
            .ok();
        let before = dir.snapshot();
        paste(&dir, "sh", &recipe);
        dir.write("report.pdf", "another report");
        paste(&dir, "bash", &recipe);
        assert_eq!(dir.files_changed_since(&before), [""; 0], "{recipe}");
        dir.sh("mv saved.pdf report.pdf").ok();
    }
}

#[test]
fn the_recipe_for_an_archive_fails_if_any_step_does() {
    let recipe = recipe(USAGE, ARCHIVE);
    let mistyped_directory = recipe.replace("- photos", "- fotos");
    for (shell, accident) in [
        ("bash", mistyped_directory.clone()),
        ("sh", mistyped_directory),
        ("bash", format!("tar() {{ head -c 100000 data; return 1; }}\n{recipe}")),
        ("bash", recipe.replace("my.key", "missing.key")),
        ("bash", recipe.replace("my.key", "pass")),
        // This limit on a file's size stands for a full disk.
        ("bash", format!("ulimit -f 64\n{recipe}")),
    ] {
        assert!(!paste(&readers_home_with_key(), shell, &accident).succeeded(), "{accident}");
    }
}

#[test]
fn an_archive_follows_a_link_to_its_directory_and_is_never_replaced() {
    let dir = readers_home_with_key();
    dir.sh("mv photos moved; ln -s moved photos").ok();
    paste(&dir, "bash", &recipe(USAGE, ARCHIVE)).ok();
    let names = dir.sh("tumbler decrypt -k my.key -c photos.tar.tmb | tar tf -").ok().text();
    assert!(names.contains("dog.jpg"), "{names}");

    // This is how a disk looks while it is not mounted.
    dir.sh("rm photos; mkdir photos").ok();
    let before = dir.snapshot();
    assert!(!paste(&dir, "bash", &recipe(USAGE, ARCHIVE)).says("exists").succeeded());
    assert!(dir.snapshot() == before);
}

#[test]
fn a_recipe_with_pipefail_does_nothing_in_a_shell_without_it() {
    let dir = readers_home_with_key();
    let mut with_pipefail = recipes(USAGE);
    with_pipefail.retain(|recipe| recipe.contains("pipefail"));
    assert_eq!(with_pipefail.len(), 2);
    let sh_lacks_pipefail = !dir.sh("sh -c 'set -o pipefail'").succeeded();
    let before = dir.snapshot();
    for recipe in with_pipefail {
        assert!(!paste(&dir, "bash", &format!("{WITHOUT_PIPEFAIL}\n{recipe}")).succeeded());
        if sh_lacks_pipefail {
            assert!(!paste(&dir, "sh", &recipe).succeeded());
        }
        assert!(dir.snapshot() == before, "{recipe}");
    }
}

#[test]
fn every_recipe_without_pipefail_runs_under_sh() {
    let dir = readers_home();
    for recipe in recipes(USAGE).iter().filter(|recipe| !recipe.contains("pipefail")) {
        dir.write("recipe.sh", recipe);
        run_typing(&dir, "sh -eu recipe.sh", PASSPHRASE).ends(0, "");
    }
}

#[test]
fn unpacking_fails_for_a_damaged_archive_or_the_wrong_key() {
    let dir = readers_home_with_key();
    paste(&dir, "bash", &recipe(USAGE, ARCHIVE)).ok();
    let unpack = recipe(USAGE, "tar xf");
    dir.sh("tumbler keygen -o other.key").ok();
    assert!(
        !paste(&dir, "bash", &unpack.replace("my.key", "other.key")).says("wrong key").succeeded()
    );
    dir.sh("rmdir unpacked").ok();
    // All that `tar` needs is still there.
    dir.set_len("photos.tar.tmb", dir.len_of("photos.tar.tmb") + 1);
    assert!(!paste(&dir, "bash", &unpack).says("damaged").succeeded());
}

#[test]
fn the_script_stops_at_the_step_that_fails() {
    let dir = readers_home();
    let script = recipe(USAGE, "--passphrase-file");
    // Some shells print their prompts on standard output too.
    let reached_the_end = |run: Run| run.text().contains("plaintext_size");
    let mistyped = script.replace(" report.pdf -o", " gone.pdf -o");
    assert!(!reached_the_end(paste(&dir, "sh", &mistyped).fails(1, "gone.pdf")));
    assert!(reached_the_end(paste(&dir, "sh", &script).ok()));
    assert!(!reached_the_end(paste(&dir, "sh", &script).fails(1, "exists")));
}

#[test]
fn rm_keeps_the_original_unless_one_passphrase_is_typed_twice() {
    let dir = Sandbox::new();
    dir.write("copy.pdf", "only copy");
    let remove = recipe(USAGE, "--rm");
    let mut pty = Pty::start(&dir, &remove);
    for passphrase in [PASSPHRASE, MISTYPED].repeat(3) {
        pty.answer("passphrase: ", passphrase);
    }
    assert!(!pty.finish().0.success());
    assert_eq!(dir.read("copy.pdf"), b"only copy");

    assert_page_says(USAGE, "in the same way twice, your only copy is locked under the mistake");
    dir.sh("chmod 750 copy.pdf").ok();
    dir.set_modified("copy.pdf", time_at(1_000_000_000, 0));
    run_typing(&dir, &remove, MISTYPED).ends(0, "");
    assert!(!dir.path("copy.pdf").exists());
    run_typing(&dir, "tumbler decrypt -c copy.pdf.tmb", MISTYPED).ends(0, "only copy");

    run_typing(&dir, "tumbler decrypt --preserve copy.pdf.tmb", MISTYPED).ends(0, "");
    assert_eq!(dir.mode("copy.pdf"), 0o750);
    assert_eq!(dir.modified("copy.pdf"), time_at(1_000_000_000, 0));
}

#[test]
fn protecting_a_key_leaves_it_and_shows_a_mistyped_passphrase() {
    let dir = readers_home();
    dir.sh(&recipe(USAGE, "keygen -o my.key")).ok();
    let key = dir.read("my.key");
    let mut pty = Pty::start(&dir, &recipe(USAGE, "-o locked.key"));
    for _ in 0..2 {
        pty.answer("passphrase: ", MISTYPED);
    }
    for _ in 0..3 {
        pty.answer("assphrase for ", PASSPHRASE);
    }
    pty.ends(3, "wrong passphrase");
    assert_eq!(dir.read("my.key"), key);
}

#[test]
fn rekey_changes_no_file_under_the_wrong_secrets() {
    let dir = readers_home();
    dir.sh("tumbler keygen -o my.key; tumbler encrypt -k key -r photos -o sealed
        tumbler encrypt --passphrase-file pass --kdf-memory 32K report.pdf")
        .ok();
    let before = dir.snapshot();
    run_typing(&dir, &recipe(USAGE, "rekey report"), MISTYPED).ends(3, "wrong passphrase");
    // The step that makes the new key has been left out.
    paste(&dir, "sh", &recipe(USAGE, "rekey -r").replace("my.key", "key")).fails(1, "next.key");
    dir.sh(&recipe(USAGE, "keygen -o next.key")).ok();
    paste(&dir, "sh", &recipe(USAGE, "rekey -r")).fails(3, "wrong key");
    assert_eq!(dir.files_changed_since(&before), [""; 0]);
    assert_page_says(USAGE, "that you mistype in the same way twice locks you out");
}

#[test]
fn an_interrupted_rekey_is_finished_by_the_same_recipe() {
    let dir = readers_home_with_key();
    dir.sh("tumbler encrypt -k my.key -r photos -o sealed").ok();
    dir.sh(&recipe(USAGE, "keygen -o next.key")).ok();
    let rekey = recipe(USAGE, "rekey -r");
    paste(&dir, "sh", &rekey.replace("sealed", "sealed/2025")).ok();
    paste(&dir, "sh", &rekey).ok().says("1 done, 1 passed over, 0 failed");
    dir.sh("tumbler verify -r sealed -k next.key --against photos").ok();
    assert_page_says(USAGE, "**Keep the old key**, which costs nothing");
}
