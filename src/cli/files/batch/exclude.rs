//! `--exclude`: patterns with the rules of gitignore.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::layout::Inputs;
use crate::cli::files::paths::has_tmb_extension;
use crate::cli::ui::failure::CliError;

#[derive(Default)]
pub struct Excludes(Option<Gitignore>);

impl Excludes {
    pub fn new(patterns: &[String]) -> Result<Self, CliError> {
        if patterns.is_empty() {
            return Ok(Self(None));
        }
        let invalid = |error| CliError::usage(format!("cannot use --exclude: {error}"));
        let mut builder = GitignoreBuilder::new(".");
        for pattern in patterns {
            if pattern.starts_with('!') {
                return Err(CliError::usage("cannot use --exclude: ! does not bring files back")
                    .hint(r"for a name that starts with !, write \!"));
            }
            builder.add_line(None, &escape_for_matcher(pattern)).map_err(invalid)?;
        }
        builder.build().map(|matcher| Self(Some(matcher))).map_err(invalid)
    }

    /// `below` starts at the named directory. An encrypted file goes by its original's name.
    pub fn matches(&self, below: &Path, is_dir: bool, inputs: Inputs) -> bool {
        let Some(matcher) = &self.0 else { return false };
        let is_output = inputs == Inputs::Encrypted && !is_dir && has_tmb_extension(below);
        let name = if is_output { &below.with_extension("") } else { below };
        matcher.matched(name, is_dir).is_ignore()
    }
}

/// The matcher would take a leading `#` for a comment and, unlike git, braces for alternatives.
fn escape_for_matcher(pattern: &str) -> String {
    let mut escaped = String::new();
    let mut follows_backslash = false;
    for c in pattern.chars() {
        let is_special = matches!(c, '{' | '}') || c == '#' && escaped.is_empty();
        if is_special && !follows_backslash {
            escaped.push('\\');
        }
        escaped.push(c);
        follows_backslash = c == '\\' && !follows_backslash;
    }
    escaped
}
