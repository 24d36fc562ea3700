//! Every reason to skip or remove an input, or to replace an output.
//!
//! An existing output is replaced only for [`Action::Overwrite`] or [`Action::Update`]. An input is
//! removed only for [`Removal::Remove`]. An output or a directory is removed only by `--prune`,
//! whose rules are in `mirror/prune/choose.rs`. The planning that makes these values changes no
//! file.
//!
//! The following cases can be known only during the work, and are decided there. Each keeps a file
//! that the plan would have replaced or removed.
//!
//! - A stream turns out to be empty, and the tumbler file that it replaces holds data. That file
//!   stays as `NAME.kept-1`: see `output/kept.rs`.
//! - Two spellings turn out to be one output. The second input fails, and the first gets
//!   [`Removal::KeepContested`].
//! - Another program has changed something since it was planned: [`Skip::Vanished`],
//!   [`Skip::OutputChangedMeanwhile`], and the last look before each removal.
//! - A file must be decrypted to tell: [`Skip::HasNewSecret`] and [`Skip::HoldsNewSecret`].
//! - An output cannot be synced or does not read back, or under `--prune` anything at all fails.

use std::io;

use crate::cli::files::in_use::Role;
use crate::cli::files::output::Existing;
use crate::cli::files::times::FileState;
use crate::cli::os::Access;

/// What is to become of an input that has not failed.
#[derive(Debug)]
pub enum Decision {
    Do(Action, Removal),
    Skip(Skip),
}

impl From<Action> for Decision {
    fn from(action: Action) -> Self {
        Self::Do(action, Removal::NotAsked)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// The input is only read, or its output is a stream.
    Stream,
    Create,
    /// The output exists, and is replaced because of `-f` or because the command is `rekey`.
    Overwrite,
    /// The output exists, and `--update` replaces it if it is then still in this state.
    Update(UpdateReason, Box<FileState>),
    /// `--update --preserve`: the output is up to date, but for its mode or its group.
    CopyAccess,
}

impl Action {
    /// The action for an output that finds `existing` in its place, without `--update`. If a file
    /// there may not be replaced, its job has failed before this.
    pub fn write_over(existing: Existing) -> Self {
        match existing {
            Existing::Nothing => Self::Create,
            Existing::File => Self::Overwrite,
            Existing::Stream => Self::Stream,
        }
    }
}

/// Why `--update` replaces an output. `mirror/update.rs` chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UpdateReason {
    /// The output is empty, or has the wrong length and a bad last chunk.
    Ruined,
    /// `-u`: the input is newer.
    Newer,
    /// `-u`: the input is newer, and the secret does not open the output.
    NewerUnderOtherSecret,
    /// `changed`: the output is of a file of another length.
    LengthDiffers,
    /// `changed`: the times differ, in either direction.
    TimeDiffers,
    /// `changed`: the input's status-change time is not earlier than the output's.
    StatusChanged,
    /// `changed`: the output rests on the weak cipher alone, and `--pure` is not given.
    Pure,
    /// `changed --rm`: only an output of this run can vouch for its original.
    BeforeRemoval,
    /// `changed -f`: the output is not a tumbler file, or the secret does not open it.
    Forced,
}

impl UpdateReason {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Ruined => "the old output is empty or cut short",
            Self::Newer | Self::NewerUnderOtherSecret => "the input is newer",
            Self::LengthDiffers => "the lengths differ",
            Self::TimeDiffers => "the times differ",
            Self::StatusChanged => "the input was touched after its output was written",
            Self::Pure => "the old output is not sealed with AES",
            Self::BeforeRemoval => "--rm needs a fresh output",
            Self::Forced => "-f replaces an output that the secret does not open",
        }
    }
}

