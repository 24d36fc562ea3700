//! Hex, text and passphrases as people save them.

use tumbler_cipher::internal::hex::{Digits, HexError};
use tumbler_cipher::internal::text::{TextError, decode_text};
use tumbler_cipher::{Caution, ErrorKind, Reason, Secret};

fn bytes(text: &str) -> Result<Vec<u8>, HexError> {
    Ok(Digits::parse(text)?.whole_bytes()?.to_vec())
}

#[test]
fn hex_is_read_however_it_is_laid_out() {
    for text in [
        "0aB0ff",
        "0x0ab0ff",
        "0X0A 0xB0 0xFF",
        "0a:b0:ff",
        "0a:b\n0:ff",
        "0a b\t0f\u{a0}f",
        "\u{feff}0ab\r\n\r\n0ff\r\n",
        "# cafe\n0ab0 # beef\nff#",
        "# cafe\r0ab0ff\r",
    ] {
        assert_eq!(bytes(text), Ok(vec![0x0a, 0xb0, 0xff]), "{text:?}");
    }
}

#[test]
fn hex_that_could_be_misread_is_refused_with_its_place() {
    assert_eq!(bytes("ab\r\n cg"), Err(HexError::NotADigit { line: 2, column: 3 }));
    // Taken as a prefix, this would drop a digit of the value.
    assert_eq!(bytes("a0xb"), Err(HexError::NotADigit { line: 1, column: 3 }));
    assert_eq!(bytes("ab:1:2"), Err(HexError::OddGroup { line: 1, column: 4 }));
    assert_eq!(bytes("0x1 0x2"), Err(HexError::OddGroup { line: 1, column: 3 }));
    assert_eq!(bytes("abc"), Err(HexError::OddCount(3)));
    assert_eq!(*Digits::parse("0xabc").unwrap().integer().unwrap(), [0x0a, 0xbc]);
}

#[test]
fn broken_unicode_is_refused() {
    assert_eq!(decode_text(b"caf\xe9").unwrap_err(), TextError::Utf8(3));
    assert_eq!(decode_text(b"\xff\xfea").unwrap_err(), TextError::Utf16);
    assert_eq!(decode_text(b"\xff\xfe\x00\xd8a\0").unwrap_err(), TextError::Utf16);
}

#[test]
fn a_passphrase_keeps_everything_but_its_mark_and_final_line_ends() {
    let passphrase = |text| Secret::passphrase(text).unwrap();
    assert_eq!(passphrase("\u{feff} cafe\u{301}\t\r\n\n"), passphrase(" caf\u{e9}\t"));
    for other in ["a ", " a", "a\t", "A", "\u{ff41}"] {
        assert_ne!(passphrase(other), passphrase("a"), "{other:?}");
    }
}

#[test]
fn a_passphrase_file_loses_exactly_one_byte_order_mark() {
    let text = "\u{feff}\u{feff}sesame\n";
    let wide = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for file in [text.as_bytes().to_vec(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        let read = Secret::from_passphrase_file(&file).unwrap();
        assert!(read.calls_for(Caution::InvisibleStart));
        assert_eq!(read, Secret::passphrase(text).unwrap());
        assert_ne!(read, Secret::passphrase("sesame").unwrap());
    }
}

#[test]
fn joined_keys_are_one_key_and_call_for_a_caution() {
    let joined = |widths: &[usize]| {
        let lines: Vec<_> = widths.iter().map(|&width| "a".repeat(width)).collect();
        let key = Secret::from_key_file(lines.join("\n").as_bytes()).unwrap();
        assert_eq!(key, Secret::from_key_file(lines.concat().as_bytes()).unwrap());
        key.calls_for(Caution::SeveralKeys)
    };
    assert!(joined(&[64, 64]) && joined(&[32, 64]) && joined(&[64, 32, 32]));
    for wrapped in [&[64][..], &[128], &[32, 32], &[60, 4], &[60, 60, 8], &[76, 52], &[32; 4]] {
        assert!(!joined(wrapped), "{wrapped:?}");
    }
}

#[test]
fn what_is_not_a_key_file_is_named() {
    for (contents, name) in [
        (&b"# created: today\nAGE-SECRET-KEY-1QQQQQQQQ\n"[..], "an age key"),
        (b"-----BEGIN OPENSSH PRIVATE KEY-----\n", "SSH"),
        (b"q83vEjRWeJq83vEjRWeJq83vEjRWeJq83vEjRWeJqw8=\n", "base64"),
        (&crate::random_bytes(&mut rand_mt::Mt::new(1), 32), "binary"),
        (b"000102030405060708090a0b0c0d0e0fO0", "column 33"),
        (b"0x0\n0xa1\n0xb\n0x1\n0x2\n0x3\n0x4\n0x5\n", "two digits a byte"),
        (b"-----BEGIN TUMBLER FILE-----\niVRNQg0KGgoB", "no END line"),
    ] {
        let error = Secret::from_key_file(contents).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidValue && error.to_string().contains(name),
            "{error}"
        );
    }
    let protected = Secret::from_key_file(include_bytes!("../data/format-1/passphrase.tmb"));
    assert_eq!(protected.unwrap_err().reason(), Some(Reason::NeedsPassphrase));
}

#[test]
fn a_random_key_survives_its_file_and_its_clone() {
    for len in [16, 32, 64] {
        let key = Secret::random_key(len).unwrap();
        let text = key.clone().to_key_file().unwrap();
        assert_eq!(
            (text.len(), Secret::from_key_file(text.as_bytes()).unwrap()),
            (2 * len + 1, key.clone())
        );
        assert_ne!(key, Secret::random_key(len).unwrap());
    }
    assert_eq!(*Secret::key(&[0x0f; 16]).unwrap().to_key_file().unwrap(), "0f".repeat(16) + "\n");
    assert!([0, 15, 65, usize::MAX].iter().all(|&len| Secret::random_key(len).is_err()));
    assert!(Secret::passphrase("sesame").unwrap().to_key_file().is_none());
}
