//! Keeping a backup that an empty stream is about to replace.
//!
//! Such a stream most often comes from a program that failed, which `tumbler` cannot see.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::syncs::sync_directories;
use crate::cli::files::paths::{add_extension, directory_of};
use crate::cli::files::peek::{Peek, peek};
use crate::cli::os::{self, Link};
use crate::cli::ui::escape::quote;
use crate::cli::ui::report;

/// Whether `path` is a tumbler file with data in it, or may be one.
pub fn holds_data(path: &Path) -> bool {
    match peek(File::open(path)) {
        Peek::Header(file) => !matches!(file.plaintext_len(), Ok(0)),
        Peek::BadHeader => true,
        Peek::Foreign => false,
        Peek::Unreadable(error) => error.kind() != ErrorKind::NotFound,
    }
}

/// Gives `path` the first free name of `NAME.kept-1`, `NAME.kept-2` and so on.
pub fn keep(path: &Path) -> io::Result<()> {
    let short = path.with_file_name("tumbler");
    let mut base = path;
    let mut number = 1u64;
    let kept: PathBuf = loop {
        let kept = add_extension(base, &format!("kept-{number}"));
        let named = match os::link(path, &kept) {
            Ok(Link::Unsupported) => os::rename_new(path, &kept),
            linked => linked.map(drop),
        };
        match named {
            Ok(()) => break kept,
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            Err(error) if error.kind() == ErrorKind::InvalidFilename && base != short => {
                base = &short
            }
            Err(error) => return Err(error),
        }
    };
    report::warn(format_args!(
        "the input was empty, as after a command that failed, so the old {} is kept as {}",
        quote(path),
        quote(&kept)
    ));
    sync_directories(&[directory_of(path)]).into_iter().try_for_each(|outcome| outcome.map(drop))
}
