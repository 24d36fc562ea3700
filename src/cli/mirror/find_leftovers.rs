//! What a mirror holds beyond the outputs of its source's files, for `--against` and `--prune`.
//!
//! Names are matched as the file systems match them. Where the mirror ignores case, `a.tmb` is
//! still the output of a file that was renamed to `A`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::leftover::{Leftover, Standing};
use crate::cli::batch::Draft;
use crate::cli::files::identity::{CollisionKeys, FileSet, is_same_entry};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::paths::EXTENSION;
use crate::cli::job::Skip;
use crate::cli::tree::{Found, Inputs, Walk};

/// What the source has in a leftover's place.
#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Taken,
    OtherSpelling,
    EmptyDirectory,
    Link,
    Skipped,
}

/// For a draft of the backup of `source` into `mirror`, which still has its up-to-date jobs.
/// Each directory comes before what is in it.
pub fn find_leftovers(
    draft: &mut Draft,
    source: &Path,
    mirror: &Path,
    in_use: &FilesInUse,
) -> Vec<Leftover> {
    let mut entries = list_mirror(draft, source, mirror, in_use);
    let claims = claims_on(draft, &entries, source, mirror);
    // A claim on a directory covers all that is below it.
    let mut covering: Option<(PathBuf, Claim)> = None;
    for (place, entry) in entries.iter_mut().enumerate() {
        if entry.standing != Standing::Gone {
            continue;
        }
        covering.take_if(|(directory, _)| !entry.path.starts_with(directory));
        let claim = claims.get(&place).copied();
        entry.standing = match (&covering, claim) {
            (Some((_, Claim::Link)), _) => Standing::InUse,
            (None, Some(Claim::OtherSpelling)) => Standing::Renamed,
            (None, Some(Claim::Taken | Claim::EmptyDirectory | Claim::Link)) => Standing::InUse,
            _ if !entry.original_is_gone() => Standing::InUse,
            (Some((empty, Claim::EmptyDirectory)), _) => {
                Standing::GoneFromEmpty(moved(empty, mirror, source))
            }
            (Some(_), _) | (None, Some(Claim::Skipped)) => Standing::GoneWhereSkipped,
            (None, None) => Standing::Gone,
        };
        if let (None, None, Some(claim)) = (&covering, entry.size, claim)
            && !matches!(claim, Claim::Taken | Claim::OtherSpelling)
        {
            covering = Some((entry.path.clone(), claim));
        }
    }
    entries
}

/// Every entry that is not, by its very name, a job's output. It is `Gone` until claimed.
fn list_mirror(
    draft: &mut Draft,
    source: &Path,
    mirror: &Path,
    in_use: &FilesInUse,
) -> Vec<Leftover> {
    let outputs = draft.jobs.iter().filter_map(|job| job.destination.path());
    let mut entries = Vec::new();
    // A source inside its mirror may have encrypted files of its own.
    let source_inside = FileSet::apart_from(source, mirror);
    let walk = Walk::new(mirror, Inputs::Encrypted, draft.request.excludes);
    for found in walk.staying_out_of(source_inside).leaving_out(outputs) {
        let (path, size, standing) = match found {
            Found::File(path, metadata) => (path, Some(metadata.len()), Standing::Gone),
            Found::Directory(directory) => (directory.path, None, Standing::Gone),
            Found::OtherSide(path) => (path, None, Standing::InUse),
            Found::Skipped(path, skip) => (path, None, Standing::Skipped(skip)),
            Found::Failed(error) => {
                draft.notices.fail(error);
                continue;
            }
        };
        let is_secret =
            size.is_some() && in_use.side_role_of(&path, Source::at(&path).id()).is_some();
        let standing = if is_secret { Standing::InUse } else { standing };
        let original = moved(&path, mirror, source);
        let original = if size.is_some() { original.with_extension("") } else { original };
        entries.push(Leftover { path, original, size, standing });
    }
    entries
}

/// The claims on `entries`, each by its place among them.
fn claims_on(
    draft: &Draft,
    entries: &[Leftover],
    source: &Path,
    mirror: &Path,
) -> HashMap<usize, Claim> {
    let mut keys = CollisionKeys::default();
    let mut suspects: HashMap<_, Vec<_>> = HashMap::new();
    for (place, entry) in entries.iter().enumerate() {
        if entry.standing == Standing::Gone {
            let is_file = entry.size.is_some();
            suspects.entry((keys.of_entry(&entry.path), is_file)).or_default().push(place);
        }
    }
    let has_files = suspects.keys().any(|&(_, is_file)| is_file);

    let mut claims = HashMap::new();
    let mut claim = |original: &Path, is_file: bool, claim: Claim| {
        let path = moved(original, source, mirror);
        let path = if is_file { path.with_added_extension(EXTENSION) } else { path };
        for &place in suspects.get(&(keys.of_entry(&path), is_file)).into_iter().flatten() {
            let entry = &entries[place];
            if entry.path == path || is_same_entry(&entry.path, &path) {
                claims.insert(place, claim);
            } else if matches!(claim, Claim::Taken | Claim::EmptyDirectory)
                && entry.original != original
                && is_same_entry(&entry.original, original)
            {
                claims.entry(place).or_insert(Claim::OtherSpelling);
            }
        }
    };
    if has_files {
        draft.jobs.iter().for_each(|job| claim(&job.path, true, Claim::Taken));
    }
    for directory in draft.request.layout.directories() {
        let kind = if directory.source_is_empty { Claim::EmptyDirectory } else { Claim::Taken };
        claim(&directory.source_path, false, kind);
    }
    for (job, skip) in draft.notices.skipped() {
        let kind = if *skip == Skip::SymbolicLink { Claim::Link } else { Claim::Skipped };
        claim(&job.path, true, kind);
        claim(&job.path, false, kind);
    }
    claims
}

/// The counterpart under `to` of a `path` under `from`.
fn moved(path: &Path, from: &Path, to: &Path) -> PathBuf {
    to.join(path.strip_prefix(from).unwrap_or(path))
}
