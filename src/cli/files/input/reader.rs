//! An open input, which notices if it changes.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Seek, SeekFrom};
use std::sync::Arc;

use tumbler_cipher::{ARMOR_END, EncryptedFile};
use zeroize::Zeroizing;

use crate::cli::os;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::report::{self, Warning};
use crate::cli::ui::work::Counter;

/// How many bytes at the start of an input are enough to hold a header, even in armor and UTF-16.
pub const HEADER_SEARCH_LEN: usize = 512;

pub struct Input {
    file: Arc<File>,
    name: String,
    /// The metadata of a regular file from before anything was read. `None` for any other input.
    opened: Option<Metadata>,
    /// Whether the input was named by a path of its own, and not handed over as a stream.
    is_named: bool,
    /// Whether changes to the file are looked for. See [`watch`](Self::watch).
    watched: bool,
    seekable: bool,
    /// All that was typed at a terminal, once it has been read ahead. Reads then come from here.
    typed: Option<Cursor<Vec<u8>>>,
    size: Option<u64>,
    start: Vec<u8>,
    bytes_read: u64,
}

impl Input {
    pub fn new(file: Arc<File>, name: String, is_named: bool) -> io::Result<Self> {
        let seekable = os::is_file_or_disk(&file);
        let opened = file.metadata().ok().filter(|metadata| seekable && metadata.is_file());
        let size = match &opened {
            Some(metadata) if is_named => Some(metadata.len()),
            _ if seekable => remaining(&file)?,
            _ => {
                os::enlarge_pipe_buffer(&file);
                None
            }
        };
        Ok(Self {
            file,
            name,
            opened,
            is_named,
            watched: false,
            seekable,
            typed: None,
            // Files under /proc claim to be empty.
            size: size.filter(|&size| size > 0),
            start: Vec::new(),
            bytes_read: 0,
        })
    }

    /// What a progress bar needs to show `counter` against this input's size.
    pub fn gauge(&self, counter: Counter) -> Gauge {
        Gauge { counter, total: self.size, hidden: self.is_terminal() }
    }

    /// How many bytes there were to read at the start, if that is known and is not 0.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// The metadata of a regular file from before anything was read. `None` for any other input.
    pub fn opened(&self) -> Option<&Metadata> {
        self.opened.as_ref()
    }

    /// The first bytes that were read, up to [`HEADER_SEARCH_LEN`] of them.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    /// Returns the first `most` bytes or fewer, and rewinds. The input must be a named regular file
    /// that is yet to be read.
    pub fn peek(&self, most: usize) -> io::Result<Zeroizing<Vec<u8>>> {
        let mut file = &*self.file;
        let mut bytes = Zeroizing::new(Vec::with_capacity(most));
        file.take(most as u64).read_to_end(&mut bytes)?;
        file.rewind()?;
        Ok(bytes)
    }

    /// Whether the input gave no bytes and is not a named regular file. A named file that is empty
    /// is taken to be so on purpose.
    pub fn was_empty_stream(&self) -> bool {
        self.bytes_read == 0 && !(self.is_named && self.opened.is_some())
    }

    pub fn is_terminal(&self) -> bool {
        !self.seekable && self.file.is_terminal()
    }

    /// If the input is a terminal, says so and how to end it, so that someone who forgot to name a
    /// file is not left wondering.
    pub fn announce_if_terminal(&self) {
        if self.is_terminal() {
            let keys = os::END_OF_TYPING;
            report::note(format_args!(
                "reading from the terminal; end with {keys} on a line of its own"
            ));
        }
    }

    /// If the input is a terminal, reads it to its end now and keeps the text for later reads, so
    /// that no prompt or output comes in the middle of the typing.
    pub fn buffer_terminal_input(&mut self) -> io::Result<()> {
        if !self.is_terminal() {
            return Ok(());
        }
        self.announce_if_terminal();
        let mut text = Vec::new();
        let mut lines = BufReader::new(&mut *self);
        loop {
            let start = text.len();
            lines.read_until(b'\n', &mut text)?;
            let line = String::from_utf8_lossy(&text[start..]);
            if !line.ends_with('\n') {
                break;
            }
            // Pasted armor may have pushed the first note off the screen.
            if line.contains(ARMOR_END.trim_matches('-')) {
                lines.get_ref().announce_if_terminal();
            }
        }
        self.typed = Some(Cursor::new(text));
        Ok(())
    }

    pub fn read_header(mut self) -> anyhow::Result<EncryptedFile<Self>> {
        // Otherwise the prompt would take a line of pasted armor for the answer.
        self.buffer_terminal_input()?;
        Ok(EncryptedFile::open(self)?)
    }

    /// Starts watching a named file for changes. Reaching the end of one that has shrunk is then an
    /// error, so that the short data is never sealed as complete. Plaintext needs this, since
    /// nothing else vouches for it.
    pub fn watch(&mut self) {
        self.watched = self.is_named;
    }

    /// Checks a watched file once it has been read. Fails if the file shrank, and returns a warning
    /// if it changed in any other way.
    pub fn check_changes(&self) -> io::Result<Option<Warning>> {
        let text = "changed while it was read, so the output may mix old and new";
        Ok(self.has_changed(false)?.then(|| Warning::new(self.name.clone(), text)))
    }

    /// Whether a watched file has changed since it was opened. Fails if it has shrunk. This
    /// compares two `fstat`s, and not just the size with the bytes read, since files in sysfs
    /// misstate their size.
    fn has_changed(&self, at_end: bool) -> io::Result<bool> {
        if !self.watched {
            return Ok(false);
        }
        let Some(before) = &self.opened else { return Ok(false) };
        let after = self.file.metadata()?;
        let changed = !os::is_unchanged(before, &after);
        // A log that was emptied may have grown again by now.
        if after.len() < before.len() || changed && at_end && self.bytes_read < before.len() {
            let hint = "try again when it is at rest, or take it as it is with `< FILE`";
            return Err(io::Error::other(
                CliError::failure("it shrank while it was read").hint(hint),
            ));
        }
        Ok(changed)
    }
}

/// The number of bytes from the current position to the end, or `None` if the file cannot tell.
fn remaining(mut file: &File) -> io::Result<Option<u64>> {
    let (Ok(here), Ok(end)) = (file.stream_position(), file.seek(SeekFrom::End(0))) else {
        return Ok(None);
    };
    file.seek(SeekFrom::Start(here))?;
    Ok(end.checked_sub(here))
}

impl Read for Input {
    /// Reads some bytes. A pipe that has nothing for a while gives `Interrupted`. Callers
    /// retry, and the pipeline takes the chance to notice that another thread has failed.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = match &mut self.typed {
            Some(typed) => return typed.read(buffer),
            None if self.seekable => (&*self.file).read(buffer)?,
            None => os::read_with_timeout(&self.file, buffer)?,
        };
        if len == 0 && !buffer.is_empty() {
            // Ctrl-C also kills the program that feeds us. That is not the end of the data.
            os::die_if_signalled();
            self.has_changed(true)?;
        }
        self.start.extend_from_slice(&buffer[..len.min(HEADER_SEARCH_LEN - self.start.len())]);
        self.bytes_read += len as u64;
        Ok(len)
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        if self.seekable { (&*self.file).seek(to) } else { Err(io::ErrorKind::NotSeekable.into()) }
    }
}
