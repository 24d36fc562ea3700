//! `tumbler cycles`

use serde_json::json;

use crate::sandbox::*;

const TOY: &str = "tumbler cycles --table-size 64 --tumblers 3";

#[test]
fn cycles_is_reproducible_and_accounts_for_every_trial() {
    let dir = Sandbox::new();
    let command = "tumbler cycles --table-size 64 --tumblers 3 --trials 60";
    let json = dir.sh(&format!("{command} --json --threads 1")).json();
    assert_eq!(json, dir.sh(&format!("{command} --json --threads 3")).json());

    let count = |value: &serde_json::Value| value.as_u64().unwrap();
    let binned = |fate: &str| {
        json["histogram"].as_array().unwrap().iter().map(|bin| count(&bin[fate])).sum::<u64>()
    };
    assert_eq!(
        [binned("cycled"), binned("exhausted")],
        [count(&json["cycled"]), count(&json["exhausted"])]
    );
    assert_eq!(binned("cycled") + binned("exhausted") + count(&json["reached_limit"]), 60);
    assert!(binned("cycled") > 30);

    let text = dir.sh(command).ok().text();
    assert!(text.contains("###") && text.lines().all(|line| line.len() <= 80), "{text}");
    assert_eq!(
        dir.sh(&format!("{command} --json --oscillator --max-blocks 20000")).json()["cycled"],
        0
    );
    assert_eq!(dir.sh(&format!("{command} --json --max-blocks 1")).json()["reached_limit"], 60);
    dir.refuses("tumbler cycles --table-size 64 --tumblers 6", 2, "from 2 to 5");
    dir.refuses("tumbler cycles --tumblers 3", 2, "--table-size");
}

#[test]
fn cycles_draws_its_seeds_for_the_initial_count() {
    let dir = Sandbox::new();
    let json = |flags| {
        dir.sh(&format!("tumbler cycles --table-size 64 --tumblers 3 --json {flags}")).json()
    };
    assert_eq!(json(""), json("--initial-tumblers 10"));
    assert_eq!(json("--initial-tumblers 2")["initial_tumblers"], 2);
    // There is one set of 64 tumblers, so every trial is the same.
    assert_eq!(json("--initial-tumblers 64")["histogram"].as_array().unwrap().len(), 1);
    for count in [0, 65] {
        dir.refuses(
            &format!("tumbler cycles --table-size 64 --tumblers 3 --initial-tumblers {count}"),
            2,
            "from 1 to 64",
        );
    }
}

#[test]
fn each_run_is_listed_and_its_seed_alone_ends_in_the_same_way() {
    let dir = Sandbox::new();
    let cycles = format!("{TOY} --json --max-blocks 1500 --iv 01");
    let all = dir.sh(&format!("{cycles} --trials 1000")).json();
    let runs = all["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 1000);
    for end in ["cycled", "exhausted", "reached_limit"] {
        let ended_so: Vec<_> = runs.iter().filter(|run| run["end"] == end).collect();
        assert_eq!(all[end], ended_so.len());
        let run = ended_so[0];
        assert_eq!(run["period"].is_null(), end != "cycled");
        assert_eq!(run["length"] == 1500, end == "reached_limit");
        let alone = dir.sh(&format!("{cycles} --seed {}", run["seed"])).json();
        assert_eq!((&alone["runs"], &alone["trials"]), (&json!([run]), &json!(1)));
    }
}

#[test]
fn one_seed_is_followed_as_keystream_follows_it() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-size 64 --table-seed 5 -o table").ok();
    for (options, end) in [
        ("--seed c0ffee --table-size 64 --tumblers 3", "cycled"),
        ("--seed fedcba9876542 --iv 0102 --table table --tumblers 3", "cycled"),
        ("--seed 18 --decimal --initial-tumblers 3 --table table --tumblers 2", "exhausted"),
        ("--seed hi --text --table-size 64 --tumblers 4", "exhausted"),
    ] {
        let run = &dir.sh(&format!("tumbler cycles --json {options}")).json()["runs"][0];
        assert_eq!(run["end"], end, "{options}");
        let length = run["length"].as_u64().unwrap() as usize;
        let bitstring = dir.sh(&format!("tumbler keystream {options} -n 1M")).stdout();
        let blocks: Vec<_> = bitstring.chunks(4).collect();
        match run["period"].as_u64() {
            Some(period) => {
                let tail = length - period as usize;
                assert!(blocks[tail..].starts_with(&blocks[length..]), "{options}");
            }
            None => assert_eq!(blocks.len(), length, "{options}"),
        }
    }
    let long_seed = dir.sh(&format!("{TOY} --json --seed fedcba9876543")).json();
    assert_eq!(long_seed["initial_tumblers"], 19);
}

#[test]
fn a_table_file_gives_what_its_seed_gives_but_has_no_table_seed() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-size 64 --table-seed 5 --hex -o table").ok();
    let mut expected = dir.sh(&format!("{TOY} --json --table-seed 5")).json();
    assert_eq!(expected["table_seed"].take(), 5);
    assert_eq!(dir.sh(&format!("{TOY} --json --table table")).json(), expected);
    assert_eq!(dir.sh("tumbler cycles --tumblers 3 --json --table - < table").json(), expected);
}

#[test]
fn what_cannot_be_followed_is_refused() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-size 32 -o small; tumbler table --table-size 64 -o table").ok();
    for (options, message) in [
        ("--seed 1 --trials 1", "cannot be used with"),
        ("--decimal", "--seed"),
        ("--seed -", "cycles does not read its seed from standard input"),
        ("--seed ffffffffffffffffff", "too large"),
        ("--seed 41663 --initial-tumblers 3", "with --decimal"),
        ("--iv 123", "cannot use the IV"),
        ("--table small", "--table-size says 64"),
        ("--table table --table-seed 1", "cannot be used with"),
        ("--table table >> table", "same file as the table"),
    ] {
        dir.refuses(&format!("{TOY} {options}"), 2, message);
    }
    dir.sh(&format!("{TOY} --iv 01020304")).ok().says("only the first 3 are used");
}

#[test]
fn a_reader_may_stop_before_the_runs() {
    let script = format!("{TOY} --json --trials 30000 --max-blocks 1 | head -c 13");
    Sandbox::new().sh(&script).prints(r#"{"table_size""#).silent();
}

#[test]
fn the_json_records_the_iv() {
    let dir = Sandbox::new();
    for (option, iv) in [("--iv 01:0A00", "010a00"), ("", "")] {
        let run = dir.sh(&format!("tumbler cycles --table-size 64 --tumblers 3 --json {option}"));
        assert_eq!(run.json()["iv"], iv);
    }
}
