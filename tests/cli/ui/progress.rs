//! The progress line, on terminals of several widths.

use crate::pty::Pty;
use crate::sandbox::*;

/// Erases the cursor's row and all below it.
const ERASE: &str = "\r\x1b[2K\r\x1b[0J";

/// Runs that never end by themselves. Most of them wait on a pipe, and so cost nothing.
const ONE_FILE: &str = "truncate -s 900M big; tumbler encrypt -k key -c big | sleep 100";
const MANY_FILES: &str = "mkfifo fifo; tumbler encrypt -k key fifo data";
const PIPE: &str = "(cat data; sleep 100) | tumbler encrypt -k key -o out";
const KEYSTREAM: &str = "tumbler keystream --seed 1 -n 1000G | sleep 100";
const CYCLES: &str =
    "exec tumbler cycles --table-size 4096 --tumblers 10 --max-blocks 9999999999 --threads 1";

/// The next progress line that is drawn whole.
fn next_line(pty: &mut Pty) -> String {
    pty.expect(ERASE);
    pty.text_until("\r")
}

#[track_caller]
fn assert_fits(line: &str, columns: u16) {
    assert!(line.len() < columns.into(), "{columns}: {line:?}");
    if let Some((_, rest)) = line.split_once('[') {
        assert!(rest.find(']').unwrap() >= 10, "{columns}: {line:?}");
    }
}

#[test]
fn each_kind_of_line_fits_and_keeps_what_matters_most() {
    // Each text comes with the least of the widths at which it is shown.
    let kinds: [(&str, &[(&str, u16)]); 5] = [
        (
            ONE_FILE,
            &[("% ", 30), (" left", 30), ("encrypting", 40), ("/900.00 MiB", 60), ("B/s", 80)],
        ),
        (
            MANY_FILES,
            &[("% ", 30), (" left", 30), ("encrypting", 40), ("/2 files", 60), (" KiB", 80)],
        ),
        (PIPE, &[("encrypting", 30), (" KiB ", 30), ("B/s", 40)]),
        (
            KEYSTREAM,
            &[("% ", 30), (" left", 30), ("churning", 40), ("/1000.00 GiB", 60), ("B/s", 80)],
        ),
        (CYCLES, &[("% ", 30), (" left", 30), ("0/100 trials", 60)]),
    ];
    for (script, texts) in kinds {
        for columns in [30, 40, 60, 80] {
            let dir = Sandbox::new();
            let line = next_line(&mut Pty::with_columns(&dir, script, columns));
            assert_fits(&line, columns);
            assert_eq!(line.contains('['), script != PIPE, "{line:?}");
            for &(text, least) in texts {
                assert_eq!(line.contains(text), columns >= least, "{text:?}, {columns}: {line:?}");
            }
        }
    }
}

#[test]
fn the_line_follows_a_resize() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, ONE_FILE);
    assert_eq!(next_line(&mut pty).len(), 79);
    for columns in [30, 60, 40, 120] {
        pty.resize(columns);
        wait_until("a line of the new width", || {
            let line = next_line(&mut pty);
            line.len() + 1 == usize::from(columns)
        });
        assert_fits(&next_line(&mut pty), columns);
    }
    // After a resize the bar pauses, so one erasure follows another.
    assert!(pty.screen().contains(&ERASE.repeat(2)));
    // Wrapped pieces are erased only if the cursor waits at the start of the line.
    assert!(pty.screen().contains(&format!(" left\r{ERASE}")) && !pty.screen().contains('\n'));
}

#[test]
fn one_bar_covers_a_run_in_files_and_bytes() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "mkfifo fifo; tumbler encrypt -k key data fifo pass");
    pty.expect("encrypting 1/3 files");
    pty.expect("/224.01 KiB");
    dir.write("fifo", "");
    assert!(pty.ends(0, "3 done").contains(&format!("{ERASE}tumbler: wrote 'fifo.tmb'")));
}

#[test]
fn a_run_of_files_with_no_size_goes_by_their_number() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "touch empty; mkfifo fifo; tumbler encrypt -k key empty fifo");
    pty.expect("encrypting 1/2 files");
    assert!(pty.text_until("\r").contains(" 50% "));
}

#[test]
fn the_line_is_cleared_at_the_end() {
    let dir = Sandbox::new();
    let mut pty = Pty::start(&dir, "mkfifo fifo; cat fifo | tumbler encrypt -k key -o out");
    pty.expect("encrypting 0 B");
    dir.write("fifo", "");
    assert!(pty.ends(0, "").ends_with(ERASE));
}

#[test]
fn no_bar_is_shown_with_quiet_to_a_file_or_on_a_dumb_terminal() {
    let dir = Sandbox::new();
    let script =
        "sleep 1 | tumbler encrypt -qk key -o a & sleep 1 | tumbler encrypt -k key -o b 2> log &
        sleep 1 | TERM=dumb tumbler encrypt -k key -o c; wait; cat log";
    assert_eq!(Pty::start(&dir, script).ends(0, ""), "");
}
