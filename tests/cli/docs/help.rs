//! The examples in the help, among files that they must not harm.

use crate::manual::*;
use crate::sandbox::*;

/// The commands whose examples write files. Those of `rekey` are there to replace theirs.
const COMMANDS: [&str; 8] =
    ["", "keygen", "encrypt", "decrypt", "keystream", "churn", "table", "attack related-ivs"];

/// The line of a command's examples that has `text` in it.
fn example(dir: &Sandbox, command: &str, text: &str) -> String {
    help_examples(dir, command).lines().find(|line| line.contains(text)).unwrap().into()
}

#[test]
fn no_example_replaces_a_file() {
    for command in COMMANDS {
        let dir = readers_home_with_key();
        dir.sh("tar cf - photos | tumbler encrypt -k my.key -o photos.tar.tmb
            for name in disk damaged report.pdf; do tumbler encrypt -k my.key data -o $name.tmb; done
            mkdir new new/photos; cp key old.key
            for name in plain masked piece rescued ring blocks my.table new.key {.,new}/photos/cat.jpg; do
                echo mine > $name
            done")
            .ok();
        let before = dir.snapshot();
        let log = paste(&dir, "sh", &help_examples(&dir, command)).stderr();
        assert_eq!(dir.files_changed_since(&before), [""; 0], "{command}: {log}");
        assert!(!log.contains("Usage:"), "{command}: {log}");
    }
}

#[test]
fn the_example_of_rm_removes_only_what_it_has_encrypted() {
    let dir = readers_home_with_key();
    let remove = example(&dir, "encrypt", "--rm");
    dir.refuses(&remove.replace("my.key", "pass"), 2, "key file");
    dir.sh(&remove).ok();
    dir.refuses(&remove, 1, "No such file");
    dir.write("report.pdf", "another report");
    dir.refuses(&remove, 1, "exists");
    assert!(dir.opened("report.pdf.tmb") == Some(dir.read("data")));
}

#[test]
fn the_examples_of_rekey_change_no_file_under_the_wrong_secrets() {
    let dir = readers_home();
    dir.sh("tumbler keygen -o old.key; tumbler keygen -o new.key
        tumbler encrypt -k key -r photos -o backup
        tumbler encrypt --passphrase-file pass --kdf-memory 32K report.pdf
        tumbler encrypt --passphrase-file pass --kdf-memory 32K -a key -o my.key")
        .ok();
    let before = dir.snapshot();
    run_typing(&dir, &format!("set +e\n{}", help_examples(&dir, "rekey")), "wrong")
        .ends(3, "wrong key");
    assert!(dir.snapshot() == before);
}

#[test]
fn the_help_names_the_risk_of_each_command_that_replaces_or_removes() {
    let dir = Sandbox::new();
    for (command, risk) in [
        ("encrypt", "tumbler cannot see that the sender failed"),
        ("encrypt", "mistyped in the same way twice locks your only copy"),
        ("encrypt", "match the source, whatever became of the source"),
        ("encrypt", "To get modes and dates back, give --preserve both here and to decrypt"),
        ("encrypt", "at worst the whole mirror goes"),
        ("rekey", "mistyped in the same way twice locks you out"),
    ] {
        assert!(dir.long_help(command).contains(risk), "{risk}");
    }
}
