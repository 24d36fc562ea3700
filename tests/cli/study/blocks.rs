//! `decompose --blocks`, held against `keystream --trace`.

use serde_json::{Value, json};

use crate::sandbox::*;

/// The tumbler sets in the `block N:` lines of `text`.
fn sets(text: &str) -> Value {
    let lists = text.lines().filter_map(|line| line.strip_prefix("block ")?.split_once(": "));
    let set = |list: &str| list.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<u16>>();
    json!(lists.map(|(_, list)| set(list)).collect::<Vec<_>>())
}

#[test]
fn the_lines_are_those_of_the_trace() {
    let dir = Sandbox::new();
    for (decompose, keystream) in [
        ("c0ffee --blocks 3", "c0ffee -n 12K"),
        ("c0ffee --blocks 0", "c0ffee -n 0"),
        ("--seed c0ffee --blocks 3 --iv 0102", "c0ffee -n 12K --iv 0102"),
        ("56 --decimal --blocks 2 --tumblers 5", "56 --decimal -n 8K --initial-tumblers 5"),
        ("hi --text --blocks 2 --table-size 4096", "hi --text -n 512 --table-size 4096"),
    ] {
        let trace =
            dir.sh(&format!("tumbler keystream -q --trace --seed {keystream}")).ok().stderr();
        dir.sh(&format!("tumbler decompose {decompose}")).prints(&trace).silent();
        let object = dir.sh(&format!("tumbler decompose {decompose} --json")).json();
        assert_eq!(object["blocks"], sets(&trace));
    }
}

#[test]
fn each_line_of_input_gets_its_own_sets() {
    let dir = Sandbox::new();
    for flags in ["--blocks 2 --iv 07", "--blocks 2 --iv 07 --json"] {
        let apart = dir.sh(&format!("tumbler decompose 1 {flags}; tumbler decompose 2 {flags}"));
        dir.feed(&format!("tumbler decompose - {flags}"), "1\n\n2\n").prints(apart.ok().stdout());
    }
}

#[test]
fn json_gains_one_field_and_only_that_depends_on_the_iv() {
    let dir = Sandbox::new();
    let object = |flags| dir.sh(&format!("tumbler decompose c0ffee --json {flags}")).json();
    let [plain, varied] = ["--blocks 1", "--blocks 1 --iv 0102"].map(|flags| {
        let mut with_blocks = object(flags);
        let blocks = with_blocks.as_object_mut().unwrap().remove("blocks").unwrap();
        assert_eq!(with_blocks, object(""));
        blocks
    });
    assert_eq!(plain[0], object("")["generator"]["expanded_tumblers"]);
    assert_ne!(plain, varied);
}

#[test]
fn it_streams_and_ends_quietly_when_the_reader_has_enough() {
    let dir = Sandbox::new();
    let endless = "--blocks 18446744073709551615";
    for (command, start) in [
        (format!("tumbler decompose 1 {endless}"), "initial:"),
        (format!("echo 1 | tumbler decompose - {endless}"), "initial:"),
        (format!("tumbler decompose 1 {endless} --json"), r#"{"seed":"#),
    ] {
        dir.sh(&format!("{command} | head -c 8")).prints(start).silent();
    }
}

#[test]
fn an_exhausted_ring_gives_the_blocks_before_it() {
    let dir = Sandbox::new();
    let command = "tumbler decompose 1 --table-size 1024 --blocks 100";
    let text = dir.sh(command).fails(1, "exhausted at block 27").says("larger --table-size").text();
    assert_eq!(text.lines().count(), 1 + 27);
    let object = dir.sh(&format!("{command} --json")).fails(1, "exhausted at block 27").stdout();
    assert_eq!(serde_json::from_slice::<Value>(&object).unwrap()["blocks"], sets(&text));
}

#[test]
fn what_has_no_blocks_is_refused() {
    let dir = Sandbox::new();
    for (flags, message) in [
        ("--blocks 1 --explain", "cannot be used with"),
        ("--iv 01 --explain", "cannot be used with"),
        ("--iv 01", "--blocks <N>"),
        ("--iv 01 --json", "--blocks <N>"),
        ("--blocks 1 --iv 012", "even number"),
        ("--blocks 1 --table-size 6", "power of two"),
        ("--blocks 1 --table-size 256", "keystream --trace"),
        ("--blocks 1 --table-size 256 --json", "keystream --trace"),
    ] {
        assert_eq!(dir.refuses(&format!("tumbler decompose 1 {flags}"), 2, message).text(), "");
    }
}
