//! Printing notes and warnings on standard error, all in the form `tumbler: message`.

use std::fmt::{self, Display};

use super::screen;

/// Writes `text` to standard error as it is. An error is ignored, as there is nowhere to report it.
pub fn raw(text: &str) {
    let _ = screen::write(text);
}

/// Prints `tumbler: message`, even under `-q`.
pub fn say(message: impl Display) {
    raw(&format!("tumbler: {message}\n"));
}

/// Prints `tumbler: message`, except under `-q`.
pub fn note(message: impl Display) {
    if !screen::is_quiet() {
        say(message);
    }
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// A warning about one file or the whole run. The name is kept apart from the text, since the same
/// text may apply to thousands of files.
#[derive(Clone)]
pub struct Warning {
    /// The file's name as messages show it. `None` for a warning about the whole run, which is
    /// printed once.
    pub name: Option<String>,
    pub text: String,
}

impl Warning {
    pub fn new(name: String, text: impl Into<String>) -> Self {
        Self { name: Some(name), text: text.into() }
    }

    pub fn of_run(text: impl Into<String>) -> Self {
        Self { name: None, text: text.into() }
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{name} {}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

/// A count with its noun in the singular or the plural: `1 byte`, `2 bytes`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
