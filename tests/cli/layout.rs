//! The rules about folders and imports in `docs/contributing.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const DIRECTORIES: &[&str] = &[
    "cli/commands",
    "cli/args",
    "cli/mirror",
    "cli/secrets",
    "cli/batch",
    "cli/tree",
    "cli/job",
    "cli/files",
    "cli/ui",
    "cli/os",
    "attacks",
    "api",
    "format",
    "core",
];

fn sources() -> BTreeMap<PathBuf, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
    let source = |path: PathBuf| {
        (path.strip_prefix(&root).unwrap().to_owned(), fs::read_to_string(&path).unwrap())
    };
    files.filter(|path| path.is_file()).map(source).collect()
}

/// The modules that a file's `use` lines name, and their items, each as a path below `src`.
fn imports(file: &Path, text: &str) -> BTreeSet<PathBuf> {
    let own = if file.ends_with("mod.rs") {
        file.parent().unwrap().into()
    } else {
        file.with_extension("")
    };
    let statements = text.split("\nuse ").skip(1).chain(text.split("\npub use ").skip(1));
    let paths = statements.flat_map(|rest| {
        let statement = rest.split(';').next().unwrap();
        let (start, items) = statement.split_once('{').unwrap_or((statement, ""));
        items.split([',', '}']).map(move |item| format!("{start}{}", item.trim()))
    });
    let resolve = |path: String| {
        let mut parts = path.split("::").filter(|part| !part.is_empty());
        let base = match parts.next()? {
            "crate" => Path::new(""),
            "super" => own.parent()?,
            "self" => &own,
            _ => return None,
        };
        Some(base.join(parts.collect::<PathBuf>())).filter(|_| !path.ends_with("::"))
    };
    paths.filter_map(resolve).collect()
}

#[test]
fn each_directory_uses_only_those_below_it() {
    let level = |path: &Path| DIRECTORIES.iter().position(|directory| path.starts_with(directory));
    for (file, text) in sources() {
        let is_at_the_top = ["", "cli"].map(Path::new).contains(&file.parent().unwrap());
        assert!(is_at_the_top || level(&file).is_some(), "{file:?} has no place in the order");
        for import in imports(&file, &text) {
            assert!(level(&import) >= level(&file), "{file:?} uses {import:?}");
        }
    }
}

#[test]
fn the_files_of_the_command_and_of_the_format_form_no_circle() {
    let sources = sources();
    let file_of = |import: PathBuf| {
        let files =
            import.ancestors().flat_map(|path| [path.with_extension("rs"), path.join("mod.rs")]);
        files.into_iter().find(|file| sources.contains_key(file))
    };
    // The armor reader returns the format's error, which in turn wraps the reader's own.
    let is_checked = |file: &Path| {
        file.starts_with("cli") || file.starts_with("format") && !file.ends_with("armor/read.rs")
    };
    let checked = sources.iter().filter(|(file, _)| is_checked(file));
    let mut left: BTreeMap<_, Vec<_>> = checked
        .map(|(file, text)| (file, imports(file, text).into_iter().filter_map(file_of).collect()))
        .collect();
    assert!(left.values().flatten().count() > 100);
    while let Some((&leaf, _)) =
        left.iter().find(|(_, uses)| uses.iter().all(|used| !left.contains_key(used)))
    {
        left.remove(leaf);
    }
    assert!(left.is_empty(), "in or above a circle: {:?}", left.keys());
}

#[test]
fn only_the_study_commands_reach_inside_the_library() {
    let reaching: Vec<_> =
        sources().into_iter().filter(|(_, text)| text.contains("internal::")).collect();
    assert!(!reaching.is_empty());
    for (file, _) in reaching {
        assert!(file.starts_with("cli/commands/study"), "{file:?}");
    }
}
