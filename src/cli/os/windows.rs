//! Windows. Each item does the job of its namesake in `unix`, as far as it can.

use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io::{self, IsTerminal, Write};
use std::os::windows::io::AsHandle;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use same_file::Handle;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(PartialEq, Eq, Hash)]
pub struct FileId(Handle);

impl FileId {
    pub fn of_path(path: &Path) -> Option<Self> {
        Handle::from_path(path).ok().map(Self)
    }

    pub fn of_file(file: &File) -> Option<Self> {
        file.metadata().ok().filter(Metadata::is_file)?;
        Handle::from_file(file.try_clone().ok()?).ok().map(Self)
    }
}

/// A pipe can pass for a file here, and then seeks without moving, so nothing is trusted to seek.
pub fn is_storage(_: &Metadata) -> bool {
    false
}

pub fn is_device(path: &Path) -> bool {
    // `NUL` and its kin resolve into the device namespace.
    std::path::absolute(path).is_ok_and(|path| path.to_string_lossy().starts_with(r"\\.\"))
}

pub fn memory_limit() -> Option<u64> {
    None
}

pub fn lists_descriptors(_: &Path) -> bool {
    false
}

/// A new file takes its permissions from its directory.
pub fn creating(_private: bool, _replaced: Option<&Permissions>) -> OpenOptions {
    File::options().write(true).clone()
}

pub fn create_unnamed(_: &Path, _: &OpenOptions) -> Option<File> {
    None
}

pub fn link_unnamed(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn start_writeback(_: &File, _: std::ops::Range<u64>) {}

pub fn sync_directory(_: &Path) -> io::Result<()> {
    Ok(())
}

pub fn close(mut file: File) -> io::Result<()> {
    file.flush()
}

pub fn duplicate(stream: impl AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

pub fn widen_pipe(_: &File) {}

pub fn readable_soon(_: &File) -> bool {
    true
}

pub fn write_when_ready(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    file.write(bytes)
}

pub fn prepare() {}

pub fn watch_signals(before_dying: fn(), _after_resuming: fn()) -> io::Result<()> {
    let handler = move || {
        INTERRUPTED.store(true, Ordering::SeqCst);
        before_dying();
        std::process::exit(130);
    };
    ctrlc::set_handler(handler).map_err(io::Error::other)
}

pub fn halt_if_interrupted() {
    while INTERRUPTED.load(Ordering::SeqCst) {
        std::thread::park();
    }
}

/// The prompt itself hides the typing, and the shell resets the console afterwards.
pub struct Terminal;

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let console = io::stderr().is_terminal() || io::stdin().is_terminal();
        console.then_some(Self).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    pub fn hide_typing(&self) {}

    pub fn restore(&self) {}
}

pub fn terminal_is_busy() -> bool {
    false
}

pub struct Turn;

impl Turn {
    pub fn wait_to_prompt() -> Option<Self> {
        Some(Self)
    }

    pub fn try_to_draw() -> Option<Self> {
        Some(Self)
    }
}
