//! What a run of many files says, and errors that name their cause.

use crate::pty::Pty;
use crate::sandbox::*;

fn with_25_outputs() -> Sandbox {
    let dir = Sandbox::new();
    dir.sh("mkdir d; for i in {1..25}; do echo $i > d/$i; done; tumbler encrypt -rk key d -o m")
        .ok();
    dir
}

#[test]
fn a_log_names_every_file_and_gives_each_hint_once() {
    let dir = with_25_outputs();
    for (script, code, cause) in [
        ("tumbler encrypt -rk key d -o m", 1, "it already exists"),
        ("tumbler verify -r --passphrase-file pass m", 3, "it needs a key file"),
    ] {
        let log = dir.refuses(script, code, "0 done, 0 passed over, 25 failed").stderr();
        assert_eq!([log.matches(cause).count(), log.matches("hint").count()], [25, 1]);
    }
}

#[test]
fn a_terminal_gets_ten_files_of_a_cause_and_a_count() {
    let dir = with_25_outputs();
    dir.sh("for i in {1..12}; do ln -s $i d/link$i; done").ok();
    let counts = |screen: &str| {
        ["cannot encrypt", "skipped 'd/link"].map(|text| screen.matches(text).count())
    };
    let screen = Pty::start(&dir, "tumbler encrypt -rk key d -o m")
        .ends(1, "15 more files failed for the same reason (it already exists)");
    assert!(screen.contains("2 more files: skipped FILE, which is a symbolic link"), "{screen}");
    assert_eq!(counts(&screen), [10, 10]);
    let screen = Pty::start(&dir, "tumbler encrypt -vrk key d -o m").ends(1, "25 failed");
    assert_eq!(counts(&screen), [25, 12]);
}

#[test]
fn verbose_has_a_line_for_each_input() {
    let dir = Sandbox::new();
    dir.sh("mkdir d; echo 1 > d/a; echo 2 > d/b; tumbler encrypt -ruk key d; echo 3 > d/b; tumbler keygen -o new").ok();
    let others = "skipped 'd/a', whose name does not end in .tmb\nskipped 'd/b', whose name does not end in .tmb";
    for (command, lines) in [
        (
            "encrypt -u",
            "skipped 'd/a.tmb', whose name ends in .tmb\nskipped 'd/b.tmb', whose name ends in .tmb\n\
             skipped 'd/a', as 'd/a.tmb' is up to date\nwrote 'd/b.tmb' and kept 'd/b', as the input is newer".into(),
        ),
        ("verify", format!("{others}\n'd/a.tmb': OK\n'd/b.tmb': OK")),
        ("decrypt -o o", format!("{others}\nwrote 'o/a' and kept 'd/a.tmb'\nwrote 'o/b' and kept 'd/b.tmb'")),
        ("rekey --new-key-file new", format!("{others}\n'd/a.tmb' has the new secret\n'd/b.tmb' has the new secret")),
    ] {
        let log = dir.sh(&format!("tumbler {command} -qvrk key d")).prints("").stderr();
        assert_eq!(log.replace("tumbler: ", "").trim_end(), lines);
    }
}

#[test]
fn a_mode_that_was_asked_for_gets_no_warning() {
    let script = "chmod 644 data; tumbler encrypt --preserve -k key data -o x; tumbler decrypt --preserve -k key x -o y";
    Sandbox::new().sh(script).ok().silent();
}

#[test]
fn an_unreadable_output_is_called_so() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("chmod 0 data.tmb").ok();
    let update = "tumbler encrypt -uk key data";
    dir.sh_unprivileged(update).ok().says("it cannot be read: permission denied");
    dir.sh_unprivileged(&format!("touch -t 200101010000 data.tmb; {update}"))
        .fails(1, "ermission denied");
}

#[test]
fn a_name_that_only_the_extension_makes_too_long_is_called_so() {
    let dir = Sandbox::new();
    dir.sh(&format!("mkdir d; echo > d/{}", "n".repeat(252))).ok();
    for arguments in ["d/*", "-r d", "-r d -o m"] {
        dir.refuses(
            &format!("tumbler encrypt -k key {arguments}"),
            1,
            "adding .tmb makes the name too long",
        );
    }
}

#[test]
fn a_hard_link_is_warned_of_only_if_it_outlives_the_run() {
    let script = "ln data twin; tumbler encrypt -k key --rm data twin
        ln data.tmb third.tmb; tumbler rekey -k key --new-key-file <(tumbler keygen) data.tmb third.tmb";
    let log = Sandbox::new().sh(script).ok().stderr();
    assert!(!log.contains("warning"), "{log}");
}

