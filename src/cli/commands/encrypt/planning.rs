//! From the inputs of `encrypt` to its plan.

use anyhow::Result;
use tumbler_cipher::{Argon2Cost, SharedSalt};

use super::remove;
use crate::cli::batch::{Draft, Plan};
use crate::cli::files::output::Rules;
use crate::cli::job::{Action, Decision, Job};
use crate::cli::mirror::{
    Force, Prunable, Pruning, Update, UpdateCheck, choose_removals, note_faults, stale_outputs,
};
use crate::cli::secrets::{SecretSource, secret_guard};

pub struct Planner<'a> {
    pub rules: &'a Rules<'a>,
    pub secrets: &'a SecretSource,
    /// The one that new outputs get.
    pub cost: Argon2Cost,
    pub update: Option<Update>,
    pub remove: bool,
    pub prune: Option<Option<Force>>,
    pub dry_run: bool,
}

impl Planner<'_> {
    /// With the mirror's salt, if new outputs can join one.
    pub fn plan<'d>(
        &self,
        mut draft: Draft<'d>,
    ) -> (Plan<'d>, Option<SharedSalt>, Option<Vec<Prunable>>) {
        draft.check_outputs(self.rules);
        draft.skip_if(secret_guard::skip_if_output_exists);
        if self.remove {
            draft.require(remove::check_removable);
        }
        let Some(update) = self.update else {
            let plan =
                draft.decide(|job| self.review(job, Action::write_over(job.existing).into()));
            return (plan, None, None);
        };
        let check = match UpdateCheck::prepare(&mut draft, self.secrets, update, self.cost) {
            Ok(check) => check,
            Err(error) => return (draft.refuse(error), None, None),
        };
        let Pruning { removals, objection } = match self.prune {
            Some(force) => choose_removals(
                &mut draft,
                self.rules.in_use,
                check.secret.as_deref(),
                force.is_some(),
            ),
            None => Pruning::default(),
        };
        let stale = stale_outputs(&draft, &removals);
        note_faults(&mut draft, stale, update.mode);

        let mut plan = draft.decide(|job| self.review(job, check.decide(job)?));
        plan.syncs_directories |= !removals.is_empty();
        plan.refusal = objection.map(Into::into);
        (plan, check.salt, self.prune.is_some().then_some(removals))
    }

    fn review(&self, job: &Job, decision: Decision) -> Result<Decision> {
        secret_guard::review(job, decision, self.remove, self.secrets, || {
            // A new passphrase is still to be chosen, so a dry run takes no file to hold it.
            if !(self.dry_run && self.secrets.must_ask()) {
                self.secrets.for_new(self.cost)?;
            }
            Ok(())
        })
    }
}
