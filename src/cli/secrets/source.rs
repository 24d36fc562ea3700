//! Getting the one secret that a run uses for all its files.
//!
//! A secret that flags give is read at once. Any prompt waits until a file needs the secret.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};

use anyhow::{Context, Result};
use tumbler_cipher::{Argon2Cost, Caution, EncryptedFile, Secret};
use zeroize::Zeroizing;

use super::flags::{KeyFile, SecretFlags, cannot_use_key};
use super::{argon2, doubts, prompt};
use crate::cli::batch::Draft;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{Input, MAX_SIDE_INPUT_LEN};
use crate::cli::ui::failure::{self, CliError, ErrorHint, Reported, WRONG_SECRET};
use crate::cli::ui::report;

pub struct SecretSource {
    state: Mutex<State>,
    is_key: bool,
    protected_key: Option<ProtectedKey>,
    /// The flags that can give the secret in place of a prompt, as a hint names them.
    flags: String,
    /// The prompt's name for the passphrase of an existing file: "Passphrase" or "Old passphrase".
    label: &'static str,
    threads: usize,
    cautioned: Once,
}

struct ProtectedKey {
    contents: Zeroizing<Vec<u8>>,
    name: String,
    /// The passphrase that opens the key, once a flag or the prompt has given it.
    passphrase: OnceLock<Secret>,
}

enum State {
    ToAsk,
    /// The protected key is still to be opened.
    Locked,
    /// The secret's readings, with the preferred one first. There is only one, unless a pasted
    /// passphrase can be read both with and without the terminal's paste markers.
    Known(Vec<Arc<Secret>>),
    /// Getting the secret failed with this exit code. That has been reported, and is not tried
    /// again for the next file.
    Failed(u8),
}

impl SecretSource {
    /// Reads the key or passphrase that the flags give, and never prompts. The files that it reads
    /// join `in_use`, so that no output replaces them.
    pub fn load(given: SecretFlags, in_use: &mut FilesInUse, threads: usize) -> Result<Self> {
        let [key, file, env] =
            ["key-file", "passphrase-file", "passphrase-env"].map(|name| given.flag(name));
        let has_passphrase = given.passphrase_file.is_some() || given.passphrase_env.is_some();
        let mut flags = format!("{file} FILE or {env} VAR");
        let mut protected_key = None;
        let state = match given.key(in_use)? {
            Some(KeyFile::Plain(_)) if has_passphrase => {
                let other = if given.passphrase_file.is_some() { file } else { env };
                let message =
                    format!("{key} cannot be used with {other}, as this key is not protected");
                return Err(CliError::usage(message).hint("give one of the two").into());
            }
            Some(KeyFile::Plain(key)) => State::Known(vec![key.into()]),
            Some(KeyFile::Protected { contents, name }) => {
                let passphrase = given.passphrase(in_use)?.map(OnceLock::from).unwrap_or_default();
                protected_key = Some(ProtectedKey { contents, name, passphrase });
                State::Locked
            }
            None => {
                flags = format!("{}{key} FILE, {flags}", if given.new { "" } else { "-k/" });
                given
                    .passphrase(in_use)?
                    .map_or(State::ToAsk, |given| State::Known(vec![given.into()]))
            }
        };
        let is_key = given.key_file.is_some();
        Ok(Self {
            state: state.into(),
            is_key,
            protected_key,
            flags,
            label: "Passphrase",
            threads,
            cautioned: Once::new(),
        })
    }

    /// Sets the flags that a hint names in place of the prompt, for a command that takes no key
    /// file.
    pub fn with_flags(self, flags: &str) -> Self {
        Self { flags: flags.into(), ..self }
    }

    /// Makes the prompt say "Old passphrase", for `rekey`, which also asks for a new one.
    pub fn called_old(self) -> Self {
        Self { label: "Old passphrase", ..self }
    }

    /// Whether the secret is a passphrase that is still to be typed.
    pub fn will_ask_for_passphrase(&self) -> bool {
        matches!(*self.lock(), State::ToAsk)
    }

