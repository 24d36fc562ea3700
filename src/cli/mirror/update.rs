//! `--update`: which outputs are replaced, and why.

use std::time::SystemTime;

use anyhow::Result;
use clap::ValueEnum;

use super::old_output::{Contents, Pair};
use super::prune::Prune;
use super::times::{changed_since, has_time};
use crate::cli::files::output::Overwrite;
use crate::cli::job::{Action, Decision, EncryptSettings, Skip, UpdateReason};
use crate::cli::ui::failure::{CliError, WRONG_SECRET};

pub const OTHER_SECRET_HINT: &str = "check the key or passphrase. `tumbler rekey` moves outputs to a new one, and -f encrypts them afresh";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mode {
    /// Only if the input is newer, as -u does
    Older,
    /// If the time or the length differs; for backups
    Changed,
}

/// The update that the user asked for.
#[derive(Clone, Copy)]
pub struct Update<'a> {
    pub mode: Mode,
    pub prune: Prune,
    pub settings: &'a EncryptSettings,
    /// The passphrase is typed at a prompt. A typo is then likely, and refusing one breaks no
    /// script.
    pub passphrase_is_typed: bool,
}

impl Update<'_> {
    /// Whether an output that the secret does not open is kept, and is a failure.
    pub fn refuses_other_secret(self) -> bool {
        !self.settings.force && (self.mode == Mode::Changed || self.passphrase_is_typed)
    }

    /// Decides for an input whose output exists. `output` gives that output's name, for an error.
    pub fn decide(self, pair: &Pair, output: impl Fn() -> String) -> Result<Decision, CliError> {
        let replace = |reason| Action::Update(reason, Box::new(pair.output.clone())).into();
        if pair.contents == Contents::Ruined {
            return Ok(replace(UpdateReason::Ruined));
        }
        let reason = match self.mode {
            Mode::Older => reason_if_newer(pair),
            Mode::Changed => self.reason_if_changed(pair),
        };
        let Some(reason) = reason else { return Ok(self.keep(pair)) };
        match self.objection(pair.contents, output) {
            Some(error) => Err(error),
            None => Ok(replace(reason)),
        }
    }

    fn reason_if_changed(self, pair: &Pair) -> Option<UpdateReason> {
        let Pair { input, output, contents, .. } = pair;
        if *contents == Contents::OtherLength {
            Some(UpdateReason::LengthDiffers)
        } else if *contents == Contents::RightLengthButPure && !self.settings.pure {
            Some(UpdateReason::Pure)
        } else if !matches!(contents, Contents::RightLength | Contents::RightLengthButPure) {
            Some(UpdateReason::Forced)
        } else if !has_time(output, input.modified) {
            Some(UpdateReason::TimeDiffers)
        } else if changed_since(input, output, SystemTime::now()) {
            Some(UpdateReason::StatusChanged)
        } else if self.settings.remove {
            Some(UpdateReason::BeforeRemoval)
        } else {
            None
        }
    }

    /// Why an output that is due to be replaced may not be.
    fn objection(self, contents: Contents, output: impl Fn() -> String) -> Option<CliError> {
        let add_force = Overwrite::Update.hint();
        match contents {
            _ if self.settings.force => None,
            Contents::Foreign => {
                let message = format!("{} exists, and is not a tumbler file", output());
                Some(CliError::failure(message).hint(add_force))
            }
            Contents::Unreadable(kind) => {
                Some(CliError::failure(format!("cannot read {}: {kind}", output())).hint(add_force))
            }
            Contents::OtherSecret if self.refuses_other_secret() => {
                let message =
                    format!("{} is kept, as it has another secret or a damaged header", output());
                Some(CliError::new(WRONG_SECRET, message).hint(OTHER_SECRET_HINT))
            }
            _ => None,
        }
    }

    /// The decision for an output that is not replaced. Only `-u` keeps one that has something
    /// wrong with it.
    fn keep(self, pair: &Pair) -> Decision {
        Decision::Skip(match pair.contents {
            Contents::Foreign => Skip::OutputIsForeign,
            Contents::Unreadable(kind) => Skip::OutputIsUnreadable(kind),
            Contents::OtherSecret => Skip::OutputHasOtherSecret,
            Contents::OtherLength => Skip::OutputHasOtherLength,
            _ if self.settings.preserve && !pair.has_same_access => {
                return Action::CopyAccess.into();
            }
            _ => Skip::UpToDate,
        })
    }
}

