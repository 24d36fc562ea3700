//! No key or passphrase file panics its reader, plain hex is read as what it spells, and the
//! readers of hex and of passphrases read whatever those of 0.1.5 read.

#![no_main]

#[path = "../../tests/library/hex_reference.rs"]
mod hex_reference;

use tumbler_cipher::Secret;
use tumbler_cipher::internal::hex::Digits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let key = Secret::from_key_file(bytes);
    if let Ok(digits) = Digits::parse(bytes) {
        let count = digits.count();
        assert_eq!(digits.integer().unwrap().len(), count.div_ceil(2));
        assert_eq!(key.is_ok(), count % 2 == 0 && (32..=128).contains(&count));
    }
    if let Some(lines) = hex_reference::lines_of_digits(bytes).filter(|lines| !lines.is_empty()) {
        let digits = Digits::parse(bytes).unwrap();
        assert_eq!(digits.whole_bytes().ok().map(|b| b.to_vec()), hex::decode(lines.concat()).ok());
    }
    assert_eq!(*Digits::parse(hex::encode(bytes)).unwrap().whole_bytes().unwrap(), bytes);
    // `Secret::passphrase` drops one byte-order mark, so it is given one to drop.
    let line = hex_reference::passphrase(bytes).map(|line| format!("\u{feff}{line}"));
    let expected = line.map(|line| Secret::passphrase(&line).unwrap());
    assert_eq!(Secret::from_passphrase_file(bytes).ok(), expected);
});
