//! `--exclude`: patterns with the rules of gitignore.

use std::fs;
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

    /// The patterns that start with the path of `directory`, as one for `tar` would, or one that the
    /// shell completed. Each is returned as it was plainly meant: `s/old` as `/old`.
    ///
    /// Patterns start inside `source`, so one whose first name is an entry there is right as it is.
    pub fn starting_with(&self, directory: &Path, source: &Path) -> Vec<String> {
        if self.is_empty() {
            return Vec::new();
        }
        let absolute = std::path::absolute(directory).unwrap_or_default();
        let spellings = [directory, &absolute, &real_path(directory)].map(names_in);
        let is_mistaken = |start: &&PathBuf| match start.iter().next() {
            Some(first) => first == ".." || fs::symlink_metadata(source.join(first)).is_err(),
            None => false,
        };
        let mut meant = Vec::new();
        for start in spellings.iter().filter(is_mistaken) {
            meant.extend(self.patterns.iter().filter_map(|pattern| without_start(pattern, start)));
        }
        meant
    }

    /// Whether a pattern matches `below`, a path that starts inside the named directory. An
    /// encrypted file goes by its original's name.
    pub fn matches(&self, below: &Path, is_dir: bool, inputs: Inputs) -> bool {
        let Some(matcher) = &self.matcher else { return false };
        let original = if inputs == Inputs::Encrypted && !is_dir { strip_tmb(below) } else { None };
        matcher.matched(original.as_deref().unwrap_or(below), is_dir).is_ignore()
    }
}

/// What follows the names `start` in `pattern`, as a pattern that starts at the top, if anything does.
fn without_start(pattern: &str, start: &Path) -> Option<String> {
    let names = names_in(pattern.as_ref());
    let rest: Vec<_> =
        names.strip_prefix(start).ok()?.iter().filter_map(|name| name.to_str()).collect();
    let end = if pattern.ends_with('/') { "/" } else { "" };
    (!rest.is_empty()).then(|| format!("/{}{end}", rest.join("/")))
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
