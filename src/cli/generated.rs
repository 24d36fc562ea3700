//! The test that keeps `completions/` and `docs/man/` in step with the clap definitions.
//!
//! `TUMBLER_REGENERATE=1 cargo test --bin tumbler` rewrites them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use clap_complete::{Generator, Shell};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::commands::definition;
use super::completion_scripts::{commands_below, script};

/// Keeps options whole at the ends of lines. Groff's macros go by the register, and mandoc by `nh`.
const NO_HYPHENATION: &str = ".nr HY 0\n.nh\n";

/// Renders a command's man page.
fn man_page(command: &clap::Command) -> Vec<u8> {
    let bare = command.clone().after_long_help(None::<&str>);
    let mut page = Vec::new();
    // An empty date would be left out of the title line, and shift the fields after it.
    Man::new(bare).date(" ").source("tumbler").manual("Tumbler Manual").render(&mut page).unwrap();
    let page = String::from_utf8(page).unwrap();

    let (title, rest) = page.split_once(".SH NAME\n").unwrap();
    let (name, rest) = rest.split_once(".SH SYNOPSIS\n").unwrap();
    let (_, rest) = rest.split_once(".SH DESCRIPTION\n").unwrap();
    let synopsis = synopsis(command);
    let closing = closing_sections(command);
    format!("{title}{NO_HYPHENATION}.SH NAME\n{name}{synopsis}.SH DESCRIPTION\n{rest}{closing}")
        .into()
}

/// The usage lines of `--help`. Clap_mangen's own synopsis leaves out the options' values.
fn synopsis(command: &clap::Command) -> String {
    let usage = command.clone().render_usage().to_string();
    let mut section = Roff::new();
    section.control("SH", ["SYNOPSIS"]).control("nf", []);
    for line in usage.trim_start_matches("Usage:").lines() {
        section.text([roman(line.trim())]);
    }
    section.control("fi", []).to_roff()
}

/// A section for each part of the closing help, with its line breaks. Clap_mangen would fill the
/// examples and exit codes into one paragraph.
fn closing_sections(command: &clap::Command) -> String {
    let closing = command.get_after_long_help().unwrap().to_string();
    let mut sections = Roff::new();
    for part in closing.split("\n\n") {
        let (title, body) = part.split_once(":\n").unwrap();
        sections.control("SH", [title.to_uppercase().as_str()]).control("nf", []);
        for line in body.lines() {
            sections.text([roman(line.trim_start())]);
        }
        sections.control("fi", []);
    }
    sections.to_roff()
}

fn expected() -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish, Shell::PowerShell, Shell::Elvish] {
        files.insert(
            Path::new("completions").join(shell.file_name("tumbler")),
            script(shell, definition()),
        );
    }
    // Clap_mangen would leave out the text of an option that `-h` hides.
    let show_all = |command: clap::Command| command.mut_args(|arg| arg.hide_short_help(false));
    let mut root = definition().disable_help_subcommand(true).mut_subcommands(show_all);
    root.build();
    for command in commands_below(&root).into_iter().chain([&root]) {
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
