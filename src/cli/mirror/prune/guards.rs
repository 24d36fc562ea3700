//! The two guards against pruning for the wrong source. `--prune=force` lifts both.
//!
//! They stop only gross mistakes. A source that has lost up to half of its files always passes
//! them. Beside that, they let one emptied directory go, however many files it had, if its outputs
//! total at most 1 MiB. So an interrupted restore can cost 508 of 520 outputs, and a wrong source
//! 200 of 200, when most of the files are small and in one directory.

use std::fs;
use std::path::Path;

use crate::cli::files::times::FileState;
use crate::cli::job::Notices;
use crate::cli::mirror::leftover::{Leftover, Verdict, outputs_per_empty_directory};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{Warning, counted};

/// The most bytes of outputs that go with an empty directory, unless `--prune=force` is given.
const MOST_EMPTIED_LEN: u64 = 1 << 20;

/// Keeps all that is below a directory whose original is empty, since that is how a disk looks
/// while it is not mounted. A small directory that was plainly emptied is not kept.
///
/// This guard misses a disk that is not mounted in three cases:
///
/// - The mount point is not empty.
/// - The mount point is gone, and the directory that held it still holds something else.
/// - The disk's outputs total at most 1 MiB, and the mount point was modified or removed after they
///   were written.
pub fn keep_outputs_of_unmounted_disks(leftovers: &mut [Leftover], notices: &mut Notices) {
    for below in leftovers.chunk_by_mut(|one, next| one.empty_directory == next.empty_directory) {
        let Some(directory) = &below[0].empty_directory else { continue };
        if !below.iter().any(Leftover::is_orphan) || was_plainly_emptied(directory, below) {
            continue;
        }
        let text = "is empty, like a disk that is not mounted, so its outputs are kept; --prune=force removes them";
        notices.warn(Warning::new(quote(directory), text));
        for leftover in below.iter_mut().filter(|leftover| leftover.may_be_pruned()) {
            leftover.verdict = Verdict::MaybeHidden;
        }
    }
}

/// Whether the empty `directory` of the source had few files, and lost them after they were last
/// backed up. Keeping such outputs does harm: a stale file in `.git/refs/heads` moves a branch back.
///
/// The times alone are not enough, since removing a mount point or a lock file also modifies a
/// directory. The limit on the length keeps the cost of that mistake small. Copying or rekeying
/// the mirror counts as writing its outputs again.
fn was_plainly_emptied(directory: &Path, below: &[Leftover]) -> bool {
    let Ok(modified) = fs::metadata(directory).and_then(|metadata| metadata.modified()) else {
        return false;
    };
    let outputs = || below.iter().filter_map(Leftover::output_state);
    let total_len = outputs().map(|output| output.len).fold(0, u64::saturating_add);
    // Windows has no status-change times.
    let is_older = |output: &FileState| output.changed.unwrap_or(output.modified) < modified;
    total_len <= MOST_EMPTIED_LEN && outputs().all(is_older)
}

/// Refuses a run that would remove more outputs than it finds originals for. `live_outputs` is the
/// number of inputs that have an output already.
///
/// An original that is there under another spelling counts as found. A new file, which has no
/// output yet, counts on neither side, and nor does an output that is kept. Nor do the outputs of
/// the emptied directory that has the most, so that an emptied spool does not stop the backup.
///
/// The hint must not suggest dropping `--prune`: that run would add outputs, and the next would
/// pass this guard.
pub fn refuse_to_remove_most(leftovers: &[Leftover], live_outputs: u64) -> Option<CliError> {
    let outputs = |verdict| {
        leftovers.iter().filter(move |leftover| leftover.is_output() && leftover.verdict == verdict)
    };
    let with_originals = live_outputs + outputs(Verdict::Respelled).count() as u64;
    let stale = outputs(Verdict::Stale).count() as u64;
    let exempt = outputs_per_empty_directory(outputs(Verdict::Stale)).into_values().max();
    if stale - exempt.unwrap_or(0) <= with_originals {
        return None;
    }
    let all = with_originals + stale + outputs(Verdict::MaybeHidden).count() as u64;
    let message = format!(
        "nothing is written, as --prune would remove {stale} of the mirror's {} and finds originals for {with_originals}, which looks like the wrong source",
        counted(all, "output")
    );
    let hint = "check the source and -o, and look at --dry-run before you use --prune=force";
    Some(CliError::failure(message).hint(hint))
}
