//! Notes and warnings, in one voice.

use std::fmt::{self, Display};

use super::screen;

/// There is nowhere to report a failure to report.
pub fn raw(text: &str) {
    let _ = screen::write(text);
}

/// Says it even under `-q`.
pub fn say(message: impl Display) {
    raw(&format!("tumbler: {message}\n"));
}

pub fn note(message: impl Display) {
    if !screen::is_quiet() {
        say(message);
    }
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Something that is so of one file, and may be so of thousands.
pub struct Warning {
    /// As messages show it. `None` for what is so of the whole run, and is said once.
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

/// `1 byte`, `2 bytes`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
