//! Disks that keep no modes, such as exFAT and NTFS, and show one mode for every file.
//!
//! No file shows whether its mode is made up, so this is a guess about a whole disk. Where it is
//! wrong, a restore stays private or gets a needless warning.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::path::Path;

use super::paths::directory_of;
use crate::cli::os::{self, ModeTrust};

/// The most entries of a file's directory that are searched for a mode that differs from the
/// file's. Finding one shows that the disk stores modes.
const MOST_NEIGHBOURS: usize = 1000;

/// The disks that make up their files' modes, or may do so, by device number. `--preserve` uses
/// this so that it does not copy a mode that is made up.
#[derive(Default)]
pub struct ModelessDisks(HashMap<u64, ModeTrust>);

/// The first file that was seen on a disk, and how far the disk's modes are trusted so far. Other
/// files on the disk are compared with this file, to find a second mode.
struct Sample<'a> {
    path: &'a Path,
    metadata: Metadata,
    trust: ModeTrust,
}

impl ModelessDisks {
    /// Judges the disks that `files` lie on, by those files and the ones beside them.
    pub fn among<'a>(files: impl Iterator<Item = &'a Path>) -> Self {
        Self::judge(files, os::mode_trust)
    }

    fn judge<'a>(
        files: impl Iterator<Item = &'a Path>,
        trust_in: impl Fn(&Path, &Metadata) -> ModeTrust,
    ) -> Self {
        let mut samples = HashMap::new();
        for path in files {
            let Ok(metadata) = fs::metadata(path) else { continue };
            let Some(device) = os::device_of(path, &metadata) else { continue };
            let sample = samples.entry(device).or_insert_with(|| Sample {
                path,
                metadata: metadata.clone(),
                trust: trust_in(path, &metadata),
            });
            sample.compare_with(&metadata);
        }
        for (&device, sample) in &mut samples {
            sample.compare_with_neighbours(device);
        }
        let trusts = samples.into_iter().map(|(device, sample)| (device, sample.trust));
        Self(trusts.filter(|&(_, trust)| trust != ModeTrust::Stored).collect())
    }

    /// Whether some disk is taken to keep no modes.
    pub fn any(&self) -> bool {
        self.0.values().any(is_made_up)
    }

    /// Whether some disk shows one mode for every file, though its kind often keeps modes.
    pub fn any_in_doubt(&self) -> bool {
        self.0.values().any(|&trust| trust == ModeTrust::DoubtfulIfUniform)
    }

    /// Whether `path` lies on a disk that is taken to keep no modes.
    pub fn hold(&self, path: &Path) -> bool {
        let device = || os::device_of(path, &fs::metadata(path).ok()?);
        self.any() && device().and_then(|device| self.0.get(&device)).is_some_and(is_made_up)
    }
}

fn is_made_up(trust: &ModeTrust) -> bool {
    matches!(trust, ModeTrust::MadeUp | ModeTrust::MadeUpIfUniform)
}

impl Sample<'_> {
    /// Whether a file with another mode would change the verdict.
    fn is_open(&self) -> bool {
        matches!(self.trust, ModeTrust::DoubtfulIfUniform | ModeTrust::MadeUpIfUniform)
    }

    /// A file with another mode shows that the disk stores modes. A directory proves nothing
    /// about a file, as a disk may make up one mode for each.
    fn compare_with(&mut self, other: &Metadata) {
        let is_comparable = other.file_type() == self.metadata.file_type();
        if self.is_open() && is_comparable && !os::have_like_modes(&self.metadata, other) {
            self.trust = ModeTrust::Stored;
        }
    }

    fn compare_with_neighbours(&mut self, device: u64) {
        if !self.is_open() {
            return;
        }
        let entries = fs::read_dir(directory_of(self.path)).into_iter().flatten().flatten();
        for entry in entries.take(MOST_NEIGHBOURS) {
            if let Ok(metadata) = entry.metadata()
                && os::device_of(&entry.path(), &metadata) == Some(device)
            {
                self.compare_with(&metadata);
            }
        }
    }
}

#[cfg(unix)]
#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::ModeTrust::*;
    use super::*;

    #[test]
    fn another_mode_beside_a_file_clears_only_a_disk_that_can_keep_modes() {
        for (trust, neighbour_mode, is_modeless, is_in_doubt) in [
            (MadeUpIfUniform, 0o755, true, false),
            (MadeUpIfUniform, 0o555, true, false),
            (MadeUpIfUniform, 0o600, false, false),
            (DoubtfulIfUniform, 0o755, false, true),
            (DoubtfulIfUniform, 0o644, false, false),
            (MadeUp, 0o644, true, false),
            (Stored, 0o755, false, false),
        ] {
            let directory = tempfile::tempdir().unwrap();
            let [file, neighbour, subdirectory] =
                ["a", "b", "c"].map(|name| directory.path().join(name));
            fs::write(&file, "").unwrap();
            fs::write(&neighbour, "").unwrap();
            fs::create_dir(&subdirectory).unwrap();
            for (path, mode) in
                [(&file, 0o755), (&neighbour, neighbour_mode), (&subdirectory, 0o700)]
            {
                fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
            }
            let disks = ModelessDisks::judge([&*file].into_iter(), |_, _| trust);
            let found = (disks.hold(&file), disks.any_in_doubt());
            assert_eq!(found, (is_modeless, is_in_doubt), "{trust:?} {neighbour_mode:o}");
        }
    }
}
