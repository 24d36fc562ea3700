//! The examples in the manual, run as they are written.

use std::fs;
use std::path::Path;

use crate::pty::Pty;
use crate::sandbox::*;

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// Commands that only some examples use, each with a test for whether this machine has it.
const OPTIONAL: [(&str, &str); 2] =
    [("git init", "command -v git"), ("openssl kdf", "openssl list -commands | grep -w kdf")];

/// Whether this machine has the programs for `example`. If not, that is said.
fn can_run(dir: &Sandbox, example: &str) -> bool {
    let is_missing =
        |(command, test): &&(&str, &str)| example.contains(command) && !dir.sh(test).succeeded();
    let missing = OPTIONAL.iter().find(is_missing);
    missing.inspect(|(command, _)| skip(&format!("there is no `{command}`"))).is_none()
}

/// Runs a page's `sh` blocks in order on one terminal, typing a passphrase at every prompt, and
/// returns what they showed. `ssh` runs its command here, and the editor adds a line.
fn run_examples(name: &str, dir: &Sandbox) -> String {
    let setting = r#"mkdir -p photos/2025 server usb; cp data photos/cat.jpg; cp data photos/2025/dog.jpg; cp data report.pdf
        ssh() { (cd server; sh -c "$2"); }; vi() { echo eggs >> "$1"; }; export GIT_PAGER=cat; set -u"#;
    let page = page(name);
    let mut examples = blocks(&page, "sh");
    examples.retain(|example| can_run(dir, example));
    let mut pty = Pty::start(dir, &format!("{setting}\n{}", examples.concat()));
    wait_until("the examples", || {
        if pty.sees("passphrase: ") || pty.sees("assphrase for ") {
            pty.press("correct horse battery\r");
        }
        pty.has_ended()
    });
    let screen = pty.ends(0, "");
    assert!(!screen.contains("warning"), "{name} does not show this: {screen}");
    screen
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
    let dir = Sandbox::new();
    let screen = run_examples("docs/usage.md", &dir);
    for name in ["opened/cat.jpg", "opened/2025/dog.jpg", "unpacked/photos/cat.jpg"] {
        assert!(dir.read(name) == dir.read("data"));
    }
    assert!(!dir.path("copy.pdf").exists());
    assert!(dir.read("report.pdf") == dir.read("data"));
    assert_eq!(dir.len_of("report.paper"), 48 + dir.len_of("data"));
    dir.sh("tumbler decrypt -k my.key -c list.tmb").prints("milk\neggs\n");
    if can_run(&dir, "git init") {
        assert!(screen.contains("-tea") && screen.contains("coffee"), "{screen}");
    }
    if can_run(&dir, "openssl kdf") {
        assert!(dir.read("first-chunk") == dir.read("data")[..CHUNK]);
    }
}

#[test]
fn the_backup_examples_run() {
    let dir = Sandbox::new();
    dir.sh("cp key my.key").ok();
    run_examples("docs/backup.md", &dir);
    for name in ["restored/cat.jpg", "cat.jpg", "2025/dog.jpg"] {
        assert!(dir.read(name) == dir.read("data"));
    }
    dir.sh("tumbler verify -rk new.key usb/photos --against photos").ok();
}

#[test]
fn every_transcript_is_true() {
    let dir = Sandbox::new();
    for name in ["README.md", "docs/usage.md", "docs/cipher.md", "docs/attacks.md"] {
        let page = page(name);
        let transcripts = blocks(&page, "console");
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
                    .replace('\'', "")
            };
            let has_anchor =
                || fs::read_to_string(&target).unwrap().lines().any(|line| slug(line) == anchor);
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{path:?}: {link}");
        }
    }
}
