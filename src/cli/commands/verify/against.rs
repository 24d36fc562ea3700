//! `--against`: pairing each original with its output.
//!
//! The originals are found just as `encrypt -r` finds them, so the same files are skipped.

use std::collections::HashMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};

use super::work::Verification;
use crate::cli::files::batch::{
    Action, Decision, DirectoryOptions, Found, Inputs, Job, Layout, Plan, Request, Walk,
};
use crate::cli::files::identity::{CollisionKeys, FileSet, is_same_entry};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::{Destination, Output};
use crate::cli::secrets::SecretSource;
use crate::cli::ui::escape::{escape, quote};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{self, counted};

/// `request` is for the outputs.
pub fn run(
    request: Request,
    originals: &PathBuf,
    secrets: SecretSource,
    mut in_use: FilesInUse,
) -> Result<()> {
    let mut plan = match request.files {
        [mirror] if request.recursive && mirror.is_dir() => {
            plan_directories(request, mirror, originals, &mut in_use)?
        }
        [] | [_] => plan_one_file(request, originals, &mut in_use)?,
        _ => {
            return Err(
                CliError::usage("--against takes one file or one directory at a time").into()
            );
        }
    };
    plan.reporter.exit_with_highest_code();
    let verification = Verification::against_originals(secrets);
    let reporter = plan.run(&verification)?;
    list_orphans(&verification.into_orphans(), &in_use)?;
    reporter.close()
}

fn plan_one_file<'a>(
    request: Request<'a>,
    original: &Path,
    in_use: &mut FilesInUse,
) -> Result<Plan<'a>> {
    let source = Source::new(original);
    if source.regular_metadata().is_none()
        && source.id().is_some_and(|id| in_use.role_of_id(id).is_some())
    {
        return Err(CliError::usage(format!("{} can be read only once", source.name())).into());
    }
    let mut plan = Plan::find(request, in_use);
    if !plan.jobs.is_empty() {
        source.check().with_context(|| cannot_compare(original))?;
    }
    for job in &mut plan.jobs {
        job.destination = Destination::Named(original.into());
    }
    Ok(plan)
}

fn plan_directories<'a>(
    request: Request<'a>,
    mirror: &Path,
    source: &'a PathBuf,
    in_use: &mut FilesInUse,
) -> Result<Plan<'a>> {
    fs::read_dir(source).with_context(|| cannot_compare(source))?;
    let backup = Request {
        files: std::slice::from_ref(source),
        inputs: Inputs::Plain,
        layout: Layout::new(Some(mirror), true, DirectoryOptions::default()),
        ..request
    };
    let mut plan = Plan::find(backup, in_use);
    // Every output would be listed as having no original, and a script might remove them all.
    if let Some(empty) = plan.empty_sources().pop() {
        return Err(empty).with_context(|| cannot_compare(source));
    }
    for stale in plan.stale_outputs() {
        plan.reporter.fail(&stale.into());
    }
    plan.decide(require_output);
    let orphans = find_orphans(&mut plan, mirror, source, in_use);

    for job in &mut plan.jobs {
        let original = Destination::Derived(job.path.to_path_buf());
        if let Some(output) = std::mem::replace(&mut job.destination, original).path() {
            job.path = output.into();
        }
        // An output that vanishes is a failure.
        job.was_found = false;
    }
    plan.jobs.extend(orphans);
    plan.request.layout = Layout::Nowhere;
    Ok(plan)
}

fn cannot_compare(originals: &Path) -> String {
    format!("cannot compare with {}", quote(originals))
}

fn require_output(job: &Job) -> Decision {
    if let Err(error) = job.destination.check_not_refused() {
        return Decision::fail(error);
    }
    let found = job.destination.path().map(fs::symlink_metadata);
    let error = match found {
        Some(Ok(output)) if output.is_file() => return Decision::Do(Action::Process),
        Some(Ok(_)) => anyhow!("it is not a regular file"),
        Some(Err(error)) if error.kind() != ErrorKind::NotFound => error.into(),
        _ => CliError::failure("there is no such file")
            .hint("run the backup again, with encrypt -r --update=changed")
            .into(),
    };
    Decision::Fail(error.context(format!("its output would be {}", job.destination.name())))
}

/// Jobs for the outputs whose originals are gone. `plan` has those of the originals.
fn find_orphans(plan: &mut Plan, mirror: &Path, source: &Path, in_use: &FilesInUse) -> Vec<Job> {
    // Where case is ignored, `a.tmb` is still the output of a file that was renamed to `A`.
    let mut keys = CollisionKeys::default();
    let outputs = plan.jobs.iter().filter_map(|job| job.destination.path());
    let outputs: HashMap<_, _> = outputs.map(|output| (keys.of_entry(output), output)).collect();

    let mut orphans = Vec::new();
    // A source inside its mirror may have encrypted files of its own.
    let source_inside = FileSet::apart_from(source, mirror);
    for found in
        Walk::new(mirror, Inputs::Encrypted, plan.request.excludes).with_mirror(source_inside)
    {
        let (path, metadata) = match found {
            Found::File(path, metadata) => (path, metadata),
            Found::Failed(error) => {
                plan.reporter.fail(&error);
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
            orphans.push(Job::without_output(path, metadata.len()));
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

/// A script may remove what is listed, so a name is exact unless it could break its line or steer
/// a terminal.
fn list_orphans(orphans: &[PathBuf], in_use: &FilesInUse) -> Result<()> {
    if orphans.is_empty() {
        return Ok(());
    }
    let mut output = Output::stdout(in_use)?;
    for path in orphans {
        let exact = path.as_os_str().as_encoded_bytes();
        let is_unsafe = |byte: &u8| byte.is_ascii_control() && !b"\t\r".contains(byte);
        if !output.is_terminal() && !exact.iter().any(is_unsafe) {
            output.put([exact, b"\n"].concat())?;
            continue;
        }
        let escaped = escape(path.as_os_str());
        let is_another_file = escaped.as_bytes() != exact && Path::new(&escaped).exists();
        if !output.is_terminal() || is_another_file {
            report::warn(format_args!(
                "{} has no original, and its name cannot be listed exactly",
                quote(path)
            ));
        }
        if !is_another_file {
            output.put(escaped + "\n")?;
        }
    }
    output.finish()?;
    let count = counted(orphans.len() as u64, "output");
    report::note(format_args!(
        "the original is gone for {count}, as listed; a restore would bring back each"
    ));
    Ok(())
}
