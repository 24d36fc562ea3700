//! What Tab does in a real shell.

use crate::manual::page;
use crate::pty::Pty;
use crate::sandbox::*;

/// What is typed after `tumbler `, and the line after one Tab. The only file is `my file`.
const CASES: &[(&str, &str)] = &[
    ("veri", "verify"),
    ("m", "m"),
    ("encrypt ", r"encrypt my\ file"),
    ("decrypt -r m", r"decrypt -r my\ file"),
    ("encrypt -o m", r"encrypt -o my\ file"),
    ("verify --against m", r"verify --against my\ file"),
    ("encrypt --op a", "encrypt --op adc"),
    ("encrypt --op m", "encrypt --op m"),
    ("encrypt --pru", "encrypt --prune"),
    ("encrypt --prune ", r"encrypt --prune my\ file"),
    ("encrypt --prune=", "encrypt --prune=force"),
    ("encrypt --update ", r"encrypt --update my\ file"),
    ("encrypt -u ", r"encrypt -u my\ file"),
    ("encrypt --update=c", "encrypt --update=changed"),
    ("encrypt file --ar", "encrypt file --armor"),
    ("enc ", r"enc my\ file"),
    ("dec --sal", "dec --salvage"),
    ("decompose --bl", "decompose --blocks"),
    ("compose --dec", "compose --decimal"),
    ("churn 1 --exp", "churn 1 --explain"),
    ("completions f", "completions fish"),
    ("attack div", "attack divide"),
    ("attack m", "attack m"),
    ("attack divide m", r"attack divide my\ file"),
    ("attack divide --op a", "attack divide --op adc"),
    ("attack xor a m", r"attack xor a my\ file"),
    ("attack related-ivs --li", "attack related-ivs --list"),
    ("decompose m", "decompose m"),
    ("-q keygen m", "-q keygen m"),
    ("keygen -o m", r"keygen -o my\ file"),
    ("keystream --xor m", r"keystream --xor my\ file"),
    ("keystream --xor < m", r"keystream --xor < my\ file"),
    ("decompose 1 >m", r"decompose 1 >my\ file"),
];

/// Starts an interactive shell in a directory with one file, and waits for its prompt.
fn start(dir: &Sandbox, shell: &str) -> Pty {
    let mut pty = Pty::start(dir, &format!("mkdir w; cd w; touch 'my file'; {shell}"));
    pty.expect("ready ");
    pty
}

/// The line after `typed` and one Tab. Ctrl-T must print the line in braces, and clear it.
fn line_after_tab(shell: &mut Pty, typed: &str) -> String {
    shell.press(format!("tumbler {typed}\t\x14"));
    shell.expect("{tumbler ");
    let line = shell.text_until("}");
    shell.expect("ready ");
    line.trim_end().into()
}

#[test]
fn each_shell_gets_its_committed_script() {
    let dir = Sandbox::new();
    for (shell, file) in [
        ("bash", "tumbler.bash"),
        ("elvish", "tumbler.elv"),
        ("fish", "tumbler.fish"),
        ("PowerShell", "_tumbler.ps1"),
        ("zsh", "_tumbler"),
    ] {
        dir.sh(&format!("tumbler completions {shell}"))
            .prints(page(&format!("completions/{file}")));
    }
    assert!(dir.long_help("completions").contains("needs bash 4 or later"));
}

#[test]
fn bash_offers_files_and_values_only_where_they_are_taken() {
    let dir = Sandbox::new();
    if !dir.sh("((BASH_VERSINFO >= 4))").succeeded() {
        return skip("bash before version 4 cannot show its line");
    }
    let settings = r#"eval "$(tumbler completions bash)"; PS1='ready '; unset HISTFILE
        bind -x '"\C-t": printf "{%s}\n" "$READLINE_LINE"; READLINE_LINE='"#;
    dir.write("settings", settings);
    let mut bash = start(&dir, "INPUTRC=/dev/null exec bash --rcfile ../settings -i");
    for (typed, completed) in CASES {
        assert_eq!(line_after_tab(&mut bash, typed), *completed);
    }
    for command in ["decompose ", "keygen ", "keystream ", "compose ", "churn 1 ", "table "] {
        assert_eq!(line_after_tab(&mut bash, command), format!("{command}-"));
    }
}

#[test]
fn zsh_offers_files_and_values_only_where_they_are_taken() {
    let dir = Sandbox::new();
    if !dir.has_program("zsh") {
        return skip("zsh is not installed");
    }
    let settings = r#"autoload -U compinit; compinit -uD; source <(tumbler completions zsh); PS1='ready '
        show() { zle -I; print -r "{$BUFFER}"; BUFFER= }; zle -N show; bindkey -e '^T' show"#;
    dir.write(".zshrc", settings);
    let mut zsh = start(&dir, "stty status undef 2> /dev/null || true; ZDOTDIR=.. exec zsh -di");
    for (typed, completed) in CASES {
        // Zsh also adds the `=` that may follow an option.
        assert_eq!(line_after_tab(&mut zsh, typed).trim_end_matches('='), *completed);
    }
}

#[test]
fn fish_offers_files_and_values_only_where_they_are_taken() {
    let dir = Sandbox::new();
    if !dir.has_program("fish") {
        return skip("fish is not installed");
    }
    dir.sh("mkdir w; touch w/file").ok();
    let offers = |typed: &str| {
        let script = format!("tumbler completions fish | source; complete -C 'tumbler {typed}'");
        dir.sh(&format!("export HOME=\"$PWD\"; cd w; fish -c \"{script}\" | cut -f1")).ok().text()
    };
    for (typed, offered) in [
        ("decompose ", ""),
        ("keygen ", ""),
        ("keygen -o ", "file\n"),
        ("encrypt --prune ", "file\n"),
        ("encrypt -u ", "file\n"),
        ("encrypt --prune=", "--prune=force\n"),
        ("encrypt --update=c", "--update=changed\n"),
        ("dec --sal", "--salvage\n"),
        ("completions z", "zsh\n"),
        ("attack fi", ""),
        ("attack divide fi", "file\n"),
    ] {
        assert_eq!(offers(typed), offered, "{typed}");
    }
    // All that may follow `-u` in one word is another short flag.
    assert!(offers("encrypt -u").lines().all(|offer| offer.len() <= "-ur".len()));
}
