//! The test that no command, flag or value in `interface/flags.txt` ever goes away.
//!
//! `TUMBLER_REGENERATE=1 cargo test --bin tumbler` adds new lines, and never removes one.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use clap::{Arg, Command};

use super::commands::definition;

/// The listing's lines for `command` and its subcommands. Each way to type something has a line of
/// its own, so that a new way changes no old line.
fn lines_of(command: &Command, path: &str) -> Vec<String> {
    let mut lines = vec![path.to_owned()];
    for arg in command.get_arguments() {
        let value = value_of(arg);
        for spelling in spellings_of(arg) {
            let choices = arg.get_possible_values().into_iter();
            lines.extend(choices.map(|choice| format!("{path} {spelling}={}", choice.get_name())));
            lines.push(format!("{path} {spelling}{value}"));
        }
    }
    for subcommand in command.get_subcommands() {
        let name = subcommand.get_name();
        lines.extend(
            subcommand.get_all_aliases().map(|alias| format!("{path} {alias}, an alias of {name}")),
        );
        lines.extend(lines_of(subcommand, &format!("{path} {name}")));
    }
    lines
}

fn spellings_of(arg: &Arg) -> Vec<String> {
    if let Some(index) = arg.get_index() {
        return vec![format!("argument {index}")];
    }
    let shorts = arg.get_short().into_iter().chain(arg.get_all_short_aliases().unwrap_or_default());
    let longs = arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default());
    shorts.map(|short| format!("-{short}")).chain(longs.map(|long| format!("--{long}"))).collect()
}

fn value_of(arg: &Arg) -> String {
    if !arg.get_action().takes_values() {
        return String::new();
    }
    let count = arg.get_num_args().unwrap_or_default();
    let mut text = format!(", values: {count}");
    for default in arg.get_default_values() {
        text += &format!(", default: {}", default.display());
    }
    if arg.is_required_set() {
        text += ", required";
    }
    text
}

#[test]
fn every_flag_is_listed_and_none_has_gone() {
    let mut top = definition().disable_help_subcommand(true);
    top.build();
    let current = BTreeSet::from_iter(lines_of(&top, "tumbler"));
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("interface/flags.txt");
    let listed: BTreeSet<_> =
        fs::read_to_string(&path).unwrap().lines().map(String::from).collect();

    // What was required may become optional, since every script that gives it still works.
    let is_now_optional = |line: &&String| {
        line.strip_suffix(", required").is_some_and(|optional| current.contains(optional))
    };
    let gone: Vec<_> = listed.difference(&current).filter(|line| !is_now_optional(line)).collect();
    assert!(gone.is_empty(), "scripts may rely on these, so they must stay: {gone:#?}");
    if std::env::var_os("TUMBLER_REGENERATE").is_some() {
        let lines: String = listed.union(&current).map(|line| format!("{line}\n")).collect();
        return fs::write(path, lines).unwrap();
    }
    let new: Vec<_> = current.difference(&listed).collect();
    assert!(
        new.is_empty(),
        "run TUMBLER_REGENERATE=1 cargo test --bin tumbler to promise these: {new:#?}"
    );
}
