//! The rules for which leftovers `--prune` removes.
//!
//! `find_leftovers` gives each leftover its verdict. A rule here can only make a leftover stay, by
//! changing that verdict. `keep_occupied_directories` must come after every other rule.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tumbler_cipher::Secret;

use super::guards::{keep_outputs_of_unmounted_disks, refuse_to_remove_most};
use super::request::Prune;
use crate::cli::batch::Draft;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Existing;
use crate::cli::files::paths::directory_of;
use crate::cli::files::peek::{Peek, peek};
use crate::cli::job::{Notices, Skip};
use crate::cli::mirror::find_leftovers::find_leftovers;
use crate::cli::mirror::leftover::{Leftover, LeftoverKind, Verdict};
use crate::cli::os;
use crate::cli::secrets::argon2;
use crate::cli::tree::{Excludes, Inputs};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::Warning;

/// What `--prune` will do.
pub struct Pruning {
    /// The outputs, and then the directories, each after those in it.
    pub removals: Vec<Leftover>,
    /// Why the run may not go ahead at all.
    pub refusal: Option<CliError>,
}

/// Finds the mirror's leftovers, and applies the rules that take no secret.
pub fn find_candidates(draft: &mut Draft, prune: Prune, in_use: &FilesInUse) -> Vec<Leftover> {
    let (Some(mirror), [source]) = (draft.request.layout.output_dir(), draft.request.files) else {
        return Vec::new();
    };
    let mirror = mirror.root().to_owned();
    // A source with no files has failed already.
    if draft.jobs.is_empty() || !mirror.is_dir() {
        return Vec::new();
    }
    let mut leftovers = find_leftovers(draft, source, &mirror, in_use);
    keep_lost_and_found(&mut leftovers);
    keep_what_a_pattern_meant(&mut leftovers, draft.request.excludes, source, &mirror);
    mark_contents_of_empty_directories(&mut leftovers);
    if prune == Prune::Guarded {
        keep_outputs_of_unmounted_disks(&mut leftovers, &mut draft.notices);
    }
    warn_of_other_files(&leftovers, &mut draft.notices);
    leftovers
}

/// Chooses which of the `leftovers` from [`find_candidates`] are removed. Without a `secret`
/// nothing can be verified, so every output is kept.
pub fn choose_removals(
    draft: &mut Draft,
    mut leftovers: Vec<Leftover>,
    prune: Prune,
    secret: Option<&Secret>,
) -> Pruning {
    keep_unverified_outputs(&mut leftovers, secret, &mut draft.notices);
    keep_occupied_directories(&mut leftovers);

    let live_outputs = draft.jobs.iter().filter(|job| job.existing == Existing::File).count();
    let mut refusal = None;
    if prune == Prune::Guarded {
        refusal = refuse_to_remove_most(&leftovers, live_outputs as u64);
    }
    let (mut removals, directories): (Vec<_>, Vec<_>) =
        leftovers.into_iter().filter(Leftover::may_be_pruned).partition(Leftover::is_output);
    removals.extend(directories.into_iter().rev());
    Pruning { removals, refusal }
}

/// Gives each leftover below the counterpart of an empty directory that directory's name.
fn mark_contents_of_empty_directories(leftovers: &mut [Leftover]) {
    for place in 0..leftovers.len() {
        let [directory, later @ ..] = &mut leftovers[place..] else { break };
        if directory.verdict != Verdict::EmptyInSource {
            continue;
        }
        let original: Arc<Path> = directory.original.as_path().into();
        for below in later.iter_mut().take_while(|entry| entry.path.starts_with(&directory.path)) {
            below.empty_directory = Some(Arc::clone(&original));
        }
    }
}

/// Keeps the `lost+found` at the top of a disk. The file system's checker needs it, and no backup
/// made it.
fn keep_lost_and_found(leftovers: &mut [Leftover]) {
    for Leftover { path, verdict, .. } in leftovers {
        if path.ends_with("lost+found") && os::is_mount_point(directory_of(path)) {
            *verdict = Verdict::Keep;
        }
    }
}

