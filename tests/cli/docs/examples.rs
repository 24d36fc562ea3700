//! The examples in the manual, run as they are written, where everything goes right.

use std::fs;
use std::path::Path;

use super::nightly::install_nightly_script;
use crate::manual::*;
use crate::sandbox::*;

/// Runs a page's recipes in order, each on a terminal. None may give a warning.
fn run_examples(name: &str, dir: &Sandbox) {
    let mut screen = String::new();
    for recipe in recipes(name) {
        let script = format!("export HOME=\"$PWD\"; set -u\n{recipe}");
        screen += &run_typing(dir, &script, "correct horse battery").ends(0, "");
    }
    assert!(!screen.contains("warning"), "{name} does not show this: {screen}");
}

#[test]
fn the_readme_starts_with_the_install_the_tests_and_the_three_jobs() {
    let start = page("README.md").lines().take(40).collect::<Vec<_>>().join("\n");
    for text in [
        "cargo install",
        "cargo test",
        "$ tumbler encrypt",
        "--xor",
        "$ tumbler decompose",
        "--blocks",
    ] {
        assert!(start.contains(text), "{text}");
    }
}

#[test]
fn the_usage_examples_run() {
    let dir = readers_home();
    run_examples(USAGE, &dir);
    for name in ["opened/cat.jpg", "opened/2025/dog.jpg", "unpacked/photos/cat.jpg"] {
        assert!(dir.read(name) == dir.read("data"));
    }
    assert!(!dir.path("copy.pdf").exists());
    assert!(dir.read("report.pdf") == dir.read("data"));
    assert_eq!(dir.len_of("masked"), 48 + dir.len_of("data"));
    dir.sh("tumbler verify -r sealed -k next.key --against photos").ok();
}

#[test]
fn the_backup_examples_run() {
    let dir = readers_home_with_key();
    install_nightly_script(&dir);
    run_examples(BACKUP, &dir);
    for name in ["restored/cat.jpg", "cat.jpg", "2025/dog.jpg"] {
        assert!(dir.read(name) == dir.read("data"));
    }
    dir.sh("tumbler verify -rk new.key usb/photos --against photos --exclude .disk-mark").ok();
}

#[test]
fn every_transcript_is_true() {
    let dir = Sandbox::new();
    for name in ["README.md", "docs/usage.md", "docs/cipher.md", "docs/attacks.md"] {
        let transcripts = blocks(name, "console");
        assert!(!transcripts.is_empty(), "{name}");
        // Each command has a shell of its own, so the variables that were set are set again.
        let mut variables = String::new();
        for exchange in transcripts.iter().flat_map(|block| block.split("$ ").skip(1)) {
            let (command, output) = exchange.split_once('\n').unwrap();
            dir.sh(&format!("{variables}({command}) 2>&1")).prints(output);
            if command.contains('=') && !command.contains(' ') {
                variables += &format!("{command}; ");
            }
        }
    }
}

/// The names of all fields in `value`, at any depth.
fn field_names(value: &serde_json::Value) -> Vec<String> {
    let own = value.as_object().into_iter().flatten();
    let items = value.as_array().into_iter().flatten();
    let nested = own.clone().map(|(_, inner)| inner).chain(items).flat_map(field_names);
    own.map(|(name, _)| name.clone()).chain(nested).collect()
}

#[test]
fn every_json_field_is_described() {
    let dir = Sandbox::new();
    dir.sh("tumbler encrypt --passphrase-file pass --kdf-memory 32K data").ok();
    let page = page("docs/json.md");
    for (command, arguments) in [
        ("decompose", "c0ffee --blocks 1"),
        ("cycles", "--table-size 64 --tumblers 3"),
        ("inspect", "data.tmb"),
    ] {
        let section = page.split("\n## ").find(|section| section.starts_with(command)).unwrap();
        let names = field_names(&dir.sh(&format!("tumbler {command} {arguments} --json")).json());
        assert!(names.len() > 10);
        for name in names {
            assert!(section.contains(&format!("`{name}`")), "{command}: {name}");
        }
    }
}

#[test]
fn every_link_leads_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for path in pages
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([root.join("README.md"), root.join("SECURITY.md")])
    {
        let text = fs::read_to_string(&path).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let slug = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace(['\'', '(', ')', '§', ','], "")
            };
            let has_anchor =
                || fs::read_to_string(&target).unwrap().lines().any(|line| slug(line) == anchor);
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{path:?}: {link}");
        }
    }
}
