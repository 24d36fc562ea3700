//! `decompose`, `compose` and `table`.

use aws_lc_rs::digest::{SHA256, digest};
use serde_json::json;

use crate::sandbox::*;

const SECTION_6: &str = "32286 32188 31273 24609 24444 22362 21029 18123 11302 7367";

#[test]
fn decompose_gives_the_papers_examples() {
    let dir = Sandbox::new();
    for (arguments, tumblers) in [
        ("18 --decimal --table-size 6", "5 4 2"),
        ("' 0x12 # eighteen' --table-size 6", "5 4 2"),
        ("56 --decimal --tumblers 5", "8 3 2 1 0"),
        ("12 --tumblers 10", "11 9 8 7 6 5 4 3 1 0"),
        ("FEDCBA9876543210FEDCBA9876543210", SECTION_6),
        ("0", "0"),
        ("000 --decimal", "0"),
        ("A --text", "65"),
        (r"--decimal $'1 # c\r2'", "12"),
    ] {
        dir.sh(&format!("tumbler decompose {arguments}")).prints(format!("{tumblers}\n")).silent();
    }
    dir.sh("tumbler decompose --text 'cafe\u{301}' | tumbler compose -").prints("636166c3a9\n");
}

#[test]
fn decompose_refuses_what_has_no_answer() {
    let dir = Sandbox::new();
    for (arguments, message) in [
        ("''", "it is empty"),
        ("0x", "no hex digits"),
        ("hello", "--text"),
        ("-5 --decimal", "column 1 is not a decimal digit"),
        ("1 --decimal --text", "cannot be used with"),
        ("14 --table-size 6", "too large"),
        ("12 --table-size 6 --tumblers 2", "the least count that holds it is 3"),
        ("1 --table-size 6 --tumblers 7", "from 1 to 6"),
        ("1 --tumblers 0", "from 1 to 2048"),
        ("0 --table-size 1", "from 2 to 65536"),
        ("0 --table-size 65537", "from 2 to 65536"),
    ] {
        dir.refuses(&format!("tumbler decompose {arguments}"), 2, message);
    }
}

#[test]
fn decompose_reads_a_seed_from_each_line() {
    let dir = Sandbox::new();
    let text = "# seeds\r\n12\r\n\r\n0x13";
    for input in [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        dir.feed("tumbler decompose - --table-size 6", input).prints("5 4 2\n5 4 3\n");
    }
    dir.feed("tumbler decompose -", "12\r13\r").prints("18\n19\n");
    // U+010A has a line feed's byte in it.
    dir.feed(
        "tumbler decompose - --text | tumbler compose -",
        utf16("\u{10a}#\n", u16::to_le_bytes),
    )
    .prints("c48a23\n");
    assert_eq!(
        dir.feed("tumbler decompose -", "1\nz\n3\n").fails(2, "line 2 of standard input").text(),
        "1\n"
    );
}

#[test]
fn the_working_matches_the_paper_and_the_generator() {
    let dir = Sandbox::new();
    let command = "tumbler decompose FEDCBA9876543210FEDCBA9876543210";
    let text = dir.sh(&format!("{command} --explain")).ok().text();
    for part in [
        "(32286 nCr 10) + (32188 nCr 9) + ",
        "= 338770000845734292534325025077361652240, which equals the seed",
        "Expanded count:    24",
        "Expanded tumblers: 44577 27541 ",
        "The paper's work estimates",
        "138.2 bits",
        "at the expanded count of 24: 141.8 bits",
        "The seed has 128 bits, fewer than",
    ] {
        assert!(text.contains(part), "no {part:?} in {text}");
    }

    let json = dir.sh(&format!("{command} --json")).json();
    assert_eq!(json["seed"], "fedcba9876543210fedcba9876543210");
    assert_eq!(json["tumblers"].to_string(), format!("[{}]", SECTION_6.replace(' ', ",")));
    let generator = &json["generator"];
    assert_eq!(
        [&json["minimum_count"], &generator["initial_count"], &generator["loop_count"]],
        [10, 10, 48]
    );
    // log2(C(65536, 24) / C(48, 24)), from exact integers.
    assert!((generator["paper_horowitz_sahni_bits"].as_f64().unwrap() - 260.082).abs() < 1e-3);

    let small = dir.sh("tumbler decompose 12 --table-size 6 --explain --json").json();
    assert_eq!(small["combinations"][0], json!({"n": 5, "k": 3, "value": "10"}));
    assert_eq!(small.get("generator"), Some(&json!(null)));
}

#[test]
fn compose_takes_a_list_as_it_is_pasted() {
    let dir = Sandbox::new();
    for list in ["5 4 2", "2 5 4", "[5, 4, 2]", "'[**5,4,2**]'"] {
        dir.sh(&format!("tumbler compose {list}")).prints("12\n");
    }
    dir.sh("tumbler compose 5 4 2 --decimal; echo 0 | tumbler compose - --decimal")
        .prints("18\n0\n");
    dir.sh(&format!("tumbler compose {SECTION_6}")).prints("fedcba9876543210fedcba9876543210\n");
    for (list, message) in [
        ("5 4 5", "5 is repeated"),
        ("1 65536", "item 2"),
        ("-1", "item 1"),
        ("[]", "empty"),
        ("{60000..61000}", "4096 bits"),
    ] {
        dir.refuses(&format!("tumbler compose {list}"), 2, message);
    }
}

#[test]
fn table_writes_the_standard_table_or_another() {
    let dir = Sandbox::new();
    let sha256 = |script| hex::encode(digest(&SHA256, &dir.sh(script).ok().stdout()));
    assert_eq!(
        sha256("tumbler table"),
        "49a348bd474c51264431ac66b642848fa8b02cce62eca6e41db5b0e1e6893cf2"
    );
    let small = "tumbler table --table-size 256 -o small; cat small";
    assert_eq!(sha256(small), "3fd247e62530d6a89bd444d891fbf5466fe6eaddb6a6295a0fc1de7bcd0bd5f7");
    dir.sh("tumbler table --table-size 256 --hex").prints(hex::encode(dir.read("small")) + "\n");
    dir.refuses("tumbler table --table-size 16", 2, "power of two");
}

#[test]
fn lines_are_read_from_joined_files_and_a_bad_byte_is_named_in_its_line() {
    let dir = Sandbox::new();
    let wide = utf16("2\r\n", u16::to_le_bytes);
    let joined = [&b"1\n"[..], "\u{feff}3\n".as_bytes(), &wide, &wide].concat();
    dir.feed("tumbler decompose -", joined).prints("1\n3\n2\n2\n");
    let run = dir.feed("tumbler decompose -", b"1\n2 # caf\xe9\n3\n");
    let run = run.fails(2, "line 2 of standard input").says("byte 8 is not valid UTF-8");
    assert_eq!(run.text(), "1\n");

    let mut child = dir.spawn("tumbler decompose -");
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"1\n").unwrap();
    assert_eq!(read_output(&mut child, 2), b"1\n");
    child.stdin = None;
    assert!(wait(&mut child).success());
}
