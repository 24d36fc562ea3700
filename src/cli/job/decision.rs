//! Every reason to skip or remove an input, or to replace an output.
//!
//! An existing output is replaced only for [`Action::Overwrite`] or [`Action::Update`]. An input is
//! removed only for [`Removal::Remove`], which `commands/encrypt/remove.rs` decides. An output or a
//! directory is removed only by `--prune`, whose rules are in `mirror/prune/choose.rs`. The planning
//! that makes these values changes no file.
//!
//! The following cases can be known only during the work, and are decided there. Each keeps a file
//! that the plan would have replaced or removed.
//!
//! - A stream turns out to be empty, and the tumbler file that it replaces holds data. That file
//!   stays as `NAME.kept-1`: see `files/output/kept.rs`.
//! - Two paths turn out to name one output. The second input fails, and the first gets
//!   [`Removal::KeepContested`].
//! - Another program has changed a file since the planning. That gives [`Skip::Vanished`] or
//!   [`Skip::OutputChangedMeanwhile`], or fails the last check before a removal.
//! - The reason to skip a file shows only when it is decrypted: [`Skip::HasNewSecret`] and
//!   [`Skip::HoldsNewSecret`].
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
    /// The output exists, and `--update` replaces it. The `FileState` is the output as the planning
    /// saw it, and an output that has changed since then is not replaced.
    Update(UpdateReason, Box<FileState>),
    /// `--update --preserve`: the output is up to date, and only gets its input's mode and group.
    CopyAccess,
}

impl Action {
    /// The action without `--update`, given what is `existing` at the output's path. A job whose
    /// existing file may not be replaced has already failed, and never gets here.
    pub fn write_over(existing: Existing) -> Self {
        match existing {
            Existing::Nothing => Self::Create,
            Existing::File => Self::Overwrite,
            Existing::Stream => Self::Stream,
        }
    }
}

/// Why `--update` replaces an output. `mirror/update.rs` chooses the reason.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UpdateReason {
    /// The output is empty, or has the wrong length and a bad last chunk.
    Ruined,
    /// `-u`: the input is newer.
    Newer,
    /// `-u`: the input is newer, and the secret does not open the output.
    NewerUnderOtherSecret,
    /// `--update=changed`: the input's length differs from that of the plaintext in the output.
    LengthDiffers,
    /// `--update=changed`: the input's modification time is earlier or later than the output's.
    TimeDiffers,
    /// `--update=changed`: the input's status-change time is not earlier than the output's.
    StatusChanged,
    /// `--update=changed`: the output was made with `--pure`, and so without AES encryption, but
    /// this run has no `--pure`.
    Pure,
    /// `--update=changed --rm`: the output looks up to date, but an original is removed only after
    /// this run has written its output.
    BeforeRemoval,
    /// `--update=changed -f`: the output cannot be read, is not a tumbler file, or does not open
    /// with the secret.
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
    /// The original stays, as there is no `--rm`.
    NotAsked,
    /// The original stays, as it holds a secret of this run. Its encrypted copy could be opened
    /// only with that same secret.
    KeepSecret,
    /// The original stays, as another input has the same output and would replace it in the next
    /// run.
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

/// What becomes of a directory under `-o`. `tree/directory.rs` chooses the change.
#[derive(Clone, PartialEq)]
pub enum DirectoryChange {
    Nothing,
    Make,
    /// The directory gets this access. That is its own, narrowed to its source's, or under
    /// `--preserve` just its source's.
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
    /// `-r` met a symbolic link, and it follows none.
    SymbolicLink,
    /// `-r` met a FIFO, a socket or a device, and it reads none.
    SpecialFile,
    /// `-r` met one of tumbler's temporary files, named `.tumbler-*.tmp`.
    TemporaryFile,
    /// `encrypt -r` with no separate output directory met a `.tmb` file, most likely an output.
    NamedTmb,
    /// `encrypt -r` with no separate output directory met a `.tmb` file that is not encrypted.
    PlainButNamedTmb,
    /// `decrypt`, `verify` or `rekey` met a file in a directory that is not named `.tmb`.
    NotNamedTmb,
    /// `decrypt`, `verify` or `rekey` met an encrypted file that is not named `.tmb`.
    EncryptedButNotNamedTmb,
    /// `-r` met a `._*.tmb` file that is not encrypted. macOS keeps a file's metadata in such a
    /// file on a disk that is not in its own format.
    MacMetadata,
    /// `-r` met the unreadable `lost+found` directory at the top of a disk.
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
    /// The input is a key or passphrase file of this run, and its output exists. That output may be
    /// the only useful copy, such as a protected key. A secret encrypted under itself is of no use,
    /// so the output is not replaced.
    InUseWithOutput(Role),
    /// The input is a copy of a secret of this run, and its output exists. That output may be the
    /// only useful copy, so it is not replaced.
    HoldsSecretWithOutput,
    /// `verify -r --against`: the secret does not open this output, but the output looks like a
    /// protected key, and its original holds the secret.
    ProtectedCopyOfOriginal,
    /// `verify -r --against`: the secret does not open this output, whose original is a key or
    /// passphrase file of this run. `rekey` leaves such an output under the old secret.
    SecretLeftBehind,
    /// `decrypt --skip-existing`: the output exists.
    OutputExists,
    /// `--update`: the output is up to date.
    UpToDate,
    /// `-u`: the input is not newer, but its output is not a tumbler file.
    OutputIsForeign,
    /// `-u`: the input is not newer, but its output cannot be read.
    OutputIsUnreadable(io::ErrorKind),
    /// `-u`: the input is not newer, but the secret does not open its output.
    OutputHasOtherSecret,
    /// `-u`: the input is not newer, but its length is not that of the plaintext in its output.
    OutputHasOtherLength,
    /// `-u`: another run wrote the output after this one had looked at it.
    OutputChangedMeanwhile,
    /// `rekey`: the file already verifies under the new secret, at any Argon2 cost asked for.
    HasNewSecret,
    /// `rekey`: the file's plaintext is the new secret. Once rekeyed, the file could be opened only
    /// with the secret inside it.
    HoldsNewSecret,
}

/// How important a line about a file is, which decides when it is shown. `-v` shows every level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Warning,
    Note,
    /// A note that is left out under `-r`, where the closing line counts the file instead.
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

    /// The line that tells the user about this skip. `input` and `output` are the files' names as
    /// messages show them.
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
