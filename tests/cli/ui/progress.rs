//! The progress bar, as a person would see it on terminals of several widths.

use std::fs::File;
use std::io::{Read, Write};
use std::thread::sleep;
use std::time::Duration;

use crate::pty::Pty;
use crate::sandbox::*;

/// Runs that wait on the FIFO `fifo`, and so cost nothing. None has a pipe as a standard stream.
const ONE_FILE: &str = "exec tumbler encrypt -k key big -o fifo";
const MANY_FILES: &str = "tumbler encrypt -k key fifo data";
const STREAM: &str = "(cat data; sleep 100) > fifo & tumbler encrypt -k key fifo -o out";
const KEYSTREAM: &str = "tumbler keystream --seed 1 -n 1000G -o fifo";
const CYCLES: &str =
    "tumbler cycles --table-size 4096 --tumblers 10 --max-blocks 9999999999 --threads 1";

/// A sandbox with the FIFO `fifo`, and the file `big` of `mib` MiB.
fn sandbox(mib: u64) -> Sandbox {
    let dir = Sandbox::new();
    dir.sh("mkfifo fifo").ok();
    File::create(dir.path("big")).unwrap().set_len(mib << 20).unwrap();
    dir
}

/// Opens both ends of `fifo`, so that neither the test nor the command waits to open it.
fn open_fifo(dir: &Sandbox) -> File {
    File::options().read(true).write(true).open(dir.path("fifo")).unwrap()
}

/// Gives any bar that has started the time to pass its delay and to tick again. The measure is a
/// second bar, which starts now on a terminal of its own, and is as slow as the machine is.
fn let_the_bar_tick() {
    let dir = sandbox(0);
    let _fifo = open_fifo(&dir);
    let mut witness = Pty::start(&dir, "exec tumbler encrypt -k key fifo -o out");
    for _ in 0..4 {
        witness.expect("encrypting");
    }
}

/// Takes the command's output from `fifo`, a chunk at a time, until a row has `text`.
fn read_slowly_until(pty: &mut Pty, fifo: &mut File, text: &str) -> usize {
    let mut taken = 0;
    wait_until(text, || {
        taken += fifo.read(&mut [0; CHUNK]).unwrap();
        sleep(Duration::from_millis(50));
        pty.rows().iter().any(|row| row.contains(text))
    });
    taken
}

/// The number of cells between the brackets.
fn cells(row: &str) -> Option<usize> {
    row.split_once('[')?.1.find(']')
}

#[test]
fn each_kind_of_line_fits_and_keeps_what_matters_most() {
    // Each text comes with the least of the widths at which it is shown.
    let kinds: [(&str, &[(&str, u16)]); 5] = [
        (
            ONE_FILE,
            &[(" left", 30), ("% ", 30), ("encrypting", 40), ("/900.00 MiB", 60), ("B/s", 80)],
        ),
        (
            MANY_FILES,
            &[(" left", 30), ("% ", 30), ("encrypting", 40), ("/2 files", 60), (" KiB", 80)],
        ),
        (STREAM, &[("192.00 KiB", 30), ("encrypting", 30), ("B/s", 40)]),
        (
            KEYSTREAM,
            &[(" left", 30), ("% ", 30), ("churning", 40), ("/1000.00 GiB", 60), ("B/s", 80)],
        ),
        (CYCLES, &[(" left", 30), ("% ", 30), ("0/100 trials", 60)]),
    ];
    for (script, texts) in kinds {
        for columns in [30, 40, 60, 80] {
            let dir = sandbox(900);
            let _fifo = open_fifo(&dir);
            let mut pty = Pty::with_columns(&dir, script, columns);
            let row = pty.row_with(texts[0].0);
            assert_eq!(pty.rows().len(), 1, "{columns}: {:#?}", pty.rows());
            assert_eq!(cells(&row).is_some_and(|cells| cells >= 10), script != STREAM, "{row:?}");
            for &(text, least) in texts {
                assert_eq!(row.contains(text), columns >= least, "{text:?}, {columns}: {row:?}");
            }
        }
    }
}

