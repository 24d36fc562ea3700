//! The check that files are all on one device, since a shared sync covers only one.

use std::fs::File;
use std::os::unix::fs::MetadataExt;

pub fn are_on_one_device(files: &[&File]) -> bool {
    let mut devices = files.iter().map(|file| file.metadata().ok().map(|metadata| metadata.dev()));
    devices.next().flatten().is_some_and(|first| devices.all(|device| device == Some(first)))
}
