//! `tumbler attack`

use std::io::Write;

use crate::pty::Pty;
use crate::sandbox::*;

const TOY: &str = "--table-size 256";

/// A script that writes the first block of `keystream` for each related IV.
fn blocks(list_options: &str, keystream_options: &str) -> String {
    format!(
        "for iv in $(tumbler attack related-ivs --list {list_options}); do
            tumbler keystream -q --iv $iv -n 4K {keystream_options}; done"
    )
}

#[test]
fn each_attack_prints_one_line_under_either_operation_from_bytes_or_hex() {
    let dir = Sandbox::new();
    for options in ["", "--op adc", "--hex", "--op adc --hex"] {
        let churn = format!("tumbler churn 3 200 50 100 {TOY} {options}");
        let search = format!("tumbler attack subset-sum --tumblers 4 {TOY} {options}");
        dir.sh(&format!("{churn} > ring; head -c 16 ring | {search}"))
            .prints("200 100 50 3\n")
            .says("3. Checked");
        dir.sh(&format!("{search} -q ring")).prints("200 100 50 3\n").silent();

        let churn = format!("tumbler churn $(tumbler decompose c0ffee) {options}");
        dir.sh(&format!("{churn} | tumbler attack divide -q {options} | tumbler compose -"))
            .prints("c0ffee\n")
            .silent();

        let blocks = blocks("", &format!("--seed c0ffee {options}"));
        dir.sh(&format!("{blocks} | tumbler attack related-ivs {options}"))
            .prints("c0ffee\n")
            .says("5. Checked");
    }
}

#[test]
fn the_wrong_operation_finds_nothing_and_is_named() {
    let dir = Sandbox::new();
    for script in [
        format!(
            "tumbler churn 9 5 1 {TOY} --op adc | tumbler attack subset-sum --tumblers 3 {TOY}"
        ),
        "tumbler churn 9 5 1 --op adc | tumbler attack divide".into(),
        format!("{} | tumbler attack related-ivs", blocks("", "--seed c0ffee --op adc")),
    ] {
        assert_eq!(dir.refuses(&script, 1, "not made with --op xor").text(), "");
    }
}

#[test]
fn input_of_the_wrong_length_is_refused_with_the_right_length() {
    let dir = Sandbox::new();
    for (attack, right) in [
        ("subset-sum --tumblers 2", "needs 1 to 8192"),
        ("divide", "needs 8192"),
        ("related-ivs", "needs 102400"),
    ] {
        for input in ["< /dev/null", "< /dev/zero", "data", "--hex < <(yes 00)"] {
            dir.refuses(&format!("tumbler attack {attack} {input}"), 2, right);
        }
        let hex = format!("tumbler attack {attack} --hex");
        dir.refuses(&format!("{hex} < <(yes '')"), 2, "too long");
        dir.refuses(&format!("{hex} < <(yes)"), 2, "not a hex digit");
        dir.refuses(&format!("echo 123 | {hex}"), 2, "even number");
        dir.refuses(&format!("tumbler attack {attack} missing"), 1, "'missing'");
    }
    dir.refuses("head -c 8191 data | tumbler attack divide", 2, "8191");
    dir.refuses("false | tumbler attack divide", 2, "the command before this one may have failed");
    let forgot_hex = format!("tumbler churn 1 {TOY} --hex | tumbler attack divide {TOY}");
    dir.refuses(&forgot_hex, 2, "needs --hex");
}

#[test]
fn input_is_refused_as_soon_as_it_is_too_long() {
    let dir = Sandbox::new();
    for (option, input) in [
        ("", b"12345".to_vec()),
        ("--hex", b"0011223344".to_vec()),
        ("--hex", b"# five bytes\n00:11:22:33:44:5".to_vec()),
        ("--hex", utf16("0011223344", u16::to_le_bytes)),
    ] {
        let mut child = dir.spawn(&format!("tumbler attack divide --table-size 32 {option}"));
        child.stdin.as_mut().unwrap().write_all(&input).unwrap();
        assert_eq!(wait(&mut child).code(), Some(2));
    }
}

#[test]
fn prefixes_and_comments_in_hex_do_not_count_towards_its_length() {
    let dir = Sandbox::new();
    let ring = dir.sh("tumbler churn 7 --table-size 32").ok().stdout();
    // In UTF-16, the `č` has the byte of a carriage return.
    let text: String = ring.iter().map(|byte| format!("0x{byte:02x} # č decade\r\n")).collect();
    for input in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()] {
        dir.feed("tumbler attack divide --table-size 32 --hex", input).prints("7\n");
    }
}

#[test]
fn too_many_comments_are_too_long_in_any_encoding() {
    let dir = Sandbox::new();
    let text = "# a comment\n".repeat(6000) + "00112233";
    for input in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()] {
        dir.write("long", input);
        dir.refuses("tumbler attack divide --table-size 32 --hex long", 2, "too long for 4 bytes");
    }
}

