//! The help.

use std::fs;
use std::path::Path;

use crate::manual::help_examples;
use crate::pty::Pty;
use crate::sandbox::*;

const COMMANDS: [&str; 19] = [
    "",
    "keygen",
    "encrypt",
    "decrypt",
    "verify",
    "inspect",
    "rekey",
    "churn",
    "keystream",
    "decompose",
    "compose",
    "table",
    "cycles",
    "attack",
    "attack subset-sum",
    "attack divide",
    "attack related-ivs",
    "attack xor",
    "completions",
];

#[test]
fn short_help_fits_a_screen() {
    let dir = Sandbox::new();
    for command in COMMANDS {
        let help = Pty::start(&dir, &format!("NO_COLOR=1 tumbler {command} -h")).ends(0, "Usage");
        assert!(help.lines().count() <= 24 && help.lines().all(|line| line.len() <= 80), "{help}");
    }
}

#[test]
fn long_help_ends_with_examples_and_exit_codes() {
    let dir = Sandbox::new();
    for command in COMMANDS {
        let help = dir.sh(&format!("tumbler {command} --help")).ok().silent().text();
        let (_, codes) =
            help.split_once("\nExamples:\n").unwrap().1.split_once("Exit codes:\n").unwrap();
        let expected = match command {
            "" | "decrypt" | "verify" | "rekey" | "keystream" => "01234",
            "encrypt" => "0123",
            "inspect" => "0124",
            _ => "012",
        };
        assert_eq!(
            codes.lines().map(|line| &line[2..3]).collect::<String>(),
            expected,
            "{command}"
        );
    }
}

/// Zsh takes a pasted `#` for a word, so `iv=$(...) # comment` would leave an old IV in place.
#[test]
fn a_comment_among_the_examples_has_a_line_of_its_own_and_no_shell_syntax() {
    let dir = Sandbox::new();
    for command in COMMANDS {
        for line in help_examples(&dir, command).lines().filter(|line| line.contains('#')) {
            let is_plain = |c: char| c.is_ascii_alphanumeric() || " ,.:~/".contains(c);
            let comment = line.strip_prefix("  # ");
            assert!(comment.is_some_and(|words| words.chars().all(is_plain)), "{line}");
        }
    }
}

#[test]
fn help_says_what_is_given_up() {
    let dir = Sandbox::new();
    let help = |command| dir.long_help(command);
    assert!(help("encrypt").contains("secrecy rests on the paper's cipher alone"));
    assert!(help("encrypt").contains("header is not the IV that the cipher gets"));
    assert!(
        help("encrypt").contains("removing is not erasing") && !help("verify").contains("&& rm")
    );
    for warning in ["unauthenticated", "a fresh random IV", "related IVs give away a raw --seed"] {
        assert!(help("keystream").contains(warning), "{warning}");
    }
    assert!(help("decompose").contains("The cipher itself uses at least ten"));
    dir.refuses("tumbler", 2, "Usage: tumbler");
}

#[test]
fn the_top_help_lists_each_command_once_under_a_heading() {
    let help = Sandbox::new().sh("tumbler --help").ok().text();
    for start in ["Files:\n  encrypt ", "Keys:\n  keygen ", "The paper's cipher:\n  decompose "] {
        assert!(help.contains(start), "{help}");
    }
    for command in COMMANDS[1..].iter().filter(|command| !command.contains(' ')) {
        assert_eq!(help.matches(&format!("\n  {command} ")).count(), 1, "{command}");
    }
}

#[test]
fn the_top_examples_start_with_the_three_jobs() {
    let help = Sandbox::new().sh("tumbler --help").ok().text();
    let examples = help.split_once("Examples:\n").unwrap().1;
    let first =
        examples.lines().filter(|line| !line.starts_with("  #")).take(5).collect::<String>();
    for job in ["tumbler encrypt ", "tumbler keystream ", " --xor ", "tumbler decompose "] {
        assert!(first.contains(job), "{first}");
    }
}

#[test]
fn a_man_page_has_the_usage_line_and_breaks_no_option() {
    let dir = Sandbox::new();
    if !dir.has_program("groff") {
        return skip("groff is not installed");
    }
    for command in COMMANDS {
        let name = format!("tumbler {command}").trim_end().replace(' ', "-");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/man/{name}.1"));
        let help = dir.sh(&format!("tumbler {command} --help")).ok().text();
        let usage = help.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap();
        for width in [60, 78] {
            let render = format!("groff -man -Tascii -P-cbou -rLL={width}n");
            let page = dir.feed(&render, fs::read(&source).unwrap()).ok().text();
            assert!(page.lines().any(|line| line.trim() == usage), "{page}");
            for last_word in page.lines().filter_map(|line| line.split(' ').next_back()) {
                let is_cut = last_word.ends_with('-') && last_word.contains(char::is_alphabetic);
                assert!(!is_cut, "{name}: {last_word}");
            }
        }
    }
}