    /// Whether getting the secret would bring a prompt, for a passphrase or for a protected key.
    pub fn will_ask_for_anything(&self) -> bool {
        self.will_ask_for_passphrase()
            || self.protected_key.as_ref().is_some_and(|key| key.passphrase.get().is_none())
    }

    /// Shows the notices of `draft` now, if a prompt may come during the planning. The user can
    /// then still stop the run, which is too late once the prompt is answered.
    pub fn show_notices_before_prompt(&self, draft: &mut Draft) {
        if self.will_ask_for_anything() {
            draft.show_notices();
        }
    }

    /// Whether the secret is known, or getting it has failed for good.
    pub fn is_settled(&self) -> bool {
        matches!(*self.lock(), State::Known(_) | State::Failed(_))
    }

    pub fn is_key(&self) -> bool {
        self.is_key
    }

    /// Whether the secret is a key that takes neither a prompt nor Argon2.
    pub fn is_plain_key(&self) -> bool {
        self.is_key && self.protected_key.is_none()
    }

    /// Returns the secret to encrypt a new file with, and prompts for it if need be. For a
    /// passphrase, it first checks that there is enough memory for Argon2 at `cost`.
    pub fn for_new(&self, cost: Argon2Cost) -> Result<Arc<Secret>> {
        self.for_new_unless(cost, |_| None)
    }

    /// Returns the secret for a new file, as [`for_new`](Self::for_new) does. If `doubt` returns a
    /// reason to doubt a typed passphrase, the user sees that reason and is asked again.
    pub fn for_new_unless(
        &self,
        cost: Argon2Cost,
        doubt: impl Fn(&Secret) -> Option<String>,
    ) -> Result<Arc<Secret>> {
        if !self.is_key {
            argon2::check_memory(cost)?;
        }
        let readings = self.resolve(&mut self.lock(), || {
            Ok(vec![prompt::ask_new_until_sure(&self.flags, doubt)?])
        })?;
        let secret = Arc::clone(&readings[0]);
        self.cautioned.call_once(|| {
            if secret.calls_for(Caution::Short) {
                report::warn("the passphrase is short, and may be guessed; `tumbler keygen --words` makes a random one");
            }
            for unseen in doubts::unseen_characters(&secret) {
                report::warn(format_args!("the passphrase {unseen}, which counts as part of it"));
            }
        });
        Ok(secret)
    }

    /// Returns the secret after checking that it opens `file`. Any prompt calls the file `name`.
    pub fn open(&self, file: &EncryptedFile<impl Read>, name: &str) -> Result<Arc<Secret>> {
        self.find(file.header().argon2(), name, |secret| argon2::check(file, secret))
    }

    /// Returns the secret for the existing file `name`, if `check` accepts it. `cost` is that
    /// file's Argon2 cost, or `None` if it needs a key. The run prompts for only one file: a later
    /// file that the answer does not open just fails.
    pub fn find(
        &self,
        cost: Option<Argon2Cost>,
        name: &str,
        mut check: impl FnMut(&Secret) -> Result<()>,
    ) -> Result<Arc<Secret>> {
        let mut state = self.lock();
        if let State::ToAsk = *state {
            let refusal =
                || CliError::usage("it needs a key file").hint("give it with -k/--key-file FILE");
            argon2::check_memory(cost.ok_or_else(refusal)?)?;
        }
        let mut verdict = Ok(());
        let readings = self.resolve(&mut state, || {
            let answer =
                prompt::ask(&format!("{} for {name}: ", self.label), &self.flags, &mut check)?;
            verdict = answer.verdict;
            Ok(answer.readings)
        })?;
        drop(state);
        verdict?;

        let check = |secret: &Arc<Secret>| {
            check(secret).map_err(|error| hint_at_unseen_characters(error, secret))
        };
        let accepted = prompt::first_accepted(&readings, check)?;
        Ok(Arc::clone(&readings[accepted]))
    }