fn reason_if_newer(pair: &Pair) -> Option<UpdateReason> {
    if pair.input.modified <= pair.output.modified {
        None
    } else if pair.contents == Contents::OtherSecret {
        Some(UpdateReason::NewerUnderOtherSecret)
    } else {
        Some(UpdateReason::Newer)
    }
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind::PermissionDenied;
    use std::time::{Duration, UNIX_EPOCH};

    use super::Contents::*;
    use super::*;
    use crate::cli::files::times::FileState;
    use crate::cli::ui::failure::exit_code;

    /// The output is dated 10 and was written at 20.
    fn decide(flags: &str, contents: Contents, modified: u64, changed: u64) -> String {
        // Whole seconds would look rounded, and Windows keeps no fraction below 100 ns.
        let at = |seconds| UNIX_EPOCH + Duration::new(seconds, 100);
        let state = |modified, changed| FileState {
            len: 0,
            modified: at(modified),
            changed: Some(at(changed)),
            id: None,
        };
        let settings = EncryptSettings {
            armor: false,
            options: Default::default(),
            force: flags.contains("-f"),
            remove: flags.contains("--rm"),
            preserve: flags.contains("--preserve"),
            dry_run: false,
            pure: flags.contains("--pure"),
        };
        let update = Update {
            mode: if flags.contains("changed") { Mode::Changed } else { Mode::Older },
            prune: Prune::Off,
            settings: &settings,
            passphrase_is_typed: flags.contains("typed"),
        };
        let pair = Pair {
            input: state(modified, changed),
            output: state(10, 20),
            contents,
            has_same_access: false,
        };
        match update.decide(&pair, String::new) {
            Ok(Decision::Do(Action::Update(reason, _), _)) => format!("{reason:?}"),
            Ok(Decision::Do(action, _)) => format!("{action:?}"),
            Ok(Decision::Skip(skip)) => format!("{skip:?}"),
            Err(error) => format!("exit {}", exit_code(&error.into())),
        }
    }

    #[test]
    fn each_state_has_its_decision_in_both_modes() {
        for (flags, contents, modified, changed, older, when_changed) in [
            ("", RightLength, 10, 15, "UpToDate", "UpToDate"),
            ("-f", RightLength, 10, 15, "UpToDate", "UpToDate"),
            ("--preserve", RightLength, 10, 15, "CopyAccess", "CopyAccess"),
            ("--rm", RightLength, 10, 15, "UpToDate", "BeforeRemoval"),
            ("", RightLength, 11, 15, "Newer", "TimeDiffers"),
            ("", RightLength, 9, 15, "UpToDate", "TimeDiffers"),
            ("", RightLength, 10, 20, "UpToDate", "StatusChanged"),
            ("", OtherLength, 10, 15, "OutputHasOtherLength", "LengthDiffers"),
            ("", RightLengthButPure, 10, 15, "UpToDate", "Pure"),
            ("--pure", RightLengthButPure, 10, 15, "UpToDate", "UpToDate"),
            ("--pure", RightLength, 10, 15, "UpToDate", "UpToDate"),
            ("", Ruined, 9, 15, "Ruined", "Ruined"),
            ("", Foreign, 10, 15, "OutputIsForeign", "exit 1"),
            ("", Foreign, 11, 15, "exit 1", "exit 1"),
            ("-f", Foreign, 11, 15, "Newer", "Forced"),
            ("", Unreadable(PermissionDenied), 11, 15, "exit 1", "exit 1"),
            ("", OtherSecret, 10, 15, "OutputHasOtherSecret", "exit 3"),
            ("", OtherSecret, 11, 15, "NewerUnderOtherSecret", "exit 3"),
            ("typed", OtherSecret, 11, 15, "exit 3", "exit 3"),
            ("typed -f", OtherSecret, 11, 15, "NewerUnderOtherSecret", "Forced"),
        ] {
            let decisions = ["-u", "changed"]
                .map(|mode| decide(&format!("{mode} {flags}"), contents, modified, changed));
            assert_eq!(
                decisions,
                [older, when_changed],
                "{flags} {contents:?} {modified} {changed}"
            );
        }
    }
}
