//! Telling whether two paths are one name, where inode numbers cannot.
//!
//! On exFAT through FUSE, `my.key` and `MY.KEY` are one file with two inode numbers, and an
//! output that does not exist yet has none. So paths that are spelled alike are suspects, and
//! the directory's listing decides: two spellings are two names only if both are in it.

use std::collections::{BTreeSet, HashSet};
use std::ffi::OsStr;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::paths::{directory_of, follow_links};
use crate::cli::os::{self, FileId};

/// A hash that is the same for any two paths that a file system might take for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CollisionKey {
    /// The hash of the last name. It sorts first, so that most look-ups need not resolve the
    /// directory.
    name: u64,
    directory: u64,
}

/// Makes [`CollisionKey`]s. Paths come directory by directory, so it remembers the last directory's
/// hash.
#[derive(Default)]
pub struct CollisionKeys {
    last_directory: Option<(PathBuf, u64)>,
}

impl CollisionKeys {
    pub fn of(&mut self, path: &Path) -> CollisionKey {
        self.of_entry(&resolve_link(path))
    }

    /// The key of a path that is known not to be a link.
    pub fn of_entry(&mut self, path: &Path) -> CollisionKey {
        let parent = directory_of(path);
        let directory = match &self.last_directory {
            Some((last, hash)) if last.as_os_str() == parent.as_os_str() => *hash,
            _ => {
                let hash = hash_folded(&real_path(parent));
                self.last_directory = Some((parent.into(), hash));
                hash
            }
        };
        CollisionKey { name: hash_folded(path.file_name()), directory }
    }
}

/// Files that are recognised under any of their names.
#[derive(Default)]
pub struct FileSet {
    ids: HashSet<FileId>,
    /// The files by name, for file systems on which one file has several ids, or none.
    names: BTreeSet<(CollisionKey, Arc<Path>)>,
}

impl FileSet {
    /// The set of the one file or directory that `path` leads to.
    pub fn of(path: &Path, id: Option<FileId>) -> Self {
        let path = real_path(path);
        let key = CollisionKeys::default().of_entry(&path);
        let mut set = Self::default();
        set.insert(path.into(), id, key);
        set
    }

    /// The set of the one directory that `path` leads to.
    pub fn of_directory(path: &Path) -> Self {
        Self::of(path, id_at(path))
    }

    /// Adds a file. A terminal or `/dev/null` is left out, as it is no harm to both read and write
    /// one.
    pub fn insert(&mut self, path: Arc<Path>, id: Option<FileId>, key: CollisionKey) {
        self.ids.extend(id);
        if id.is_some() || path.is_file() || path.is_dir() {
            self.names.insert((key, path));
        }
    }

    pub fn contains_id(&self, id: FileId) -> bool {
        self.ids.contains(&id)
    }

    /// Whether `entry` is in the set. It must exist and not be a link: see [`resolve_link`].
    pub fn contains(&self, entry: &Path, id: Option<FileId>) -> bool {
        if id.is_some_and(|id| self.contains_id(id)) {
            return true;
        }
        let starting_at = |key| self.names.range((key, Arc::from(Path::new("")))..);
        let name = hash_folded(entry.file_name());
        let next = starting_at(CollisionKey { name, directory: 0 }).next();
        if next.is_none_or(|(key, _)| key.name != name) {
            return false;
        }
        let key = CollisionKeys::default().of_entry(entry);
        let mut suspects = starting_at(key).take_while(|(other, _)| *other == key);
        suspects.any(|(_, path)| is_same_entry(entry, path))
    }
}

/// Whether two paths lead to the same directory.
pub fn is_same_directory(one: &Path, other: &Path) -> bool {
    FileSet::of_directory(one).contains(&real_path(other), id_at(other))
}

fn id_at(path: &Path) -> Option<FileId> {
    FileId::of(path, &fs::metadata(path).ok()?)
}

/// Whether `one` and `other` are one name. Where only the spelling differs, that shows only once
/// the file exists.
pub fn is_same_entry(one: &Path, other: &Path) -> bool {
    let one = real_path(one);
    let other = real_path(other);
    if one == other {
        return true;
    } else if !one.iter().map(fold).eq(other.iter().map(fold)) || !one.exists() || !other.exists() {
        return false;
    }
    one.ancestors().zip(other.ancestors()).all(|(one, other)| {
        let names = [one.file_name(), other.file_name()];
        let listed = || {
            let entries = fs::read_dir(directory_of(one)).into_iter().flatten().flatten();
            entries.filter(|entry| names.contains(&Some(&entry.file_name()))).count()
        };
        names[0] == names[1] || listed() < 2
    })
}

/// `path` itself, or where it leads if it is a link.
pub fn resolve_link(path: &Path) -> PathBuf {
    if path.is_symlink() { real_path(path) } else { path.into() }
}

/// The absolute path with no links, as far as it exists.
pub fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = os::canonicalize(path) {
        return real;
    }
    // A link that leads nowhere yet is written through, so it stands for its target too.
    let target = follow_links(path).path;
    for existing in target.ancestors().skip(1) {
        let real = os::canonicalize(Path::new(".").join(existing));
        if let (Ok(real), Ok(rest)) = (real, target.strip_prefix(existing)) {
            return real.join(rest);
        }
    }
    target
}

fn hash_folded<'a>(names: impl IntoIterator<Item = &'a OsStr>) -> u64 {
    let mut hasher = DefaultHasher::new();
    for name in names {
        fold(name).hash(&mut hasher);
    }
    hasher.finish()
}

/// `name` without what some file system ignores: case, Unicode's normal forms, and final dots and
/// spaces.
fn fold(name: &OsStr) -> String {
    let name = name.to_string_lossy();
    let name = name.trim_end_matches(['.', ' ']);
    if name.is_ascii() {
        return name.to_ascii_uppercase();
    }
    name.nfd().flat_map(char::to_lowercase).flat_map(char::to_uppercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_are_suspects_and_the_listing_decides() {
        let directory = tempfile::tempdir().unwrap();
        let path = |name: &str| directory.path().join(name);
        let collision_key = |path: &Path| CollisionKeys::default().of(path);
        for (one, other) in [("my.key", "MY.KEY"), ("é", "E\u{301}"), ("new/a", "NEW/a. ")] {
            assert_eq!(collision_key(&path(one)), collision_key(&path(other)));
            assert!(!is_same_entry(&path(one), &path(other)));
        }
        assert_ne!(collision_key(&path("a")), collision_key(&path("b")));
        assert!(is_same_entry(&path("new/a"), &path("./new/a")));

        fs::write(path("a"), "1").unwrap();
        fs::write(path("A"), "2").unwrap();
        let are_one_here = fs::read(path("a")).unwrap() == b"2";
        assert_eq!(is_same_entry(&path("a"), &path("A")), are_one_here);
    }
}
