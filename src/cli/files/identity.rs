//! Telling whether two paths are one name, where inode numbers cannot.
//!
//! On exFAT through FUSE, `my.key` and `MY.KEY` are one file with two inode numbers, and an
//! output that does not exist yet has none. So paths that are spelled alike are suspects, and
//! the directory's listing decides: two spellings are two names only if both are in it.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::paths::{directory_of, follow_links};

/// A number that is the same for any two paths that a file system might take for one.
pub fn collision_key(path: &Path) -> u64 {
    let mut hasher = DefaultHasher::new();
    real_path(path).iter().for_each(|name| fold(name).hash(&mut hasher));
    hasher.finish()
}

/// Whether `one` and `other` are one name. Where only the spelling differs, that shows only once
/// the file exists.
pub fn is_same_entry(one: &Path, other: &Path) -> bool {
    let (one, other) = (real_path(one), real_path(other));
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

/// The absolute path with no links, as far as it exists.
pub fn real_path(path: &Path) -> PathBuf {
    thread_local! {
        /// Paths come directory by directory, so the last one is worth remembering.
        static LAST: RefCell<(PathBuf, PathBuf)> = RefCell::default();
    }
    // A link that leads nowhere yet is written through, so it stands for its target too.
    let followed = path.is_symlink().then(|| follow_links(path).path);
    let path = followed.as_deref().unwrap_or(path);
    let Some(name) = path.file_name().filter(|_| followed.is_none() || !path.is_symlink()) else {
        return fs::canonicalize(path).unwrap_or_else(|_| path.into());
    };
    let directory = directory_of(path);
    if let Some(real) =
        LAST.with_borrow(|(last, real)| (last == directory).then(|| real.join(name)))
    {
        return real;
    }
    let real = fs::canonicalize(directory).unwrap_or_else(|_| real_path(directory));
    LAST.set((directory.into(), real.clone()));
    real.join(name)
}

/// File systems variously ignore case, Unicode's normal forms, and final dots and spaces.
fn fold(name: &OsStr) -> String {
    let name = name.to_string_lossy();
    let name = name.trim_end_matches(['.', ' ']);
    match name.is_ascii() {
        true => name.to_ascii_uppercase(),
        false => name.nfd().flat_map(char::to_lowercase).flat_map(char::to_uppercase).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_are_suspects_and_the_listing_decides() {
        let directory = tempfile::tempdir().unwrap();
        let path = |name: &str| directory.path().join(name);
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
