//! Noticing one seed that `xxd -p` has wrapped, which `decompose -` reads as several.

use crate::cli::ui::report;

/// The digits that `xxd -p` puts on a full line.
const FULL_LINE_LEN: usize = 60;

/// How far the lines so far fit one wrapped seed.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wrapping {
    #[default]
    NoLines,
    FullLines,
    FullLinesAndAShorterOne,
    NotWrapped,
}

impl Wrapping {
    /// Takes the next line that is not blank.
    pub fn add_line(&mut self, line: &str) {
        let is_digits = line.bytes().all(|byte| byte.is_ascii_hexdigit());
        *self = match (*self, line.len()) {
            (Self::NoLines | Self::FullLines, FULL_LINE_LEN) if is_digits => Self::FullLines,
            (Self::FullLines, ..FULL_LINE_LEN) if is_digits => Self::FullLinesAndAShorterOne,
            _ => Self::NotWrapped,
        };
    }

    /// Warns if the whole input fits one wrapped seed.
    pub fn warn(self) {
        if self == Self::FullLinesAndAShorterOne {
            report::warn(format_args!(
                "each line was read as a seed, but they look like one seed that `xxd -p` wrapped at {FULL_LINE_LEN} digits; if so, join them with `| xargs`"
            ));
        }
    }
}
