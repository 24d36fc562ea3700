//! A secret is never locked behind itself. These are the rules to that end.
//!
//! A file *holds the secret* if it is a key or passphrase file of the run, or spells one. Encrypted
//! under that secret it is of no use. So it is never removed, and it never replaces an output that
//! may be its only useful copy, such as a protected key.
//!
//! `-r` does not take a key or passphrase file of the run at all: see `Draft::find_inputs`.
//!
//! A backup lets a file that holds the secret have an output that the secret does not open: see
//! `mirror/update_plan.rs` and `mirror/against/secret_outputs.rs`.

use anyhow::Result;
use tumbler_cipher::CHUNK_LEN;

use super::source::SecretSource;
use crate::cli::files::input::MAX_SIDE_INPUT_LEN;
use crate::cli::files::output::Destination;
use crate::cli::job::{Action, EncryptSettings, Job, Skip, UpdateReason};
use crate::cli::ui::failure::CliError;

/// `encrypt`: skips a key or passphrase file of the run if it would replace an output. That takes
/// no prompt. A copy of such a file is known only by its contents, so [`veto`] looks for those.
pub fn skip_if_output_exists(job: &Job) -> Option<Skip> {
    let is_at_risk = replaces_what_may_be_of_use(job, &Action::write_over(job.existing));
    job.secret_role.filter(|_| is_at_risk).map(Skip::InUseWithOutput)
}

/// What `encrypt` may not do with an input that holds the secret.
pub enum Veto {
    /// The input must not replace its output, and so is not encrypted at all.
    Replacing,
    /// The input may be encrypted, but must not be removed.
    Removing,
}

/// `encrypt`: the veto of these rules on the `action` for `job`, or on its `--rm`, if they have one.
/// It asks for the passphrase if the input has to be compared with it.
pub fn veto(
    job: &Job,
    action: &Action,
    settings: &EncryptSettings,
    secrets: &SecretSource,
) -> Result<Option<Veto>> {
    let remove = settings.remove;
    let is_at_risk = replaces_what_may_be_of_use(job, action);
    let mut holds_secret = job.secret_role.is_some();
    // A stream is never removed, and has no output named after it.
    let is_small_file = job.size.is_some_and(|size| size <= MAX_SIDE_INPUT_LEN as u64);
    if (remove || is_at_risk) && is_small_file && !holds_secret {
        let input = job.open()?;
        // A new passphrase is still to be chosen, so a dry run takes no file to hold it.
        if !(settings.dry_run && secrets.will_ask_for_passphrase()) {
            secrets.for_new(settings.options.argon2())?;
        }
        holds_secret = secrets.is_held_by(&input)?;
    }
    Ok(if holds_secret && is_at_risk {
        Some(Veto::Replacing)
    } else if holds_secret && remove {
        Some(Veto::Removing)
    } else {
        None
    })
}

/// Whether the output would replace a file that the user did not name, and that may be of use.
fn replaces_what_may_be_of_use(job: &Job, action: &Action) -> bool {
    use UpdateReason::*;
    let may_be_of_use = match action {
        Action::Stream | Action::Create | Action::CopyAccess => false,
        Action::Update(Ruined | LengthDiffers | TimeDiffers | StatusChanged | Pure, _) => false,
        Action::Overwrite | Action::Update(..) => true,
    };
    may_be_of_use && !matches!(job.destination, Destination::Named(_))
}

/// `rekey`: refuses a key or passphrase file of the run, whether of the old secret or the new.
pub fn check_not_in_use(job: &Job) -> Result<()> {
    let Some(role) = job.secret_role else { return Ok(()) };
    let hint = "to change a protected key's passphrase, rekey the key file alone, with no -k";
    Err(CliError::usage(format!("it is {role} in use, which is never rewritten")).hint(hint).into())
}

/// `rekey`: skips a file whose plaintext is the `new` secret, so that it keeps the old one.
pub fn skip_rekey(first_chunk: &[u8], new: &SecretSource) -> Option<Skip> {
    let is_whole_file = first_chunk.len() < CHUNK_LEN;
    (is_whole_file && new.is_held_in(first_chunk)).then_some(Skip::HoldsNewSecret)
}