#[test]
fn frames_after_a_resize_fit_the_new_width() {
    let dir = sandbox(900);
    let _fifo = open_fifo(&dir);
    let mut pty = Pty::start(&dir, ONE_FILE);
    for columns in [80, 30, 60, 40, 120] {
        pty.resize(columns);
        wait_until("a frame of the new width", || {
            let row = pty.rows().pop().unwrap_or_default();
            row.len() == usize::from(columns) && row.ends_with(" left") && cells(&row) >= Some(10)
        });
    }
}

#[test]
fn a_line_of_another_program_stays_whole() {
    let dir = sandbox(900);
    let _fifo = open_fifo(&dir);
    let script = format!("mkfifo lines; cat lines & {ONE_FILE}");
    let mut pty = Pty::start(&dir, &script);
    pty.row_with(" left");
    let mut lines = File::create(dir.path("lines")).unwrap();
    for line in ["a.jpg", "b.jpg"] {
        lines.write_all(format!("{line}\n").as_bytes()).unwrap();
        pty.expect(line);
        pty.expect(" left");
        assert_eq!(pty.row_with(line), line);
    }
}

#[test]
fn ctrl_c_and_the_prompt_after_a_kill_start_a_row_of_their_own() {
    let dir = sandbox(900);
    let _fifo = open_fifo(&dir);
    let mut pty = Pty::start(&dir, ONE_FILE);
    pty.row_with(" left");
    pty.press("\x03");
    pty.finish();
    // A last frame may come between the key's echo and its signal, and erase the echo.
    let rows = pty.rows();
    assert!(rows[0].starts_with("encrypting [") && rows[0].ends_with(" left"), "{rows:#?}");
    assert!(rows[1] == "^C" || rows[1].ends_with(" left"), "{rows:#?}");

    let dir = sandbox(900);
    let _fifo = open_fifo(&dir);
    let script = format!("mkfifo go; ({ONE_FILE}) & cat go; kill $!; wait; printf 'prompt> '");
    let mut pty = Pty::start(&dir, &script);
    pty.row_with(" left");
    dir.write("go", "");
    pty.finish();
    assert_eq!(pty.row_with("prompt>"), "prompt>");
}

#[test]
fn a_question_from_the_rest_of_a_pipeline_stays() {
    let ask = "printf 'Are you sure? ' >&2; sleep 100";
    for script in [
        format!("tumbler encrypt -k fifo <(sleep 100) | ({ask})"),
        format!("({ask}) | tumbler encrypt -k fifo -o out"),
        format!("({ask}) | tumbler encrypt --passphrase-file fifo --kdf-passes 6 -o out"),
    ] {
        let dir = sandbox(0);
        let mut pty = Pty::start(&dir, &script);
        pty.row_with("Are you sure?");
        // This waits until the command reads its secret, which is its last step before the work.
        dir.write("fifo", KEY);
        let_the_bar_tick();
        assert_eq!(pty.rows(), ["Are you sure?"], "{script}");
    }
}

#[test]
fn in_a_pipeline_the_bar_has_no_spinner_and_is_drawn_only_while_bytes_move() {
    let dir = sandbox(0);
    let mut fifo = open_fifo(&dir);
    let mut pty = Pty::start(&dir, "cat fifo | tumbler encrypt -k key | tumbler verify -k key");
    wait_until("a bar", || {
        fifo.write_all(&[0; CHUNK]).unwrap();
        sleep(Duration::from_millis(50));
        !pty.rows().is_empty()
    });
    let mut shown = String::new();
    wait_until("the bar to rest", || {
        let before = std::mem::replace(&mut shown, pty.screen());
        let_the_bar_tick();
        before == pty.screen()
    });
    let rows = pty.rows();
    assert!(rows.len() == 1 && rows[0].starts_with(['e', 'v']), "{rows:#?}");
    assert_ne!(shown.contains("encrypting"), shown.contains("verifying"), "two bars were drawn");
}

