//! `--against`: pairing each original with its output.
//!
//! The originals are found just as `encrypt -r` finds them, so the same files are skipped.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};

use super::check::{Against, Original};
use super::orphans::Orphans;
use crate::cli::batch::{Draft, Layout, Request};
use crate::cli::files::identity::is_same_directory;
use crate::cli::files::in_use::{FilesInUse, Role};
use crate::cli::files::input::Source;
use crate::cli::files::paths::add_tmb;
use crate::cli::files::times::FileState;
use crate::cli::job::{Job, Skip};
use crate::cli::mirror::faults::{empty_sources, outputs_in_the_way, outputs_of_links};
use crate::cli::mirror::find_leftovers::find_leftovers;
use crate::cli::mirror::leftover::{Leftover, LeftoverKind};
use crate::cli::tree::{DirectoryOptions, Inputs};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::Warning;

/// Finds the outputs that `request` names, and the original of each at `originals`.
pub fn pair_with_originals<'a>(
    request: Request<'a>,
    originals: &'a PathBuf,
    in_use: &mut FilesInUse,
) -> Result<(Draft<'a>, Against)> {
    match request.files {
        [mirror] if request.recursive && mirror.is_dir() => {
            find_in_directories(request, mirror, originals, in_use)
        }
        [] | [_] => find_one_file(request, originals, in_use),
        _ => Err(CliError::usage("--against takes one file or one directory at a time").into()),
    }
}

fn find_one_file<'a>(
    request: Request<'a>,
    original: &Path,
    in_use: &mut FilesInUse,
) -> Result<(Draft<'a>, Against)> {
    let source = Source::new(original);
    in_use
        .check_not_read_twice(source, Role::Original)
        .with_context(|| cannot_compare(original))?;
    // A named file is always verified, so not even -r skips it.
    let draft = Draft::find_all(request, in_use);
    if !draft.jobs.is_empty() {
        source.check().with_context(|| cannot_compare(original))?;
    }
    let originals = vec![Original::At(original.into())];
    Ok((draft, Against { originals, orphans: None }))
}

fn find_in_directories<'a>(
    request: Request<'a>,
    mirror: &Path,
    source: &'a PathBuf,
    in_use: &mut FilesInUse,
) -> Result<(Draft<'a>, Against)> {
    fs::read_dir(source).with_context(|| cannot_compare(source))?;
    let backup = Request {
        files: std::slice::from_ref(source),
        inputs: Inputs::Plain,
        prints_list: true,
        layout: Layout::new(Some(mirror), true, DirectoryOptions::default()),
        ..request
    };
    let mut draft = Draft::find_inputs(backup, in_use);
    // With an empty source every output would be listed as an orphan, and a script might remove
    // them all.
    if let Some(empty) = empty_sources(&draft).pop() {
        return Err(empty).with_context(|| cannot_compare(source));
    }
    for stale in outputs_of_links(&draft).into_iter().chain(outputs_in_the_way(&draft, &[])) {
        draft.notices.fail(stale);
    }
    draft.require(require_output);
    let leftovers = find_leftovers(&mut draft, source, mirror, in_use);
    warn_of_missing_directories(&mut draft);
    // A source that is its own mirror has every original beside its output.
    if !is_same_directory(mirror, source) {
        warn_of_plaintext(&mut draft, &leftovers);
    }

    let originals = replace_jobs(&mut draft, leftovers, in_use);
    draft.request.layout = Layout::Nowhere;
    Ok((draft, Against { originals, orphans: Some(Orphans::default()) }))
}

/// Replaces each job of the backup by one that reads its output, and adds a job for each other
/// output. It returns the originals, by the numbers of the new jobs.
fn replace_jobs(draft: &mut Draft, leftovers: Vec<Leftover>, in_use: &FilesInUse) -> Vec<Original> {
    // A list that grows takes its room twice for a moment, and these may hold millions.
    let most = draft.jobs.len() + leftovers.len();
    let mut originals = Vec::with_capacity(most);
    for backup in std::mem::replace(&mut draft.jobs, Vec::with_capacity(most)) {
        let Some(output) = backup.destination.path() else { continue };
        let mut job = Job::without_output(output.into(), backup.size);
        // An output that vanishes is a failure.
        job.was_found = false;
        draft.jobs.push(job);
        originals.push(Original::At(backup.path));
    }
    let is_secret = |path: &Path| in_use.side_role_of(path, Source::at(path).id()).is_some();
    for leftover in leftovers {
        let Some(&FileState { len, .. }) = leftover.output_state() else { continue };
        let original = if leftover.is_orphan() {
            Original::Gone
        } else if is_secret(&leftover.path) {
            // This is the protected key that opens the others.
            continue;
        } else if is_secret(&leftover.original) {
            Original::SecretInUse
        } else {
            Original::NotTaken
        };
        draft.jobs.push(Job::without_output(leftover.path, Some(len)));
        originals.push(original);
    }
    for (number, job) in draft.jobs.iter_mut().enumerate() {
        job.number = number;
    }
    originals
}

fn cannot_compare(originals: &Path) -> String {
    format!("cannot compare with {}", Source::new(originals).name())
}

fn require_output(job: &Job) -> Result<()> {
    job.destination.check_not_refused()?;
    let found = job.destination.path().map(fs::symlink_metadata);
    let cause = match found {
        Some(Ok(output)) if output.is_file() => return Ok(()),
        Some(Ok(_)) => anyhow!("it is not a regular file"),
        Some(Err(error)) if error.kind() != ErrorKind::NotFound => error.into(),
        _ => {
            let hint = "run the backup again; it and this check need the same --exclude patterns";
            return Err(CliError::failure("it is not in the backup").hint(hint).into());
        }
    };
    Err(cause.context(format!("its output would be {}", job.destination.name())))
}

fn warn_of_missing_directories(draft: &mut Draft) {
    for directory in draft.request.layout.directories() {
        if !directory.path.is_dir() {
            let text = "is a directory that is not in the backup";
            draft.notices.warn(Warning::new(quote(&directory.source_path), text));
        }
    }
}

/// Warns of plaintext that lies beside its output, where `decrypt` with no `-o` leaves it.
fn warn_of_plaintext(draft: &mut Draft, entries: &[Leftover]) {
    for entry in entries {
        let is_plain = entry.kind == LeftoverKind::Other(Skip::NotNamedTmb);
        if is_plain && add_tmb(&entry.path).is_file() {
            let text = "is not encrypted, and lies beside its output in the backup";
            draft.notices.warn(Warning::new(quote(&entry.path), text));
        }
    }
}
