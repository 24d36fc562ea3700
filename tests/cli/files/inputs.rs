//! Inputs that change while they are read, or turn out to be empty.

use crate::sandbox::*;

/// More than a command reads ahead.
const DB_LEN: usize = 40 << 20;

/// `change` is made once the command has written something, and while its pipe is full.
fn meanwhile(command: &str, change: &str) -> String {
    format!(
        "head -c {DB_LEN} /dev/zero > db; {command} | (dd bs=1 count=200 2> /dev/null; {change}; cat) > out"
    )
}

#[test]
fn a_named_input_that_shrinks_is_never_sealed_as_whole() {
    let dir = Sandbox::new();
    let lose_a_byte = format!("dd if=/dev/null of=db bs=1 seek={}", DB_LEN - 1);
    for change in [": > db", &lose_a_byte] {
        dir.sh(&meanwhile("tumbler encrypt -k key db -c", change))
            .fails(1, "it shrank")
            .says("< FILE");
        assert!(dir.opened("out").is_none());
        dir.sh(&meanwhile("tumbler keystream --seed 1 --xor db", change)).fails(1, "it shrank");
    }
    dir.sh(&meanwhile("tumbler encrypt -k key < db", ": > db")).ok().silent();
    assert!(dir.opened("out").is_some());
}

#[test]
fn any_other_change_gets_a_warning() {
    let dir = Sandbox::new();
    for change in ["echo more >> db", "printf x | dd of=db conv=notrunc 2> /dev/null"] {
        dir.sh(&meanwhile("tumbler encrypt -k key db -c", change))
            .ok()
            .says("'db' changed while it was read");
        assert!(dir.opened("out").is_some());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_misstates_its_size_has_not_changed() {
    for name in ["/sys/devices/system/cpu/online", "/proc/version"] {
        let script = format!("tumbler encrypt -k key {name} -c | tumbler decrypt -k key");
        Sandbox::new().sh(&script).prints(std::fs::read(name).unwrap()).silent();
    }
}

#[test]
fn an_empty_stream_does_not_destroy_a_backup() {
    let dir = Sandbox::with_sealed_data();
    let first = dir.read("data.tmb");
    dir.sh("true | tumbler encrypt -k key -fo data.tmb").ok().says("is kept as 'data.tmb.kept-1'");
    // The empty file that is there now is not worth keeping.
    dir.sh("true | tumbler encrypt -k key -fo data.tmb").ok().silent();
    dir.sh("tumbler encrypt -afk key data; tumbler encrypt -k key <(true) -fo data.tmb")
        .ok()
        .says("kept-2");
    assert!(
        dir.read("data.tmb.kept-1") == first
            && dir.opened("data.tmb.kept-2") == Some(dir.read("data"))
    );
    assert_eq!(dir.opened("data.tmb"), Some(Vec::new()));

    // Nor is anything kept of a file that is no tumbler file, or for a file that is empty.
    let script = "touch empty; cp data other; true | tumbler encrypt -k key -fo other
        tumbler encrypt -k key empty -fo data.tmb.kept-1; ls | grep -c kept";
    dir.sh(script).prints("2\n").silent();

    let long = "n".repeat(255);
    dir.sh(&format!(
        "head -c 200 data.tmb.kept-2 > {long}; true | tumbler encrypt -k key -fo {long}"
    ))
    .ok()
    .says("kept as 'tumbler.kept-1'");
}
