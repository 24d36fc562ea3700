//! What a student meets in the study commands, and the words that help.

use crate::sandbox::*;

#[test]
fn a_churn_can_be_churned_again_but_is_no_table_for_the_cipher() {
    let dir = Sandbox::new();
    let twice = dir.sh("tumbler churn 4 5 --table-size 64").ok().stdout();
    for form in ["", "--hex"] {
        dir.sh(&format!("tumbler churn 1 2 --table-size 64 {form} -fo r")).ok();
        dir.sh("tumbler churn 3 --table r").prints(&twice).silent();
        dir.sh("tumbler churn 3 --table r | tumbler attack divide --table r").prints("3\n");
        dir.refuses("tumbler keystream --seed 1 --tumblers 2 -n 1 --table r", 2, "as many ones");
    }
}

#[test]
fn a_ring_file_is_a_raw_table_else_hex_else_any_raw_ring() {
    let dir = Sandbox::new();
    // Each of these eight characters has four ones.
    dir.feed("tumbler churn 0 --table -", "33333333")
        .prints("33333333")
        .says("also a table in hex");
    dir.feed("tumbler churn 0 --table -", "31313131").prints("1111").silent();
    dir.feed("tumbler churn 0 --table -", "3131313\n")
        .prints("3131313\n")
        .says("not a ring in hex");
    dir.feed("tumbler churn 0 --table -", "313131\n").fails(2, "this one has 3 bytes");
}

#[test]
fn a_table_with_a_stray_character_is_refused_with_its_place() {
    let dir = Sandbox::new();
    let mistyped = "699672b7\n933539cO\n";
    for (table, place) in [
        (mistyped.into(), "line 2, column 8"),
        (utf16(mistyped, u16::to_le_bytes), "line 2, column 8"),
        (
            b"00000000: 6996 72b7 9335 39c0                      i.r..59.\n".into(),
            "line 1, column 52",
        ),
        (b"699672b7933539c00\n".into(), "even number"),
    ] {
        dir.write("t", table);
        for command in ["churn 1", "keystream --seed 1 --tumblers 2 -n 1", "attack divide"] {
            dir.refuses(&format!("tumbler {command} --table t"), 2, place);
        }
    }
    // Sixteen characters are also a raw ring.
    dir.write("t", "699672b7933539cO");
    dir.sh("tumbler churn 0 --table t").prints("699672b7933539cO").says("line 1, column 16");
    dir.refuses("tumbler keystream --seed 1 --tumblers 2 -n 1 --table t", 2, "line 1, column 16");
    dir.write("t", plaintext(100));
    dir.refuses("tumbler churn 1 --table t", 2, "this one has 100 bytes");
}

#[test]
fn a_table_of_bits_is_read_as_hex_with_a_warning() {
    let dir = Sandbox::new();
    let churn =
        |bits| dir.sh(&format!("tumbler churn 0 --ring {bits} | tumbler churn 0 --table -"));
    churn("01101001")
        .prints([1, 0x10, 0x10, 1])
        .says("read as hex, which makes 32 bits")
        .says("--ring");
    churn("0110100").prints("0110100\n").says("its bytes are taken as the ring").says("--ring");
    churn("011010").fails(2, "--ring");
}

#[test]
fn the_offsets_of_a_hex_dump_are_read_as_data_with_a_warning() {
    let dir = Sandbox::new();
    let commands = [
        "decompose \"$(cat hex)\"",
        "decompose - < hex",
        "keystream --seed 1 -n 8 --iv \"$(cat hex)\"",
        "attack subset-sum --tumblers 1 --table-size 256 --hex hex",
        "attack divide --table-size 64 --hex hex",
        "churn 1 --table hex",
        "keystream --seed 1 --hex --hex-in --xor hex",
        "attack xor --hex --hex-in hex /dev/null",
    ];
    let names_offsets = |hex: &[u8]| {
        dir.write("hex", hex);
        commands.map(|command| {
            let said = dir.sh(&format!("tumbler {command}")).stderr();
            assert!(said.matches("offsets").count() <= 1, "{command}: {said}");
            said.contains("offsets") && said.contains("od -An -v -tx1")
        })
    };
    for dump in [
        &dir.sh("head -c 20 data | od -tx1").stdout()[..],
        &dir.sh("head -c 64 /dev/zero | od -tx1").stdout(),
        &dir.sh("head -c 20 data | od -Ax -tx1").stdout(),
        b"0000000 ffc0 00ee\n0000003\n",
        b"00000000  c0 ff ee  |...|\n00000003\n",
        b"00000000: c0ff ee  ...\n",
        b"000000 03020100 07060504\n000008\n",
        b"0000  c0 ff ee\n",
        b"0000000000000000 C0 FF EE\n",
        b"10 1 32 2\n",
    ] {
        assert_eq!(names_offsets(dump), [true; 8], "{}", dump.escape_ascii());
    }
    for groups in [
        &dir.sh("head -c 20 /dev/zero | od -An -v -tx1").stdout()[..],
        b"00000000 00000001 c0ff",
        b"00000000 ff",
        b"0000000 1234567 89abcde",
        b"0000 0000 c0ff ee",
        b"c0ffe\ne0123\n45",
    ] {
        assert_eq!(names_offsets(groups), [false; 8], "{}", groups.escape_ascii());
    }
    let dump = "# a comment\n0000000 ffc0 00ee\n0000003\n";
    for file in [utf16(dump, u16::to_le_bytes), utf16(dump, u16::to_be_bytes), dump.into()] {
        assert_eq!(names_offsets(&file)[3..], [true; 5]);
    }
    let same_digits = dir.sh("tumbler decompose c0ffee0000003").stdout();
    dir.sh("tumbler decompose $'0000000 c0 ff ee\\n0000003'").prints(same_digits);
}