#[test]
fn words_given_as_a_key_file_get_the_right_flag() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler keygen --words -o words").ok();
    dir.refuses("tumbler verify -k words data.tmb", 2, "given with --passphrase-file");
    dir.refuses(
        "tumbler rekey -k key --new-key-file words data.tmb",
        2,
        "with --new-passphrase-file",
    );
}

#[test]
#[cfg(target_os = "linux")]
fn json_gives_the_bytes_of_a_name_that_is_not_utf8() {
    let dir = Sandbox::with_sealed_data();
    let inspect = r"cp data.tmb $'a\xff'; tumbler inspect --json $'a\xff' data.tmb";
    assert_eq!(dir.sh(&format!("{inspect} | sed -n 1p")).json()["file_hex"], "61ff");
    assert!(dir.sh(&format!("{inspect} | sed -n 2p")).json().get("file_hex").is_none());
}

#[test]
fn rekey_calls_its_key_the_old_one() {
    let help = Sandbox::new().sh("tumbler rekey --help").ok().text();
    assert!(help.contains("The old key is in FILE") && !help.contains("in place of a passphrase"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_command_in_a_hint_is_safe_to_paste_and_names_its_file() {
    let spelled = [r#""it's \$(touch x)'""#, "-o", r"$'\\\'; touch x #'"];
    let left_to_the_user = [r"$'a\nb'", r"$'a\xff'", r"$'a\xe2\x80\xae'"];
    for name in spelled.into_iter().chain(left_to_the_user) {
        for (change, command) in [
            ("mkdir ./\"$n\"", "decrypt -rk ../key ."),
            ("echo other > ../other", "verify -k ../key --against ../other -- \"$n.tmb\""),
        ] {
            let dir = Sandbox::new();
            let set_up = format!(
                "mkdir w; cd w; n={name}; tumbler encrypt -k ../key -o ./\"$n.tmb\" < ../pass"
            );
            let script = format!("{set_up}; {change}; tumbler {command}");
            let log = dir.sh(&script).fails(1, "-o NEW_NAME").stderr();
            let hint = log.lines().find(|line| line.ends_with("NEW_NAME")).unwrap();
            let pasted = &hint[hint.find("tumbler decrypt").unwrap()..];
            if left_to_the_user.contains(&name) {
                assert_eq!(pasted, "tumbler decrypt FILE -o NEW_NAME");
                continue;
            }
            dir.sh(&format!("cd w; {pasted} -k ../key; test ! -e x; cat NEW_NAME"))
                .prints("open sesame\n");
        }
    }
}

#[test]
fn a_log_gets_ten_lines_and_a_count_for_each_reason_to_skip() {
    let dir = with_25_outputs();
    let script = "for i in {1..200}; do ln -s $i d/link$i; done; tumbler encrypt -rk key d -o m";
    let log =
        dir.sh(script).fails(1, "190 more files: skipped FILE, which is a symbolic link").stderr();
    assert_eq!([log.matches("'d/link").count(), log.matches("already exists").count()], [10, 25]);
    let log = dir.sh("tumbler encrypt -vfrk key d -o m").ok().stderr();
    assert_eq!(log.matches("'d/link").count(), 200);
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_the_mirror_refuses_gets_a_hint() {
    use crate::calls::{Kind, traced};
    for (name, is_explained) in [("a:b", true), ("d?/a", true), ("plain", false)] {
        let dir = Sandbox::new();
        dir.sh(&format!("mkdir -p b \"$(dirname 's/{name}')\"; cp data 's/{name}'")).ok();
        let mut directories = 0;
        let run = traced(&dir, NIGHT, |call| match call.name {
            "rename" => Some(nix::libc::ENOENT),
            // The first is for the mirror itself.
            "mkdir" => {
                directories += 1;
                (directories > 1).then_some(nix::libc::ENOENT)
            }
            _ => Kind::Exfat.answer(call),
        });
        let log = run.fails(1, "No such file").stderr();
        assert_eq!(
            log.contains("refuses the name") && log.contains("--exclude"),
            is_explained,
            "{log}"
        );
    }
}

#[test]
fn a_missing_directory_is_not_taken_for_a_refused_name() {
    let dir = Sandbox::new();
    dir.sh("ln -s missing/x link:1").ok();
    for output in ["missing/x-05:30.tmb", "05:30/x.tmb", "link:1 -f"] {
        let run = dir.refuses(&format!("tumbler encrypt -k key data -o {output}"), 1, "No such");
        assert!(!run.stderr().contains("refuses"), "{output}");
    }
}
