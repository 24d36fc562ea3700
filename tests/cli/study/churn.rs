//! `tumbler churn`, and following the generator with it by hand.

use crate::sandbox::*;

#[test]
fn section_4s_rotations_and_their_combinations() {
    let dir = Sandbox::new();
    dir.sh("for t in {0..5}; do tumbler churn $t --ring '[0 1 1 0 1 0]'; done")
        .prints("011010\n110100\n101001\n010011\n100110\n001101\n");
    // As integers, with bit 0 at the left, the last is 22 + 11 + 37 = 70, which is 6 modulo 64.
    dir.sh(
        "for rest in '5 4 2' '1 1' '0 1 2 --op adc'; do tumbler churn --ring 011010 $rest; done",
    )
    .prints("000010\n000000\n011000\n");
    dir.sh("tumbler churn 1 2 --ring 011010 --explain")
        .prints("ring        011010\n\nrotate 1    110100\nrotate 2    101001\n            ------\nXOR         011101\n");
}

#[test]
fn bits_and_tables_give_the_same_churn() {
    let dir = Sandbox::new();
    let bits = |bytes: Vec<u8>| -> String {
        bytes.iter().map(|byte| format!("{:08b}", byte.reverse_bits())).collect()
    };
    for (size, op) in [(32, "xor"), (64, "adc"), (65536, "xor"), (65536, "adc")] {
        let ring = bits(dir.sh(&format!("tumbler table --table-size {size}")).stdout());
        let churn = format!("tumbler churn 0 9 9 {} --op {op}", size - 1);
        let expected = bits(dir.sh(&format!("{churn} --table-size {size}")).ok().stdout());
        dir.sh(&format!("{churn} --ring {ring}")).prints(expected + "\n");
    }
}

#[test]
fn the_traced_rings_follow_from_each_other() {
    let dir = Sandbox::new();
    let run =
        dir.sh("tumbler keystream --seed c0ffee -n 8K --hex --trace-rings --extra-churn").ok();
    let trace = run.stderr();
    let line = |label: &str| {
        trace.lines().find_map(|line| line.strip_prefix(label)?.strip_prefix(": ")).unwrap()
    };
    dir.sh(&format!("tumbler churn --hex {}", line("initial")))
        .prints(format!("{}\n", line("mask")));
    assert_eq!(run.text(), format!("{}{}\n", &line("extra 0")[..8192], &line("extra 1")[..8192]));

    let words = line("block 1")
        .split(' ')
        .map(|word| hex::encode(word.parse::<u16>().unwrap().to_le_bytes()));
    assert_eq!(line("intermediate 1"), words.collect::<String>() + &line("extra 0")[4 * 48..]);
    let bits = |label| -> String {
        hex::decode(line(label))
            .unwrap()
            .iter()
            .map(|byte| format!("{:08b}", byte.reverse_bits()))
            .collect()
    };
    dir.sh(&format!("tumbler churn {} --ring {}", line("block 1"), bits("intermediate 1")))
        .prints(bits("final 1") + "\n");
}

#[test]
fn a_dash_reads_one_line_of_tumblers() {
    let dir = Sandbox::new();
    let ring = dir.sh("tumbler churn 5030 495").ok().stdout();
    dir.sh("tumbler decompose c0ffee | tumbler churn -").prints(&ring).silent();
    for line in [b"\n[5030, 495]\r\n \n".to_vec(), utf16("5030 495", u16::to_le_bytes)] {
        dir.feed("tumbler churn -", line).prints(&ring);
    }
    dir.feed("tumbler churn - --ring 011010", "5 4 2\n").prints("000010\n");

    dir.write("list", "1 2\n");
    for (script, message) in [
        (
            "printf '1\\n2\\n' | tumbler churn - -o ring",
            "line 2 of standard input: churn takes one",
        ),
        ("tumbler churn - < <(yes 1)", "one line of tumblers"),
        ("tumbler churn - < /dev/null", "the list is empty"),
        ("tumbler churn - --table - < list", "only once"),
        ("tumbler churn - --table /dev/stdin < <(echo 1)", "only once"),
        ("tumbler churn - -fo list < list", "same file as the input"),
        ("tumbler churn - 1 < list", "item 1"),
    ] {
        dir.refuses(script, 2, message);
    }
}

#[test]
fn what_is_no_churn_is_refused() {
    let dir = Sandbox::new();
    for (arguments, message) in [
        ("6 --ring 011010", "0 to 5, not 6"),
        ("64 --table-size 64", "0 to 63"),
        ("-1", "item 1"),
        ("0 --ring 1", "has 1"),
        ("0 --ring 012", "character 3"),
        (&format!("0 --ring {}", "0".repeat(65537)), "has 65537"),
        ("0 --ring 01 --table-size 64", "cannot be used with"),
        ("0 --explain", "up to 64 bits"),
    ] {
        dir.refuses(&format!("tumbler churn {arguments}"), 2, message);
    }
}
