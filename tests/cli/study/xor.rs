//! `tumbler attack xor`

use std::io::Write;

use crate::pty::Pty;
use crate::sandbox::*;

const XOR: &str = "tumbler attack xor";

/// A sandbox in which `data`, `bits` and `masked` have one length, and any two give the third.
fn with_masked_data() -> Sandbox {
    let dir = Sandbox::new();
    dir.sh(&format!(
        "tumbler keystream --seed 1 -n {} -o bits; tumbler keystream -q --seed 1 --xor data -o masked",
        Sandbox::DATA_LEN
    ))
    .ok();
    dir
}

#[test]
fn files_and_pipes_give_the_same_bytes_in_any_order() {
    let dir = with_masked_data();
    for script in [
        format!("{XOR} masked bits"),
        format!("{XOR} - masked < bits"),
        format!("cat bits | {XOR} masked -"),
        format!("{XOR} <(dd bs=999 < bits 2> /dev/null) <(cat masked)"),
        format!("{XOR} bits data bits"),
        format!("{XOR} data $(for i in $(seq 100); do echo bits; done)"),
    ] {
        dir.sh(&script).prints(dir.read("data")).silent();
    }
    dir.write("a", [0b1100, 0xff]);
    dir.write("b", [0b1010, 0x0f]);
    dir.sh(&format!("{XOR} a b")).prints([0b0110, 0xf0]);
}

#[test]
fn the_shortest_input_ends_the_result_and_a_note_says_so() {
    let dir = with_masked_data();
    // The third is the length of a buffer, where nothing of the longer file has been read yet.
    for len in [0, 1, 2 * CHUNK, Sandbox::DATA_LEN - 1] {
        dir.write("short", &dir.read("bits")[..len]);
        for inputs in ["short masked", "masked short", "masked <(cat short)"] {
            dir.sh(&format!("{XOR} {inputs}")).prints(&dir.read("data")[..len]).says(&format!(
                "the lengths differ, so the result has the shortest one's {len} byte"
            ));
        }
    }
    dir.sh(&format!("{XOR} -q short masked")).ok().silent();
    dir.sh(&format!("tumbler keystream --seed 1 | {XOR} - masked")).prints(dir.read("data"));
}

#[test]
fn bytes_are_passed_on_at_once_and_an_open_pipe_is_not_waited_for_at_the_end() {
    let dir = Sandbox::new();
    dir.write("spaces", "    ");
    let mut child = dir.spawn(&format!("{XOR} - spaces"));
    for (piece, expected) in [(b"ab", b"AB"), (b"cd", b"CD")] {
        child.stdin.as_mut().unwrap().write_all(piece).unwrap();
        assert_eq!(read_output(&mut child, 2), expected);
    }
    assert!(wait(&mut child).success());
}

#[test]
fn a_closed_pipe_ends_it_with_code_1_and_no_message() {
    let script = format!("{XOR} /dev/zero <(yes 2> /dev/null) | head -c 1");
    Sandbox::new().sh(&script).fails(1, "").silent();
}

#[test]
fn a_terminal_gets_text_and_no_binary() {
    let dir = with_masked_data();
    dir.write("text", "meet at noon\n");
    Pty::start(&dir, &format!("{XOR} text text text")).ends(0, "meet at noon");
    let screen = Pty::start(&dir, &format!("{XOR} data masked")).ends(2, "or --hex for text");
    assert!(screen.starts_with("tumbler: "), "{screen}");
    Pty::start(&dir, &format!("{XOR} data masked --hex")).ends(0, &hex::encode(dir.read("bits")));
}

#[test]
fn what_cannot_be_xored_is_refused() {
    let dir = with_masked_data();
    for (inputs, code, message) in [
        ("", 2, "FILE"),
        ("data", 2, "FILE"),
        ("data missing", 1, "cannot read 'missing'"),
        ("data .", 1, "it is a directory"),
        ("- - < data", 2, "standard input is given twice"),
        ("- - < /dev/null", 2, "standard input is given twice"),
        ("data bits >> bits", 2, "same file as the input"),
        ("- bits < data >> data", 2, "same file as the input"),
        ("data bits -o masked", 1, "exists"),
        ("data bits -fo bits", 2, "same file as the input"),
        ("data missing -fo masked", 1, "cannot read 'missing'"),
        ("data bits --count --hex", 2, "cannot be used with"),
        ("data bits --count -o out", 2, "cannot be used with"),
    ] {
        dir.refuses(&format!("{XOR} {inputs}"), code, message);
    }
    dir.sh(&format!("mkfifo pipe; {XOR} pipe ./pipe")).fails(2, "can be read only once");
}

#[test]
fn the_result_goes_to_a_private_file_raw_or_in_hex() {
    let dir = with_masked_data();
    dir.sh(&format!("{XOR} masked bits -o out")).prints("").silent();
    assert!(dir.read("out") == dir.read("data") && dir.mode("out") == 0o600);
    dir.sh(&format!("{XOR} masked bits --hex -fo out")).prints("");
    assert!(dir.read("out") == (hex::encode(dir.read("data")) + "\n").as_bytes());
}

#[test]
fn count_prints_how_many_bits_of_the_result_are_one() {
    let dir = with_masked_data();
    dir.write("a", [0b1100, 0xff, 0, 0, 0, 0, 0, 0, 0x81]);
    dir.write("b", [0b1010, 0x0f, 0, 0, 0, 0, 0, 0, 0x01]);
    dir.sh(&format!("{XOR} --count a b")).prints("7\n").says("9.72% of the result's 72 bits");
    dir.sh(&format!("{XOR} --count -q a a")).prints("0\n").silent();
    dir.sh(&format!("{XOR} --count a /dev/null")).prints("0\n").says("has 0 bits");
    dir.sh(&format!("{XOR} --count --hex-in <(echo f0) <(echo 0f 00)")).prints("8\n");
    let ones: u32 = dir.read("data").iter().map(|byte| byte.count_ones()).sum();
    dir.sh(&format!("cat bits | {XOR} --count masked -")).prints(format!("{ones}\n"));
}

#[test]
fn a_file_that_shrinks_is_a_failure() {
    let dir = with_masked_data();
    let mut child = dir.spawn(&format!("{XOR} data - > out 2> log"));
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(b"x").unwrap();
    wait_until("the first byte", || dir.path("out").exists() && dir.len_of("out") == 1);
    dir.set_len("data", 1);
    drop(pipe);
    assert_eq!(wait(&mut child).code(), Some(1));
    assert!(String::from_utf8(dir.read("log")).unwrap().contains("it shrank"));
}
