//! Stand-ins for Unix's permissions. On Windows a file takes its permissions from its directory, so
//! there is nothing to carry over.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

#[derive(Clone, PartialEq)]
pub struct Access;

impl Access {
    pub fn of(_: &Path, _: &Metadata) -> Self {
        Self
    }

    pub fn for_replacement(self, _private: bool) -> Self {
        self
    }

    pub fn for_copy(self, _replaced: Option<&Self>) -> Self {
        self
    }

    pub fn lets_others_read(&self) -> bool {
        false
    }

    pub fn apply(&self, _: &File) -> io::Result<Vec<&'static str>> {
        Ok(Vec::new())
    }

    pub fn owner_rights(&self) -> OwnerRights {
        OwnerRights
    }

    pub fn is_more_private_than(&self, _: &Metadata) -> bool {
        false
    }

    pub fn copied_to(&self, _directory: &Self) -> Self {
        Self
    }

    pub fn limited_by(&self, _source: &Self) -> Self {
        Self
    }

    pub fn merged_with(&self, _other: &Self) -> Self {
        Self
    }

    pub fn opened_up(self) -> Self {
        self
    }

    pub fn with_owner_rights(self, _: OwnerRights) -> Self {
        self
    }

    pub fn apply_to_directory(&self, _: &Path) -> io::Result<Vec<&'static str>> {
        Ok(Vec::new())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OwnerRights;

impl OwnerRights {
    pub const ALL: Self = Self;

    pub fn of(_: &Metadata) -> Self {
        Self
    }

    pub fn with_reading(self) -> Self {
        self
    }

    pub fn restore_if_signalled(self, _: &Path) {}

    pub fn cancel_restore(self, _: &Path) {}

    pub fn apply(self, _: &Path) -> io::Result<()> {
        Ok(())
    }
}

pub fn create_private_directory(path: &Path) -> io::Result<()> {
    fs::create_dir(path)
}

pub fn check_writable(directory: &Path) -> io::Result<()> {
    fs::metadata(directory).map(drop)
}

pub fn others_can_read(_: &Metadata) -> bool {
    false
}

pub fn anyone_can_write(_: &Metadata) -> bool {
    false
}

pub fn have_like_modes(_: &Metadata, _: &Metadata) -> bool {
    true
}

pub fn has_mode_and_group_of(_copy: &Metadata, _original: &Metadata) -> bool {
    true
}

pub fn is_root() -> bool {
    false
}

pub fn is_own(_: &Metadata) -> bool {
    false
}

pub fn is_owned_by_root(_: &Metadata) -> bool {
    false
}
