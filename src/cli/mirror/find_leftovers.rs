//! Finding a mirror's leftovers, and giving each its verdict.
//!
//! Names are matched as the file systems match them. Where the mirror ignores case, `a.tmb` is
//! still the output of a file that was renamed to `A`.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::leftover::{Leftover, LeftoverKind, Verdict};
use crate::cli::batch::Draft;
use crate::cli::files::identity::{CollisionKeys, is_same_entry};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::paths::{add_tmb, strip_tmb};
use crate::cli::files::times::FileState;
use crate::cli::job::Skip;
use crate::cli::os::OwnerRights;
use crate::cli::tree::{Found, Inputs, Walk, cannot_read};
use crate::cli::ui::escape::shell_command;
use crate::cli::ui::failure::ErrorHint;

/// The leftovers in `mirror`, each directory before what is in it. `draft` is that of the backup
/// of `source`, and must still have the jobs that are up to date.
pub fn find_leftovers(
    draft: &mut Draft,
    source: &Path,
    mirror: &Path,
    in_use: &FilesInUse,
) -> Vec<Leftover> {
    let mut leftovers = list_mirror(draft, source, mirror, in_use);
    let by_name = verdicts_by_name(draft, &leftovers, source, mirror);
    // The mirror's directory that the loop is in, and its verdict, if `-r` skips what has that
    // directory's name in the source. Every leftover below the directory gets the same verdict.
    let mut covering: Option<(PathBuf, Verdict)> = None;
    for (place, leftover) in leftovers.iter_mut().enumerate() {
        if leftover.verdict != Verdict::Stale {
            continue;
        }
        covering.take_if(|(directory, _)| !leftover.path.starts_with(directory));
        let verdict = match &covering {
            Some((_, verdict)) => *verdict,
            None => by_name.get(&place).copied().unwrap_or(Verdict::Stale),
        };
        let is_skipped = matches!(verdict, Verdict::BehindLink | Verdict::MaybeHidden);
        if is_skipped && covering.is_none() && !leftover.is_output() {
            covering = Some((leftover.path.clone(), verdict));
        }
        leftover.verdict = match verdict {
            Verdict::Stale | Verdict::MaybeHidden if !leftover.original_is_gone() => Verdict::Keep,
            verdict => verdict,
        };
    }
    leftovers
}

/// Every entry of `mirror` whose name is not exactly that of a job's output. Outputs and
/// directories start as [`Verdict::Stale`], until the source shows otherwise.
fn list_mirror(
    draft: &mut Draft,
    source: &Path,
    mirror: &Path,
    in_use: &FilesInUse,
) -> Vec<Leftover> {
    let outputs = draft.jobs.iter().filter_map(|job| job.destination.path());
    let mut leftovers = Vec::new();
    let walk = Walk::new(mirror, Inputs::Encrypted, draft.request.excludes);
    // A source inside its mirror may have encrypted files of its own.
    for found in walk.staying_out_of([source]).omitting_files(outputs) {
        let (path, kind, verdict) = match found {
            Found::File(path, metadata) => match FileState::of(&path, &metadata) {
                Ok(state) => {
                    let is_secret = in_use.side_role_of(&path, state.id).is_some();
                    let verdict = if is_secret { Verdict::Keep } else { Verdict::Stale };
                    (path, LeftoverKind::Output(state), verdict)
                }
                Err(error) => {
                    draft.notices.fail(cannot_read(error, &path));
                    continue;
                }
            },
            Found::Directory(found) => (found.path, LeftoverKind::Directory, Verdict::Stale),
            Found::OtherSide(path) => (path, LeftoverKind::Directory, Verdict::Keep),
            Found::Skipped(path, skip) => (path, LeftoverKind::Other(skip), Verdict::Keep),
            Found::Unreadable(path, error) => {
                draft.notices.fail(hint_at_chmod(cannot_read(error, &path), &path));
                continue;
            }
        };
        let mut original = counterpart(&path, mirror, source);
        if matches!(kind, LeftoverKind::Output(_)) {
            original = strip_tmb(&original).unwrap_or(original);
        }
        leftovers.push(Leftover { path, original, kind, verdict, empty_directory: None });
    }
    leftovers
}

/// Adds a hint to the `error` for `path`, if a directory's mode shuts its owner out. That directory
/// is `path` itself, or the one that holds it.
fn hint_at_chmod(error: anyhow::Error, path: &Path) -> anyhow::Error {
    let is_shut = |directory: &&Path| {
        let rights = fs::metadata(directory).map(|metadata| OwnerRights::of(&metadata));
        rights.is_ok_and(|rights| rights != rights.with_reading())
    };
    let Some(shut) = path.ancestors().take(2).find(is_shut) else { return error };
    let command = shell_command("chmod -R u+rwX", shut, "");
    error.context(ErrorHint::new(format!("its mode shuts you out; mend that with: {command}")))
}

/// The verdicts of those `leftovers` whose names match something that the walk of the source
/// found. Each is given by its place in `leftovers`.
fn verdicts_by_name(
    draft: &Draft,
    leftovers: &[Leftover],
    source: &Path,
    mirror: &Path,
) -> HashMap<usize, Verdict> {
    let mut keys = CollisionKeys::default();
    let mut places_by_name: HashMap<_, Vec<_>> = HashMap::new();
    for (place, leftover) in leftovers.iter().enumerate() {
        if leftover.verdict == Verdict::Stale {
            let name = (keys.of_entry(&leftover.path), leftover.is_output());
            places_by_name.entry(name).or_default().push(place);
        }
    }
    let has_outputs = places_by_name.keys().any(|&(_, is_output)| is_output);

    let mut verdicts = HashMap::new();
    let mut mark_counterpart_of = |original: &Path, is_file: bool, verdict: Verdict| {
        let path = counterpart(original, source, mirror);
        let path = if is_file { add_tmb(&path) } else { path };
        let is_backed_up = matches!(verdict, Verdict::Keep | Verdict::EmptyInSource);
        for &place in places_by_name.get(&(keys.of_entry(&path), is_file)).into_iter().flatten() {
            let leftover = &leftovers[place];
            if leftover.path == path || is_same_entry(&leftover.path, &path) {
                verdicts.insert(place, verdict);
            } else if is_backed_up && is_same_entry(&leftover.original, original) {
                verdicts.entry(place).or_insert(Verdict::Respelled);
            }
        }
    };
    if has_outputs {
        draft.jobs.iter().for_each(|job| mark_counterpart_of(&job.path, true, Verdict::Keep));
    }
    for directory in draft.request.layout.directories() {
        let verdict =
            if directory.source_is_empty { Verdict::EmptyInSource } else { Verdict::Keep };
        mark_counterpart_of(&directory.source_path, false, verdict);
    }
    for (job, skip) in draft.notices.skipped() {
        let is_link = *skip == Skip::SymbolicLink;
        let verdict = if is_link { Verdict::BehindLink } else { Verdict::MaybeHidden };
        mark_counterpart_of(&job.path, true, verdict);
        mark_counterpart_of(&job.path, false, verdict);
    }
    verdicts
}

/// The counterpart under `to` of a `path` under `from`.
fn counterpart(path: &Path, from: &Path, to: &Path) -> PathBuf {
    to.join(path.strip_prefix(from).unwrap_or(path))
}
