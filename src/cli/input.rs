//! Where data comes from: a file or standard input.

use std::fs::{self, File};
use std::io::{self, Cursor, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::Result;
use tumbler_cipher::internal::reader::FileReader;
use zeroize::Zeroizing;

use super::options::named;
use super::os::{self, FileId};
use super::paths::follow_links;
use super::progress::{Counter, Gauge};
use super::report::{self, Refusal, quote};

/// The most that a key, passphrase or table file, or one line of seeds, may hold.
pub const SMALL: usize = 64 * 1024;

/// An input that has been named but not opened.
#[derive(Clone, Copy)]
pub struct Source<'a>(Option<&'a Path>);

impl<'a> Source<'a> {
    pub const STDIN: Self = Self(None);

    /// `-` is standard input.
    pub fn new(path: &'a Path) -> Self {
        Self(named(path))
    }

    pub fn path(self) -> Option<&'a Path> {
        self.0
    }

    /// The path, if an output may be named after it. `/dev/sda.tmb` would be lost at the next boot.
    pub fn ordinary_path(self) -> Option<&'a Path> {
        self.0.filter(|path| !os::is_device(path) && !follow_links(path).1)
    }

    pub fn name(self) -> String {
        self.0.map_or("standard input".into(), quote)
    }

    pub fn id(self) -> Option<FileId> {
        match self.0 {
            Some(path) => FileId::of_path(path),
            None => FileId::of_file(&os::duplicate(io::stdin()).ok()?),
        }
    }

    /// Finds what can be found without opening it, since opening a FIFO uses it up.
    pub fn check(self) -> Result<()> {
        let metadata = match self.0 {
            Some(path) => Some(fs::metadata(path)?),
            None => os::duplicate(io::stdin())?.metadata().ok(),
        };
        if metadata.is_some_and(|metadata| metadata.is_dir()) {
            return Err(Refusal::failure("it is a directory")
                .hint("tumbler reads single files; for a directory: tar c DIR | tumbler encrypt -o DIR.tar.tmb")
                .into());
        }
        Ok(())
    }

    pub fn open(self) -> Result<Input> {
        self.check()?;
        let mut file = self.0.map_or_else(|| os::duplicate(io::stdin()), File::open)?;
        let seekable = file.metadata().is_ok_and(|metadata| os::is_storage(&metadata));
        if !seekable {
            os::widen_pipe(&file);
        }
        let size = if seekable { remaining(&mut file)? } else { None };
        Ok(Input { file, seekable, pasted: None, size, counter: Counter::default() })
    }

    /// Opens an encrypted file and reads its header.
    pub fn open_encrypted(self) -> Result<(FileReader<Input>, Gauge)> {
        let mut input = self.open()?;
        if input.is_terminal() {
            // Take all of pasted armor now, or the prompt would take a line of it for the answer.
            input.announce_if_terminal();
            let mut text = Vec::new();
            input.read_to_end(&mut text)?;
            input.pasted = Some(Cursor::new(text));
        }
        let gauge = input.gauge();
        Ok((FileReader::open(input)?, gauge))
    }

    /// All of a small file. It is read once, so it may be a pipe.
    pub fn read_small(self) -> Result<Zeroizing<Vec<u8>>> {
        let mut bytes = Zeroizing::new(Vec::with_capacity(SMALL + 1));
        self.open()?.take(SMALL as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > SMALL {
            return Err(Refusal::usage("it is larger than 64 KiB").into());
        }
        Ok(bytes)
    }
}

/// The bytes from here to the end, where the file can tell.
fn remaining(file: &mut File) -> io::Result<Option<u64>> {
    let (Ok(here), Ok(end)) = (file.stream_position(), file.seek(SeekFrom::End(0))) else {
        return Ok(None);
    };
    file.seek(SeekFrom::Start(here))?;
    // Files under /proc claim to be empty.
    Ok(end.checked_sub(here).filter(|&size| size > 0))
}

/// An open input that counts what is read from it.
pub struct Input {
    file: File,
    seekable: bool,
    pasted: Option<Cursor<Vec<u8>>>,
    size: Option<u64>,
    counter: Counter,
}

impl Input {
    pub fn gauge(&self) -> Gauge {
        Gauge { counter: self.counter.clone(), total: self.size, hidden: self.is_terminal() }
    }

    fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Someone who forgot to name a file should not be left wondering.
    pub fn announce_if_terminal(&self) {
        if self.is_terminal() {
            report::note("reading from the terminal; end with Ctrl-D on a line of its own");
        }
    }
}

impl Read for Input {
    /// A pipe that has nothing for a while gives `Interrupted`. Callers retry, and the pipeline
    /// takes the chance to notice that another thread has failed.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(pasted) = &mut self.pasted {
            return pasted.read(buffer);
        }
        if !self.seekable && !os::readable_soon(&self.file) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = self.file.read(buffer)?;
        if len == 0 {
            // Ctrl-C also kills the program that feeds us. That is not the end of the data.
            os::halt_if_interrupted();
        }
        self.counter.add(len as u64);
        Ok(len)
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        if self.seekable { self.file.seek(to) } else { Err(io::ErrorKind::NotSeekable.into()) }
    }
}
