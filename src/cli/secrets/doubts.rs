//! Secrets that work, but may not be what the user meant. No message here shows any part of one.

use std::path::Path;

use tumbler_cipher::{Caution, KeyFileDoubt, Secret};

use crate::cli::files::input::Source;
use crate::cli::ui::escape::shell_program;
use crate::cli::ui::report;

/// Warns that the hex on `line` is doubtful. `what` names the text, as in "the seed".
pub fn warn_of_uneven_hex(what: &str, line: u64) {
    report::warn(format_args!(
        "{what} has uneven groups of digits on line {line}: offsets are read as data, and a byte needs both of its digits; `od -An -v -tx1` and `xxd -p` print hex as it is needed"
    ));
}

/// Warns if the `contents` of the key file `name` may not be read as they were meant.
pub fn warn_of_doubtful_key_file(contents: &[u8], name: &str) {
    match KeyFileDoubt::about(contents) {
        Some(KeyFileDoubt::UnevenHex(line)) => {
            warn_of_uneven_hex(&format!("the key file {name}"), line);
        }
        Some(KeyFileDoubt::UnusedKey) => report::warn(format_args!(
            "{name} also holds a plain key, which is not used; give each key a file of its own"
        )),
        _ => {}
    }
}

pub fn warn_if_several_keys(key: &Secret, name: &str) {
    if key.calls_for(Caution::SeveralKeys) {
        report::warn(format_args!(
            "{name} looks like several keys, and is read as one longer key that is none of them"
        ));
    }
}

/// What to tell a user who gave a script after `flag`, or `None` if `contents` are no script.
pub fn script_advice(flag: &str, path: &Path, contents: &[u8]) -> Option<String> {
    if !contents.starts_with(b"#!/") {
        return None;
    }
    let source = Source::new(path);
    let program = source.ordinary_path().map_or("COMMAND".into(), shell_program);
    Some(format!(
        "{} looks like a script, and is not run; to use what it prints, write {flag} <({program})",
        source.name()
    ))
}

/// Each kind of character in the passphrase `secret` that its user may not see, as the words that
/// follow "the passphrase".
pub fn unseen_characters(secret: &Secret) -> impl Iterator<Item = &'static str> {
    let kinds = [
        (Caution::OuterSpace, "starts or ends with a space"),
        (Caution::InvisibleStart, "starts with an invisible character"),
        (Caution::InvisibleInside, "has an invisible character inside"),
        (Caution::InvisibleEnd, "ends with an invisible character"),
    ];
    kinds.into_iter().filter(|&(caution, _)| secret.calls_for(caution)).map(|(_, words)| words)
}
