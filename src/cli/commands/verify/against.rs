//! `--against`: pairing each original with its output.
//!
//! The originals are found just as `encrypt -r` finds them, so the same files are skipped.

use std::collections::HashMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};

use crate::cli::commands::start::find_inputs;
use crate::cli::files::batch::{
    DirectoryOptions, Draft, Found, Inputs, Job, Jobs, Layout, Request, Walk,
};
use crate::cli::files::identity::{CollisionKeys, FileSet, is_same_entry};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

/// `request` is for the outputs.
pub fn find<'a>(
    request: Request<'a>,
    originals: &'a PathBuf,
    in_use: &mut FilesInUse,
) -> Result<Draft<'a>> {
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
) -> Result<Draft<'a>> {
    let source = Source::new(original);
    if source.regular_metadata().is_none()
        && source.id().is_some_and(|id| in_use.role_of_id(id).is_some())
    {
        return Err(CliError::usage(format!("{} can be read only once", source.name())).into());
    }
    let mut draft = find_inputs(request, in_use);
    if !draft.jobs.is_empty() {
        source.check().with_context(|| cannot_compare(original))?;
    }
    for job in &mut draft.jobs {
        job.compare_with = Some(original.into());
    }
    Ok(draft)
}

fn find_in_directories<'a>(
    request: Request<'a>,
    mirror: &Path,
    source: &'a PathBuf,
    in_use: &mut FilesInUse,
) -> Result<Draft<'a>> {
    fs::read_dir(source).with_context(|| cannot_compare(source))?;
    let backup = Request {
        files: std::slice::from_ref(source),
        inputs: Inputs::Plain,
        layout: Layout::new(Some(mirror), true, DirectoryOptions::default()),
        ..request
    };
    let mut draft = find_inputs(backup, in_use);
    // Every output would be listed as having no original, and a script might remove them all.
    if let Some(empty) = draft.empty_sources().pop() {
        return Err(empty).with_context(|| cannot_compare(source));
    }
    for stale in draft.stale_outputs() {
        draft.notices.fail(stale);
    }
    draft.require(require_output);
    let orphans = find_orphans(&mut draft, mirror, source, in_use);

    let backup_jobs = std::mem::take(&mut draft.jobs).into_iter();
    draft.jobs = backup_jobs.filter_map(|job| job_to_verify(&job)).chain(orphans).collect();
    draft.request.layout = Layout::Nowhere;
    Ok(draft)
}

/// The job that compares the output of `backup` with its input.
fn job_to_verify(backup: &Job) -> Option<Box<Job>> {
    let mut job = Job::without_output(backup.destination.path()?.into(), backup.size);
    job.compare_with = Some(backup.path.clone());
    // An output that vanishes is a failure.
    job.was_found = false;
    Some(job)
}

fn cannot_compare(originals: &Path) -> String {
    format!("cannot compare with {}", quote(originals))
}

fn require_output(job: &Job) -> Result<()> {
    job.destination.check_not_refused()?;
    let found = job.destination.path().map(fs::symlink_metadata);
    let cause = match found {
        Some(Ok(output)) if output.is_file() => return Ok(()),
        Some(Ok(_)) => anyhow!("it is not a regular file"),
        Some(Err(error)) if error.kind() != ErrorKind::NotFound => error.into(),
        _ => {
            let hint = "run the backup again, with encrypt -r --update=changed";
            return Err(CliError::failure("it is not in the backup").hint(hint).into());
        }
    };
    Err(cause.context(format!("its output would be {}", job.destination.name())))
}

/// Jobs for the outputs whose originals are gone. `draft` has those of the originals.
fn find_orphans(draft: &mut Draft, mirror: &Path, source: &Path, in_use: &FilesInUse) -> Jobs {
    // Where case is ignored, `a.tmb` is still the output of a file that was renamed to `A`.
    let mut keys = CollisionKeys::default();
    let outputs = draft.jobs.iter().filter_map(|job| job.destination.path());
    let outputs: HashMap<_, _> = outputs.map(|output| (keys.of_entry(output), output)).collect();

    let mut orphans = Vec::new();
    // A source inside its mirror may have encrypted files of its own.
    let source_inside = FileSet::apart_from(source, mirror);
    for found in
        Walk::new(mirror, Inputs::Encrypted, draft.request.excludes).with_mirror(source_inside)
    {
        let (path, metadata) = match found {
            Found::File(path, metadata) => (path, metadata),
            Found::Failed(error) => {
                draft.notices.fail(error);
                continue;
            }
            _ => continue,
        };
        let original = source.join(path.strip_prefix(mirror).unwrap_or(&path)).with_extension("");
        let is_orphan = is_gone(&original)
            && !outputs
                .get(&keys.of_entry(&path))
                .is_some_and(|output| is_same_entry(output, &path))
            && in_use.side_role_of(&path, Source::at(&path).id()).is_none();
        if is_orphan {
            orphans.push(Job::without_output(path, Some(metadata.len())));
        }
    }
    orphans
}

/// An original that is skipped, or cannot be looked at, is not gone.
fn is_gone(original: &Path) -> bool {
    match fs::symlink_metadata(original) {
        Ok(metadata) => !metadata.is_file() && !metadata.is_symlink(),
        Err(error) => matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory),
    }
}
