//! The parts of the help that clap does not make.

use crate::cli::ui::failure::{BAD_FILE, FAILURE, USAGE, WRONG_SECRET};
use clap::Command;

/// For [`closing`]: a command that gives no exit codes beyond 0, 1 and 2.
pub const NO_FILES: &[u8] = &[];
/// The further exit codes of a command that takes a secret, which may be wrong.
pub const TAKES_SECRET: &[u8] = &[WRONG_SECRET];
/// The further exit codes of a command that reads tumbler files without a secret.
pub const READS_HEADERS: &[u8] = &[BAD_FILE];
/// The further exit codes of a command that opens tumbler files with a secret.
pub const OPENS_FILES: &[u8] = &[WRONG_SECRET, BAD_FILE];

/// The end of a command's `--help`: `text`, and then the meanings of the exit codes 0, 1, 2 and
/// `more_codes`.
///
/// A comment among the examples needs a line of its own. To zsh, a pasted `#` is an ordinary word.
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

/// Returns a function that hides the options `ids` from `-h`, which has to fit 24 lines. `--help`
/// still shows them.
pub fn only_in_long_help(ids: &'static [&str]) -> impl FnMut(clap::Arg) -> clap::Arg {
    |arg| if ids.contains(&arg.get_id().as_str()) { arg.hide_short_help(true) } else { arg }
}

/// Lists the commands under the headings of `groups`, since clap has only one list. Any others
/// come last, and only in `--help`, since `-h` has to fit 24 lines.
pub fn with_command_groups(top: Command, groups: &[(&str, &[&str])]) -> Command {
    let styles = top.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let list = |heading: &str, names: &[&str]| {
        let mut text = format!("{header}{heading}:{header:#}");
        for command in names.iter().filter_map(|name| top.find_subcommand(name)) {
            let about = command.get_about().unwrap_or_default();
            text += &format!("\n  {literal}{:13}{literal:#}{about}", command.get_name());
        }
        text
    };
    let mut lists: Vec<_> = groups.iter().map(|(heading, names)| list(heading, names)).collect();
    let short = lists.join("\n");
    let is_ungrouped = |name: &&str| !groups.iter().any(|(_, names)| names.contains(name));
    let others: Vec<_> =
        top.get_subcommands().map(Command::get_name).filter(is_ungrouped).collect();
    lists.push(list("Other", &others));
    let template = format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n{{before-help}}{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    let long = format!("\n{}", lists.join("\n\n"));
    top.before_help(short).before_long_help(long).help_template(template)
}
