//! Keys and passphrases however they were saved, and what is said of bad ones.

use crate::sandbox::*;

#[test]
fn a_key_is_the_same_however_it_was_saved() {
    let dir = Sandbox::with_sealed_data();
    let pairs: Vec<_> = (0..32).map(|i| &KEY[2 * i..][..2]).collect();
    let windows = format!("{KEY}\r\n");
    let forms: [Vec<u8>; _] = [
        KEY.into(),
        format!("0x{}", KEY.to_uppercase()).into(),
        pairs.join(":").into(),
        pairs.join(" ").into(),
        format!("# made in März 2026\n\n  {}\r\n  {} # end\n\n", &KEY[..21], &KEY[21..]).into(),
        format!("\u{feff}{windows}").into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes)[2..].into(),
        [b"# M\xe4rz, in a legacy code page\n", KEY.as_bytes()].concat(),
    ];
    for form in forms {
        dir.write("saved", form);
        dir.sh(
            "tumbler verify -k saved data.tmb; tumbler verify -k <(cat saved) data.tmb data.tmb",
        )
        .ok();
    }
    dir.sh("cat key | tumbler verify -k - data.tmb").ok();
}

#[test]
fn a_bad_key_is_explained_but_not_shown() {
    let dir = Sandbox::new();
    for (contents, message) in [
        (String::new(), "this one has 0"),
        (KEY[..30].into(), "this one has 30"),
        (KEY[..63].into(), "this one has 63"),
        (format!("{KEY}{KEY}00"), "this one has 130"),
        (format!("# key\n{}z{}", &KEY[..40], &KEY[40..]), "line 2, column 41 is not a hex digit"),
        // A key whose end was lost to zeros is not a shorter key.
        (format!("{}{}", &KEY[..32], "\0".repeat(32)), "line 1, column 33"),
    ] {
        dir.write("bad", contents);
        assert!(
            !dir.refuses("tumbler encrypt -k bad data", 2, message).stderr().contains(&KEY[..8])
        );
    }
    dir.refuses("tumbler encrypt -k missing data", 1, "cannot use the key file 'missing'");
}

#[test]
fn a_secret_in_the_wrong_place_is_not_repeated() {
    let dir = Sandbox::new();
    for script in [
        format!("tumbler encrypt data -k {KEY}"),
        format!("tumbler encrypt data --passphrase-env sesame{KEY}"),
        format!("tumbler decompose ab {KEY}"),
        format!("tumbler decompose {KEY}z"),
        format!("tumbler decompose 1 --text={KEY}"),
        format!("tumbler keystream --seed ab {KEY}"),
    ] {
        assert!(!dir.refuses(&script, 2, "tumbler: ").stderr().contains(&KEY[..8]), "{script}");
    }
}

#[test]
fn a_passphrase_is_the_same_in_a_file_and_a_variable() {
    let dir = Sandbox::new();
    dir.sh("P=' café ' tumbler encrypt data --passphrase-env P --kdf-memory 32K").ok();
    for text in [" café ", " cafe\u{301} \n", " café \r\n\r\n"] {
        for form in [
            text.into(),
            format!("\u{feff}{text}").into(),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ] {
            dir.write("saved", form);
            dir.sh("tumbler verify --passphrase-file <(cat saved) data.tmb").ok();
        }
        dir.sh(&format!("P='{text}' tumbler verify --passphrase-env P data.tmb")).ok();
    }
    dir.refuses(
        "P='café' tumbler decrypt --passphrase-env P data.tmb -o out",
        3,
        "wrong passphrase",
    );
}

#[test]
fn a_bad_passphrase_says_what_is_wrong() {
    let dir = Sandbox::new();
    for (escaped, message) in [
        ("", "empty"),
        (r"\r\n", "empty"),
        (r"a\nb", "line break"),
        (r"\na", "line break"),
        (r"caf\xe9", "not Unicode"),
    ] {
        dir.refuses(
            &format!("tumbler encrypt data --passphrase-file <(printf '{escaped}')"),
            2,
            message,
        );
        dir.refuses(&format!("P=$'{escaped}' tumbler encrypt data --passphrase-env P"), 2, message);
    }
    dir.refuses(r"tumbler encrypt data --passphrase-file <(printf 'a\0b\0')", 2, "UTF-16");
    dir.refuses("tumbler encrypt data --passphrase-env NO_SUCH", 2, "NO_SUCH: it is not set");
}

#[test]
fn the_wrong_kind_of_secret_says_which_is_needed() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler encrypt data --passphrase-file pass --kdf-memory 32K -o p.tmb").ok();
    dir.refuses("tumbler decrypt -k key p.tmb", 3, "needs a passphrase");
    dir.refuses("tumbler decrypt --passphrase-file pass data.tmb -o out", 3, "needs a key file");
    dir.refuses("tumbler decrypt data.tmb -o out", 2, "--key-file");
    for script in ["tumbler decrypt p.tmb", "tumbler encrypt key pass"] {
        let run = dir.refuses(
            script,
            2,
            "-k/--key-file FILE, --passphrase-file FILE or --passphrase-env VAR",
        );
        assert_eq!(run.stderr().matches("no terminal").count(), 1);
    }
}

#[test]
fn oversized_secrets_are_refused() {
    let dir = Sandbox::new();
    dir.refuses("tumbler encrypt data -k /dev/zero", 2, "larger than 64 KiB");
    dir.refuses("tumbler encrypt data --passphrase-file /dev/zero", 2, "larger than 64 KiB");
    dir.refuses("tumbler decompose - < /dev/zero", 2, "longer than 64 KiB");
    dir.refuses(&format!("tumbler decompose 1{}", "0".repeat(1024)), 2, "4096 bits");
    dir.refuses(&format!("tumbler decompose --decimal {}", "9".repeat(100_000)), 2, "4096 bits");
    dir.refuses(&format!("tumbler keystream --text --seed {}", "a".repeat(513)), 2, "4096 bits");
}
