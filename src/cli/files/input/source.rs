//! An input that has been named but not opened.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use zeroize::Zeroizing;

use super::reader::Input;
use crate::cli::files::paths::{follow_links, metadata_behind, named};
use crate::cli::files::standard;
use crate::cli::os::{self, FileId};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

/// The most that a key, passphrase or table file, or one line of seeds, may hold.
pub const MAX_SIDE_INPUT_LEN: usize = 64 * 1024;

/// An input that its reader uses up, so that a second reader would miss all or some of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    /// A pipe, a socket, or a file that was handed over open, whose readers share one position.
    WithId(FileId),
    /// Standard input that is a terminal.
    Typed,
    /// Any other standard input, such as a pipe on a system that gives pipes no id.
    StandardInput,
}

#[derive(Clone, Copy)]
pub struct Source<'a>(Option<&'a Path>);

impl<'a> Source<'a> {
    pub const STDIN: Self = Self(None);

    /// The input that an argument names, where `-` is standard input.
    pub fn new(path: &'a Path) -> Self {
        Self(named(path))
    }

    /// The file at `path`, even if it is called `-`.
    pub fn at(path: &'a Path) -> Self {
        Self(Some(path))
    }

    pub fn path(self) -> Option<&'a Path> {
        self.0
    }

    /// A path that leads to the file, on systems that have one for standard input.
    pub fn reachable_path(self) -> &'a Path {
        self.0.unwrap_or(Path::new("/dev/stdin"))
    }

    /// The path, if an output may be named after it. `/dev/sda.tmb` would be lost at the next boot.
    pub fn ordinary_path(self) -> Option<&'a Path> {
        self.0.filter(|path| {
            let is_device = os::is_device_name(path)
                || fs::metadata(path).is_ok_and(|metadata| os::is_device(&metadata));
            !is_device && !follow_links(path).is_descriptor
        })
    }

    /// The metadata of a regular file that has a name of its own.
    pub fn regular_metadata(self) -> Option<Metadata> {
        fs::metadata(self.ordinary_path()?).ok().filter(Metadata::is_file)
    }

    pub fn name(self) -> String {
        self.0.map_or("standard input".into(), quote)
    }

    pub fn id(self) -> Option<FileId> {
        match self.0 {
            Some(path) => FileId::of(path, &metadata_behind(path).ok()?),
            None => FileId::of_file(&*standard::input().ok()?),
        }
    }

    /// The stream that reading this input uses up. `None` for a named file, directory or device,
    /// which each reader opens afresh.
    pub fn stream(self) -> Option<Stream> {
        let metadata = match self.0 {
            Some(path) => Some(metadata_behind(path).ok()?),
            None => standard::input().ok()?.metadata().ok(),
        };
        let metadata = metadata.as_ref();
        let is_handed_over = self.0.is_none_or(|path| follow_links(path).is_descriptor);
        let is_used_up = is_handed_over || metadata.is_some_and(os::is_pipe);
        if !is_used_up || metadata.is_some_and(Metadata::is_dir) {
            return None;
        }
        match self.id().or_else(|| os::socket_id(metadata?)) {
            Some(id) => Some(Stream::WithId(id)),
            None if self.0.is_some() => None,
            None if io::stdin().is_terminal() => Some(Stream::Typed),
            None => Some(Stream::StandardInput),
        }
    }

    /// Fails if the input is missing or is a directory. It opens nothing, since opening a FIFO uses
    /// it up.
    pub fn check(self) -> Result<()> {
        let metadata = match self.0 {
            Some(path) if os::is_device_name(path) => None,
            Some(path) => Some(metadata_behind(path)?),
            None => standard::input()?.metadata().ok(),
        };
        if metadata.is_some_and(|metadata| metadata.is_dir()) {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it is a directory").into());
        }
        Ok(())
    }

    pub fn open(self) -> Result<Input> {
        self.check()?;
        let file = self.0.map_or_else(standard::input, |path| File::open(path).map(Arc::new))?;
        Ok(Input::new(file, self.name(), self.ordinary_path().is_some())?)
    }

    /// Reads all of the input, and fails if it has more than [`MAX_SIDE_INPUT_LEN`] bytes.
    pub fn read_small(self) -> Result<Zeroizing<Vec<u8>>> {
        let mut bytes = Zeroizing::new(Vec::with_capacity(MAX_SIDE_INPUT_LEN + 1));
        self.open()?.take(MAX_SIDE_INPUT_LEN as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_SIDE_INPUT_LEN {
            return Err(CliError::usage("it is larger than 64 KiB").into());
        }
        Ok(bytes)
    }
}
