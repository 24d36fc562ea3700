//! Removing a file once its encrypted copy is known to be good.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use anyhow::{Context, Result};
use tumbler_cipher::{EncryptedFile, Secret};

use crate::cli::os::{self, Durability};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{CliError, ErrorHint, FAILURE};
use crate::cli::ui::report;

/// A file that has been encrypted.
pub struct Original<'a> {
    pub path: &'a Path,
    /// Its state before the first byte was read.
    pub opened: &'a Metadata,
}

impl Original<'_> {
    pub fn remove(
        &self,
        copy: &Path,
        durability: Durability,
        secret: &Secret,
        threads: usize,
    ) -> Result<()> {
        let remove = || -> Result<()> {
            if durability == Durability::NotPromised {
                let message = "the file system cannot promise that the output is on disk";
                let hint =
                    "unmount the disk, mount it and verify the output, then remove the original";
                return Err(CliError::failure(message).hint(hint).into());
            }
            self.check_unchanged()?;
            self.compare(copy, secret, threads).context("reading it back failed").context(
                ErrorHint {
                    code: Some(FAILURE),
                    hint: Some("do not trust the output; encrypt again"),
                },
            )?;
            self.check_unchanged()?;
            os::die_if_signalled();
            Ok(fs::remove_file(self.path)?)
        };
        remove().with_context(|| match self.path.try_exists() {
            Ok(false) => format!("wrote {}, but the original is gone already", quote(copy)),
            _ => format!("wrote {} but kept the original", quote(copy)),
        })?;
        if os::has_other_links(self.opened) {
            report::warn_of(&quote(self.path), "had other hard links, which keep the plaintext");
        }
        Ok(())
    }

    fn check_unchanged(&self) -> Result<()> {
        match os::is_unchanged(self.opened, &fs::symlink_metadata(self.path)?) {
            true => Ok(()),
            false => Err(CliError::failure("it has changed since it was opened")
                .hint("encrypt it again, with -f, once nothing is writing to it")
                .into()),
        }
    }

    /// Decrypts the copy from the disk, and compares it with the original as that is now.
    fn compare(&self, copy: &Path, secret: &Secret, threads: usize) -> Result<()> {
        let copy = File::open(copy)?;
        os::drop_from_page_cache(&copy);
        let mut same = SameAs { file: os::open_no_follow(self.path)?, buffer: Vec::new() };
        let copy = EncryptedFile::open(copy)?.threads(threads);
        copy.decrypt(secret, &mut same).map_err(io::Error::from)?;
        if same.file.read(&mut [0])? == 0 { Ok(()) } else { Err(differs().into()) }
    }
}

/// Takes only the bytes that come next in `file`.
struct SameAs {
    file: File,
    buffer: Vec<u8>,
}

impl Write for SameAs {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.resize(bytes.len(), 0);
        match self.file.read_exact(&mut self.buffer) {
            Ok(()) if self.buffer == bytes => Ok(bytes.len()),
            Err(error) if error.kind() != ErrorKind::UnexpectedEof => Err(error),
            _ => Err(differs()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn differs() -> io::Error {
    io::Error::other("it differs from the original")
}
