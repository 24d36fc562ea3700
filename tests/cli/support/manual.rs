//! Taking recipes from the manual and examples from the help, and running them as a reader would.

use std::fs;
use std::path::Path;

use crate::pty::Pty;
use crate::sandbox::*;

pub const USAGE: &str = "docs/usage.md";
pub const BACKUP: &str = "docs/backup.md";

pub fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// The blocks of code in one `language` on the page `name`.
pub fn blocks(name: &str, language: &str) -> Vec<String> {
    page(name)
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.into()))
        .collect()
}

/// The one block of shell commands on the page `name` that has `text` in it.
#[track_caller]
pub fn recipe(name: &str, text: &str) -> String {
    let mut recipes = blocks(name, "sh");
    recipes.retain(|recipe| recipe.contains(text));
    assert_eq!(recipes.len(), 1, "recipes with {text:?} in {name}");
    recipes.remove(0)
}

/// The blocks on the page `name` that a reader pastes.
pub fn recipes(name: &str) -> Vec<String> {
    let mut recipes = blocks(name, "sh");
    recipes.retain(|recipe| !recipe.starts_with("#!"));
    recipes
}

/// The examples in the `--help` of `command`.
pub fn help_examples(dir: &Sandbox, command: &str) -> String {
    let help = dir.sh(&format!("tumbler {command} --help")).ok().text();
    let (_, rest) = help.split_once("\nExamples:\n").unwrap();
    rest.split_once("\nExit codes:").unwrap().0.into()
}

/// Fails unless the page `name` has `words`, wherever its lines were wrapped.
#[track_caller]
pub fn assert_page_says(name: &str, words: &str) {
    let text = page(name).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.contains(words), "{name} does not say {words:?}");
}

/// A sandbox with the files that the manual takes for granted, apart from `my.key`.
pub fn readers_home() -> Sandbox {
    let dir = Sandbox::new();
    dir.sh("mkdir -p photos/2025 usb
        cp data photos/cat.jpg; cp data photos/2025/dog.jpg; cp data report.pdf")
        .ok();
    dir
}

/// The same as [`readers_home`], with `my.key` too.
pub fn readers_home_with_key() -> Sandbox {
    let dir = readers_home();
    dir.write("my.key", dir.read("key"));
    dir
}

/// Gives `text` to an interactive `shell`, which goes on after a command that fails. The exit code
/// is that of the last command.
pub fn paste(dir: &Sandbox, shell: &str, text: &str) -> Run {
    dir.feed(&format!("{shell} -i"), format!("{text}\nexit\n"))
}

/// Runs `script` on a terminal, types `passphrase` at every prompt, and returns the ended terminal.
pub fn run_typing(dir: &Sandbox, script: &str, passphrase: &str) -> Pty {
    let mut pty = Pty::start(dir, script);
    wait_until(script, || {
        if pty.sees("passphrase: ") || pty.sees("assphrase for ") {
            pty.press(format!("{passphrase}\r"));
        }
        pty.has_ended()
    });
    pty
}
