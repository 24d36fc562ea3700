//! Holding a dry run against the real one.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;

use crate::sandbox::*;

fn states(dir: &Sandbox) -> BTreeMap<String, Metadata> {
    let entries = walkdir::WalkDir::new(dir.path("")).into_iter().map(Result::unwrap);
    let state = |entry: walkdir::DirEntry| {
        let name = entry.path().strip_prefix(dir.path("")).unwrap().display().to_string();
        (name, entry.metadata().unwrap())
    };
    entries.map(state).collect()
}

/// Runs `command` with `--dry-run`, which must change nothing, and then without. That run must do
/// just what was listed, and end with the same counts and exit code. It is returned.
#[track_caller]
pub fn preview_and_run(dir: &Sandbox, command: &str) -> Run {
    let (before, old_contents) = (states(dir), dir.snapshot());
    let preview = dir.sh_unprivileged(&format!("{command} --dry-run"));
    let touched = |states: &BTreeMap<String, Metadata>| -> Vec<_> {
        states
            .iter()
            .map(|(name, state)| (name.clone(), state.ctime(), state.ctime_nsec()))
            .collect()
    };
    assert_eq!(touched(&states(dir)), touched(&before), "{command}");

    let run = dir.sh_unprivileged(command);
    let (after, new_contents) = (states(dir), dir.snapshot());
    let mut done = BTreeSet::new();
    for name in before.keys().chain(after.keys()) {
        let [old, new] = [&old_contents, &new_contents]
            .map(|snapshot| snapshot.get(OsStr::new(name)).map(|state| &state.contents));
        let has_other_contents = old != new;
        let verb = match (before.get(name), after.get(name)) {
            (None, _) => "create",
            (_, None) => "remove",
            _ if has_other_contents => "replace",
            (Some(old), Some(new)) if old.mode() != new.mode() => "chmod",
            _ => continue,
        };
        done.insert(format!("{verb} '{name}"));
    }
    let text = preview.text();
    let verb_and_name = |line: &str| line.split('\'').take(2).collect::<Vec<_>>().join("'");
    let listed: BTreeSet<_> = text.lines().map(verb_and_name).collect();
    assert_eq!(listed, done, "{command}: {}", run.stderr());
    assert_eq!(preview.code(), run.code(), "{command}");
    let counts = |run: &Run| -> Option<Vec<u64>> {
        let log = run.stderr();
        let line = log.lines().find(|line| line.contains(" done, "))?;
        Some(line.split(' ').filter_map(|word| word.parse().ok()).collect())
    };
    match (counts(&preview), counts(&run)) {
        // A real run of one named file has no closing line.
        (Some(foreseen), None) => assert_eq!(foreseen.iter().sum::<u64>(), 1, "{command}"),
        (foreseen, real) => assert_eq!(foreseen, real, "{command}"),
    }
    run
}
