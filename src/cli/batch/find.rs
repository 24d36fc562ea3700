//! Turning the names on the command line into a list of jobs.
//!
//! Every directory is listed before anything is written, so a run never meets its own output.

use std::collections::HashSet;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::check_source::check_source;
use super::layout::{Layout, Origin};
use super::request::Request;
use crate::cli::files::identity::{CollisionKeys, real_path, resolve_link};
use crate::cli::files::in_use::{FilesInUse, two_roles};
use crate::cli::files::input::Source;
use crate::cli::files::output::{Destination, Existing};
use crate::cli::files::peek::is_encrypted;
use crate::cli::files::standard;
use crate::cli::job::{Job, Jobs, Notices, Skip};
use crate::cli::os::{self, FileId};
use crate::cli::tree::{Found, Inputs, OutputDir, Walk, cannot_read};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{self, ErrorHint};
use crate::cli::ui::report::Warning;

/// Facts about a run's inputs as a whole, which belong to no one job.
#[derive(Default)]
pub struct Listing {
    /// The directories that were named on the command line.
    pub roots: Vec<Root>,
    /// Whether any input file or directory belongs to a user other than root.
    pub has_other_owners: bool,
    /// Whether any input has an output file already. `Draft::check_outputs` sets it.
    pub has_outputs: bool,
}

/// A directory that was named on the command line.
pub struct Root {
    pub path: PathBuf,
    pub metadata: Metadata,
    /// Whether the walk found any input under this directory.
    pub has_files: bool,
    /// The symbolic links under this directory, which the walk skipped.
    pub links: Vec<PathBuf>,
}

/// Makes a job for each input. `in_use` must already hold the run's key and passphrase files. The
/// inputs are added to it, so that one file's output cannot replace another input.
pub fn find_jobs(
    request: &mut Request,
    in_use: &mut FilesInUse,
    notices: &mut Notices,
) -> (Jobs, Listing) {
    let earlier_outputs = earlier_outputs(request);
    warn_if_merging(request, notices);
    let sources = request.sources();
    let keys = CollisionKeys::default();
    let mut finder =
        Finder { request, in_use, notices, keys, jobs: Vec::new(), listing: Listing::default() };
    for source in sources {
        let directory = source.path().filter(|_| finder.request.recursive).and_then(|root| {
            let metadata = root.metadata().ok().filter(Metadata::is_dir)?;
            Some((root, metadata))
        });
        if let Some((root, metadata)) = directory {
            finder.add_directory(root, metadata);
        } else if let Some(path) = source.path().filter(|path| earlier_outputs.contains(*path)) {
            finder.skip(path, Skip::OutputOfAnotherInput);
        } else {
            finder.add_named(source);
        }
    }
    (finder.jobs, finder.listing)
}

struct Finder<'f, 'a> {
    request: &'f mut Request<'a>,
    in_use: &'f mut FilesInUse,
    notices: &'f mut Notices,
    keys: CollisionKeys,
    jobs: Jobs,
    listing: Listing,
}

impl Finder<'_, '_> {
    fn add_directory(&mut self, root: &Path, metadata: Metadata) {
        let output_dir =
            self.request.layout.output_dir().filter(|output_dir| !output_dir.is_at(root));
        let is_mirrored = output_dir.is_some();
        let walk = Walk::new(root, self.request.inputs, self.request.excludes)
            .staying_out_of(output_dir.map(OutputDir::root));
        self.warn_of_misplaced_patterns(root);
        let jobs_before = self.jobs.len();
        let mut links = Vec::new();
        let stdout = if self.request.prints_list { standard::output_id() } else { None };
        for found in walk {
            match found {
                Found::Directory(directory) => {
                    self.listing.has_other_owners |= !os::is_owned_by_root(&directory.metadata);
                    if is_mirrored && let Layout::Into(output_dir) = &mut self.request.layout {
                        output_dir.add(root, directory);
                    }
                }
                Found::File(path, metadata)
                    if stdout.is_some() && FileId::of(&path, &metadata) == stdout =>
                {
                    self.skip(&path, Skip::StandardOutput);
                }
                Found::File(path, metadata) => {
                    self.add(path.into(), Origin::FoundUnder(root), Some(&metadata));
                }
                Found::OtherSide(path) => self.warn_if_mirror_holds_inputs(&path),
                Found::Skipped(path, Skip::EncryptedButNotNamedTmb) => {
                    // A protected key is encrypted, and need not be named `.tmb`.
                    let role = self.in_use.side_role_of(&path, Source::at(&path).id());
                    self.skip(&path, role.map_or(Skip::EncryptedButNotNamedTmb, Skip::InUse));
                }
                Found::Skipped(path, Skip::SymbolicLink) => {
                    self.skip(&path, Skip::SymbolicLink);
                    links.push(path);
                }
                Found::Skipped(path, skip) => self.skip(&path, skip),
                Found::Unreadable(path, error) => self.notices.fail(cannot_read(error, &path)),
            }
        }
        let has_files = self.jobs[jobs_before..].iter().any(|job| job.secret_role.is_none());
        self.listing.roots.push(Root { path: root.into(), metadata, has_files, links });
        // An empty directory is what a backup disk looks like while it is not mounted.
        if !has_files && self.request.inputs == Inputs::Encrypted {
            let text = format!("there are no .tmb files under {}", quote(root));
            self.notices.warn(Warning::of_run(text));
        }
    }