#[test]
fn the_search_reports_its_entries_beside_the_papers_counts() {
    let dir = Sandbox::new();
    let search = format!("tumbler attack subset-sum --tumblers 4 {TOY}");
    let log = dir.sh(&format!("tumbler churn 3 2 1 0 {TOY} | {search}")).ok().stderr();
    let words = log.split_whitespace().collect::<Vec<_>>().join(" ");
    // The first pair that is looked up is 1 0.
    // The paper's counts are C(256, 2), a sixth of that, and C(256, 4).
    for count in ["made: 32641", "count: 32640", "lower bound: 5440", "force: 174792640"] {
        assert!(words.contains(count), "{log}");
    }
    assert!(!log.contains("warning"));
    dir.sh(&format!("printf ab | {search}")).ok().says("too short to single out");
}

#[test]
fn a_search_that_is_too_large_is_refused_before_any_input_is_read() {
    let dir = Sandbox::new();
    for (options, size) in [
        ("48", "2^306.0 steps"),
        ("4", "32.06 GiB"),
        ("5 --table-size 4096", "11453245440 steps"),
        ("0", "from 1 to 65536"),
        ("33 --table-size 32", "from 1 to 32"),
    ] {
        let mut child =
            dir.spawn(&format!("tumbler attack subset-sum --tumblers {options} 2> log"));
        assert_eq!(wait(&mut child).code(), Some(2));
        let log = String::from_utf8(dir.read("log")).unwrap();
        assert!(log.contains(size), "{log}");
        assert_eq!(log.contains("attack divide"), !size.starts_with("from"), "{log}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_fails_cleanly_if_its_list_or_its_filter_does_not_fit() {
    let dir = Sandbox::new();
    dir.sh("tumbler churn {0..18} --table-size 32 > ring").ok();
    // The filter takes 65,536 KiB, and the list 438,263 KiB.
    for limit in [60_000, 300_000, 460_000, 500_000] {
        let search = "tumbler attack subset-sum --tumblers 19 --table-size 32 ring";
        dir.refuses(&format!("ulimit -v {limit}; {search}"), 1, "not enough memory");
    }
}

#[test]
fn a_long_search_has_a_progress_bar() {
    let dir = Sandbox::new();
    let script = "tumbler churn 65535 65534 65533 | tumbler attack subset-sum --tumblers 3";
    let row = Pty::start(&dir, script).row_with("searching");
    assert!(row.contains('%'), "{row}");
}

#[test]
fn division_warns_of_a_tie_and_refuses_a_table_with_too_many_quotients() {
    let dir = Sandbox::new();
    // This ring repeats after 16 bits, so the tumblers 1 and 17 are alike.
    dir.write("twice", [1, 0, 1, 0]);
    let run = dir.sh("tumbler churn 1 --table twice | tumbler attack divide --table twice");
    assert!(["1\n", "17\n"].contains(&run.ok().says("a tie: 2 sets").text().as_str()));
    dir.write("zeros", [0; 32]);
    dir.refuses("tumbler attack divide --table zeros zeros", 2, "attack subset-sum");
    dir.refuses(&format!("tumbler attack divide {TOY} zeros"), 1, "up to 64 tumblers");
}

#[test]
fn the_base_iv_is_padded_and_must_be_the_same_on_both_sides() {
    let dir = Sandbox::new();
    let list = dir.sh("tumbler attack related-ivs --list --iv ab").ok().silent().text();
    let lines: Vec<_> = list.lines().collect();
    assert_eq!(lines.len(), 25);
    for (line, start) in [(0, "ab"), (1, "aa"), (2, "ab0001")] {
        assert_eq!(lines[line], format!("{start:0<96}"));
    }
    dir.sh(&format!("{} > blocks", blocks("--iv ab", "--seed 1234"))).ok();
    dir.sh("tumbler attack related-ivs --iv ab blocks").prints("1234\n");
    dir.refuses("tumbler attack related-ivs blocks", 1, "not the one that --list was given");
    let too_long = format!("tumbler attack related-ivs --list --iv {}", "01".repeat(49));
    dir.refuses(&too_long, 2, "the most is 48");
}

#[test]
fn related_ivs_takes_the_victims_table_and_count_and_finds_the_initial_count() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-seed 8 --hex -o table").ok();
    for (options, initial_count) in [
        ("", "--initial-tumblers 12"),
        ("", "--initial-tumblers 30"),
        ("--table-seed 7", "--initial-tumblers 3"),
        ("--table table --tumblers 24", ""),
        ("--table-seed 7 --tumblers 25 --op adc", ""),
        ("--tumblers 106", ""),
    ] {
        let blocks = blocks(options, &format!("--seed 5ec2e7 {options} {initial_count}"));
        let run = dir.sh(&format!("{blocks} | tumbler attack related-ivs {options}"));
        let said = run.prints("5ec2e7\n").says("all 25 blocks again").says(initial_count).stderr();
        assert_eq!(said.contains("as the victim did"), !initial_count.is_empty());
    }
}

#[test]
fn related_ivs_names_the_option_that_was_left_out() {
    let dir = Sandbox::new();
    for (option, value) in [("--table-seed", 7), ("--tumblers", 24)] {
        let blocks = blocks("", &format!("--seed c0ffee {option} {value}"));
        let run = dir.refuses(&format!("{blocks} | tumbler attack related-ivs"), 1, option);
        assert_eq!(run.text(), "");
    }
}

#[test]
fn related_ivs_refuses_a_table_or_a_count_that_it_cannot_attack() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-size 256 -o small").ok();
    dir.write("stripes", [0x0f; 8192]);
    for (options, message) in [
        ("--table-size 256", "standard size"),
        ("--table-size 256 --list", "standard size"),
        ("--table small", "standard size"),
        ("--table stripes", "quotients"),
        ("--tumblers 23", "from 24 to 2048"),
        ("--tumblers 2049 --list", "from 24 to 2048"),
    ] {
        dir.refuses(&format!("tumbler attack related-ivs {options}"), 2, message);
    }
}

