//! No key or passphrase file panics its reader, and plain hex is read as what it spells.

#![no_main]

use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::secret::{Key, Passphrase};
use tumbler_cipher::internal::text::decode_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(digits) = Digits::from_file(bytes) {
        let count = digits.count();
        assert_eq!(digits.integer().unwrap().len(), count.div_ceil(2));
        assert_eq!(
            Key::from_digits(&digits).is_ok(),
            count % 2 == 0 && (32..=128).contains(&count)
        );
    }
    assert_eq!(*Digits::parse(&hex::encode(bytes)).unwrap().whole_bytes().unwrap(), bytes);
    if let Ok(text) = decode_text(bytes) {
        assert_eq!(Passphrase::new(&text).ok(), Passphrase::new(&format!("{}\r\n", *text)).ok());
    }
});
