//! `encrypt --update`: what it adds to the planning of `encrypt`, and to each step of its work.

use std::fs::Metadata;

use anyhow::Result;
use tumbler_cipher::SharedSalt;

use super::faults::{check_still_there, outputs_in_the_way, outputs_of_links};
use super::leftover::Leftover;
use super::prune::{Prune, choose_removals, find_candidates, prune, pruning_lines};
use super::stamp::{backdate_if_input_changed, stamp_with_input_time};
use super::update::{Mode, Update};
use super::update_plan::{UpdateCheck, check_sources_and_mirror, note_faults};
use crate::cli::batch::{Draft, Plan};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::{CommitOptions, WrittenByAnother};
use crate::cli::job::{Action, Decision, Job, Reporter, Skip, Task, UpdateReason};
use crate::cli::os::Durability;
use crate::cli::secrets::SecretSource;
use crate::cli::ui::report::Warning;

/// An update that has been planned.
pub struct Backup<'a> {
    update: Update<'a>,
    /// The Argon2 salt of the outputs that are there, if new outputs can share it.
    mirror_salt: Option<SharedSalt>,
    /// What `--prune` will remove, or `None` without that flag.
    removals: Option<Vec<Leftover>>,
}

impl<'a> Backup<'a> {
    /// Checks the mirror and the secret, chooses what to prune, and decides for each input.
    /// `decide_removal` completes each decision with what becomes of the input itself.
    pub fn plan<'d>(
        mut draft: Draft<'d>,
        update: Update<'a>,
        secrets: &SecretSource,
        in_use: &FilesInUse,
        decide_removal: impl Fn(&Job, Decision) -> Result<Decision> + Sync,
    ) -> (Plan<'d>, Self) {
        let mut backup = Self { update, mirror_salt: None, removals: None };
        // Whatever takes no secret comes first, so that the user sees it before any prompt.
        if let Err(error) = check_sources_and_mirror(&mut draft, update) {
            return (draft.refuse(error), backup);
        }
        let mut faults = outputs_of_links(&draft);
        let mut candidates = None;
        if update.prune == Prune::Off {
            faults.extend(outputs_in_the_way(&draft, &[]));
        } else {
            candidates = Some(find_candidates(&mut draft, update.prune, in_use));
        }
        note_faults(&mut draft, faults, update.mode);
        secrets.show_notices_before_prompt(&mut draft);

        let check = match UpdateCheck::prepare(&mut draft, secrets, update) {
            Ok(check) => check,
            Err(error) => return (draft.refuse(error), backup),
        };
        backup.mirror_salt = check.salt;
        let mut refusal = None;
        if let Some(candidates) = candidates {
            let pruning =
                choose_removals(&mut draft, candidates, update.prune, check.secret.as_deref());
            let faults = outputs_in_the_way(&draft, &pruning.removals);
            note_faults(&mut draft, faults, update.mode);
            refusal = pruning.refusal;
            backup.removals = Some(pruning.removals);
        }

        let mut plan = draft.decide(|job| decide_removal(job, check.decide(job)?));
        plan.refusal = refusal.map(Into::into);
        // What an interrupted run wrote must be on the disk too, before anything is pruned.
        plan.syncs_directories |= backup.removals.as_ref().is_some_and(|list| !list.is_empty());
        (plan, backup)
    }

    /// The Argon2 salt that new outputs share with the rest of the mirror.
    pub fn salt(&self, plan: &Plan) -> Result<Option<SharedSalt>> {
        // Even one file of a new mirror gets a salt to share, so that the next update can join it.
        if self.mirror_salt.is_none() && plan.request.recursive {
            return Ok(Some(SharedSalt::new()?));
        }
        Ok(self.mirror_salt)
    }

    /// Adds an update's options to the `commit` of an output, before its input is read.
    pub fn prepare_commit(
        &self,
        task: &mut Task,
        opened: &Metadata,
        commit: &mut CommitOptions,
    ) -> Result<()> {
        stamp_with_input_time(task, self.update.mode, opened, commit)
    }

    /// The skip that stands for a commit's `error`, if that error is no failure in this mode.
    pub fn skip_for(&self, error: &anyhow::Error) -> Option<Skip> {
        let is_harmless = self.update.mode == Mode::Older && WrittenByAnother::is_cause_of(error);
        is_harmless.then_some(Skip::OutputChangedMeanwhile)
    }

    /// Warns of a bad output that was replaced. If the input has changed since it was `opened`,
    /// this also dates the output so that the next update redoes it.
    pub fn after_commit(&self, task: &mut Task, opened: Option<&Metadata>) -> Result<()> {
        warn_of_old_output(task);
        opened.map_or(Ok(()), |opened| backdate_if_input_changed(task, opened))
    }

    /// Once every file has had its turn, checks that the sources are still there, and prunes.
    pub fn finish(&self, plan: &Plan, durability: Durability, reporter: &mut Reporter) {
        if self.update.mode == Mode::Changed {
            let may_be_emptied = self.update.settings.remove;
            for source in &plan.listing.roots {
                if let Err(error) = check_still_there(source, may_be_emptied, plan.request.excludes)
                {
                    reporter.fail(&error.into());
                }
            }
        }
        if let Some(removals) = &self.removals {
            prune(removals, plan, durability, reporter);
        }
    }

    /// The lines that a dry run prints in place of [`finish`](Self::finish).
    pub fn finishing_lines(&self, plan: &Plan, reporter: &mut Reporter) -> Vec<String> {
        let Some(removals) = &self.removals else { return Vec::new() };
        pruning_lines(removals, plan, reporter)
    }
}

fn warn_of_old_output(task: &mut Task) {
    let text = match task.action {
        Action::Update(UpdateReason::Ruined, _) => {
            "was empty, cut short or damaged at its end, and is written again"
        }
        Action::Update(UpdateReason::NewerUnderOtherSecret, _) => {
            "had another secret, and is replaced; --update=changed would have kept it"
        }
        Action::Update(UpdateReason::Forced, _) => "did not open with this secret, and is replaced",
        _ => return,
    };
    task.warnings.push(Warning::new(task.job.destination.name(), text));
}
