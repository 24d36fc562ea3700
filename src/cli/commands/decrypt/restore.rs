//! Decrypting into a directory that is in use, or from a mirror that has a past.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::cli::batch::Draft;
use crate::cli::files::modeless::ModelessDisks;
use crate::cli::files::paths::strip_tmb;
use crate::cli::ui::escape::{quote, shell_command};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::Warning;

/// Fails each file whose output would be where a directory goes. A mirror has both `x.tmb` and `x/`
/// once one has given way to the other in its source.
pub fn fail_where_a_directory_is_in_the_way(draft: &mut Draft) {
    let directories = draft.request.layout.directories();
    let to_be_made: HashSet<PathBuf> =
        directories.iter().map(|directory| directory.path.clone()).collect();
    draft.require(|job| {
        let Some(twin) = strip_tmb(&job.path) else { return Ok(()) };
        let is_in_the_way =
            |output: &Path| to_be_made.contains(output) || output == twin && twin.is_dir();
        if !job.was_found || !job.destination.path().is_some_and(is_in_the_way) {
            return Ok(());
        }
        let message =
            format!("the directory {} would also be {}", quote(&twin), job.destination.name());
        let command = shell_command("tumbler decrypt", &job.path, "-o NEW_NAME");
        let hint = format!("to get the file: {command}");
        Err(CliError::failure(message).hint(hint).into())
    });
}

/// Warns of each existing directory that gets files and is more open than its copy in the mirror. A
/// restore leaves its mode alone.
pub fn warn_of_wider_directories(draft: &mut Draft) {
    let outputs = draft.jobs.iter().filter_map(|job| job.destination.path());
    let written_to: HashSet<&Path> = outputs.flat_map(|path| path.ancestors().skip(1)).collect();
    for directory in draft.request.layout.directories() {
        if written_to.contains(&*directory.path) && directory.is_wider_than_source() {
            let text = "lets in more people than its copy in the mirror does, and keeps its mode";
            draft.notices.warn(Warning::new(quote(&directory.path), text));
        }
    }
}

/// `--preserve` copies no mode that a disk has only made up. It returns those disks.
pub fn ignore_made_up_modes(draft: &mut Draft) -> ModelessDisks {
    let disks = ModelessDisks::among(draft.jobs.iter().filter_map(|job| job.file()));
    if disks.any() {
        let text = "the backup's file system keeps no modes, so --preserve copies only times, and the files stay private";
        draft.notices.warn(Warning::of_run(text));
    }
    if disks.any_in_doubt() {
        let text = "every file in the backup has the same mode, which may be made up by its file system; --preserve copies it, and without --preserve the files stay private";
        draft.notices.warn(Warning::of_run(text));
    }
    for directory in draft.request.layout.directories_mut() {
        directory.copies_access &= !disks.hold(&directory.source_path);
    }
    disks
}
