//! What Tab does in a real shell.

use crate::pty::Pty;
use crate::sandbox::*;

/// What is typed after `tumbler `, and the line after one Tab. The only file is `my file`.
const CASES: [(&str, &str); 20] = [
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
    ("decompose m", "decompose m"),
    ("-q keygen m", "-q keygen m"),
    ("keygen -o m", r"keygen -o my\ file"),
    ("keystream --xor m", r"keystream --xor my\ file"),
    ("keystream --xor < m", r"keystream --xor < my\ file"),
    ("decompose 1 >m", r"decompose 1 >my\ file"),
];

/// Starts an interactive bash with the completions, in which Ctrl-T prints the line and clears it.
fn bash(dir: &Sandbox) -> Pty {
    let settings = r#"source <(tumbler completions bash); PS1='ready '; unset HISTFILE
        bind -x '"\C-t": printf "{%s}\n" "$READLINE_LINE"; READLINE_LINE='"#;
    dir.write("settings", settings);
    let script =
        "mkdir w; cd w; touch 'my file'; INPUTRC=/dev/null exec bash --rcfile ../settings -i";
    let mut pty = Pty::start(dir, script);
    pty.expect("ready ");
    pty
}

fn line_after_tab(bash: &mut Pty, typed: &str) -> String {
    bash.press(format!("tumbler {typed}\t\x14"));
    bash.expect("{tumbler ");
    let line = bash.text_until("}");
    bash.expect("ready ");
    line.trim_end().into()
}

#[test]
fn bash_offers_files_and_values_only_where_they_are_taken() {
    let dir = Sandbox::new();
    let mut bash = bash(&dir);
    for (typed, completed) in CASES {
        assert_eq!(line_after_tab(&mut bash, typed), completed);
    }
    assert_eq!(line_after_tab(&mut bash, "enc "), r"enc my\ file");
    assert_eq!(line_after_tab(&mut bash, "completions f"), "completions fish");
    for command in ["decompose ", "keygen ", "keystream ", "compose ", "churn 1 ", "table "] {
        assert_eq!(line_after_tab(&mut bash, command), format!("{command}-"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn fish_offers_files_and_values_only_where_they_are_taken() {
    let dir = Sandbox::new();
    if !dir.sh("command -v fish").succeeded() {
        return skip("fish is not installed");
    }
    dir.sh("mkdir w; touch w/file").ok();
    for (typed, offered) in [
        ("decompose ", ""),
        ("keygen ", ""),
        ("keygen -o ", "file\n"),
        ("encrypt --prune ", "file\n"),
        ("encrypt -u ", "file\n"),
        ("encrypt --prune=", "--prune=force\n"),
    ] {
        let script = format!("tumbler completions fish | source; complete -C 'tumbler {typed}'");
        dir.sh(&format!("export HOME=$PWD; cd w; fish -c \"{script}\" | cut -f1")).prints(offered);
    }
}

#[test]
fn zsh_is_told_which_values_follow_only_an_equals_sign() {
    let script = Sandbox::new().sh("tumbler completions zsh").ok().text();
    for specification in ["--prune=-[", "--update=-[", "'-u=-[", "--output=["] {
        assert!(script.contains(specification), "{specification}");
    }
}
