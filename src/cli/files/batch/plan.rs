//! From the command line to a list of jobs. Every path is checked before any work begins, and so
//! before any prompt.

use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::job::{Job, Task};
use super::layout::{Inputs, Layout};
use super::tally::Tally;
use super::walk::walk;
use crate::cli::files::identity::{CollisionKeys, is_same_entry, real_path, resolve_link};
use crate::cli::files::in_use::{FilesInUse, warn_of_two_roles};
use crate::cli::files::input::{Source, is_encrypted};
use crate::cli::files::output::Rules;
use crate::cli::os::FileId;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{CliError, ErrorHint};
use crate::cli::ui::progress::Counter;
use crate::cli::ui::report;

/// What the user asked for.
pub struct Request<'a> {
    pub verb: &'static str,
    /// With none, it is standard input.
    pub files: &'a [PathBuf],
    pub recursive: bool,
    pub inputs: Inputs,
    pub layout: Layout,
    pub threads: usize,
}

impl Request<'_> {
    /// Refuses what cannot be meant, and protects the inputs that can be read only once.
    pub fn validate(&self) -> Result<FilesInUse> {
        let several = self.files.len() > 1;
        let one_output = matches!(self.layout, Layout::One(_));
        if several && self.sources().any(|source| source.path().is_none()) {
            Err(CliError::usage("- cannot be one of several files"))
        } else if self.recursive && self.files.is_empty() {
            Err(CliError::usage("-r needs a directory").hint("the current one is ."))
        } else if self.recursive && one_output {
            Err(CliError::usage("-r writes a file for each file, and not one stream")
                .hint("for one stream: tar c DIR | tumbler encrypt"))
        } else if several && one_output {
            Err(CliError::usage("-o or -c names one output, and there are several files")
                .hint("leave it out to write each result beside its file, or use -o DIR/"))
        } else {
            Ok(())
        }?;
        Ok(FilesInUse::inputs(self.sources().filter(|&source| regular(source).is_none())))
    }

    fn sources(&self) -> impl Iterator<Item = Source<'_>> {
        let named = self.files.iter().map(|path| Source::new(path));
        named.chain(self.files.is_empty().then_some(Source::STDIN))
    }

    pub(super) fn task<'j>(
        &self,
        job: &'j Job,
        threads: usize,
        counter: Counter,
    ) -> Result<Task<'j>> {
        let destination = self.layout.destination(job, self.inputs, self.files.len() <= 1)?;
        Ok(Task { job, destination, threads, counter, recursive: self.recursive })
    }

    pub(super) fn cannot(&self, job: &Job) -> String {
        format!("cannot {} {}", self.verb, job.source().name())
    }

    /// Named tumbler files that are the outputs of other named files, as in a second `encrypt *`.
    fn earlier_outputs(&self) -> HashSet<&Path> {
        if !matches!((&self.layout, self.inputs), (Layout::Beside, Inputs::Plain)) {
            return HashSet::new();
        }
        let files = || self.files.iter().map(PathBuf::as_path).filter(|path| path.is_file());
        let output = |path| Some(real_path(&self.inputs.output_name(path).ok()?));
        let outputs: HashSet<_> = files().filter_map(output).collect();
        files()
            .filter(|path| outputs.contains(&real_path(path)))
            .filter(|path| is_encrypted(path))
            .collect()
    }
}

/// The files of one run, and how it has gone so far.
pub struct Batch<'a> {
    pub(super) request: Request<'a>,
    pub(super) jobs: Vec<Job>,
    /// For a job whose output is spelled like those of earlier jobs, their inputs and outputs.
    pub(super) rivals: HashMap<Arc<Path>, Vec<(Arc<Path>, PathBuf)>>,
    pub(super) tally: Tally,
}

impl<'a> Batch<'a> {
    /// Finds the files. `protected` holds the run's secrets, and gains the inputs, since one
    /// file's output may be another of them.
    pub fn gather(mut request: Request<'a>, in_use: &mut FilesInUse) -> Self {
        let (mut jobs, mut tally) = (Vec::new(), Tally::default());
        let Request { recursive, inputs, .. } = request;
        let in_place = matches!(request.layout, Layout::InPlace);
        let mut keys = CollisionKeys::default();
        let mut found = |job: Job, metadata: Option<&Metadata>, tally: &mut Tally| {
            let id = metadata.and_then(|metadata| FileId::of(&job.path, metadata));
            match in_use.side_role_of(&resolve_link(&job.path), id) {
                Some(role) if recursive => {
                    report::note(format_args!(
                        "skipped {}, which is {role} in use",
                        quote(&job.path)
                    ));
                    tally.passed_over += 1;
                    return;
                }
                _ if in_place => {}
                Some(role) => warn_of_two_roles(job.source(), role),
                None => in_use.add_input(Arc::clone(&job.path), id, keys.of(&job.path)),
            }
            jobs.push(job);
        };

        let earlier_outputs: HashSet<_> =
            request.earlier_outputs().into_iter().map(Path::to_owned).collect();
        let stdin = [PathBuf::from("-")];
        for path in if request.files.is_empty() { &stdin } else { request.files } {
            let source = Source::new(path);
            if recursive && source.path().is_some_and(Path::is_dir) {
                let root: Arc<Path> = path.as_path().into();
                let mirror = if let Layout::Into(mirror) = &mut request.layout {
                    Some(mirror)
                } else {
                    None
                };
                walk(&root, inputs, mirror, &mut tally, |path, metadata, tally| {
                    let job =
                        Job { path, root: Some(Arc::clone(&root)), size: Some(metadata.len()) };
                    found(job, Some(metadata), tally);
                });
            } else if earlier_outputs.contains(path) {
                report::note(format_args!(
                    "skipped {}, which is another input's output",
                    quote(path)
                ));
                tally.passed_over += 1;
            } else {
                let metadata = regular(source);
                let size = metadata.as_ref().map(Metadata::len);
                found(
                    Job { path: path.as_path().into(), root: None, size },
                    metadata.as_ref(),
                    &mut tally,
                );
            }
        }

        let mut batch = Self { request, jobs, rivals: HashMap::new(), tally };
        batch.retain(|_, job| match job.size {
            Some(_) => Ok(true),
            None => job.source().check().map(|()| true).map_err(|error| advise(error, job)),
        });
        batch
    }

