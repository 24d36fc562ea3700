//! Parsing, and saying what is wrong with a command line without repeating a secret.

use anyhow::Result;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgMatches, Command};

use super::tips::{STRAY, tip};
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
            let text = make_printable(add_tip(error, &definition)).render().to_string();
            let text = text.replace(&format!("unexpected argument '{HIDDEN}' found"), STRAY_WORD);
            match text.strip_prefix("error: ") {
                Some(message) => report::say(message.trim_end()),
                None => report::raw(&text),
            }
            Err(Reported(USAGE).into())
        }
    }
}

fn add_tip(mut error: clap::Error, definition: &Command) -> clap::Error {
    let rejected = match error.kind() {
        ErrorKind::UnknownArgument => error.get(ContextKind::InvalidArg),
        ErrorKind::InvalidSubcommand => error.get(ContextKind::InvalidSubcommand),
        _ => None,
    };
    let Some(ContextValue::String(rejected)) = rejected.cloned() else { return error };
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let first = words.iter().find(|word| !["-q", "--quiet"].contains(&word.as_str()));
    let command = first.and_then(|word| definition.find_subcommand(word)).map(Command::get_name);

    let found = match rejected.strip_prefix('-') {
        None if error.kind() == ErrorKind::UnknownArgument => tip(command, STRAY),
        // Of OpenSSL's `-in` or `-salt`, clap names only the first letter that it does not know.
        Some(letter) if command.is_some() && !letter.starts_with('-') => {
            let has_it = |word: &&String| {
                word.starts_with('-') && !word.starts_with("--") && word.contains(letter)
            };
            let whole = words.iter().filter(has_it).find_map(|word| tip(command, word));
            whole.or_else(|| tip(command, &rejected))
        }
        _ => tip(command, &rejected),
    };
    if let Some(found) = found {
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![found.into()]));
    } else if rejected.starts_with('-') {
        // Clap's own tip is to pass the option as a value, which is hardly ever what was meant.
        error.remove(ContextKind::Suggested);
    }
    error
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
