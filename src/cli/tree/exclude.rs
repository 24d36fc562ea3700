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

/// A pattern that starts with the path of the source or of the output, and so matches nothing.
pub struct Misplaced {
    /// The pattern without that path: `/old` for `s/old`.
    pub meant: String,
    /// The source has no entry with the pattern's first name, so it can hardly mean anything else.
    pub is_plain_mistake: bool,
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
    /// shell completed. Patterns start inside `source`, so one is left out if that path is there too.
    pub fn starting_with(&self, directory: &Path, source: &Path) -> Vec<Misplaced> {
        if self.is_empty() {
            return Vec::new();
        }
        let absolute = std::path::absolute(directory).unwrap_or_default();
        let is_in_source = |path: &Path| {
            !path.starts_with("..") && fs::symlink_metadata(source.join(path)).is_ok()
        };
        let mut misplaced = Vec::new();
        for start in [directory, &absolute, &real_path(directory)].map(names_in) {
            if start.as_os_str().is_empty() || is_in_source(&start) {
                continue;
            }
            let is_plain_mistake = !start.iter().take(1).any(|first| is_in_source(first.as_ref()));
            for meant in self.patterns.iter().filter_map(|pattern| without_start(pattern, &start)) {
                misplaced.push(Misplaced { meant, is_plain_mistake });
            }
        }
        misplaced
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
