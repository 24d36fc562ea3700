//! Secrets that work, but may not be what the user meant. No message here shows any part of one.

use std::path::Path;

use tumbler_cipher::{Caution, Secret};

use crate::cli::files::input::{Source, ascii_of, warn_of_offsets};
use crate::cli::ui::escape::shell_program;
use crate::cli::ui::report;

/// Warns if the key file `name`, whose hex is `text`, seems to have offsets.
pub fn warn_of_offsets_in_key(text: &[u8], name: &str) {
    warn_of_offsets(&format!("the key file {name}"), text);
}

pub fn warn_if_several_keys(key: &Secret, name: &str) {
    if key.calls_for(Caution::SeveralKeys) {
        report::warn(format_args!(
            "{name} looks like several keys, and is read as one longer key that is none of them"
        ));
    }
}

/// Warns if the protected key file `name` has a plain key before or after its armor.
pub fn warn_of_unused_key(contents: &[u8], name: &str) {
    let text = ascii_of(contents);
    let before = text.split_once("BEGIN TUMBLER FILE").map(|(before, _)| before);
    let after = text.rsplit_once("END TUMBLER FILE").map(|(_, after)| after);
    let is_key = |text: &str| Secret::from_key_file(text.as_bytes()).is_ok();
    let mut around = before.into_iter().chain(after).map(|text| text.trim_matches('-'));
    if around.any(|text| is_key(text) || text.lines().any(is_key)) {
        report::warn(format_args!(
            "{name} also holds a plain key, which is not used; give each key a file of its own"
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
