//! What a newcomer types first, and where the answer leads.

use crate::pty::Pty;
use crate::sandbox::*;

#[test]
fn a_wrong_guess_gets_a_tip_and_shows_no_secret() {
    let dir = Sandbox::with_sealed_data();
    for (typed, code, tip) in [
        ("keygen Hunter2", 2, "-o FILE"),
        ("keygen Hunter2", 2, "tumbler: there is one word too many."),
        ("keystream Hunter2", 2, "--seed"),
        ("-d data.tmb", 2, "tumbler decrypt FILE.tmb"),
        ("-c data", 2, "tumbler encrypt FILE"),
        ("-k key encrypt data", 2, "options follow the command"),
        ("--passphrase=Hunter2 data", 2, "tumbler encrypt FILE"),
        ("data.tmb", 2, "name a command first"),
        ("version", 2, "--version"),
        ("encrpyt", 2, "'encrypt'"),
        ("encrypt -i key", 2, "-k FILE"),
        ("enc -d data.tmb", 2, "tumbler decrypt"),
        ("enc -aes-256-cbc -in data", 2, "need no options"),
        ("enc -in data", 2, "named with no option"),
        ("enc -pass pass:Hunter2", 2, "--passphrase-file"),
        ("enc -pHunter2", 2, "--passphrase-file"),
        ("enc --password=Hunter2", 2, "--passphrase-file"),
        ("enc -k Hunter2 data", 1, "tumbler keygen"),
        ("enc -k secret data", 1, "tumbler keygen"),
        ("enc -k <(echo AGE-SECRET-KEY-1Hunter2) data", 2, "an age key"),
        ("enc -k data pass", 2, "tumbler keygen"),
        ("enc -r age1qqqq", 1, "no public keys"),
        ("enc -R friends data", 2, "no public keys"),
        ("enc --keep data", 2, "always kept"),
        ("enc --armour data", 2, "--armor"),
        ("enc -k key data -out x", 2, "-o FILE"),
        ("enc data -o x --passphrase-file <(printf 'Hunter2\\nuser: me\\n')", 2, "head -n1"),
        ("dec -a data.tmb", 2, "armor is detected"),
        ("rekey .", 1, "hint: with -r, each .tmb file"),
        ("rekey data.tmb -o new", 2, "in place"),
        ("xor", 2, "tumbler keystream --seed SEED --xor --write-iv"),
        ("encrypt --seed 1 data", 2, "tumbler keystream --seed SEED --xor --write-iv"),
        ("encrypt --xor data", 2, "tumbler keystream"),
        ("tumblers Hunter2", 2, "tumbler decompose"),
        ("keystream --bytes 10", 2, "with -n"),
        ("keystream --xor < data", 2, "the seed follows --seed"),
        ("keystream --seed 1 --xor 'some text'", 1, "--xor takes a file"),
        ("keygen -n 32", 2, "--bits"),
        ("keygen 32", 2, "--bits"),
        ("keygen -y key", 2, "no public keys"),
        ("enc -k key if=data", 1, "the output is named with -o"),
        ("dec -k key pass", 2, "name the encrypted file"),
        ("keystream --seed 1 count=1", 2, "a length follows -n"),
        ("keystream -k c0ffee -n 1", 1, "a seed follows --seed"),
        ("keystream --seed 1 -d", 2, "--xor both masks and unmasks"),
        ("keystream --seed 1 --iv random", 2, "iv=$(tumbler keygen --bits 384)"),
        ("keystream --seed 1 --iv Hunter2", 2, "unmasking needs it"),
        ("decompose --hex Hunter2", 2, "hex is the default"),
        ("decompose Hunter2 -n 10", 2, "--tumblers M"),
        ("decompose Hunter2 --count 10", 2, "--blocks N"),
        ("decompose Hunter2 10", 2, "a count follows"),
        ("decompose Hunter2 --blocks 1 --oscillator", 2, "keystream --trace"),
        ("decompose <<< Hunter2", 2, "tumbler decompose -"),
        ("compose <<< Hunter2", 2, "tumbler compose -"),
        ("encrypt -r s -o b --delete", 2, "--prune removes outputs whose originals are gone"),
        ("encrypt -r s -o b --delete", 2, "--rm removes the originals"),
        ("encrypt -r s -o b --purge", 2, "--prune"),
        ("encrypt -r s -o b --mirror", 2, "--prune"),
        ("encrypt -r s -o b --sync", 2, "--update=changed"),
        ("encrypt -rn s -o b", 2, "--dry-run"),
        ("decrypt -n data.tmb", 2, "--dry-run"),
    ] {
        let said = dir.refuses(&format!("tumbler {typed}"), code, tip).stderr();
        assert!(!said.contains("unter2") && !said.contains("as a value"), "{said}");
    }
}

#[test]
fn likeness_alone_suggests_nothing_harmful() {
    let dir = Sandbox::new();
    for (typed, never) in [
        ("encrypt --purge", "--pure"),
        ("encrypt --pur", "--pure"),
        ("encrypt --rmdir", "--rm "),
        ("encrypt --forge", "--force"),
        ("decrypt --forge", "--force"),
        ("--forge encrypt", "--force"),
        ("inspect --hex", "exists: '--help'"),
    ] {
        let run = dir.refuses(&format!("tumbler {typed} data"), 2, "Usage: tumbler");
        let said = run.stderr();
        assert!(!said.contains(never) && !said.contains("similar"), "{said}");
    }
    dir.refuses("tumbler encrypt --recursiv data", 2, "'--recursive'");
}