/// What becomes of an original once it is encrypted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Removal {
    /// There is no `--rm`.
    NotAsked,
    /// The original holds a secret of this run, and would be locked behind itself.
    KeepSecret,
    /// Another input has the same output, and would replace it in the next run.
    KeepContested,
    /// `--rm` removes the original if its output is on the disk and reads back equal to it, and if
    /// the original has not changed since it was opened. Otherwise it stays, and that is a failure.
    Remove,
}

impl Removal {
    /// The warning for an original that stays in spite of `--rm`. The words follow its name.
    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::KeepSecret => Some("holds the secret in use, and is not removed"),
            Self::KeepContested => Some("has the same output as another input, and is not removed"),
            Self::NotAsked | Self::Remove => None,
        }
    }
}

/// What becomes of a directory under `-o`. `tree/directory.rs` chooses.
#[derive(Clone, PartialEq)]
pub enum DirectoryChange {
    Nothing,
    Make,
    /// The directory is narrowed to its source's access, or under `--preserve` gets that access.
    SetAccess(Access),
    /// Something stands in the directory's place, and that is a failure.
    Blocked,
}

/// Why an input is left alone. None of these is a failure. `tree/walk.rs` chooses the reasons that
/// a directory's entry shows by itself. A command adds its own with `Draft::skip_if`, or returns
/// one as its [`Decision`].
#[derive(Clone, Debug, PartialEq)]
pub enum Skip {
    /// The input matches a pattern of `--exclude`.
    Excluded,
    /// `-r` follows no links.
    SymbolicLink,
    /// `-r` reads no FIFO, socket or device.
    SpecialFile,
    /// `-r` met a `.tumbler-*.tmp`.
    TemporaryFile,
    /// `encrypt -r` with no mirror takes no `.tmb` file, as that is most likely an output.
    NamedTmb,
    /// `encrypt -r` with no mirror met a `.tmb` file that is not encrypted.
    PlainButNamedTmb,
    /// `decrypt`, `verify` and `rekey` take only `.tmb` files from a directory.
    NotNamedTmb,
    /// `decrypt`, `verify` or `rekey` met an encrypted file that is not named `.tmb`.
    EncryptedButNotNamedTmb,
    /// A `._*.tmb` that is not encrypted. macOS puts one beside each file on a foreign disk.
    MacMetadata,
    /// The unreadable `lost+found` at the top of a disk.
    LostAndFound,
    /// `-r` listed the input, and it was gone when its turn came.
    Vanished,
    /// `-r` met the key or passphrase file of this run.
    InUse(Role),
    /// `-r` met the file that the command prints its list to.
    StandardOutput,
    /// The input is another named input's output, as in a second `encrypt *`.
    OutputOfAnotherInput,
    NamedTwice,
    /// The input is a secret of this run, and its output exists. That may be the only useful
    /// copy, such as a protected key, while a secret under itself is of no use.
    InUseWithOutput(Role),
    /// The input is a copy of a secret of this run, and its output exists, which may be the only
    /// useful copy.
    HoldsSecretWithOutput,
    /// `verify -r --against`: the original holds the secret, and its output looks like a protected key.
    ProtectedCopyOfOriginal,
    /// `verify -r --against`: the original is a secret of this run, which does not open this output.
    /// `rekey` leaves such an output under the old secret.
    SecretLeftBehind,
    /// `decrypt --skip-existing`: the output exists.
    OutputExists,
    /// `--update` finds nothing to do.
    UpToDate,
    /// `-u`: the input is not newer, but its output is not a tumbler file.
    OutputIsForeign,
    /// `-u`: the input is not newer, but its output cannot be read.
    OutputIsUnreadable(io::ErrorKind),
    /// `-u`: the input is not newer, but the secret does not open its output.
    OutputHasOtherSecret,
    /// `-u`: the input is not newer, but its length differs from that of the plaintext in its output.
    OutputHasOtherLength,
    /// `-u`: another run wrote the output after this one had looked at it.
    OutputChangedMeanwhile,
    /// `rekey`: the file verifies under the new secret, at the cost asked for.
    HasNewSecret,
    /// `rekey`: the plaintext is the new secret, which would be locked behind itself.
    HoldsNewSecret,
}

