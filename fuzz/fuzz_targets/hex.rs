//! No key or passphrase file panics its reader, and plain hex is read as what it spells.

#![no_main]

use tumbler_cipher::Secret;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::text::decode_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let key = Secret::from_key_file(bytes);
    if let Ok(digits) = Digits::from_file(bytes) {
        let count = digits.count();
        assert_eq!(digits.integer().unwrap().len(), count.div_ceil(2));
        assert_eq!(key.is_ok(), count % 2 == 0 && (32..=128).contains(&count));
    }
    assert_eq!(*Digits::parse(&hex::encode(bytes)).unwrap().whole_bytes().unwrap(), bytes);
    if let Ok(text) = decode_text(bytes) {
        assert_eq!(
            Secret::passphrase(&text).ok(),
            Secret::passphrase(&format!("{}\r\n", *text)).ok()
        );
    }
});
