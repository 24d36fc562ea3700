//! `--exclude`: patterns with the rules of gitignore.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::layout::Inputs;
use crate::cli::files::paths::has_tmb_extension;
use crate::cli::ui::failure::CliError;

pub struct Excludes {
    patterns: Vec<String>,
    matcher: Option<Gitignore>,
}

impl Excludes {
    pub const NONE: &Self = &Self { patterns: Vec::new(), matcher: None };

    pub fn new(patterns: &[String]) -> Result<Self, CliError> {
        if patterns.is_empty() {
            return Ok(Self { patterns: Vec::new(), matcher: None });
        }
        let invalid = |error| CliError::usage(format!("cannot use --exclude: {error}"));
        let mut builder = GitignoreBuilder::new(".");
        for pattern in patterns {
            if pattern.starts_with('!') {
                return Err(CliError::usage("cannot use --exclude: ! does not bring files back")
                    .hint(r"for a name that starts with !, write \!"));
            }
            // In gitignore `./name` matches nothing, and it can only mean `/name`.
            let pattern = if pattern.starts_with("./") { &pattern[1..] } else { pattern };
            builder.add_line(None, &escape_for_matcher(pattern)).map_err(invalid)?;
        }
        Ok(Self { patterns: patterns.into(), matcher: Some(builder.build().map_err(invalid)?) })
    }

    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// Whether a pattern starts with the path of `root`, as one for `tar` would, or one that the
    /// shell completed. It would then match only under another directory of that name.
    pub fn repeats(&self, root: &Path) -> bool {
        let Some(name) = root.file_name() else { return false };
        let roots = [root.to_owned(), std::path::absolute(root).unwrap_or_default()];
        let repeats = |pattern: &String, root: &PathBuf| {
            Path::new(pattern).parent().is_some_and(|parent| parent.starts_with(root))
        };
        self.patterns.iter().any(|pattern| roots.iter().any(|root| repeats(pattern, root)))
            && !root.join(name).exists()
    }

    /// `below` starts at the named directory. An encrypted file goes by its original's name.
    pub fn matches(&self, below: &Path, is_dir: bool, inputs: Inputs) -> bool {
        let Some(matcher) = &self.matcher else { return false };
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
