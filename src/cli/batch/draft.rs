//! A plan in the making: the jobs of a run, narrowed by one check after another.
//!
//! Paths are checked first, so that their failures are known before any prompt. Nothing here
//! changes a file. A check's skips, warnings and failures are kept in the notices, and shown later.

use anyhow::Result;

use super::collisions::Collisions;
use super::find::{Listing, find_jobs};
use super::layout::Layout;
use super::plan::{Plan, Step};
use super::request::Request;
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::{Existing, Rules};
use crate::cli::job::{Decision, Job, Jobs, Notices, Skip};
use crate::cli::os;
use crate::cli::ui::escape::quote;
use crate::cli::ui::progress::Progress;
use crate::cli::ui::report::Warning;
use crate::cli::ui::work::Counter;

/// How many jobs are checked in parallel before their results are handled, in order.
const CHECKED_AT_ONCE: usize = 4096;

/// The fewest jobs for each checking thread. Checking fewer takes less time than starting a thread.
const JOBS_PER_THREAD: usize = 64;

/// The most threads that check jobs. It may exceed the number of cores, since a check mostly waits
/// for the disk.
const MAX_THREADS: usize = 8;

/// The jobs of a request, while checks still skip or fail some of them.
pub struct Draft<'a> {
    pub request: Request<'a>,
    /// The jobs that no check has ruled out so far.
    pub jobs: Jobs,
    pub listing: Listing,
    pub notices: Notices,
    collisions: Collisions,
    has_decided_directories: bool,
}

impl<'a> Draft<'a> {
    /// Starts a draft with a job for each input of `request`, and adds the inputs to `in_use`.
    /// Under `-r`, the run's own key and passphrase files are skipped.
    pub fn find_inputs(request: Request<'a>, in_use: &mut FilesInUse) -> Self {
        let mut draft = Self::find_all(request, in_use);
        if draft.request.recursive {
            draft.skip_if(|job| job.secret_role.map(Skip::InUse));
        }
        draft
    }

    /// Starts a draft as [`find_inputs`](Self::find_inputs) does, but does not skip the run's key
    /// and passphrase files.
    pub fn find_all(mut request: Request<'a>, in_use: &mut FilesInUse) -> Self {
        let mut notices = Notices::new(request.reporter());
        let (jobs, listing) = find_jobs(&mut request, in_use, &mut notices);
        Self {
            request,
            jobs,
            listing,
            notices,
            collisions: Collisions::default(),
            has_decided_directories: false,
        }
    }

    /// Skips each job for which `reason` returns a reason to skip it.
    pub fn skip_if(&mut self, reason: impl Fn(&Job) -> Option<Skip>) {
        for job in std::mem::take(&mut self.jobs) {
            match reason(&job) {
                Some(skip) => self.notices.skip(job, skip),
                None => self.jobs.push(job),
            }
        }
    }

    /// Fails each job that does not pass `check`.
    pub fn require(&mut self, check: impl Fn(&Job) -> Result<()> + Sync) {
        self.check_each(check, |draft, job, ()| draft.jobs.push(job));
    }

    /// Fails each job whose output is also an earlier job's, or is refused by `rules`, and skips an
    /// input that is named twice. Each job that is left records what is at its output's path.
    pub fn check_outputs(&mut self, rules: &Rules) {
        let collisions = Collisions::among(&self.jobs);
        self.skip_if(|job| collisions.is_repeat(job).then_some(Skip::NamedTwice));
        let check = |job: &Job| {
            collisions.check(job)?;
            rules.check(&job.destination)
        };
        self.check_each(check, |draft, mut job, existing| {
            job.existing = existing;
            draft.listing.has_outputs |= existing == Existing::File;
            draft.jobs.push(job);
        });
        self.collisions = collisions;
    }

    /// Warns with `text` about each input that has a hard link outside the inputs. Returns the
    /// record of the inputs' hard links.
    pub fn warn_of_other_hard_links(&mut self, text: &str) -> HardLinks {
        let (hard_links, names) = HardLinks::foresee(self.jobs.iter().filter_map(|job| job.file()));
        for name in names {
            self.notices.warn(Warning::new(name, text));
        }
        hard_links
    }

    /// Turns the draft into a plan. It calls `decide` for each job that is left, and settles what
    /// becomes of each directory under `-o`.
    pub fn decide(mut self, decide: impl Fn(&Job) -> Result<Decision> + Sync) -> Plan<'a> {
        let mut steps = Vec::new();
        self.check_each(decide, |draft, job, decision| match decision {
            Decision::Do(action, removal) => {
                let removal = draft.collisions.limit_removal(&job, removal);
                steps.push(Step { job, action, removal });
            }
            Decision::Skip(skip) => draft.notices.skip(job, skip),
        });
        self.decide_directories();
        self.into_plan(steps)
    }

    /// Shows the notices so far, including those about directories, before the jobs are decided.
    pub fn show_notices(&mut self) {
        self.decide_directories();
        self.notices.show();
    }

    /// Settles what becomes of each directory under `-o`, unless that has been done.
    fn decide_directories(&mut self) {
        let Layout::Into(output_dir) = &mut self.request.layout else { return };
        if self.has_decided_directories {
            return;
        }
        self.has_decided_directories = true;
        for path in &output_dir.existing_entries().temporary_files {
            let text = "is another tumbler's temporary file, and may hold plaintext; if none is running, delete it";
            self.notices.warn(Warning::new(quote(path), text));
        }
        let is_a_source = self.listing.roots.iter().any(|root| output_dir.is_at(&root.path));
        output_dir.decide(is_a_source, &mut self.notices);
    }

    /// Turns the draft into a plan that does nothing, and fails with `error`.
    pub fn refuse(self, error: anyhow::Error) -> Plan<'a> {
        Plan { refusal: Some(error), ..self.into_plan(Vec::new()) }
    }

    fn into_plan(self, steps: Vec<Step>) -> Plan<'a> {
        let Self { request, listing, notices, collisions, .. } = self;
        let syncs_directories = !steps.is_empty();
        Plan { request, listing, notices, collisions, steps, syncs_directories, refusal: None }
    }

    /// Takes every job out of `self.jobs`, and runs `check` on it. A job that fails goes to the
    /// notices. Each other job goes to `passed`, with what `check` returned.
    fn check_each<T: Send>(
        &mut self,
        check: impl Fn(&Job) -> Result<T> + Sync,
        mut passed: impl FnMut(&mut Self, Box<Job>, T),
    ) {
        let threads = self.checking_threads();
        let checked = Counter::default();
        let total = self.jobs.len() as u64;
        let _bar = (total > 1).then(|| Progress::items("files checked", total, checked.clone()));
        let mut jobs = std::mem::take(&mut self.jobs).into_iter();
        while jobs.len() > 0 {
            let some: Jobs = jobs.by_ref().take(CHECKED_AT_ONCE).collect();
            let results = os::par_map(some.len(), threads, |i| {
                let result = check(&some[i]);
                checked.add(1);
                result
            });
            for (job, result) in some.into_iter().zip(results) {
                match result {
                    Ok(found) => passed(self, job, found),
                    Err(error) => self.notices.fail_job(job, error),
                }
            }
        }
    }

    fn checking_threads(&self) -> usize {
        let wanted = MAX_THREADS.min(self.jobs.len() / JOBS_PER_THREAD);
        if wanted < 2 || self.request.threads == 1 {
            return 1;
        }
        // Each thread may have two files open.
        os::free_descriptors(2 * wanted) / 2
    }
}
