//! `--dry-run`.

use crate::dry_run::preview_and_run;
use crate::sandbox::*;

#[test]
fn the_real_run_does_what_was_listed_and_ends_alike() {
    for (change, command, code) in [
        ("", "encrypt -k key -r s -o new/er/b", 0),
        ("", "encrypt -k key -r s -o b", 1),
        ("mkdir s/new", "encrypt -k key -r s -o b", 1),
        ("", "encrypt -k key -fr s -o b --rm", 0),
        ("cp key s/copy", "encrypt -k key -r s --rm", 0),
        ("mkdir t; echo > t/a", "encrypt -k key s/a t/a -o m/ --rm", 2),
        (
            "echo new > s/a; mkdir s/e; chmod 700 s/sub",
            "encrypt -k key -r --update=changed s -o b",
            0,
        ),
        ("chmod 600 s/a; chmod 500 s/sub", "encrypt -k key -ru --preserve s -o b", 0),
        ("chmod 555 b/sub; echo > s/sub/new", "encrypt -k key -ru s -o b", 0),
        ("echo > s/new; chmod 0 s/new; echo > s/a", "encrypt -k key -ru s -o b", 1),
        ("echo > s/a", "encrypt -k <(tumbler keygen) -r --update=changed s -o b", 3),
        ("mkdir s/c; echo > s/c/f; echo > b/c", "encrypt -k key -ru s -o b", 1),
        ("mkdir -m 555 shut", "encrypt -k key data -o shut/x", 1),
        ("chmod 555 s/sub", "encrypt -k key --rm s/sub/b -o x", 1),
        ("mkdir s/a.tmb; echo > s/a.tmb/x", "encrypt -k key -r s -o new", 1),
        ("echo > s/$(printf n%.0s {1..253})", "encrypt -k key -r s -o new", 1),
        ("", "encrypt -k key data -o missing/x", 1),
        ("ln -s nowhere m", "encrypt -k key -r s -o m", 1),
        ("ln -s nowhere m", "encrypt -k key data -o m/in/", 1),
        ("ln -s nowhere m", "decrypt -k key -r b -o m", 1),
        ("mkdir -p e/mpty; mkdir -m 555 shut", "encrypt -k key -r e -o shut/m", 1),
        ("mkdir -p e/mpty; mkdir -m 555 shut", "encrypt -k key -r e -o shut", 1),
        ("", "encrypt -k key data -o /dev/null", 0),
        ("", "decrypt -k key -r b -o r --preserve", 0),
        ("rm s/a", "decrypt -k key -r b -o s --skip-existing", 0),
        ("echo > s/a; echo > s/sub/b", "decrypt -k key -fr b -o s", 0),
        ("echo junk > b/junk.tmb", "decrypt -k key -r b -o r", 4),
        ("", "decrypt -k <(tumbler keygen) -r b -o r", 3),
    ] {
        let dir = Sandbox::with_mirror();
        dir.sh(change).ok();
        preview_and_run(&dir, &format!("tumbler {command}")).fails(code, "");
        dir.sh("chmod -R u+rwx .").ok();
    }
}

#[test]
fn each_line_has_a_verb_the_paths_and_the_reason_even_under_q() {
    let dir = Sandbox::with_mirror();
    dir.sh(
        "chmod 755 b/sub; chmod 700 s/sub; echo longer > s/sub/b; mkdir s/d; echo > s/d/$'x\\ny'",
    )
    .ok();
    dir.sh(&format!("{NIGHT} --dry-run -q")).silent().prints(
        "create 'b/d' from 's/d': the directory is missing\n\
         chmod 'b/sub' from 's/sub': their access differs\n\
         create 'b/d/x\\ny.tmb' from 's/d/x\\ny': there is no output yet\n\
         replace 'b/sub/b.tmb' from 's/sub/b': the lengths differ\n",
    );
}

#[test]
fn a_secret_is_needed_only_where_a_decision_needs_it() {
    let dir = Sandbox::with_mirror();
    dir.sh("tumbler keygen --protect --passphrase-file pass --kdf-memory 32K -o locked").ok();
    for command in [
        "encrypt -r s -o new",
        "encrypt -r --update=changed --rm s -o new",
        "encrypt -k locked -r --update=changed s -o new",
        "decrypt -r b -o new",
    ] {
        let list =
            dir.refuses(&format!("tumbler {command} --dry-run"), 0, "2 would be done").text();
        assert!(list.starts_with("create 'new'"), "{list}");
    }
    dir.refuses("tumbler encrypt -r --update=changed s -o b --dry-run", 2, "it needs a key file");
}

#[test]
fn no_stream_is_read() {
    let dir = Sandbox::new();
    for command in ["encrypt", "decrypt"] {
        dir.feed(&format!("tumbler {command} -k key -o out --dry-run; cat"), "unread")
            .prints("create 'out' from standard input: there is no output yet\nunread");
        dir.sh(&format!("rm -f fifo; mkfifo fifo; tumbler {command} -k key -c fifo --dry-run"))
            .prints("")
            .says("would send 'fifo' to standard output");
    }
}