    /// Warns of each `--exclude` that starts with the path of `root`, or of the output directory.
    fn warn_of_misplaced_patterns(&mut self, root: &Path) {
        let output_dir = self.request.layout.output_dir().map(OutputDir::root);
        for start in [root].into_iter().chain(output_dir) {
            if !self.request.excludes.starting_with(start, root).is_empty() {
                self.notices.warn(Warning::of_run(format!(
                    "--exclude patterns start inside {}, so leave {} out of them",
                    quote(root),
                    quote(start)
                )));
            }
        }
    }

    /// Warns if an output directory inside the source holds files that would be inputs. The walk
    /// never enters it.
    fn warn_if_mirror_holds_inputs(&mut self, output_dir: &Path) {
        let inputs = self.request.inputs;
        let is_input = |path: PathBuf| inputs == Inputs::Encrypted || !is_encrypted(&path);
        if Walk::new(output_dir, inputs, self.request.excludes).files().any(is_input) {
            let text = "is the output directory, so the other files in it are skipped";
            self.notices.warn(Warning::new(quote(output_dir), text));
        }
    }

    fn add_named(&mut self, source: Source) {
        if let Err(mut error) = check_source(source, self.request) {
            if failure::hint(&error).is_none() && self.may_be_meant_as_output(source) {
                let hint = "every name is read as an input; the output is named with -o";
                error = error.context(ErrorHint::new(hint));
            }
            return self.notices.fail(error.context(format!(
                "cannot {} {}",
                self.request.operation.verb(),
                source.name()
            )));
        }
        let path = source.path().unwrap_or(Path::new("-"));
        let origin =
            if self.request.files.len() > 1 { Origin::OneOfSeveral } else { Origin::Alone };
        self.add(path.into(), origin, source.regular_metadata().as_ref());
    }

    /// Whether `source` is the last of several names and is missing, as in `encrypt IN OUT`.
    fn may_be_meant_as_output(&self, source: Source) -> bool {
        let [_, .., last] = self.request.files else { return false };
        let has_no_output = matches!(self.request.layout, Layout::Beside);
        has_no_output && source.path() == Some(last) && !last.exists()
    }

    /// Adds the job for one input, and adds a regular file to `in_use`. `metadata` is `None` for
    /// any other input, which is a stream and is in `in_use` already.
    fn add(&mut self, path: Arc<Path>, origin: Origin, metadata: Option<&Metadata>) {
        let was_found = matches!(origin, Origin::FoundUnder(_));
        let mut secret_role = None;
        if let Some(metadata) = metadata {
            self.listing.has_other_owners |= !os::is_owned_by_root(metadata);
            let id = FileId::of(&path, metadata);
            let entry = if was_found { &*path } else { &resolve_link(&path) };
            secret_role = self.in_use.side_role_of(entry, id);
            match secret_role {
                Some(_) if self.request.recursive => {}
                _ if matches!(self.request.layout, Layout::InPlace) => {}
                Some(role) => self.notices.warn(two_roles(Source::new(&path), role)),
                None => self.in_use.add_input(Arc::clone(&path), id, self.keys.of_entry(entry)),
            }
        }
        let source = Source::new(&path);
        let Request { layout, inputs, .. } = &*self.request;
        let destination = layout.destination(source, origin, metadata.is_some(), *inputs);
        self.jobs.push(Box::new(Job {
            number: self.jobs.len(),
            path,
            was_found,
            size: metadata.map(Metadata::len),
            secret_role,
            destination: destination.unwrap_or_else(|error| Destination::Refused(error.into())),
            existing: Existing::Nothing,
        }));
    }

    fn skip(&mut self, path: &Path, skip: Skip) {
        self.notices.skip(Job::without_output(path.into(), None), skip);
    }
}

fn warn_if_merging(request: &Request, notices: &mut Notices) {
    let fills_mirror = request.recursive
        && request.inputs == Inputs::Plain
        && request.layout.output_dir().is_some();
    if fills_mirror && request.files.iter().filter(|path| path.is_dir()).count() > 1 {
        notices.warn(Warning::of_run(
            "several directories are merged into one mirror, where files of one name collide; \
             give each a mirror of its own",
        ));
    }
}

/// The named inputs that are already the encrypted outputs of other named inputs, as when `encrypt
/// *` is run a second time.
fn earlier_outputs<'a>(request: &Request<'a>) -> HashSet<&'a Path> {
    let is_beside = matches!(request.layout, Layout::Beside);
    if !is_beside || request.inputs != Inputs::Plain || request.files.len() < 2 {
        return HashSet::new();
    }
    let files = || request.files.iter().map(PathBuf::as_path).filter(|path| path.is_file());
    let outputs = files().filter_map(|path| request.inputs.output_name(path).ok());
    let outputs: HashSet<_> = outputs.map(|output| real_path(&output)).collect();
    files().filter(|path| outputs.contains(&real_path(path)) && is_encrypted(path)).collect()
}