#[test]
fn a_first_block_that_skips_a_word_still_gives_up_the_seed() {
    let dir = Sandbox::new();
    for (seed, base) in [("107", ""), ("107", "--iv ab"), ("c0ffac", "")] {
        let script = blocks(base, &format!("--seed {seed}"));
        let run = dir.sh(&format!("{script} | tumbler attack related-ivs {base}"));
        run.prints(format!("{seed}\n")).says("a word was skipped").says("all 25 blocks again");
    }
    // The search for the skipped word finds nothing on another table.
    let script = blocks("", "--seed 107");
    let script = format!("{script} | tumbler attack related-ivs --table-seed 7");
    assert_eq!(dir.refuses(&script, 1, "another table").text(), "");
}

#[test]
fn equal_blocks_are_put_down_to_a_forgotten_iv() {
    let script = "for i in $(seq 25); do tumbler keystream --seed c0ffee -n 4K; done |
        tumbler attack related-ivs";
    let said = Sandbox::new().refuses(script, 1, "all the same").says("with --iv").stderr();
    assert!(!said.contains("overlap") && !said.contains("likely causes"), "{said}");
}

#[test]
fn division_says_that_a_keystream_is_not_a_ring() {
    let dir = Sandbox::new();
    for (len, code) in [("8K", 1), ("4K", 2)] {
        let script = format!("tumbler keystream --seed c0ffee -n {len} | tumbler attack divide");
        dir.refuses(&script, code, "A keystream is not a ring");
    }
}

#[test]
fn under_xor_one_message_cancels_out_and_the_check_says_what_it_saw() {
    let dir = Sandbox::new();
    let attack = |options| dir.sh(&format!("{} | tumbler attack related-ivs", blocks("", options)));
    let said = attack("--seed c0ffee --xor data").prints("c0ffee\n").stderr();
    assert!(said.contains("by the same bytes, as one message would") && !said.contains("again"));
    assert!(!attack("--seed c0ffee").says("all 25 blocks again").stderr().contains("message"));

    attack("--seed c0ffee --xor pass").fails(2, "a masked message must have at least 4096 bytes");
    // Each message here is a bitstring of its own.
    let different = attack("--seed c0ffee --xor <(tumbler keystream --seed $iv -n 4K)");
    assert_eq!(different.fails(1, "different messages").text(), "");
    // These differ only in the digits at their start.
    let alike = attack("--seed c0ffee --xor <(echo $iv; head -c 3999 data)");
    assert_eq!(alike.fails(1, "different messages").text(), "");
}

#[test]
fn under_adc_a_known_message_must_be_taken_out_first() {
    let dir = Sandbox::new();
    let masked = blocks("", "--seed c0ffee --op adc --xor data");
    let attack = "tumbler attack related-ivs --op adc";
    dir.refuses(&format!("{masked} | {attack}"), 1, "tumbler attack xor");
    let messages = "<(for i in $(seq 25); do head -c 4096 data; done)";
    dir.sh(&format!("{masked} | tumbler attack xor - {messages} | {attack}")).prints("c0ffee\n");
}

#[test]
fn a_key_file_gives_nothing_away() {
    let script = format!("{} | tumbler attack related-ivs", blocks("", "-k key"));
    Sandbox::new().refuses(&script, 1, "do not overlap").says("-k");
}
