//! The recipe for differences under git, and the limits that the manual gives for it.

use crate::manual::*;
use crate::sandbox::*;

const COMMIT: &str = "git -C vault -c user.name=t -c user.email=t@example.invalid commit -qam";

/// The manual's repository, with the commits `tea` and `coffee`. `None` if there is no git.
fn vault() -> Option<Sandbox> {
    let dir = readers_home_with_key();
    let setup = recipe(USAGE, "git init");
    if !can_run(&dir, &setup) {
        return None;
    }
    let trial =
        recipe(USAGE, "drink.tmb").replace("add . &&", &format!("add . && {COMMIT} tea &&"));
    paste(&dir, "sh", &format!("{setup}{trial}{COMMIT} coffee")).ok();
    Some(dir)
}

#[test]
fn git_stages_no_plaintext_at_any_depth() {
    let Some(dir) = vault() else { return };
    dir.sh("cd vault; mkdir -p a/b.tmb; cp drink.tmb a; cp drink.tmb a/b.tmb/.gitattributes.tmb
        tumbler decrypt -qk ../my.key -r .; cp ../my.key .; git add .; git ls-files")
        .prints(".gitattributes\n.gitignore\na/b.tmb/.gitattributes.tmb\na/drink.tmb\ndrink.tmb\n");
    assert_eq!(dir.read("vault/a/drink"), b"coffee\n");
}

#[test]
fn the_settings_of_a_repository_that_exists_are_left_alone() {
    let Some(dir) = vault() else { return };
    dir.write("vault/.gitignore", "mine\n");
    let before = dir.snapshot();
    assert!(!paste(&dir, "sh", &recipe(USAGE, "git init")).succeeded());
    assert!(dir.snapshot() == before);
}

#[test]
fn a_protected_key_works_without_the_pager() {
    let Some(dir) = vault() else { return };
    assert_page_says(USAGE, "Use a key with no passphrase here, or always `git --no-pager`");
    dir.sh("tumbler encrypt -fa --passphrase-file pass --kdf-memory 32K key -o my.key").ok();
    let log = "GIT_PAGER='touch paged' git -C vault --no-pager log -p --no-color";
    run_typing(&dir, log, "open sesame").ends(0, "+coffee");
    assert!(!dir.path("vault/paged").exists());
}

#[test]
fn after_rekey_older_versions_need_the_old_key() {
    let Some(dir) = vault() else { return };
    assert_page_says(USAGE, "the older versions still need the old key");
    dir.sh(&format!(
        "mv my.key old.key; tumbler keygen -o my.key
        tumbler rekey -k old.key --new-key-file my.key vault/drink.tmb; {COMMIT} rekey"
    ))
    .ok();
    dir.sh("git -C vault log -p").fails(128, "wrong key");
    dir.sh("git -C vault show HEAD~2:drink.tmb | tumbler decrypt -k old.key").prints("tea\n");
}
