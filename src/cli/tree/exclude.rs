//! `--exclude`: patterns with the rules of gitignore.

use std::path::{Component, Path, PathBuf};

use anyhow::Result;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::inputs::Inputs;
use crate::cli::files::identity::real_path;
use crate::cli::files::paths::strip_tmb;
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
        let absolute = std::path::absolute(root).unwrap_or_default();
        let mut spellings = [root, &absolute, &real_path(root)].map(names_in).into_iter();
        spellings.any(|spelling| {
            let is_repeated = |pattern: &String| {
                names_in(pattern.as_ref())
                    .parent()
                    .is_some_and(|start| start.starts_with(&spelling))
            };
            let is_also_inside = !spelling.starts_with("..") && root.join(&spelling).exists();
            self.patterns.iter().any(is_repeated) && !is_also_inside
        })
    }

    /// Whether a pattern matches `below`, a path that starts inside the named directory. An
    /// encrypted file goes by its original's name.
    pub fn matches(&self, below: &Path, is_dir: bool, inputs: Inputs) -> bool {
        let Some(matcher) = &self.matcher else { return false };
        let original = if inputs == Inputs::Encrypted && !is_dir { strip_tmb(below) } else { None };
        matcher.matched(original.as_deref().unwrap_or(below), is_dir).is_ignore()
    }
}

/// `path` with no leading `/` or `./`.
fn names_in(path: &Path) -> PathBuf {
    let is_name = |part: &Component| matches!(part, Component::Normal(_) | Component::ParentDir);
    path.components().filter(is_name).collect()
}

/// Escapes what the matcher would misread: a leading `#` as a comment and, unlike git, braces as
/// alternatives.
fn escape_for_matcher(pattern: &str) -> String {
    let mut escaped = String::new();
    let mut rest = pattern;
    while let Some(first) = rest.chars().next() {
        if matches!(first, '{' | '}') || first == '#' && escaped.is_empty() {
            escaped.push('\\');
        }
        let len = match first {
            '\\' => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
            '[' => class_len(rest).unwrap_or(1),
            _ => first.len_utf8(),
        };
        escaped += &rest[..len];
        rest = &rest[len..];
    }
    escaped
}

/// The length of the class, such as `[!a-z]`, that starts `text`. Nothing is special inside one.
fn class_len(text: &str) -> Option<usize> {
    let members_start = if text[1..].starts_with(['!', '^']) { 2 } else { 1 };
    // The first member may be a `]`.
    let mut later_members = text[members_start..].char_indices().skip(1);
    let (end, _) = later_members.find(|&(_, c)| c == ']')?;
    Some(members_start + end + 1)
}
