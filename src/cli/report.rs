//! Everything said on standard error, in one voice, and the exit code of each failure.

use std::error::Error;
use std::ffi::OsStr;
use std::fmt::{Display, Write as _};
use std::io::{self, Write as _};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use tumbler_cipher::ErrorKind;
use tumbler_cipher::internal::hex::HexError;
use tumbler_cipher::internal::text::TextError;
use tumbler_cipher::internal::{CipherError, FormatError};

const FAILURE: u8 = 1;
pub const USAGE: u8 = 2;
const WRONG_SECRET: u8 = 3;
const BAD_FILE: u8 = 4;

static QUIET: AtomicBool = AtomicBool::new(false);

pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Something that the command line itself refuses, with a hint at what to do instead.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    code: u8,
    message: String,
    hint: Option<String>,
}

impl Refusal {
    /// Wrong usage or a bad value.
    pub fn usage(message: impl Into<String>) -> Self {
        Self { code: USAGE, message: message.into(), hint: None }
    }

    /// A sound request that the state of things does not allow.
    pub fn failure(message: impl Into<String>) -> Self {
        Self { code: FAILURE, ..Self::usage(message) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// A failure that has been described already, and its exit code.
#[derive(Debug, thiserror::Error)]
#[error("exit code {0}")]
pub struct Reported(pub u8);

/// There is nowhere to report a failure to report.
pub fn raw(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn say(message: impl Display) {
    raw(&format!("tumbler: {message}\n"));
}

pub fn note(message: impl Display) {
    if !is_quiet() {
        say(message);
    }
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Prints `tumbler: what failed: why` and any hint, and returns the exit code.
pub fn failure(error: &anyhow::Error) -> u8 {
    if let Some(&Reported(code)) = error.downcast_ref() {
        return code;
    }
    if is_broken_pipe(error) {
        return FAILURE;
    }
    let causes: Vec<_> = error.chain().map(describe).collect();
    say(causes.join(": "));
    let (code, hint) = classify(error.root_cause());
    if let Some(hint) = hint {
        say(format_args!("hint: {hint}"));
    }
    code
}

pub fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let cause = error.root_cause().downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

fn describe(cause: &(dyn Error + 'static)) -> String {
    let text = cause.to_string();
    match text.rsplit_once(" (os error ") {
        Some((words, _)) if cause.is::<io::Error>() => escape(words.as_ref()),
        _ => escape(text.as_ref()),
    }
}

fn classify<'a>(cause: &'a (dyn Error + 'static)) -> (u8, Option<&'a str>) {
    if let Some(inner) = cause.downcast_ref().and_then(io::Error::get_ref) {
        classify(inner)
    } else if let Some(refusal) = cause.downcast_ref::<Refusal>() {
        (refusal.code, refusal.hint.as_deref())
    } else if let Some(error) = cause.downcast_ref::<FormatError>() {
        (exit_code(error.kind()), hint_for(error))
    } else if let Some(error) = cause.downcast_ref::<CipherError>() {
        let error = FormatError::from(error.clone());
        (exit_code(error.kind()), hint_for(&error))
    } else if cause.is::<HexError>() || cause.is::<TextError>() {
        (USAGE, None)
    } else {
        (FAILURE, None)
    }
}

fn exit_code(kind: ErrorKind) -> u8 {
    match kind {
        ErrorKind::InvalidValue => USAGE,
        ErrorKind::WrongSecret => WRONG_SECRET,
        ErrorKind::BadFile => BAD_FILE,
        _ => FAILURE,
    }
}

fn hint_for(error: &FormatError) -> Option<&'static str> {
    Some(match error {
        FormatError::NeedsKey => "give the key file with -k FILE",
        FormatError::NeedsPassphrase => {
            "leave out -k to be asked for it, or use --passphrase-file FILE"
        }
        FormatError::KeyDigits(_) => "`tumbler keygen -o FILE` makes a key file",
        FormatError::NewerVersion(_) => "try a newer release of tumbler",
        FormatError::NoMemory { .. } => {
            "free some memory or raise the limit; a new file can ask for less with --kdf-memory"
        }
        FormatError::Cipher(CipherError::NoDefaultLoopCount { .. }) => "choose one with --tumblers",
        FormatError::Cipher(CipherError::RingExhausted { .. }) => {
            "this is common on tiny tables and with two to four tumblers"
        }
        _ => return None,
    })
}

/// A file name as messages show it.
pub fn quote(path: &Path) -> String {
    format!("'{}'", escape(path.as_os_str()))
}

/// Escapes whatever could move the cursor, reorder the line or is not UTF-8.
pub fn escape(text: &OsStr) -> String {
    let mut shown = String::new();
    for chunk in text.as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            let steers = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || steers {
                shown.extend(c.escape_default());
            } else {
                shown.push(c);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02x}");
        }
    }
    shown
}
