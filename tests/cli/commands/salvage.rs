//! `decrypt --salvage`, and what `verify` says of damage.

use crate::sandbox::*;

/// `bad.tmb` is eight chunks and a bit, with chunks 1, 2 and 5 damaged. Returns what is left.
fn damaged(dir: &Sandbox) -> Vec<u8> {
    let mut expected = plaintext(8 * CHUNK + 10);
    let mut file = dir.feed("tumbler encrypt -k key", expected.clone()).ok().stdout();
    for chunk in [1, 2, 5] {
        file[100 + chunk * SEALED + 9] ^= 1;
        expected[chunk * CHUNK..][..CHUNK].fill(0);
    }
    dir.write("bad.tmb", file);
    expected
}

#[test]
fn lost_ranges_are_listed_and_the_rest_is_kept() {
    let dir = Sandbox::new();
    let expected = damaged(&dir);
    for command in [
        "tumbler verify -qk key bad.tmb",
        "tumbler decrypt -qk key --salvage bad.tmb -o out",
        "cat bad.tmb | tumbler decrypt -k key --salvage -c > piped",
    ] {
        dir.sh(command)
            .fails(4, "lost plaintext bytes 65536 to 196607 (131072 bytes)")
            .says("lost plaintext bytes 327680 to 393215 (65536 bytes)")
            .says("196608 bytes lost in all; 327690 bytes sound");
    }
    assert!(
        dir.read("out") == expected && dir.read("piped") == expected && dir.mode("out") == 0o600
    );
    for command in ["verify bad.tmb", "decrypt bad.tmb", "decrypt <(head -c 50 bad.tmb)"] {
        dir.refuses(&format!("tumbler {command} -k key"), 4, "--salvage");
    }
}

#[test]
fn only_the_whole_plaintext_is_a_success() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler decrypt -k key --salvage data.tmb -o sound; cmp sound data").ok();
    dir.sh("(cat data.tmb; head -c 200000 /dev/zero) > tape; tumbler decrypt -k key --salvage tape -o out; cmp out data")
        .ok()
        .says("200000 bytes after its true end left unread");
    dir.refuses("tumbler verify -k key tape", 4, "chunk 3");

    dir.sh(&format!(
        "head -c {} data.tmb | tumbler decrypt -k key --salvage -o cut",
        100 + 2 * SEALED
    ))
    .fails(4, "any plaintext from byte 131072 on");
    assert!(dir.read("cut") == plaintext(2 * CHUNK));
}

#[test]
fn a_cut_file_gets_no_total_of_what_is_lost() {
    let dir = Sandbox::with_sealed_data();
    for command in ["verify", "decrypt --salvage -c"] {
        let cut =
            |len| dir.sh(&format!("head -c {len} data.tmb > cut; tumbler {command} -k key cut"));
        let said = cut(100 + 2 * SEALED).fails(4, "'cut': 131072 bytes sound").stderr();
        assert!(!said.contains("bytes lost"), "{said}");
        let said = cut(100 + 2 * SEALED + 116).fails(4, "at least 100 bytes lost").stderr();
        assert!(!said.contains("in all"), "{said}");
    }
}

#[test]
fn armor_that_cannot_be_read_on_is_not_said_to_be_lost() {
    let dir = Sandbox::new();
    let armor = dir.feed("tumbler encrypt -ak key", plaintext(8 * CHUNK)).ok().stdout();
    for damage in [&b"-"[..], b"=", b"!-", b" ", &[0; 512]] {
        let mut damaged = armor.clone();
        damaged[204_800..][..damage.len()].copy_from_slice(damage);
        dir.write("bad", damaged);
        for command in ["verify", "decrypt --salvage -o out"] {
            let run = dir.sh(&format!("rm -f out; tumbler {command} -k key bad"));
            let said = run.fails(4, "reading stopped").says("may be sound").stderr();
            assert!(!said.contains("its end is lost") && !said.contains("at least"), "{said}");
        }
        assert!(dir.read("out") == plaintext(2 * CHUNK));
    }
    for len in [204_800, 204_801] {
        let cut = dir.feed("tumbler verify -k key", &armor[..len]).fails(4, "its end is lost");
        assert!(!cut.stderr().contains("may be sound"));
    }
}

#[test]
fn it_replaces_nothing_and_gives_nothing_unverified() {
    let dir = Sandbox::new();
    damaged(&dir);
    for (arguments, code, message) in [
        ("-k key", 2, "needs -o"),
        ("-k key -fo data", 1, "even with -f"),
        ("-k key -o new/", 1, "it is a directory"),
        ("-k key -o out --offset 1", 2, "cannot be used with"),
        ("-k key -o out data", 2, "one file"),
        ("-k <(tumbler keygen) -o out", 3, "wrong key"),
    ] {
        dir.refuses(&format!("tumbler decrypt --salvage bad.tmb {arguments}"), code, message);
    }
}

#[test]
fn a_second_file_is_pointed_out_and_the_command_cuts_it_out() {
    let dir = Sandbox::new();
    // These lengths give each kind of padding in armor, and put the second header across two chunks.
    for len in [0, 1, 2, CHUNK - 4] {
        dir.write("first", plaintext(len));
        for (first, second) in [("", ""), ("-a", "-a"), ("", "-a"), ("-a", "")] {
            let script = format!(
                "rm -f out; cat first | tumbler encrypt -k key {first} > log
                echo two | tumbler encrypt -k key {second} >> log; cat log | tumbler decrypt -k key --salvage -o out"
            );
            let log = dir.sh(&script).fails(4, "there is a second").stderr();
            assert!(dir.read("out") == plaintext(len) && !log.contains("whole"), "{log}");
            let cut = log.split('`').nth(1).unwrap();
            dir.sh(&format!("{cut} log | tumbler decrypt -k key")).prints("two\n");
        }
    }
}
