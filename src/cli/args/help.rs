//! The close of each command's long help.

use crate::cli::ui::failure::{BAD_FILE, FAILURE, USAGE, WRONG_SECRET};

/// The exit codes beyond 0, 1 and 2 that a command can give.
pub const NO_FILES: &[u8] = &[];
pub const TAKES_SECRET: &[u8] = &[WRONG_SECRET];
pub const READS_HEADERS: &[u8] = &[BAD_FILE];
pub const OPENS_FILES: &[u8] = &[WRONG_SECRET, BAD_FILE];

/// `text`, and then the exit codes.
pub fn closing(text: &str, more_codes: &[u8]) -> String {
    let meanings = [
        (0, "done"),
        (FAILURE, "I/O or other failure"),
        (USAGE, "wrong usage or a bad value"),
        (WRONG_SECRET, "wrong key or passphrase, or an altered header"),
        (BAD_FILE, "not a tumbler file, damaged or truncated"),
    ];
    let possible = meanings.iter().filter(|(code, _)| *code <= USAGE || more_codes.contains(code));
    let lines: String = possible.map(|(code, meaning)| format!("\n  {code}  {meaning}")).collect();
    format!("{text}\n\nExit codes:{lines}")
}

/// Leaves the options `ids` to `--help`, since `-h` has to fit 24 lines.
pub fn only_in_long_help(ids: &'static [&str]) -> impl FnMut(clap::Arg) -> clap::Arg {
    |arg| if ids.contains(&arg.get_id().as_str()) { arg.hide_short_help(true) } else { arg }
}
