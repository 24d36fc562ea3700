//! `--hex-in`, in every command that takes it.

use std::io::Write;

use crate::sandbox::*;

const MASK: &str = "tumbler keystream -q --seed c0ffee --iv 0102";

#[test]
fn keystream_reads_its_own_hex_back() {
    let dir = Sandbox::new();
    dir.sh(&format!("{MASK} --xor data --hex > masked")).ok();
    for script in [
        format!("{MASK} --hex-in --xor masked"),
        format!("fold -w 61 masked | {MASK} --xor --hex-in"),
        format!("{MASK} --hex-in --xor masked --threads 2 -o out; cat out"),
    ] {
        dir.sh(&script).prints(dir.read("data"));
    }
    dir.refuses(&format!("{MASK} --hex-in -n 1"), 2, "--xor");
}

#[test]
fn long_data_takes_the_spellings_of_a_key_file() {
    let dir = Sandbox::new();
    let data = dir.read("data");
    let masked = dir.sh(&format!("{MASK} --xor data")).ok().stdout();
    let text: String = data.iter().map(|byte| format!("0x{byte:02X}: # é\r\n")).collect();
    for file in [
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf16(&text, u16::to_be_bytes)[2..].into(),
        format!("\u{feff}{text}").into(),
    ] {
        dir.write("hex", file);
        dir.sh(&format!("{MASK} --hex-in --xor hex")).prints(&masked);
        dir.sh("tumbler attack xor --hex-in hex hex <(cat hex)").prints(&data).silent();
    }
}

#[test]
fn bad_hex_is_refused_with_its_place_and_leaves_no_file() {
    let dir = Sandbox::new();
    let sound = "00".repeat(3 * CHUNK);
    dir.write("long", sound.repeat(2));
    for (fault, message) in [
        ("\n 0g", "line 2, column 3 is not a hex digit"),
        ("\n:1:23", "group at line 2, column 2"),
        ("1", "even number of hex digits, and it has 393217"),
    ] {
        dir.write("bad", format!("{sound}{fault}"));
        for command in [
            &format!("{MASK} --xor bad --threads 1"),
            &format!("{MASK} --xor bad --threads 2"),
            "tumbler attack xor bad long",
            "tumbler attack xor long bad",
        ] {
            for output in ["-o out", "-fo data"] {
                dir.refuses(&format!("{command} --hex-in {output}"), 2, message).says("'bad'");
            }
        }
        assert_eq!(
            dir.sh("tumbler attack xor --hex-in --count bad long").fails(2, message).text(),
            ""
        );
    }
}

#[test]
fn nuls_alone_are_no_hex() {
    let dir = Sandbox::new();
    dir.write("nuls", [0; 4096]);
    for input in ["nuls", "/dev/zero"] {
        dir.refuses(&format!("{MASK} --hex-in --xor {input} -o out"), 2, "line 1, column 1");
        dir.refuses(&format!("tumbler attack xor --hex-in --count key {input}"), 2, "invisible");
    }
}

#[test]
fn a_fault_past_the_end_of_the_result_is_no_error() {
    let dir = Sandbox::new();
    let masked = dir.feed(&format!("{MASK} --xor"), "AB").ok().stdout();
    dir.write("two", "2020");
    dir.write("three", "202020");
    for text in ["4142z", "41424", "4142 0", "41:42:4:4", "4142\0"] {
        dir.write("bad", text);
        dir.sh(&format!("{MASK} --hex-in --xor bad -n 2")).prints(&masked);
        dir.sh(&format!("{MASK} --hex-in --xor bad -n 2 --threads 2 -fo out; cat out"))
            .prints(&masked);
        dir.sh(&format!("{MASK} --hex-in --xor bad -n 3")).fails(2, "cannot read 'bad'");
        for files in ["bad two", "two bad", "bad <(cat two)", "<(cat bad) two"] {
            dir.sh(&format!("tumbler attack xor --hex-in {files}")).prints("ab");
        }
        for files in ["bad three", "three bad", "bad bad"] {
            dir.sh(&format!("tumbler attack xor --hex-in {files}")).fails(2, "cannot read 'bad'");
        }
    }
}

#[test]
fn lengths_are_those_of_the_bytes_and_not_of_the_text() {
    let dir = Sandbox::new();
    dir.write("short", "41 42 # a long comment\n");
    dir.sh("tumbler attack xor --hex-in short <(echo 2020)").prints("ab").silent();
    dir.sh("tumbler attack xor --hex-in short <(echo 20)")
        .prints("a")
        .says("shortest one's 1 byte");
}

#[test]
fn bytes_are_passed_on_as_their_digits_arrive() {
    let dir = Sandbox::new();
    dir.write("spaces", "20202020");
    let mut child = dir.spawn("tumbler attack xor --hex-in - spaces");
    for (piece, expected) in [("61626", b"AB"), ("3 64", b"CD")] {
        child.stdin.as_mut().unwrap().write_all(piece.as_bytes()).unwrap();
        assert_eq!(read_output(&mut child, 2), expected);
    }
    assert!(wait(&mut child).success());
}

#[test]
fn the_other_attacks_take_both_spellings_of_the_option() {
    let dir = Sandbox::new();
    dir.sh("tumbler churn 9 5 --table-size 64 --hex > ring
        for iv in $(tumbler attack related-ivs --list); do
            tumbler keystream --seed c0ffee --iv $iv -n 4K --hex; done > blocks")
        .ok();
    for option in ["--hex-in", "--hex"] {
        let attack = |rest| dir.sh(&format!("tumbler attack {rest} {option}"));
        attack("subset-sum --tumblers 2 --table-size 64 ring").prints("9 5\n");
        attack("divide --table-size 64 ring").prints("9 5\n");
        attack("related-ivs blocks").prints("c0ffee\n");
    }
}

#[test]
fn hex_that_is_read_as_raw_bytes_gets_a_warning_and_gives_what_it_always_gave() {
    let dir = Sandbox::new();
    let text = "48656c6c6f\r\n";
    for file in [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(text, u16::to_le_bytes),
        "0xdeadbeef\n".into(),
        "de:ad:be:ef # a comment\n".into(),
    ] {
        dir.write("hex", &file);
        dir.sh("tumbler attack xor hex /dev/zero").prints(file).says("'hex' looks like hex");
        dir.sh("tumbler keystream --seed 1 --xor hex").ok().says("hex needs --hex-in");
        dir.refuses("tumbler attack related-ivs hex", 2, "needs --hex-in");
    }
    for text in ["1234 5678\n", "abc\n", "dead or alive\n", "0x1234\n", "12:30:45\n", "# face\n"] {
        dir.write("text", text);
        dir.sh("tumbler attack xor text text text").prints(text).silent();
    }
}

#[test]
fn a_students_slips_with_a_hand_out_get_hints() {
    let dir = Sandbox::new();
    for (arguments, hint) in [
        ("keystream --seed 1 -n 1 --iv key", "--iv \"$(cat FILE)\""),
        ("keystream --seed 1 --xor --hex-in key", "straight after --xor"),
        ("attack related-ivs --iv \"$(tumbler attack related-ivs --list)\"", "only the first IV"),
        ("attack related-ivs --initial-tumblers 14", "finds the initial count by itself"),
    ] {
        dir.refuses(&format!("tumbler {arguments}"), 2, hint);
    }
}
