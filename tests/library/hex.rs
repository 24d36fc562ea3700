//! The hex parser on seeded random text: against the reader of 0.1.5, and in pieces of any size.

use rand_mt::Mt;
use tumbler_cipher::Secret;
use tumbler_cipher::internal::hex::{Digits, HexError, HexParser, doubtful_line};

use crate::hex_reference::{decode_text, lines_of_digits, passphrase};

/// What random texts are made of. Pairs of digits are the most, so that many texts are sound.
const PARTS: &[&str] = &[
    "00",
    "0a",
    "a0",
    "Ff",
    "19",
    "00",
    "0a",
    "a0",
    "Ff",
    "19",
    "0",
    "7",
    " ",
    " ",
    "\n",
    "\r\n",
    "\r",
    "\t",
    ":",
    "0x",
    " 0X",
    "x",
    "#",
    "# é\n",
    "#č😀\r",
    "\u{feff}",
    "\u{a0}",
    "\u{2028}",
    "\u{200b}",
    "\0",
];

fn random_file(twister: &mut Mt) -> Vec<u8> {
    let mut below = |limit: usize| twister.next_u32() as usize % limit;
    let text: String = (0..below(12)).map(|_| PARTS[below(PARTS.len())]).collect();
    let mark = if below(2) == 0 { "\u{feff}" } else { "" };
    let text = format!("{mark}{text}");
    let mut file: Vec<u8> = match below(4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into_bytes(),
    };
    if below(4) == 0 && !file.is_empty() {
        let place = below(file.len());
        match below(3) {
            0 => file.truncate(place),
            1 => drop(file.remove(place)),
            _ => {
                file[place] = [0, b'#', b'\n', 0x80, 0xc2, 0xd8, 0xe2, 0xf0, 0xfe, 0xff][below(10)]
            }
        }
    }
    file
}

/// The digits that the parser finds in `file`, given `piece_len` bytes at a time, and how it ends.
fn parse_in_pieces(file: &[u8], piece_len: usize) -> (String, Result<(), HexError>) {
    let mut digits = String::new();
    let mut keep = |digit: u8, _| digits.push(digit.into());
    let mut parser = HexParser::default();
    let fed = file.chunks(piece_len).try_for_each(|piece| parser.feed(piece, &mut keep));
    let outcome = fed.and_then(|()| parser.finish(&mut keep));
    (digits, outcome)
}

#[test]
fn the_parser_reads_what_the_reader_of_0_1_5_read() {
    let mut twister = Mt::new(20130107);
    let mut sound = 0;
    for _ in 0..200_000 {
        let file = random_file(&mut twister);
        let shown = file.escape_ascii();
        let (digits, outcome) = parse_in_pieces(&file, usize::MAX);
        match lines_of_digits(&file) {
            Some(_) if !file.is_empty() && file.iter().all(|&byte| byte == 0) => {
                assert_eq!(outcome, Err(HexError::Invisible { line: 1, column: 1 }));
            }
            Some(lines) => {
                assert_eq!((&digits, &outcome), (&lines.concat(), &Ok(())), "{shown}");
                let counts: Vec<_> = lines.iter().map(String::len).collect();
                assert_eq!(Digits::parse(&file).unwrap().per_line(), counts, "{shown}");
                sound += 1;
            }
            // The parser also lets a comment in UTF-16 hold half of a surrogate pair.
            None if matches!(file[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
                && file.len().is_multiple_of(2)
                && decode_text(&file).is_none() => {}
            None => assert!(outcome.is_err(), "{shown}"),
        }
        assert_eq!(parse_in_pieces(&file, 1), (digits, outcome), "{shown}");
    }
    assert!((50_000..150_000).contains(&sound), "{sound}");
}

#[test]
fn a_passphrase_file_gives_what_it_gave_in_0_1_5() {
    let mut twister = Mt::new(20130107);
    let mut sound = 0;
    for _ in 0..200_000 {
        let file = random_file(&mut twister);
        // `Secret::passphrase` drops one byte-order mark, so it is given one to drop.
        let expected = passphrase(&file).map(|line| Secret::passphrase(&format!("\u{feff}{line}")));
        sound += usize::from(expected.is_some());
        let read = Secret::from_passphrase_file(&file).ok();
        assert_eq!(read, expected.map(Result::unwrap), "{}", file.escape_ascii());
    }
    assert!((30_000..170_000).contains(&sound), "{sound}");
}

#[test]
fn a_nul_is_skipped_only_in_a_comment_or_as_half_of_a_character() {
    let digits = |file: &[u8]| Digits::parse(file).map(|digits| digits.count());
    assert_eq!(digits(b"#\0 not UTF-16\nabcd"), Ok(4));
    assert_eq!(digits(b"\0\0a\0b\0\0\0"), Ok(2));
    assert_eq!(digits(b"\0\0\0\0abcd"), Err(HexError::Invisible { line: 1, column: 1 }));
    assert_eq!(digits(b"\xff\xfea\0b\0c"), Err(HexError::HalfACharacter));
}

#[test]
fn hex_is_doubtful_if_its_groups_are_uneven() {
    for (text, line) in [
        ("", None),
        ("a", None),
        ("ab cd e", None),
        ("abcd abcd ab\nab ab\nabcdef", None),
        ("abc\ndef\na", None),
        ("0xab 0xcd 0x01", None),
        ("00:01:02 # a b c", None),
        ("abcd ab ab", Some(1)),
        ("ab\nab abcd", Some(2)),
        ("ab:abcd", Some(1)),
        ("ab\n0\n\n# comment\n0", Some(2)),
        ("00000000: c0ff ee  no hex", Some(1)),
    ] {
        assert_eq!(doubtful_line(text.as_bytes()), line, "{text:?}");
    }
}

#[test]
fn lines_and_columns_are_counted_as_an_editor_shows_them() {
    for (text, line, column) in
        [("\u{feff}z", 1, 1), ("ab\r\r\n z", 2, 2), ("ab\r\rz", 3, 1), ("# é\n\u{a0}0x0z", 2, 5)]
    {
        assert_eq!(Digits::parse(text).unwrap_err(), HexError::NotADigit { line, column });
    }
}
