//! Standard input and output as unbuffered files.
//!
//! Each is duplicated once and never closed. Some file systems, rclone's for one, take the close
//! of any duplicate as the end of the file.

use std::fs::File;
use std::io;
use std::sync::{Arc, OnceLock};

use crate::cli::os::{self, FileId};

pub fn input() -> io::Result<Arc<File>> {
    static INPUT: OnceLock<Arc<File>> = OnceLock::new();
    get_or_open(&INPUT, || os::duplicate(io::stdin()))
}

pub fn output() -> io::Result<Arc<File>> {
    static OUTPUT: OnceLock<Arc<File>> = OnceLock::new();
    get_or_open(&OUTPUT, || os::duplicate(io::stdout()))
}

pub fn output_id() -> Option<FileId> {
    FileId::of_file(&*output().ok()?)
}

/// Whether standard output goes to a pipe or a file that standard error does not share, which
/// suggests that the user expects data there.
pub fn output_awaits_data() -> bool {
    static ERROR: OnceLock<Arc<File>> = OnceLock::new();
    let (Ok(output), Ok(error)) = (output(), get_or_open(&ERROR, || os::duplicate(io::stderr())))
    else {
        return false;
    };
    output.metadata().is_ok_and(|metadata| metadata.is_file() || os::is_pipe(&metadata))
        && FileId::of_file(&output) != FileId::of_file(&error)
}

fn get_or_open(
    cell: &OnceLock<Arc<File>>,
    open: fn() -> io::Result<File>,
) -> io::Result<Arc<File>> {
    if let Some(file) = cell.get() {
        return Ok(Arc::clone(file));
    }
    let file = Arc::new(open()?);
    Ok(Arc::clone(cell.get_or_init(|| file)))
}
