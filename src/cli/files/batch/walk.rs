//! Finding the files under a directory.
//!
//! The whole tree is listed before anything is written, so a run never meets its own output.

use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::sync::Arc;

use walkdir::WalkDir;

use super::layout::{Inputs, has_extension};
use super::mirror::Mirror;
use super::tally::Tally;
use crate::cli::files::output::is_temporary;
use crate::cli::os::Access;
use crate::cli::ui::escape::quote;
use crate::cli::ui::report;

/// Gives `found` each regular file that a command on `inputs` takes, in order of name.
pub fn walk(
    root: &Path,
    inputs: Inputs,
    mirror: Option<&mut Mirror>,
    tally: &mut Tally,
    mut found: impl FnMut(Arc<Path>, &Metadata, &mut Tally),
) {
    // A directory that is its own mirror just gets its outputs beside their inputs.
    let mut mirror = mirror.filter(|mirror| !mirror.is_at(root));
    let mut entries = WalkDir::new(root).sort_by_file_name().into_iter();
    let mut found_any = false;
    while let Some(entry) = entries.next() {
        // A directory that cannot be looked at cannot be listed either, and that failure comes next.
        if entry.as_ref().is_ok_and(|entry| entry.file_type().is_dir() && entry.metadata().is_err())
        {
            continue;
        }
        let listed = entry.and_then(|entry| match entry.depth() {
            0 => Ok((root.metadata().or_else(|_| entry.metadata())?, entry)),
            _ => Ok((entry.metadata()?, entry)),
        });
        let (metadata, entry) = match listed {
            Ok(listed) => listed,
            Err(error) => {
                let context = format!("cannot read {}", quote(error.path().unwrap_or(root)));
                let cause = error.into_io_error().unwrap_or(io::ErrorKind::Other.into());
                tally.fail(&anyhow::Error::new(cause).context(context));
                continue;
            }
        };
        let path = entry.path();
        if metadata.is_dir() {
            match &mut mirror {
                Some(mirror) if mirror.is_at(path) => entries.skip_current_dir(),
                Some(mirror) => {
                    let below = path.strip_prefix(root).unwrap_or(Path::new(""));
                    mirror.add(below.into(), Access::of(path, &metadata));
                }
                None => {}
            }
        } else if let Some(what) = never_taken(path, &metadata) {
            report::warn(format_args!("skipped {}, which is {what}", quote(path)));
            tally.passed_over += 1;
        } else if match inputs {
            Inputs::Plain => mirror.is_some() || !has_extension(path),
            Inputs::Encrypted => has_extension(path),
        } {
            found_any = true;
            found(path.into(), &metadata, tally);
        } else {
            tally.passed_over += 1;
        }
    }
    // An empty directory is what a backup disk looks like while it is not mounted.
    if !found_any && inputs == Inputs::Encrypted {
        report::warn(format_args!("there are no .tmb files under {}", quote(root)));
    }
}

fn never_taken(path: &Path, metadata: &Metadata) -> Option<&'static str> {
    if metadata.is_symlink() {
        Some("a symbolic link")
    } else if !metadata.is_file() {
        Some("a special file")
    } else {
        is_temporary(path)
            .then_some("another tumbler's temporary file; if none is running, delete it")
    }
}
