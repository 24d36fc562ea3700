//! What else happens while an update runs.

use crate::calls::traced;
use crate::sandbox::*;

/// Runs `update`, and `meanwhile` just before its first call of this name.
fn interrupted(dir: &Sandbox, update: &str, call_name: &str, meanwhile: &str) -> Run {
    let mut meanwhile = Some(meanwhile);
    traced(dir, update, |call| {
        if let Some(script) = meanwhile.take_if(|_| call.name == call_name) {
            dir.sh(script).ok();
        }
        None
    })
}

#[test]
fn a_slow_run_does_not_put_its_output_over_a_newer_one() {
    for start in ["echo older > s/a", "rm b/a.tmb"] {
        for update in [OLDER, NIGHT, &format!("{NIGHT} -f")] {
            let dir = Sandbox::with_mirror();
            dir.sh(start).ok();
            let run = interrupted(&dir, update, "set_time", &format!("echo newer > s/a; {OLDER}"));
            if update == OLDER {
                run.ok().says("warning: skipped 's/a', as something else wrote 'b/a.tmb'");
            } else {
                run.fails(1, "something else wrote it");
            }
            assert_eq!(dir.opened("b/a.tmb"), Some(b"newer\n".into()));
        }
    }
}

#[test]
fn a_file_that_changes_before_its_commit_is_redone_by_the_next_run() {
    for change in ["echo more >> s/a", "touch -r s/a then; echo two > s/a; touch -r then s/a"] {
        for update in [OLDER, NIGHT] {
            let dir = Sandbox::with_mirror();
            dir.sh("echo one > s/a").ok();
            interrupted(&dir, update, "rename", change)
                .ok()
                .says("'s/a' changed while it was read");
            dir.sh(&format!("{update}; {AGAINST}")).ok().says("1 done, 1 passed over");
        }
    }
}

#[test]
fn a_source_that_vanishes_is_a_failure_and_a_file_that_does_is_not() {
    for (change, fails) in [("rm s/sub/b", false), ("mv s gone", true), ("rm s/a s/sub/b", true)] {
        let dir = Sandbox::with_mirror();
        dir.sh("echo 1 > s/a; echo 2 > s/sub/b").ok();
        let run = interrupted(&dir, NIGHT, "rename", change).says("'s/sub/b', which vanished");
        if fails {
            run.fails(1, "the files under 's' vanished")
        } else {
            run.ok()
        };
    }
}
