//! Opening an output, writing to it and closing it.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::Reason;

use super::commit::{Commit, commit_all};
use super::rules::{Content, Route, Rules};
use super::staged::Staged;
use super::target::{CommitOptions, Destination, Overwrite, Target, cannot_write};
use super::text_only::TextOnly;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::os::{self, Access};
use crate::cli::ui::report::{self, Warning};

/// An open output: a staged file or a stream. If it is dropped before it is finished, it leaves no
/// new file behind.
pub struct Output {
    name: String,
    open: StagedOrStream,
}

enum StagedOrStream {
    Staged(Staged),
    /// An output that is written directly. It has the [`TextOnly`] guard if it is a terminal and
    /// the data may turn out not to be text.
    Stream(Arc<File>, Option<TextOnly>),
}

impl Output {
    pub fn open(destination: &Destination, rules: &Rules) -> Result<Self> {
        let open = || -> Result<StagedOrStream> {
            let file = match rules.route(destination)? {
                Route::Staged { path, old } => {
                    let target = Target {
                        replaced: old.map(|old| Access::of(&path, &old)),
                        path,
                        name: destination.name(),
                        overwrite: rules.overwrite,
                        private: rules.private,
                    };
                    return Ok(StagedOrStream::Staged(Staged::create(target)?));
                }
                Route::Stdout(file) => file,
                Route::Direct(path, options) => Arc::new(options.open(path)?),
            };
            os::enlarge_pipe_buffer(&file);
            rules.check_terminal(&file)?;
            let guard = match rules.content {
                Content::Unknown(hint) if file.is_terminal() => Some(TextOnly::new(hint)),
                _ => None,
            };
            Ok(StagedOrStream::Stream(file, guard))
        };
        let name = destination.name();
        Ok(Self { open: open().with_context(|| cannot_write(&name))?, name })
    }

    /// Opens standard output for a command's text.
    pub fn stdout(in_use: &FilesInUse) -> Result<Self> {
        Self::open(&Destination::Stdout, &Rules::new(in_use, Overwrite::NotForced, Content::Text))
    }

    /// Writes `text` to standard output and finishes it, for a command that prints nothing else.
    pub fn print(text: impl AsRef<[u8]>, in_use: &FilesInUse) -> Result<()> {
        let mut output = Self::stdout(in_use)?;
        output.put(text)?;
        output.finish()
    }

    /// Whether this is a file that appears only once it is committed.
    pub fn is_staged(&self) -> bool {
        matches!(self.open, StagedOrStream::Staged(_))
    }

    /// Whether this is a file or a disk, even one that the shell opened.
    pub fn is_file(&self) -> bool {
        match &self.open {
            StagedOrStream::Staged(_) => true,
            StagedOrStream::Stream(file, _) => os::is_file_or_disk(file),
        }
    }

    /// Whether this is a regular file that the shell opened.
    pub fn is_redirected_to_file(&self) -> bool {
        self.redirected_file().is_some()
    }

    /// The metadata of this output, if it is a regular file that the shell opened.
    fn redirected_file(&self) -> Option<Metadata> {
        let StagedOrStream::Stream(file, _) = &self.open else { return None };
        file.metadata().ok().filter(Metadata::is_file)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(&self.open, StagedOrStream::Stream(file, _) if file.is_terminal())
    }

    /// Whether this is a file that the shell made, and that others can read.
    pub fn is_exposed(&self) -> bool {
        self.redirected_file().is_some_and(|metadata| os::others_can_read(&metadata))
    }

    /// Writes all of `bytes`, naming this output in any error.
    pub fn put(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(bytes.as_ref()).with_context(|| cannot_write(&self.name))
    }

    /// Converts a library error, and adds this output's name if the error came from writing to it.
    pub fn name_in_error(&self, error: tumbler_cipher::Error) -> anyhow::Error {
        match error.reason() {
            Some(Reason::Write) => {
                anyhow::Error::new(io::Error::from(error)).context(cannot_write(&self.name))
            }
            _ => error.into(),
        }
    }

    /// Closes the output, prints any warnings, and commits a staged file. Only then is the output
    /// complete.
    pub fn finish(self) -> Result<()> {
        let mut warnings = Vec::new();
        let commit = self.close(CommitOptions::default(), &mut warnings)?;
        warnings.into_iter().for_each(report::warn);
        let Some(mut commit) = commit else { return Ok(()) };
        commit_all(&mut [&mut commit]);
        commit.outcome().map(drop)
    }

    /// Closes the output. A stream is then complete, and gives `None`. A staged file gives the
    /// [`Commit`] that it still needs.
    pub fn close(
        self,
        options: CommitOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Commit>> {
        let closed = match self.open {
            StagedOrStream::Staged(staged) => {
                staged.finish(options, warnings).map(Commit::of).map(Some)
            }
            StagedOrStream::Stream(file, guard) => {
                guard.map_or(Ok(()), TextOnly::finish).and_then(|()| close(file)).map(|()| None)
            }
        };
        closed.with_context(|| cannot_write(&self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.open {
            StagedOrStream::Staged(staged) => return staged.write(bytes),
            StagedOrStream::Stream(file, None) => os::write_all_when_ready(&**file, bytes)?,
            StagedOrStream::Stream(file, Some(guard)) => {
                guard.write(bytes, |text| os::write_all_when_ready(&**file, text))?;
            }
        }
        Ok(bytes.len())
    }

    /// Does nothing: a stream is unbuffered, and nobody can see a staged file yet.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn close(file: Arc<File>) -> io::Result<()> {
    // A disk device reports a failed write only at a sync.
    if file.metadata().is_ok_and(|metadata| os::is_disk(&metadata)) {
        os::sync(&file)?;
    }
    os::close(Arc::try_unwrap(file).or_else(|shared| shared.try_clone())?)
}