    /// Checks each output against `rules` and against the others.
    pub fn check_outputs(&mut self, rules: &Rules) {
        let mut keys = CollisionKeys::default();
        let mut first_alike = HashMap::new();
        let mut more_alike: HashMap<usize, Vec<usize>> = HashMap::new();
        let output = |job| {
            let task = self.request.task(job, 1, Counter::default()).ok()?;
            task.destination.path().map(Path::to_owned)
        };
        let mut repeated = HashSet::new();
        for (place, job) in self.jobs.iter().enumerate() {
            let Some(path) = output(job) else { continue };
            let first = *first_alike.entry(keys.of(&path)).or_insert(place);
            if first == place {
                continue;
            }
            let alike = more_alike.entry(first).or_insert_with(|| vec![first]);
            let rival = |&i: &usize| Some((Arc::clone(&self.jobs[i].path), output(&self.jobs[i])?));
            let rivals: Vec<_> = alike.iter().filter_map(rival).collect();
            if rivals
                .iter()
                .any(|(input, to)| is_same_entry(input, &job.path) && is_same_entry(to, &path))
            {
                repeated.insert(place);
            } else {
                self.rivals.insert(Arc::clone(&job.path), rivals);
                alike.push(place);
            }
        }

        let (mut places, rivals) = (0.., std::mem::take(&mut self.rivals));
        self.sift(|task| {
            if places.next().is_some_and(|place| repeated.contains(&place)) {
                task.note(format_args!("skipped {}, which is named twice", task.source().name()));
                return Ok(false);
            }
            check_rivals(task, &rivals)?;
            rules.check(&task.destination).map(|()| true)
        });
        self.rivals = rivals;
    }

    /// Keeps the files for which `keep` says yes. The rest are skipped, or have failed.
    pub fn sift(&mut self, mut keep: impl FnMut(&Task) -> Result<bool>) {
        self.retain(|request, job| {
            keep(&request.task(job, request.threads, Counter::default())?)
        });
    }

    fn retain(&mut self, mut keep: impl FnMut(&Request, &Job) -> Result<bool>) {
        let Self { request, jobs, tally, .. } = self;
        jobs.retain(|job| match keep(request, job).with_context(|| request.cannot(job)) {
            Ok(kept) => {
                tally.passed_over += u64::from(!kept);
                kept
            }
            Err(error) => {
                tally.fail(&error);
                false
            }
        });
    }

    /// The files that are still to be done.
    pub fn tasks(&self) -> impl DoubleEndedIterator<Item = Task<'_>> {
        let task = |job| self.request.task(job, self.request.threads, Counter::default()).ok();
        self.jobs.iter().filter_map(task)
    }

    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    /// Closes the run with its counts.
    pub fn end(&self) -> Result<()> {
        self.tally.close(self.request.recursive)
    }

    /// For a command that does all its work while sifting.
    pub fn outcome(&self) -> Result<()> {
        self.tally.outcome()
    }
}

/// Refuses an output that is also an earlier job's.
pub(super) fn check_rivals(
    task: &Task,
    rivals: &HashMap<Arc<Path>, Vec<(Arc<Path>, PathBuf)>>,
) -> Result<()> {
    let (Some(rivals), Some(path)) = (rivals.get(&task.job.path), task.destination.path()) else {
        return Ok(());
    };
    match rivals.iter().find(|(_, output)| is_same_entry(output, path)) {
        None => Ok(()),
        Some((input, _)) => Err(CliError::usage(format!(
            "its output {} is also that of {}",
            quote(path),
            quote(input)
        ))
        .hint("rename one of the two, or give it an output of its own; -f does not allow this")
        .into()),
    }
}

/// The metadata of a regular file that has a name of its own.
fn regular(source: Source) -> Option<Metadata> {
    fs::metadata(source.ordinary_path()?).ok().filter(Metadata::is_file)
}

fn advise(error: anyhow::Error, job: &Job) -> anyhow::Error {
    let name = job.path.to_string_lossy();
    let is_recipient = name.starts_with("age1") || name.starts_with("ssh-") || name.contains('@');
    match error.downcast_ref().map(io::Error::kind) {
        Some(ErrorKind::IsADirectory) => error.context(ErrorHint::new(
            "encrypt, decrypt, verify and rekey take each file in it with -r; \
             for one file that hides the names: tar c DIR | tumbler encrypt -o DIR.tar.tmb",
        )),
        Some(ErrorKind::NotFound) if is_recipient => error.context(ErrorHint::new(
            "tumbler has no public keys, and -r means directories; use a passphrase, or -k KEYFILE",
        )),
        _ => error,
    }
}
