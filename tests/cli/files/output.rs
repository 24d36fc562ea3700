//! What may be written where, and what is left on disk.

use crate::sandbox::*;

#[test]
fn an_existing_file_is_replaced_only_with_force() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("echo precious > out; ln -s nowhere dangling").ok();
    for command in
        ["encrypt -k key data", "decrypt -k key data.tmb", "keystream --seed 1 -n 9", "table"]
    {
        dir.refuses(&format!("tumbler {command} -o out"), 1, "use -f");
        dir.refuses(&format!("tumbler {command} -o dangling"), 1, "already exists");
    }
    dir.sh("tumbler decrypt -k key data.tmb -fo out; cat out").prints(dir.read("data"));
    dir.refuses("tumbler keygen -o key", 1, "never replaced");
    dir.refuses("tumbler keygen -f -o key", 2, "'-f'");
}

#[test]
fn no_input_is_ever_the_output() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("ln data hard; ln -s data soft; ln -s . here; ln key key2; tumbler table -o table").ok();
    for (script, role) in [
        ("tumbler encrypt -k key data -fo data", "the input"),
        ("tumbler encrypt -k key data -fo ./here/data", "the input"),
        ("tumbler encrypt -k key data -fo hard", "the input"),
        ("tumbler encrypt -k key data -fo soft", "the input"),
        ("tumbler encrypt -k key soft -fo data", "the input"),
        ("tumbler encrypt -k key -fo data < data", "the input"),
        ("tumbler encrypt -k key data -o - >> data", "the input"),
        ("tumbler encrypt -k key data -o /dev/stdout >> hard", "the input"),
        ("tumbler encrypt -k key data -o /dev/fd/3 3>> data", "the input"),
        ("tumbler encrypt -k key < data 1<> data", "the input"),
        ("tumbler decrypt -k key data.tmb -fo data.tmb", "the input"),
        ("tumbler inspect data.tmb >> data.tmb", "the input"),
        ("tumbler decompose - < key >> key", "the input"),
        ("tumbler keystream --seed 1 --xor data -fo hard", "the input"),
        ("tumbler keystream --seed 1 --xor < data >> data", "the input"),
        ("tumbler encrypt -k key data -fo key2", "the key file"),
        ("tumbler decrypt -k key < data.tmb >> key", "the key file"),
        ("tumbler encrypt -k - data -fo key < key", "the key file"),
        ("tumbler keystream -k key -n 1 -fo key", "the key file"),
        ("tumbler encrypt --passphrase-file pass data -fo pass", "the passphrase file"),
        ("tumbler keystream --seed 1 --table table -n 1 -fo table", "the table"),
    ] {
        dir.refuses(script, 2, &format!("the same file as {role}"));
    }
}

/// On macOS and the BSDs, `/dev/fd/3` has an identity of its own. A `/dev` of plain files, in a
/// mount namespace, imitates that.
#[test]
#[cfg(target_os = "linux")]
fn a_descriptor_is_known_by_what_it_has_open_and_not_by_its_path() {
    let dir = Sandbox::new();
    let imitate =
        "mount -t tmpfs none /dev; mkdir /dev/fd; touch /dev/fd/0 /dev/fd/3; ln -s fd/0 /dev/stdin";
    let as_on_macos = |script: &str| format!("unshare -rm bash -ec '{imitate}; {script}'");
    if !dir.sh(&as_on_macos(":")).succeeded() {
        return skip("this user cannot make a mount namespace");
    }
    for arguments in ["data -o /dev/fd/3 3>> data", "/dev/stdin -fo data < data"] {
        let script = as_on_macos(&format!("tumbler encrypt -k key {arguments}"));
        dir.refuses(&script, 2, "the same file as the input");
    }
}

#[test]
fn one_files_output_is_never_another_of_the_inputs() {
    let dir = Sandbox::new();
    dir.write("data.tmb", "not encrypted, whatever its name");
    dir.sh("tumbler encrypt -f -k key data data.tmb").fails(2, "the same file as the input");
    assert!(dir.read("data.tmb").starts_with(b"not") && dir.path("data.tmb.tmb").exists());
}

#[test]
fn a_device_is_written_only_when_it_is_named() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("mv data a; ln -s /dev/null a.tmb; ln -s /dev/null data; ln -s /dev/fd/3 pass.tmb; mkfifo key.tmb").ok();
    for arguments in [
        "encrypt a",
        "encrypt -f a",
        "decrypt data.tmb",
        "encrypt pass 3> /dev/null",
        "encrypt pass 3>> a",
    ] {
        dir.refuses(&format!("tumbler {arguments} -k key"), 1, "only when it is named after -o");
    }
    dir.sh("tumbler encrypt -k key a -o a.tmb").ok();
    dir.sh("tumbler encrypt -k key key & tumbler decrypt -k key < key.tmb").prints(dir.read("key"));
}

#[test]
fn devices_fifos_and_descriptors_are_written_directly() {
    let dir = Sandbox::with_sealed_data();
    let data = dir.read("data");
    for force in ["", "-f"] {
        let decrypt = format!("tumbler decrypt -k key data.tmb {force} -o");
        dir.sh(&format!("{decrypt} /dev/null; test -c /dev/null")).prints("");
        dir.sh(&format!("{decrypt} /dev/stdout")).prints(&data);
        dir.sh(&format!("{decrypt} >(cat)")).prints(&data);
        dir.sh(&format!("mkfifo fifo; cat fifo & {decrypt} fifo; test -p fifo; rm fifo"))
            .prints(&data);
        let framed = [b"<", &data[..], b">"].concat();
        dir.sh(&format!("(printf '<'; {decrypt} /dev/stdout; printf '>') > out; cat out"))
            .prints(&framed);
        dir.sh(&format!("printf '<' > out; {decrypt} /dev/fd/3 3>> out; cat out; printf '>'"))
            .prints(&framed);
    }
}

