//! The test that keeps `completions/` and `docs/man/` in step with the clap definitions.
//!
//! `TUMBLER_REGENERATE=1 cargo test --bin tumbler` rewrites them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use clap_complete::{Generator, Shell};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::commands::{definition, script};

/// Renders a command's man page. Clap_mangen would fill the examples and exit codes into one
/// paragraph, so each part of the closing help becomes a section that keeps its line breaks.
fn man_page(command: &clap::Command) -> Vec<u8> {
    let closing = command.get_after_long_help().unwrap().to_string();
    let bare = command.clone().after_long_help(None::<&str>);
    let mut page = Vec::new();
    // An empty date would be left out of the title line, and shift the fields after it.
    Man::new(bare).date(" ").source("tumbler").manual("Tumbler Manual").render(&mut page).unwrap();

    let mut sections = Roff::new();
    for part in closing.split("\n\n") {
        let (title, body) = part.split_once(":\n").unwrap();
        sections.control("SH", [title.to_uppercase().as_str()]).control("nf", []);
        for line in body.lines() {
            sections.text([roman(line.trim_start())]);
        }
        sections.control("fi", []);
    }
    sections.to_writer(&mut page).unwrap();
    page
}

fn expected() -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish, Shell::PowerShell] {
        files.insert(
            Path::new("completions").join(shell.file_name("tumbler")),
            script(shell, definition()),
        );
    }
    // Clap_mangen would leave out the text of an option that `-h` hides.
    let show_all = |command: clap::Command| command.mut_args(|arg| arg.hide_short_help(false));
    let mut root = definition().disable_help_subcommand(true).mut_subcommands(show_all);
    root.build();
    for command in root.get_subcommands().chain([&root]) {
        let name = Man::new(command.clone()).get_filename();
        files.insert(Path::new("docs/man").join(name), man_page(command));
    }
    files
}

#[test]
fn completions_and_man_pages_are_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let expected = expected();
    for (path, contents) in &expected {
        if std::env::var_os("TUMBLER_REGENERATE").is_some() {
            fs::write(root.join(path), contents).unwrap();
        }
        let current = fs::read(root.join(path)).is_ok_and(|found| found == *contents);
        assert!(
            current,
            "{} is stale: run TUMBLER_REGENERATE=1 cargo test --bin tumbler",
            path.display()
        );
    }
    for directory in ["completions", "docs/man"] {
        for entry in fs::read_dir(root.join(directory)).unwrap() {
            let path = Path::new(directory).join(entry.unwrap().file_name());
            assert!(expected.contains_key(&path), "{} belongs to no command", path.display());
        }
    }
}

#[test]
fn the_definition_is_consistent() {
    definition().debug_assert();
}