/// When a line is shown. `-v` shows them all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Warning,
    Note,
    /// A note, except under `-r`, where the closing line stands for it.
    NoteUnlessRecursive,
    Verbose,
}

impl Skip {
    pub fn level(&self) -> Level {
        use Skip::*;
        match self {
            SymbolicLink | SpecialFile | TemporaryFile => Level::Warning,
            OutputIsForeign | OutputIsUnreadable(_) | HoldsNewSecret => Level::Warning,
            SecretLeftBehind | PlainButNamedTmb | EncryptedButNotNamedTmb | Vanished => {
                Level::Warning
            }
            OutputHasOtherSecret | OutputHasOtherLength | OutputChangedMeanwhile => Level::Warning,
            InUse(_) | StandardOutput | OutputOfAnotherInput | MacMetadata | LostAndFound => {
                Level::Note
            }
            InUseWithOutput(_) | HoldsSecretWithOutput | ProtectedCopyOfOriginal => Level::Note,
            NamedTwice | OutputExists | UpToDate | HasNewSecret => Level::NoteUnlessRecursive,
            Excluded | NamedTmb | NotNamedTmb => Level::Verbose,
        }
    }

    /// The line for the user. `input` and `output` are the names as messages show them.
    pub fn describe(&self, input: &str, output: &str) -> String {
        use Skip::*;
        let no_older = |but: &str, changed_would: &str| {
            format!("as {output} is no older, but {but}; --update=changed would {changed_would}")
        };
        let why = match self {
            SymbolicLink => "which is a symbolic link",
            SpecialFile => "which is a special file",
            TemporaryFile => {
                "which is another tumbler's temporary file; if none is running, delete it"
            }
            NamedTmb => "whose name ends in .tmb",
            NotNamedTmb => "whose name does not end in .tmb",
            Excluded => "which matches --exclude",
            PlainButNamedTmb => "whose name ends in .tmb, though it is not encrypted",
            EncryptedButNotNamedTmb => {
                "whose name does not end in .tmb, though it is encrypted; name it as an input"
            }
            MacMetadata => "which holds only metadata from macOS",
            LostAndFound => "which only root may read",
            Vanished => "which vanished during the run",
            InUse(role) => &format!("which is {role} in use"),
            StandardOutput => "which is this command's standard output",
            OutputOfAnotherInput => "which is another input's output",
            NamedTwice => "which is named twice",
            InUseWithOutput(role) => &format!("which is {role} in use, and kept {output}"),
            HoldsSecretWithOutput => &format!("which holds the secret in use, and kept {output}"),
            ProtectedCopyOfOriginal => {
                "which may be a protected key, as its original holds the secret in use"
            }
            SecretLeftBehind => {
                return format!(
                    "{input} is the output of the secret in use, which does not open it; remove it, or a restore will fail on it"
                );
            }
            OutputExists => &format!("as {output} exists"),
            UpToDate => &format!("as {output} is up to date"),
            OutputIsForeign => &no_older("it is not a tumbler file", "fail"),
            OutputIsUnreadable(kind) => &no_older(&format!("it cannot be read: {kind}"), "fail"),
            OutputHasOtherSecret => &no_older("this secret does not open it", "fail"),
            OutputHasOtherLength => &no_older("their lengths do not match", "redo it"),
            OutputChangedMeanwhile => {
                &format!("as something else wrote {output} meanwhile; --update=changed would fail")
            }
            HoldsNewSecret => {
                "which holds the new secret, and so keeps the old one; keep that secret elsewhere and remove this file, or a restore will fail on it"
            }
            HasNewSecret => "which has the new secret already",
        };
        format!("skipped {input}, {why}")
    }
}

/// What became of an input that did not fail.
pub enum Outcome {
    /// The input was dealt with, and this line says how.
    Done(Level, String),
    Skipped(Skip),
}
