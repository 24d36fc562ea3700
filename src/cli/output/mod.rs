//! Where data goes. A file appears whole or not at all; anything else is written directly.

mod hex;
mod paced;
mod rules;
mod staged;
mod text_only;

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use tumbler_cipher::internal::FormatError;

pub use self::hex::HexWriter;
use self::rules::Route;
pub use self::rules::{Content, Overwrite, Protected, Rules};
use self::staged::Staged;
use self::text_only::TextOnly;
use super::os;
use super::report::{Refusal, quote};

/// An open output. Dropped without [`finish`](Self::finish), it leaves no file behind.
pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    Staged(Staged),
    Direct(File),
    /// A terminal, and data that may turn out not to be text.
    Guarded(TextOnly<File>),
}

impl Output {
    /// `None` is standard output.
    pub fn open(path: Option<&Path>, rules: &Rules) -> Result<Self> {
        let open = || -> Result<Sink> {
            let file = match rules.route(path)? {
                Route::Staged(target) => return Ok(Sink::Staged(Staged::create(target)?)),
                Route::Open(file) => file,
                Route::Direct(path, options) => options.open(path)?,
            };
            os::widen_pipe(&file);
            rules.check_terminal(&file)?;
            Ok(match rules.content {
                Content::Unknown if file.is_terminal() => Sink::Guarded(TextOnly::new(file)),
                _ => Sink::Direct(file),
            })
        };
        let name = name_of(path);
        Ok(Self { sink: open().with_context(|| cannot_write(&name))?, name })
    }

    /// Standard output, for a command's text.
    pub fn stdout(protected: &Protected) -> Result<Self> {
        let rules = Rules {
            protected,
            overwrite: Overwrite::Never,
            private: false,
            content: Content::Text,
        };
        Self::open(None, &rules)
    }

    /// Writes `text` to standard output, as all that a command has to say.
    pub fn print(text: impl AsRef<[u8]>, protected: &Protected) -> Result<()> {
        let mut output = Self::stdout(protected)?;
        output.put(text)?;
        output.finish()
    }

    /// Whether this is a file that appears only at [`finish`](Self::finish).
    pub fn is_staged(&self) -> bool {
        matches!(self.sink, Sink::Staged(_))
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Staged(_) => false,
            Sink::Direct(file) => file.is_terminal(),
            Sink::Guarded(_) => true,
        }
    }

    /// Writes all of `bytes`, naming this output in any error.
    pub fn put(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(bytes.as_ref()).with_context(|| cannot_write(&self.name))
    }

    /// Names this output in an error that came from writing to it.
    pub fn blame(&self, error: FormatError) -> anyhow::Error {
        match error {
            FormatError::Write(error) => {
                anyhow::Error::new(error).context(cannot_write(&self.name))
            }
            other => other.into(),
        }
    }

    /// Syncs a file and gives it its name, or closes a stream. Only now is the output complete.
    pub fn finish(self) -> Result<()> {
        let finished = match self.sink {
            Sink::Staged(staged) => staged.commit(),
            Sink::Direct(file) => close(file),
            Sink::Guarded(guard) => guard.finish().and_then(close),
        };
        finished.with_context(|| cannot_write(&self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Staged(staged) => staged.write(bytes),
            Sink::Direct(file) => os::write_when_ready(file, bytes),
            Sink::Guarded(guard) => guard.write(bytes),
        }
    }

    /// Only a staged file holds bytes back, and nobody can see that one yet.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn close(file: File) -> io::Result<()> {
    // A disk reports a failed write only to whoever waits for it.
    if file.metadata().is_ok_and(|metadata| !metadata.is_file() && os::is_storage(&metadata)) {
        file.sync_all()?;
    }
    os::close(file)
}

fn binary_on_terminal(hint: &str) -> Refusal {
    Refusal::usage("it is a terminal, and the data is binary").hint(hint)
}

fn name_of(path: Option<&Path>) -> String {
    path.map_or("standard output".into(), quote)
}

fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
}
