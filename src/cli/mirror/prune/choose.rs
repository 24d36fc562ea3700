//! `--prune`: which of a mirror's leftovers go.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::Result;
use tumbler_cipher::{EncryptedFile, Secret};

use super::request::Prune;
use crate::cli::batch::Draft;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Existing;
use crate::cli::files::paths::directory_of;
use crate::cli::files::times::FileState;
use crate::cli::job::Skip;
use crate::cli::mirror::find_leftovers::find_leftovers;
use crate::cli::mirror::leftover::{Leftover, Prunable, Standing};
use crate::cli::os;
use crate::cli::secrets::argon2;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{Warning, counted};

#[derive(Default)]
pub struct Pruning {
    /// The outputs, and then the directories, each after those in it.
    pub removals: Vec<Prunable>,
    /// Why the run may not go ahead at all.
    pub objection: Option<CliError>,
}

/// Why a leftover output stays.
enum Keep {
    MayBeProtectedKey,
    Unreadable(ErrorKind),
    OtherSecret,
}

/// With no `secret`, no output is known to be this mirror's.
pub fn choose_removals(
    draft: &mut Draft,
    prune: Prune,
    in_use: &FilesInUse,
    secret: Option<&Secret>,
) -> Pruning {
    if prune == Prune::Off {
        return Pruning::default();
    }
    let force = prune == Prune::Forced;
    let (Some(mirror), [source]) = (draft.request.layout.output_dir(), draft.request.files) else {
        return Pruning::default();
    };
    let mirror = mirror.root().to_owned();
    // A source with no files has failed already.
    if draft.jobs.is_empty() || !mirror.is_dir() {
        return Pruning::default();
    }
    let leftovers = find_leftovers(draft, source, &mirror, in_use);
    let unmounted = if force { BTreeSet::new() } else { emptied_directories(&leftovers) };
    for directory in &unmounted {
        let text = "is empty, like a disk that is not mounted, so its outputs are kept; --prune=force removes them";
        draft.notices.warn(Warning::new(quote(directory), text));
    }

    let mut output_count = draft.jobs.iter().filter(|job| job.existing == Existing::File).count();
    output_count += leftovers
        .iter()
        .filter(|entry| entry.size.is_some() && entry.standing != Standing::InUse)
        .count();
    let mut removals = Vec::new();
    let mut gone_directories = Vec::new();
    let mut staying = Vec::new();
    for entry in leftovers {
        if !is_gone(&entry, &unmounted) {
            staying.push(entry);
        } else if entry.size.is_none() {
            gone_directories.push(entry);
        } else {
            match check_output(&entry.path, secret) {
                Ok(seen) => removals.push(Prunable { leftover: entry, seen: Some(seen) }),
                Err(keep) => {
                    draft.notices.warn(Warning::new(quote(&entry.path), keep.describe()));
                    output_count -= 1;
                    staying.push(entry);
                }
            }
        }
    }
    let objection =
        if force { None } else { objection(removals.len() as u64, output_count as u64) };
    warn_of_strangers(draft, &staying, &gone_directories);

    let occupied: HashSet<&Path> =
        staying.iter().flat_map(|entry| entry.path.ancestors()).collect();
    let emptied =
        gone_directories.into_iter().rev().filter(|entry| !occupied.contains(&*entry.path));
    removals.extend(emptied.map(|leftover| Prunable { leftover, seen: None }));
    Pruning { removals, objection }
}

/// The directories of the source that have no entries, and whose counterparts still have outputs.
fn emptied_directories(entries: &[Leftover]) -> BTreeSet<PathBuf> {
    let emptied = |entry: &Leftover| match (&entry.standing, entry.size) {
        (Standing::GoneFromEmpty(directory), Some(_)) => Some(directory.clone()),
        _ => None,
    };
    entries.iter().filter_map(emptied).collect()
}

fn is_gone(entry: &Leftover, unmounted: &BTreeSet<PathBuf>) -> bool {
    // The file system's checker needs it, and no backup made it.
    if entry.path.ends_with("lost+found") && os::is_mount_point(directory_of(&entry.path)) {
        return false;
    }
    match &entry.standing {
        Standing::Gone | Standing::Renamed => true,
        Standing::GoneFromEmpty(directory) => !unmounted.contains(directory),
        Standing::GoneWhereSkipped | Standing::InUse | Standing::Skipped(_) => false,
    }
}

/// The state of an output that may go.
fn check_output(path: &Path, secret: Option<&Secret>) -> Result<FileState, Keep> {
    let unreadable = |error: io::Error| Keep::Unreadable(error.kind());
    let file = os::open_no_follow(path).map_err(unreadable)?;
    let state =
        file.metadata().and_then(|metadata| FileState::of(path, &metadata)).map_err(unreadable)?;
    match (EncryptedFile::open(file), secret) {
        (Ok(file), _) if file.header().may_be_protected_key(state.len) => {
            Err(Keep::MayBeProtectedKey)
        }
        (Ok(file), Some(secret)) if argon2::check(&file, secret).is_ok() => Ok(state),
        _ => Err(Keep::OtherSecret),
    }
}

impl Keep {
    fn describe(self) -> String {
        let why = match self {
            Self::MayBeProtectedKey => "it may be a protected key",
            Self::Unreadable(kind) => &format!("it cannot be read: {kind}"),
            Self::OtherSecret => "this secret does not open it",
        };
        format!("has no original, but is kept, as {why}")
    }
}

/// It never suggests a run without `--prune`, whose outputs would let the next one through.
fn objection(removed: u64, all: u64) -> Option<CliError> {
    if 2 * removed <= all {
        return None;
    }
    let message = format!(
        "nothing is written, as --prune would remove {removed} of the mirror's {}, which looks like the wrong source",
        counted(all, "output")
    );
    let hint = "check the source and -o, and look at --dry-run before you use --prune=force";
    Some(CliError::failure(message).hint(hint))
}

/// Of what is no output, and keeps a directory whose source is gone.
fn warn_of_strangers(draft: &mut Draft, staying: &[Leftover], gone_directories: &[Leftover]) {
    let gone: HashSet<&Path> = gone_directories.iter().map(|entry| &*entry.path).collect();
    for entry in staying {
        let is_stranger =
            matches!(&entry.standing, Standing::Skipped(skip) if *skip != Skip::Excluded);
        if is_stranger && gone.contains(directory_of(&entry.path)) {
            let text = "is not an output, so it and its directory are kept";
            draft.notices.warn(Warning::new(quote(&entry.path), text));
        }
    }
}