#[test]
fn behind_a_slow_reader_the_bar_counts_only_what_is_written() {
    for command in [
        "encrypt -k key -c big",
        "encrypt -k key -c --armor big",
        "decrypt -k key -c big.tmb",
        "decrypt -k key -c --offset 1M big.tmb",
        "keystream --seed 1 --iv 0102030405060708090a0b0c0d0e0f10 --xor big",
    ] {
        let dir = sandbox(16);
        dir.sh("tumbler encrypt -k key big").ok();
        let mut fifo = open_fifo(&dir);
        let mut pty = Pty::start(&dir, &format!("tumbler {command} --threads 4 > fifo"));
        let taken = read_slowly_until(&mut pty, &mut fifo, " left");
        let row = pty.row_with(" left");
        let percent: usize =
            row.split('%').next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
        // The pipe itself holds up to 1 MiB.
        assert!(percent <= 100 * (taken + (1 << 20)) / (15 << 20), "{command}, {taken}: {row}");
    }
}

#[test]
fn verify_counts_only_the_chunks_that_it_has_checked() {
    let dir = sandbox(0);
    dir.sh("tumbler encrypt -k key data").ok();
    let mut fifo = open_fifo(&dir);
    let mut pty = Pty::start(&dir, "tumbler verify -k key fifo");
    fifo.write_all(&dir.read("data.tmb")[..SEALED + CHUNK / 2]).unwrap();
    pty.row_with("verifying 64.02 KiB");
}

#[test]
fn one_bar_covers_a_run_and_leaves_only_the_messages() {
    let dir = sandbox(0);
    let mut pty = Pty::start(&dir, "tumbler encrypt -k key data fifo pass");
    let row = pty.row_with("encrypting 1/3 files");
    assert!(row.contains("/224.01 KiB") && row.contains(" 99% "), "{row}");
    dir.write("fifo", "");
    pty.ends(0, "3 done");
    let rows = pty.rows();
    assert!(rows.len() == 4 && rows.iter().all(|row| row.starts_with("tumbler: ")), "{rows:#?}");
    assert!(rows.contains(&"tumbler: wrote 'fifo.tmb' and kept 'fifo'".into()), "{rows:#?}");
}

#[test]
fn a_run_of_files_with_no_size_goes_by_their_number() {
    let dir = sandbox(0);
    let mut pty = Pty::start(&dir, "tumbler encrypt -k key big fifo");
    assert!(pty.row_with("encrypting 1/2 files").contains(" 50% "));
}

#[test]
fn with_no_pipe_the_bar_ticks_while_nothing_moves_and_leaves_nothing() {
    let dir = sandbox(0);
    let fifo = open_fifo(&dir);
    let mut pty = Pty::start(&dir, "printf 'so far'; tumbler encrypt -k key fifo -o out");
    pty.row_with("| encrypting 0 B");
    pty.row_with("/ encrypting 0 B");
    drop(fifo);
    pty.ends(0, "");
    assert_eq!(pty.rows(), ["so far"]);
}

#[test]
fn no_bar_is_drawn_over_a_pager_or_a_prompt() {
    let dir = sandbox(900);
    let mut pager = Pty::start(&dir, &format!("stty -echo; printf :; {ONE_FILE}"));
    // A whole chunk shows that the work, and so its bar, has started.
    let mut output = File::open(dir.path("fifo")).unwrap();
    output.read_exact(&mut [0; SEALED]).unwrap();
    let_the_bar_tick();
    assert_eq!(pager.rows(), [":"]);

    let dir = sandbox(0);
    let mut prompt = Pty::start(&dir, "tumbler encrypt data fifo");
    prompt.row_with("New passphrase:");
    let_the_bar_tick();
    assert_eq!(prompt.rows(), ["New passphrase:"]);
}

#[test]
fn no_bar_is_shown_with_quiet_to_a_file_or_on_a_dumb_terminal() {
    let encrypt = "tumbler encrypt -k key fifo -o out";
    for script in [
        format!("{encrypt} -q"),
        format!("{encrypt} 2> log; cat log"),
        format!("TERM=dumb {encrypt}"),
    ] {
        let dir = sandbox(0);
        let mut pty = Pty::start(&dir, &script);
        // No pipe holds this much, so the work has started once it is written.
        let mut input = File::create(dir.path("fifo")).unwrap();
        input.write_all(&vec![0; 2 << 20]).unwrap();
        let_the_bar_tick();
        drop(input);
        assert_eq!(pty.ends(0, ""), "", "{script}");
    }
}
