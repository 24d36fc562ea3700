//! Parsing, and saying what is wrong with a command line without repeating a secret.

use anyhow::Result;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgMatches, Command};

use super::tips::{NEVER_BY_LIKENESS, STRAY, tip, tip_for_missing};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::ui::escape::escape;
use crate::cli::ui::failure::{Reported, USAGE};
use crate::cli::ui::report;

const HIDDEN: &str = "(not shown, in case it is secret)";
const STRAY_WORD: &str = "there is one word too many. It is not shown, in case it is secret";

/// Parses the program's arguments. Returns `None` if help or the version was asked for, and has
/// been printed.
pub fn parse(mut definition: Command) -> Result<Option<ArgMatches>> {
    match definition.try_get_matches_from_mut(std::env::args_os()) {
        Ok(matches) => Ok(Some(matches)),
        Err(help) if !help.use_stderr() => {
            let text = help.render();
            let text =
                if console::colors_enabled() { text.ansi().to_string() } else { text.to_string() };
            Output::print(text, &FilesInUse::default()).map(|()| None)
        }
        Err(error) => {
            let text = make_printable(add_tip(error, &mut definition)).render().to_string();
            let text = text.replace(&format!("unexpected argument '{HIDDEN}' found"), STRAY_WORD);
            match text.strip_prefix("error: ") {
                Some(message) => report::say(message.trim_end()),
                None => report::raw(&text),
            }
            Err(Reported(USAGE).into())
        }
    }
}

/// Adds a tip from the table to `error`, and removes any suggestion of clap's that would mislead.
fn add_tip(mut error: clap::Error, definition: &mut Command) -> clap::Error {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let first = words.iter().find(|word| !["-q", "--quiet"].contains(&word.as_str()));
    let command = first.and_then(|word| definition.find_subcommand_mut(word));
    let tip = find_tip(&error, command.as_deref().map(Command::get_name), &words);

    let similar = text_of(&error, ContextKind::SuggestedArg);
    if similar.is_some_and(|option| tip.is_some() || NEVER_BY_LIKENESS.contains(&option)) {
        error.remove(ContextKind::SuggestedArg);
        // Clap has put its suggestion into the usage line too.
        match command {
            Some(command) => {
                error.insert(ContextKind::Usage, ContextValue::StyledStr(command.render_usage()))
            }
            None => error.remove(ContextKind::Usage),
        };
    }
    if let Some(tip) = tip {
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    } else if unknown_word(&error).is_some_and(|word| word.starts_with('-')) {
        // Clap's own tip is to pass the option as a value, which is hardly ever what was meant.
        error.remove(ContextKind::Suggested);
    }
    error
}

/// The tip for `error`, which came from the typed `words` of `command`.
fn find_tip(error: &clap::Error, command: Option<&str>, words: &[String]) -> Option<&'static str> {
    if error.kind() == ErrorKind::MissingRequiredArgument {
        let ContextValue::Strings(missing) = error.get(ContextKind::InvalidArg)? else {
            return None;
        };
        return missing.iter().find_map(|name| tip_for_missing(command?, name));
    }
    let unknown = unknown_word(error)?;
    match unknown.strip_prefix('-') {
        None if error.kind() == ErrorKind::UnknownArgument => tip(command, STRAY),
        // Of OpenSSL's `-in` or `-salt`, clap names only the first letter that it does not know.
        Some(letter) if command.is_some() && !letter.starts_with('-') => {
            let has_it = |word: &&String| {
                word.starts_with('-') && !word.starts_with("--") && word.contains(letter)
            };
            let whole = words.iter().filter(has_it).find_map(|word| tip(command, word));
            whole.or_else(|| tip(command, unknown))
        }
        _ => tip(command, unknown),
    }
}

/// The option, command or stray word that clap did not know, if that is what `error` is about.
fn unknown_word(error: &clap::Error) -> Option<&str> {
    match error.kind() {
        ErrorKind::UnknownArgument => text_of(error, ContextKind::InvalidArg),
        ErrorKind::InvalidSubcommand => text_of(error, ContextKind::InvalidSubcommand),
        _ => None,
    }
}

fn text_of(error: &clap::Error, kind: ContextKind) -> Option<&str> {
    match error.get(kind) {
        Some(ContextValue::String(text)) => Some(text),
        _ => None,
    }
}

/// Escapes or hides the words that clap quotes in `error`. They may hold control characters, and
/// a stray word may be part of an unquoted seed or passphrase.
fn make_printable(mut error: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        let Some(ContextValue::String(text)) = error.get(kind).cloned() else { continue };
        let mut shown = escape(text.as_ref());
        let stray = error.kind() == ErrorKind::UnknownArgument && !text.starts_with('-');
        if stray || (kind == ContextKind::InvalidValue && error.kind() == ErrorKind::TooManyValues)
        {
            shown = HIDDEN.into();
        } else if shown != text {
            error.remove(ContextKind::Suggested);
        }
        error.insert(kind, ContextValue::String(shown));
    }
    error
}
