//! Notes and warnings, in one voice.

use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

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

/// Warns that `what` is so of `name`. What is so of one file is often so of thousands, so after
/// a few names the rest go unsaid.
pub fn warn_of(name: &str, what: &str) {
    const MOST: usize = 5;
    static SAID: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let mut said = SAID.lock().unwrap_or_else(PoisonError::into_inner);
    match said.iter().filter(|&earlier| earlier == what).count() {
        ..MOST => warn(format_args!("{name} {what}")),
        MOST => warn(format_args!("{name} {what}; any more such files are not named")),
        _ => return,
    }
    said.push(what.into());
}

/// `1 byte`, `2 bytes`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