#[test]
fn the_warning_for_uneven_hex_gives_the_line_and_changes_no_result() {
    let dir = Sandbox::new();
    let xor = "tumbler attack xor --hex-in --hex - <(echo 00000000)";
    dir.feed(xor, "10\n1\n32\n2\n").prints("101322\n").says("on line 2").says("both of its digits");
    dir.feed("tumbler decompose -", "1\n\na 1\nb 2\n").prints("1\n161\n178\n").says("on line 3");
    dir.sh("tumbler decompose 'a 1 ff'").prints("41471\n").says("on line 1");
    dir.sh("seq 12 | tumbler decompose -; tumbler decompose --text 'a 1 ff'").ok().silent();
    let late = format!("{}00 0000\n", "00 00\n".repeat(50_000));
    dir.feed("tumbler keystream --seed 1 --hex-in --xor", late).ok().says("on line 50001");
}

#[test]
fn a_raw_table_that_is_also_a_table_in_hex_gets_a_warning() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-size 32 --table-seed 3 --hex | tee line | tr -d '\\n' > bare")
        .ok();
    let warning = "raw bytes, which make 64 bits, but it is also a table in hex";
    dir.sh("tumbler churn 0 --table bare").prints(dir.read("bare")).says(warning);
    dir.sh("tumbler keystream --seed 1 -n 1 --tumblers 2 --table bare").ok().says(warning);
    dir.sh("tumbler churn 0 --hex --table line").prints(dir.read("line")).silent();
}

#[test]
fn cycles_gives_the_command_that_shows_its_shortest_cycle() {
    let dir = Sandbox::new();
    dir.sh("tumbler table --table-size 64 --table-seed 5 -o \"it's mine\"").ok();
    for options in [
        "",
        "--op adc --table-seed 5 --initial-tumblers 4",
        "--extra-churn",
        "--seed fedcba9876542 --iv 01:02 --table \"it's mine\"",
    ] {
        let cycles = format!("tumbler cycles --table-size 64 --tumblers 3 {options}");
        let json = dir.sh(&format!("{cycles} --json")).silent().json();
        let note = dir.sh(&cycles).ok().stderr();
        let (words, command) = note.split_once('\n').unwrap();
        let seed = json["shortest_cycle_seed"].as_str().unwrap();
        assert!(command.contains(&format!("--seed {seed} ")), "{note}");

        let numbers = words.split([' ', '.']).filter_map(|word| word.parse().ok());
        let [period, tail] = numbers.collect::<Vec<usize>>()[..] else { panic!("{note}") };
        let shown = dir.sh(command).ok().silent().text();
        let blocks: Vec<_> = shown.lines().collect();
        assert_eq!(blocks[tail..tail + period], blocks[tail + period..]);
    }
    let no_cycle = "tumbler cycles --table-size 64 --tumblers 2";
    assert!(dir.sh(&format!("{no_cycle} --json")).json()["shortest_cycle_seed"].is_null());
    dir.sh(no_cycle).ok().silent();
    assert!(dir.long_help("cycles").contains("A ring is exhausted when"));
}

#[test]
fn a_long_iv_is_made_of_two() {
    let dir = Sandbox::new();
    let log = dir.refuses("tumbler keygen --bits 768", 2, "join two outputs").stderr();
    let assignment = &log[log.find("iv=").unwrap()..];
    dir.sh(&format!("{assignment} echo ${{#iv}}")).prints("192\n");
}

#[test]
fn the_help_tells_like_flags_apart() {
    let dir = Sandbox::new();
    let keystream = dir.long_help("keystream");
    for words in
        ["for the output only", "--hex-in reads", "loop count. What `decompose --tumblers`"]
    {
        assert!(keystream.contains(words), "{words}");
    }
    let decompose = dir.long_help("decompose");
    assert!(decompose.contains("initial count, which `keystream` calls --initial-tumblers"));
}

#[test]
fn the_work_estimates_name_what_the_attacks_need() {
    let text = Sandbox::new().sh("tumbler decompose 1 --explain").ok().text();
    for words in ["related IVs or a whole ring, `tumbler attack`", "The seed has 1 bit,"] {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn a_list_or_a_number_that_may_be_misread_gets_a_warning() {
    let dir = Sandbox::new();
    let same_as = |script| dir.sh(script).ok().silent().stdout();
    dir.sh("tumbler churn 341 573 1,204")
        .prints(same_as("tumbler churn 341 573 1 204"))
        .says("1,204 is read as two tumblers, which makes 4");
    dir.sh("tumbler compose 32,286 7").ok().says("32,286 is read as two");
    dir.sh("tumbler decompose '1 2 3' --decimal")
        .prints(same_as("tumbler decompose 123 --decimal"))
        .says("one number of 3 digits");
    for arguments in [
        "churn 341,573",
        "churn 341, 573",
        "churn 5,100,200",
        "compose '[ 5,100 ]'",
        "decompose '12 648 430' --decimal",
        "decompose $'1234\\n5678' --decimal",
    ] {
        dir.sh(&format!("tumbler {arguments}")).ok().silent();
    }
}

#[test]
fn a_seed_that_would_fit_in_decimal_gets_a_hint() {
    let dir = Sandbox::new();
    for arguments in [
        "decompose 18 --table-size 6",
        "decompose 70 --table-size 100 --tumblers 1",
        "keystream --seed 600000000 --table-size 32 --tumblers 2 -n 1",
    ] {
        dir.refuses(&format!("tumbler {arguments}"), 2, "hex; with --decimal");
    }
    let log = dir.refuses("tumbler decompose 20 --table-size 6", 2, "too large").stderr();
    assert!(!log.contains("hint"), "{log}");
}