#[test]
fn a_link_is_written_through_and_stays_a_link() {
    let dir = Sandbox::with_sealed_data();
    let script = "mkdir sub; echo old > sub/real; ln -s real sub/link
        tumbler decrypt -k key data.tmb -fo sub/link; test -L sub/link; cat sub/real";
    dir.sh(script).prints(dir.read("data"));
}

#[test]
fn keys_and_plaintext_are_private() {
    let dir = Sandbox::with_sealed_data();
    let script = "umask 022; touch replaced; (umask 077; touch strict)
        tumbler keygen -o new.key
        tumbler decrypt -k key data.tmb -o plain
        tumbler decrypt -k key data.tmb -fo replaced
        tumbler keystream --seed 1 --xor data -o unmasked
        tumbler encrypt -k key data -fo strict
        tumbler encrypt -k key data -o sealed";
    dir.sh(script).ok();
    assert_eq!(
        ["new.key", "plain", "replaced", "unmasked", "strict"].map(|name| dir.mode(name)),
        [0o600; 5]
    );
    assert_eq!(dir.mode("sealed"), 0o644);
}

#[test]
fn empty_plaintext_still_makes_a_file() {
    let dir = Sandbox::new();
    dir.sh("tumbler encrypt -k key -o e.tmb; tumbler decrypt -k key e.tmb").ok();
    assert_eq!(dir.read("e"), b"");
}

/// With no terminal, a prompt would give exit code 2.
#[test]
fn bad_paths_are_found_before_the_prompt() {
    let dir = Sandbox::with_sealed_data();
    dir.refuses("tumbler encrypt missing", 1, "No such file");
    dir.refuses("tumbler encrypt data", 1, "already exists");
    dir.refuses(
        "tumbler encrypt data -o missing/out",
        1,
        "cannot write 'missing/out': No such file or directory\n",
    );
    dir.refuses("tumbler encrypt data -fo .", 1, "it is a directory");
    dir.refuses("tumbler table -o new/", 1, "it is a directory");
    dir.refuses("tumbler encrypt data -o key/new/", 1, "Not a directory");
    dir.refuses("tumbler decrypt data -o out", 4, "not a tumbler file");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let dir = Sandbox::new();
    dir.sh("tumbler keystream --seed 1 | head -c 5 > /dev/null").ok().silent();
    dir.sh("tumbler keystream --seed 1 -n 1G --hex | head -c 5 > /dev/null").ok().silent();
    for command in [
        "tumbler keystream --seed 1 --iv 0123456789abcdef0123456789abcdef --xor",
        "tumbler encrypt -k key",
        "tumbler encrypt -k key | tumbler decrypt -k key",
    ] {
        dir.sh(&format!("({command}) < /dev/zero | head -c 5 > /dev/null")).fails(1, "").silent();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn names_may_be_any_bytes_and_as_long_as_the_file_system_allows() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    let dir = Sandbox::new();
    for name in [b"caf\xe9 \n-x".to_vec(), vec![b'n'; 251]] {
        let name = OsStr::from_bytes(&name);
        dir.write(name, "hello");
        let mut command = dir.command(
            r#"tumbler encrypt -k key "$N"; tumbler encrypt -fk key "$N"; rm "$N"; tumbler decrypt -k key "$N.tmb"; cat "$N""#,
        );
        command.env("N", name);
        run(command, []).prints("hello");
    }
    let long = "n".repeat(255);
    dir.write(&long, "hello");
    dir.refuses(&format!("tumbler encrypt -k key {long}"), 1, "choose another with -o");
}

#[test]
fn names_in_messages_have_control_characters_escaped() {
    let dir = Sandbox::new();
    dir.refuses(
        r"tumbler encrypt -k key $'a\e[2J\n\xff\xe2\x80\xaeb'",
        1,
        r"'a\u{1b}[2J\n\xff\u{202e}b'",
    );
    for script in [
        r"tumbler encrypt $'--a\e[2J\a'",
        r"tumbler encrypt --op $'\e[2J\a'",
        r"tumbler $'\e[2J\a'",
    ] {
        assert!(!dir.refuses(script, 2, r"\u{1b}[2J").stderr().contains(['\x1b', '\x07']));
    }
}

#[test]
fn no_output_is_named_after_a_device_or_a_descriptor() {
    let dir = Sandbox::new();
    for (input, expected) in [
        ("<(cat pass)", "open sesame\n"),
        ("/dev/stdin < pass", "open sesame\n"),
        ("/dev/null", ""),
    ] {
        dir.sh(&format!("tumbler encrypt -k key {input} | tumbler decrypt -k key /dev/stdin"))
            .prints(expected);
    }
    dir.refuses("tumbler encrypt -k key <(echo) <(echo)", 2, "several files");
}

#[test]
#[cfg(target_os = "linux")]
fn another_process_has_its_own_standard_output() {
    let script = "tumbler table --table-size 64 --hex -o /proc/$$/fd/1 > /dev/null; true";
    Sandbox::new().sh(script).prints("699672b7933539c0\n");
}

#[test]
fn encrypting_a_key_with_itself_gets_a_warning() {
    Sandbox::new().sh("tumbler encrypt -k key *").ok().says("both the key file and the input");
}
