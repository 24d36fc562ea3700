//! A secret is never locked behind itself. These are all the rules to that end.
//!
//! A file *holds the secret* if it is a key or passphrase file of the run, or spells one. Encrypted
//! under that secret it is of no use. So it is never removed, and it never replaces an output that
//! may be its only useful copy, such as a protected key.

use std::path::{Path, PathBuf};

use anyhow::Result;
use tumbler_cipher::{CHUNK_LEN, EncryptedFile};

use super::source::SecretSource;
use crate::cli::batch::{Draft, Request};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{MAX_SIDE_INPUT_LEN, Source};
use crate::cli::files::output::Destination;
use crate::cli::job::{Action, Decision, EncryptSettings, Job, Removal, Skip, UpdateReason};
use crate::cli::os;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::Warning;

/// Lists the inputs of any command. `-r` takes no key or passphrase file of the run.
pub fn find_inputs<'a>(request: Request<'a>, in_use: &mut FilesInUse) -> Draft<'a> {
    let mut draft = Draft::find(request, in_use);
    if draft.request.recursive {
        draft.skip_if(|job| job.secret_role.map(Skip::InUse));
    }
    draft
}

/// `encrypt`: the files in use are known before any prompt. Their copies are known only after it.
pub fn skip_if_output_exists(job: &Job) -> Option<Skip> {
    let is_at_risk = replaces_what_may_be_of_use(job, &Action::write_over(job.existing));
    job.secret_role.filter(|_| is_at_risk).map(Skip::InUseWithOutput)
}

/// `encrypt`: applies these rules to a `decision`, and adds what `--rm` does with the input. It
/// asks for the passphrase if the input has to be compared with it.
pub fn review(
    job: &Job,
    decision: Decision,
    settings: &EncryptSettings,
    secrets: &SecretSource,
) -> Result<Decision> {
    let remove = settings.remove;
    let Decision::Do(action, _) = decision else { return Ok(decision) };
    let is_at_risk = replaces_what_may_be_of_use(job, &action);
    let mut holds_secret = job.secret_role.is_some();
    // A stream is never removed, and has no output named after it.
    let is_small_file = job.size.is_some_and(|size| size <= MAX_SIDE_INPUT_LEN as u64);
    if (remove || is_at_risk) && is_small_file && !holds_secret {
        let input = job.open()?;
        // A new passphrase is still to be chosen, so a dry run takes no file to hold it.
        if !(settings.dry_run && secrets.must_ask()) {
            secrets.for_new(settings.options.argon2())?;
        }
        holds_secret = secrets.is_held_by(&input)?;
    }
    Ok(if holds_secret && is_at_risk {
        Decision::Skip(Skip::HoldsSecretWithOutput)
    } else if holds_secret && remove {
        Decision::Do(action, Removal::KeepSecret)
    } else if remove {
        Decision::Do(action, Removal::Remove)
    } else {
        Decision::Do(action, Removal::NotAsked)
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

/// `--update`: for an input whose output the secret does not open. That is then no failure.
pub fn skip_update(job: &Job, secrets: &SecretSource) -> Result<Option<Skip>> {
    Ok(secrets.is_held_by(&job.open()?)?.then_some(Skip::HoldsSecretWithOutput))
}

/// `verify -r --against`: for an output that the secret does not open.
pub fn skip_verification(job: &Job, secrets: &SecretSource) -> Option<Skip> {
    let original = job.compare_with.as_deref()?;
    let is_held = || -> Result<bool> { Ok(secrets.is_held_by(&Source::at(original).open()?)?) };
    let is_protected_copy =
        may_be_protected_key(&job.path) && original.is_file() && is_held().unwrap_or(false);
    is_protected_copy.then_some(Skip::ProtectedCopyOfOriginal)
}

/// `verify -r --against`: the outputs that the files in use have, though `-r` skips those.
pub fn outputs_of_files_in_use(draft: &Draft) -> Vec<PathBuf> {
    let in_use = draft.notices.skipped().filter(|(_, skip)| matches!(skip, Skip::InUse(_)));
    let outputs = in_use.filter_map(|(job, _)| job.destination.path());
    outputs.filter(|output| output.is_file()).map(Path::to_owned).collect()
}

/// For one of those. `rekey` leaves it under the old secret.
pub fn warn_if_left_behind(output: &Path, secrets: &SecretSource) -> Option<Warning> {
    let open = || secrets.open(&Source::at(output).open()?.read_header()?, &quote(output));
    if may_be_protected_key(output) || open().is_ok() {
        return None;
    }
    let text = "is the output of the secret in use, which does not open it; remove it, or a restore will fail on it";
    Some(Warning::new(quote(output), text))
}

fn may_be_protected_key(path: &Path) -> bool {
    let look = || -> Result<bool> {
        let file = os::open_no_follow(path)?;
        let len = file.metadata()?.len();
        Ok(EncryptedFile::open(file)?.header().may_be_protected_key(len))
    };
    look().unwrap_or(false)
}

/// `rekey`: a file of the old secret or the new is never rewritten.
pub fn check_not_in_use(job: &Job) -> Result<()> {
    let Some(role) = job.secret_role else { return Ok(()) };
    let hint = "to change a protected key's passphrase, rekey the key file alone, with no -k";
    Err(CliError::usage(format!("it is {role} in use, which is never rewritten")).hint(hint).into())
}

/// `rekey`: a file that holds the `new` secret keeps the old one.
pub fn skip_rekey(first_chunk: &[u8], new: &SecretSource) -> Option<Skip> {
    let is_whole_file = first_chunk.len() < CHUNK_LEN;
    (is_whole_file && new.is_held_in(first_chunk)).then_some(Skip::HoldsNewSecret)
}
