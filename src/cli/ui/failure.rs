//! How a failure is worded, and its exit code.

use std::error::Error;
use std::io;

use tumbler_cipher::{ErrorKind, Reason};

use super::escape::escape;
use super::report::say;

pub const FAILURE: u8 = 1;
pub const USAGE: u8 = 2;
pub const WRONG_SECRET: u8 = 3;
pub const BAD_FILE: u8 = 4;

/// An error that the program raises itself, and not the library or the system. It has an exit code,
/// and may have a hint at what to do instead.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct CliError {
    code: u8,
    message: String,
    hint: Option<String>,
}

impl CliError {
    pub fn new(code: u8, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), hint: None }
    }

    /// An error for wrong usage or a bad value, with the exit code [`USAGE`].
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(USAGE, message)
    }

    /// An error for a sound request that cannot be carried out, with the exit code [`FAILURE`].
    pub fn failure(message: impl Into<String>) -> Self {
        Self::new(FAILURE, message)
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// An `anyhow` context that adds no words to an error, but overrules its hint or its exit code.
#[derive(Debug, Default, thiserror::Error)]
#[error("")]
pub struct ErrorHint {
    pub code: Option<u8>,
    pub hint: Option<String>,
}

impl ErrorHint {
    pub fn new(hint: impl Into<String>) -> Self {
        Self { code: None, hint: Some(hint.into()) }
    }
}

/// An error whose message has been printed already. It carries only the exit code.
#[derive(Debug, thiserror::Error)]
#[error("exit code {0}")]
pub struct Reported(pub u8);

/// Prints `tumbler: what failed: why` and any hint, and returns the exit code.
pub fn report(error: &anyhow::Error) -> u8 {
    if needs_message(error) {
        say(describe(error));
        if let Some(hint) = hint(error) {
            say(format_args!("hint: {hint}"));
        }
    }
    exit_code(error)
}

/// Whether `error` should be printed. One that is [`Reported`] needs no more words, and nor does a
/// closed pipe.
pub fn needs_message(error: &anyhow::Error) -> bool {
    !error.is::<Reported>() && !is_broken_pipe(error)
}

/// The words of `error` and of each of its causes, joined with colons.
pub fn describe(error: &anyhow::Error) -> String {
    let causes = error.chain().map(describe_cause);
    causes.filter(|words| !words.is_empty()).collect::<Vec<_>>().join(": ")
}

/// The words of one cause, escaped for a terminal, and without an I/O error's "(os error N)".
pub fn describe_cause(cause: &(dyn Error + 'static)) -> String {
    let text = cause.to_string();
    match text.rsplit_once(" (os error ") {
        Some((words, _)) if cause.is::<io::Error>() => escape(words.as_ref()),
        _ => escape(text.as_ref()),
    }
}

pub fn hint(error: &anyhow::Error) -> Option<&str> {
    code_and_hint(error).1
}

pub fn exit_code(error: &anyhow::Error) -> u8 {
    match error.downcast_ref() {
        Some(&Reported(code)) => code,
        None if is_broken_pipe(error) => FAILURE,
        None => code_and_hint(error).0,
    }
}

pub fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let cause = error.root_cause().downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// The exit code and the hint for `error`. The deepest cause that has an exit code gives both,
/// unless an [`ErrorHint`] overrules them.
fn code_and_hint(error: &anyhow::Error) -> (u8, Option<&str>) {
    let (code, hint) = error.chain().rev().find_map(classify).unwrap_or((FAILURE, None));
    match error.downcast_ref::<ErrorHint>() {
        Some(overrule) => (overrule.code.unwrap_or(code), overrule.hint.as_deref().or(hint)),
        None => (code, hint),
    }
}

fn classify<'a>(cause: &'a (dyn Error + 'static)) -> Option<(u8, Option<&'a str>)> {
    if let Some(inner) = cause.downcast_ref().and_then(io::Error::get_ref) {
        return classify(inner);
    } else if let Some(error) = cause.downcast_ref::<CliError>() {
        return Some((error.code, error.hint.as_deref()));
    } else if let Some(&Reported(code)) = cause.downcast_ref() {
        return Some((code, None));
    }
    let error = cause.downcast_ref::<tumbler_cipher::Error>()?;
    let code = match error.kind() {
        ErrorKind::InvalidValue => USAGE,
        ErrorKind::WrongSecret => WRONG_SECRET,
        ErrorKind::BadFile => BAD_FILE,
        _ => FAILURE,
    };
    Some((code, error.reason().and_then(hint_for)))
}

pub fn hint_for(reason: Reason) -> Option<&'static str> {
    Some(match reason {
        Reason::NeedsKey => "give the key file with -k FILE",
        Reason::NeedsPassphrase => "leave out -k to be asked for it, or use --passphrase-file FILE",
        Reason::SeveralLines => {
            "if only the first line is meant, as from `pass show`, cut it with `head -n1`"
        }
        Reason::NewerVersion => "try a newer release of tumbler",
        Reason::OutOfMemory => {
            "free some memory or raise the limit; a new file can ask for less with --kdf-memory"
        }
        Reason::Damaged => "`tumbler decrypt --salvage FILE -o OUT` rescues what still verifies",
        Reason::DamagedHeader => "even --salvage needs a sound header, so look for another copy",
        _ => return None,
    })
}