#[test]
fn a_redirection_that_gets_nothing_is_told_of_c() {
    let dir = Sandbox::new();
    dir.sh("tumbler enc -k key data > out").prints("").says("-c sends it to standard output");
    dir.sh("rm data; tumbler dec -k key data.tmb | cat; test -s data")
        .prints("")
        .says("-c sends it");
    assert!(!dir.sh("tumbler enc -fk key data > /dev/null").ok().stderr().contains("-c"));
    dir.sh("tumbler dec -ck key data.tmb").prints(dir.read("data")).silent();
}

#[test]
fn inspect_takes_several_files() {
    let dir = Sandbox::new();
    dir.sh("tumbler enc -k key data pass").ok();
    let text =
        dir.sh("tumbler inspect data.tmb key pass.tmb").fails(4, "cannot inspect 'key'").text();
    assert!(
        text.starts_with("file:        data.tmb\n") && text.contains("\n\nfile:        pass.tmb\n")
    );
    let lines = dir.sh("tumbler inspect --json *.tmb").ok().text();
    let object = |line| serde_json::from_str::<serde_json::Value>(line).unwrap();
    let objects: Vec<_> = lines.lines().map(object).collect();
    assert!(objects[0]["file"] == "data.tmb" && objects[1]["plaintext_size"] == 12);
}

#[test]
fn decompose_explains_its_surprises_on_a_terminal() {
    let dir = Sandbox::new();
    let screen =
        |arguments| Pty::start(&dir, &format!("tumbler decompose {arguments}")).ends(0, "");
    assert!(
        screen("56 --tumblers 5").starts_with("8 6 5 3 2\r\ntumbler: the seed was read as hex")
    );
    assert!(screen("c0ffee").contains("--tumblers 10") && screen("c0ffee").contains("--blocks"));
    assert!(!screen("c0ffee --blocks 1").contains("tumbler:"));
    assert_eq!(screen("56 --tumblers 5 --decimal"), "8 3 2 1 0\r\n");
}

#[test]
fn armor_follows_the_text_that_is_typed() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "tumbler encrypt -ak key");
    pty.expect("Ctrl-D");
    pty.press("meet at noon\r\x04");
    pty.ends(0, "");
    // macOS and the BSDs echo the key as `^D`, and step back so that the next line covers it.
    assert_eq!(pty.rows()[1..3], ["meet at noon", "-----BEGIN TUMBLER FILE-----"]);
}

#[test]
fn decompose_takes_its_seed_as_keystream_does() {
    let dir = Sandbox::new();
    dir.sh("tumbler decompose --seed 18 --decimal --table-size 6").prints("5 4 2\n");
    dir.refuses("tumbler decompose --seed 1 2", 2, "cannot be used with");
    dir.refuses("tumbler decompose", 2, "<SEED>");
}

#[test]
fn encrypt_alone_at_a_terminal_asks_for_a_file_or_a_pipe() {
    Pty::start(&Sandbox::new(), "tumbler encrypt").ends(2, "needs a file, or data from a pipe");
}

#[test]
fn a_missing_last_name_may_be_meant_as_the_output() {
    let dir = Sandbox::with_mirror();
    let hint = "the output is named with -o";
    dir.sh("tumbler encrypt -k key data out").fails(1, "No such file").says(hint);
    dir.sh("rm data; tumbler decrypt -k key data.tmb out").fails(1, hint);
    assert!(dir.read("data") == plaintext(Sandbox::DATA_LEN));
    dir.sh("tumbler encrypt -rk key s out").fails(1, hint);
    for arguments in
        ["encrypt out", "encrypt out pass", "encrypt pass out -o b/", "verify data.tmb out"]
    {
        let run = dir.sh(&format!("tumbler {arguments} -k key")).fails(1, "No such file");
        assert!(!run.stderr().contains(hint), "{arguments}");
    }
}

#[test]
fn a_key_after_keystreams_k_gets_both_hints() {
    let run = Sandbox::new().refuses(&format!("tumbler keystream -k {KEY} -n 1"), 2, "--seed");
    assert!(!run.says("other users can see a command's arguments").stderr().contains(KEY));
}

#[test]
fn only_a_name_after_r_is_taken_for_a_public_key() {
    let dir = Sandbox::new();
    let run = dir.refuses("tumbler encrypt logo@2x.png", 1, "No such file");
    assert!(!run.stderr().contains("public keys"));
    dir.refuses("tumbler encrypt -r me@example.invalid", 1, "no public keys");
}

#[test]
fn a_wrong_kernel_stops_the_work_but_not_the_help_or_the_version() {
    let dir = Sandbox::new();
    for words in ["--help", "--version", "encrypt -h", "help keystream"] {
        let usual = dir.sh(&format!("tumbler {words}")).ok().stdout();
        dir.sh(&format!("TUMBLER_KERNEL=foo tumbler {words}")).prints(usual);
    }
    dir.refuses("TUMBLER_KERNEL=foo tumbler encrypt -k key data", 2, "TUMBLER_KERNEL=foo");
}

#[test]
fn a_tip_names_no_flag_that_the_command_lacks() {
    let dir = Sandbox::new();
    for (typed, lacking) in [
        ("verify --overwrite", "-f "),
        ("rekey -y", "-f "),
        ("verify --input", "-o "),
        ("decrypt --keep", "--rm"),
    ] {
        let said = dir.refuses(&format!("tumbler {typed} data"), 2, "tip: ").stderr();
        assert!(!said.contains(lacking), "{said}");
    }
}