    /// Whether `contents` are those of a file that holds this run's key, its protected form or a
    /// passphrase in use. Encrypted under this secret, such a file could not be opened without
    /// another copy of what it holds.
    pub fn is_held_in(&self, contents: &[u8]) -> bool {
        let spells = |secret: &Secret| {
            let read = if secret.is_passphrase() {
                Secret::from_passphrase_file
            } else {
                Secret::from_key_file
            };
            read(contents).is_ok_and(|read| read == *secret)
        };
        if let Some(key) = &self.protected_key
            && (*key.contents == contents || key.passphrase.get().is_some_and(spells))
        {
            return true;
        }
        let readings = match &*self.lock() {
            State::Known(readings) => readings.clone(),
            _ => Vec::new(),
        };
        readings.iter().any(|secret| spells(secret))
    }

    /// Whether `input` holds a secret of this run, as [`is_held_in`](Self::is_held_in) judges it.
    /// It only peeks at the input. A stream, or a file too long to be a secret, gives `false`.
    pub fn is_held_by(&self, input: &Input) -> io::Result<bool> {
        if input.opened().is_none_or(|opened| opened.len() > MAX_SIDE_INPUT_LEN as u64) {
            return Ok(false);
        }
        Ok(self.is_held_in(&input.peek(MAX_SIDE_INPUT_LEN)?))
    }

    /// Returns the readings of the secret. If they are not known yet, it opens the protected key,
    /// or else calls `ask`. A failure is reported once, and every later call fails with its code.
    fn resolve(
        &self,
        state: &mut State,
        ask: impl FnOnce() -> Result<Vec<Secret>>,
    ) -> Result<Vec<Arc<Secret>>> {
        let found = match state {
            State::Known(readings) => return Ok(readings.clone()),
            State::Failed(code) => return Err(Reported(*code).into()),
            State::Locked | State::ToAsk => match &self.protected_key {
                Some(key) => {
                    self.unlock(key).map(|key| vec![key]).with_context(|| cannot_use_key(&key.name))
                }
                None => ask(),
            },
        };
        match found {
            Ok(readings) => {
                let readings: Vec<_> = readings.into_iter().map(Arc::new).collect();
                *state = State::Known(readings.clone());
                Ok(readings)
            }
            Err(error) => {
                let code = failure::report(&error);
                *state = State::Failed(code);
                Err(Reported(code).into())
            }
        }
    }

    fn unlock(&self, protected: &ProtectedKey) -> Result<Secret> {
        let ProtectedKey { contents, name, passphrase } = protected;
        let file = EncryptedFile::open(&contents[..])?.threads(self.threads);
        let check = |passphrase: &Secret| {
            argon2::check(&file, passphrase)
                .map_err(|error| hint_at_unseen_characters(error, passphrase))
        };
        let passphrase = match passphrase.get() {
            Some(given) => check(given).map(|()| given)?,
            None => {
                let mut answer =
                    prompt::ask(&format!("Passphrase for {name}: "), &self.flags, check)?;
                answer.verdict?;
                passphrase.get_or_init(|| answer.readings.remove(0))
            }
        };
        let key = Secret::from_protected_key_file(contents, passphrase)?;
        let mut text = Zeroizing::new(Vec::new());
        file.decrypt(passphrase, &mut *text)?;
        doubts::warn_of_doubtful_key_file(&text, name);
        doubts::warn_if_several_keys(&key, name);
        Ok(key)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn hint_at_unseen_characters(error: anyhow::Error, secret: &Secret) -> anyhow::Error {
    let is_plainly_wrong = failure::exit_code(&error) == WRONG_SECRET
        && error
            .downcast_ref::<tumbler_cipher::Error>()
            .is_some_and(|error| error.reason().is_none());
    if is_plainly_wrong && let Some(unseen) = doubts::unseen_characters(secret).next() {
        let hint = format!("the passphrase {unseen}, and that counts");
        return error.context(ErrorHint::new(hint));
    }
    error
}