/// Keeps what an `--exclude` plainly names, though it starts with the path of the source or of the
/// mirror, and so matches nothing. The walk of the source has warned of that.
fn keep_what_a_pattern_meant(
    leftovers: &mut [Leftover],
    excludes: &Excludes,
    source: &Path,
    mirror: &Path,
) {
    let misplaced =
        [source, mirror].into_iter().flat_map(|start| excludes.starting_with(start, source));
    let patterns: Vec<_> =
        misplaced.filter(|pattern| pattern.is_plain_mistake).map(|pattern| pattern.meant).collect();
    let Ok(meant) = Excludes::new(&patterns) else { return };
    for leftover in leftovers.iter_mut().filter(|leftover| leftover.may_be_pruned()) {
        let Ok(below) = leftover.path.strip_prefix(mirror) else { continue };
        let is_dir = !leftover.is_output();
        // A pattern may name an output with its `.tmb` or without.
        let is_named =
            [Inputs::Plain, Inputs::Encrypted].map(|inputs| meant.matches(below, is_dir, inputs));
        let mut directories = below.ancestors().skip(1).filter(|path| path.file_name().is_some());
        if is_named.contains(&true)
            || directories.any(|path| meant.matches(path, true, Inputs::Plain))
        {
            leftover.verdict = Verdict::Keep;
        }
    }
}

/// Keeps each output that is not surely one of this mirror's.
fn keep_unverified_outputs(
    leftovers: &mut [Leftover],
    secret: Option<&Secret>,
    notices: &mut Notices,
) {
    for leftover in leftovers.iter_mut().filter(|leftover| leftover.may_be_pruned()) {
        if let Some(state) = leftover.output_state()
            && let Some(reason) = reason_to_keep(&leftover.path, state.len, secret)
        {
            let text = format!("has no original, but is kept, as {reason}");
            notices.warn(Warning::new(quote(&leftover.path), text));
            leftover.verdict = Verdict::Keep;
        }
    }
}

fn reason_to_keep(output: &Path, len: u64, secret: Option<&Secret>) -> Option<String> {
    match (peek(os::open_no_follow(output)), secret) {
        (Peek::Unreadable(error), _) => Some(format!("it cannot be read: {}", error.kind())),
        (Peek::Header(file), _) if file.header().may_be_protected_key(len) => {
            Some("it may be a protected key".into())
        }
        (Peek::Header(file), Some(secret)) if argon2::check(&file, secret).is_ok() => None,
        _ => Some("this secret does not open it".into()),
    }
}

/// Keeps each directory that holds something that stays.
///
/// Such a directory may be another program's, such as `.git`, which needs its empty directories.
/// So inside it, only the directories that this run empties go.
fn keep_occupied_directories(leftovers: &mut [Leftover]) {
    let (going, staying): (Vec<_>, Vec<_>) =
        leftovers.iter().partition(|leftover| leftover.may_be_pruned());
    let (outputs, directories): (Vec<_>, Vec<_>) =
        going.into_iter().partition(|leftover| leftover.is_output());
    let directories: HashSet<&Path> = directories.iter().map(|leftover| &*leftover.path).collect();

    let mut occupied = those_above(&directories, staying.iter().map(|leftover| &*leftover.path));
    let emptied = those_above(&directories, outputs.iter().map(|leftover| &*leftover.path));
    let is_inside_occupied = |path: &&Path| path.ancestors().any(|above| occupied.contains(above));
    let empty_already = directories.iter().copied().filter(|path| !emptied.contains(path));
    let kept_empty: Vec<_> = empty_already.filter(is_inside_occupied).collect();
    occupied.extend(those_above(&directories, kept_empty.into_iter()));

    let occupied: HashSet<PathBuf> = occupied.into_iter().map(Path::to_owned).collect();
    for leftover in leftovers.iter_mut().filter(|leftover| occupied.contains(&leftover.path)) {
        leftover.verdict = Verdict::Keep;
    }
}

/// Warns of each directory that the source lacks, and that will stay because it holds a file that
/// is not an output. Of several such directories inside each other, only the highest is named.
fn warn_of_other_files(leftovers: &[Leftover], notices: &mut Notices) {
    let going =
        leftovers.iter().filter(|leftover| leftover.may_be_pruned() && !leftover.is_output());
    let directories: HashSet<&Path> = going.map(|leftover| &*leftover.path).collect();
    let others = leftovers.iter().filter(
        |leftover| matches!(&leftover.kind, LeftoverKind::Other(skip) if *skip != Skip::Excluded),
    );
    for directory in those_above(&directories, others.map(|leftover| &*leftover.path)) {
        if !directories.contains(directory_of(directory)) {
            let text = "has no original, but is kept, as something in it is not an output";
            notices.warn(Warning::new(quote(directory), text));
        }
    }
}

/// Those of `directories` that are one of `paths`, or lie above one.
fn those_above<'a>(
    directories: &HashSet<&Path>,
    paths: impl Iterator<Item = &'a Path>,
) -> BTreeSet<&'a Path> {
    paths.flat_map(Path::ancestors).filter(|above| directories.contains(above)).collect()
}
