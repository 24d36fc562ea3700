//! A file that is being written, and does not have its name yet.
//!
//! Where the file system allows, it has no name at all, so that not even SIGKILL leaves plaintext
//! behind. Elsewhere it has a temporary one.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Seek};
use std::time::SystemTime;

use super::paced::Paced;
use super::target::{CommitOptions, Inherit, Target};
use super::temporary::Temporary;
use crate::cli::files::paths::directory_of;
use crate::cli::files::times;
use crate::cli::os;
use crate::cli::ui::report::Warning;

pub struct Staged {
    file: Paced,
    temporary: Option<Temporary>,
    target: Target,
}

/// A staged file that is complete, and only has to be committed.
pub struct Written {
    pub(super) file: Option<File>,
    pub(super) temporary: Option<Temporary>,
    pub(super) target: Target,
    pub(super) options: CommitOptions,
}

impl Staged {
    pub fn create(target: Target) -> io::Result<Self> {
        let (temporary, file) =
            match os::create_unnamed(directory_of(&target.path), starts_private(&target)) {
                Some(file) => (None, file),
                None => create_named(&target).map(|(temporary, file)| (Some(temporary), file))?,
            };
        Ok(Self { file: Paced::new(file), temporary, target })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    pub fn finish(
        self,
        options: CommitOptions,
        warnings: &mut Vec<Warning>,
    ) -> io::Result<Written> {
        let Self { file, temporary, target } = self;
        let file = file.finish()?;
        for what in apply_metadata(&file, &target, &options)? {
            warnings.push(could_not_keep(target.name.clone(), what));
        }
        if target.private
            && let Some(text) = exposure(&file.metadata()?, &options.access)
        {
            warnings.push(Warning::new(target.name.clone(), text));
        }
        Ok(Written { file: Some(file), temporary, target, options })
    }
}

impl Written {
    /// Copies the data of an `unnamed` file to a new temporary file, and sets its time and access.
    pub(super) fn copy_to_named(&self, mut unnamed: &File) -> io::Result<(Temporary, File)> {
        let (temporary, mut file) = create_named(&self.target)?;
        unnamed.rewind()?;
        io::copy(&mut unnamed, &mut file)?;
        apply_metadata(&file, &self.target, &self.options)?;
        Ok((temporary, file))
    }
}

/// The text of the warning for a file that should be private, if its `stored` mode lets others read
/// or change it.
fn exposure(stored: &Metadata, access: &Inherit) -> Option<&'static str> {
    let is_open_on_purpose =
        matches!(access, Inherit::FromInput(input) if input.lets_others_read());
    if os::others_can_read(stored) && !is_open_on_purpose {
        Some("should be private, but its mode lets others read it")
    } else if os::anyone_can_write(stored) {
        Some(
            "can be changed by anyone, as its encrypted file could; restore without --preserve to keep it private",
        )
    } else {
        None
    }
}

/// Whether the file is created for its owner alone. Besides a private output, that goes for a
/// replacement, until it is given the access of the file that it replaces.
fn starts_private(target: &Target) -> bool {
    target.private || target.replaced.is_some()
}

fn create_named(target: &Target) -> io::Result<(Temporary, File)> {
    Temporary::create(&target.path, &mut os::new_file_options(starts_private(target)))
}

/// Sets the file's modification time and its access. Returns the names of what could not be set.
fn apply_metadata(
    file: &File,
    target: &Target,
    options: &CommitOptions,
) -> io::Result<Vec<&'static str>> {
    let mut missed = Vec::new();
    if let Some(time) = options.modified
        && !try_set_modified(file, time, options.round_time_up)?
    {
        missed.push("modification time");
    }
    let access = match (&options.access, target.replaced.clone()) {
        (Inherit::FromInput(input), replaced) => Some(input.clone().for_copy(replaced.as_ref())),
        (Inherit::Usual, replaced) => replaced.map(|old| old.for_replacement(target.private)),
        (Inherit::Everything, replaced) => replaced,
    };
    if let Some(access) = access {
        missed.extend(access.apply(file)?);
    }
    // Only --preserve promises a mode.
    missed.retain(|&what| what != os::MODE || matches!(options.access, Inherit::FromInput(_)));
    Ok(missed)
}

/// Sets the modification time, and returns whether the stored time is as near to `time` as the
/// coarsest file system would keep it. It is no error that the time may not be set.
fn try_set_modified(file: &File, time: SystemTime, round_up: bool) -> io::Result<bool> {
    let set = if round_up { times::set_modified_rounding_up } else { times::set_modified };
    match set(file, time) {
        Ok(stored) => {
            let error = stored.duration_since(time).unwrap_or_else(|before| before.duration());
            Ok(error <= times::LONGEST_STEP)
        }
        Err(error) if error.kind() == ErrorKind::PermissionDenied || os::is_unsupported(&error) => {
            Ok(false)
        }
        Err(error) => Err(error),
    }
}

/// The warning that the output `name` could not be given `what`, such as "group" or "modification
/// time".
pub fn could_not_keep(name: String, what: &str) -> Warning {
    if what == os::MODE {
        return Warning::of_run(
            "the output's file system keeps no modes, so --preserve cannot; to keep them there, pipe tar into tumbler",
        );
    }
    Warning::new(name, format!("could not be given the {what} that it should have"))
}
