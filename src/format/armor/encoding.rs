//! Naming the form in which another format has wrapped armor. Such armor is whole, and only needs
//! unwrapping.

use super::syntax::{BEGIN, MAGIC_START};
use crate::format::foreign::{contains, position};

/// The most bytes that a line's end takes in any of these forms, as in `<br class="line"/>`.
const LONGEST_LINE_END: usize = 80;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Encoding {
    #[error(
        "the armor is still inside a string of JSON or the like, with \\n for each line's end; \
         take it out first, as `jq -r` does"
    )]
    Escaped,
    #[error(
        "the armor is still in a web page's HTML, with tags such as <br> between its lines; \
         copy it from the page as a browser shows it"
    )]
    Html,
    #[error(
        "the armor is still in a raw mail's quoted-printable form, with codes such as =0A; \
         copy it from the message as a mail program shows it"
    )]
    QuotedPrintable,
}

impl Encoding {
    /// Looks at what stands between a BEGIN line and the start of a file's base64. `text` must have
    /// no layout.
    pub fn identify(text: &[u8]) -> Option<Self> {
        let marker = BEGIN.trim_matches('-').replace(' ', "");
        let mut rest = text;
        loop {
            rest = &rest[position(rest, marker.as_bytes())? + marker.len()..];
            let near = &rest[..rest.len().min(LONGEST_LINE_END)];
            let line_end = &near[..position(near, MAGIC_START.as_bytes()).unwrap_or(0)];
            if contains(line_end, b"\\") {
                return Some(Self::Escaped);
            } else if contains(line_end, b"<") || contains(line_end, b"&") {
                return Some(Self::Html);
            } else if contains(line_end, b"=") {
                return Some(Self::QuotedPrintable);
            }
        }
    }
}
