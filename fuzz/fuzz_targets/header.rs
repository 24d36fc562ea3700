//! A header that is accepted is written back the same, and no input panics the reader.

#![no_main]

use std::io::Cursor;

use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::encryptor_with_header;
use tumbler_cipher::{EncryptedFile, Secret};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = EncryptedFile::open(Cursor::new(bytes)) else { return };
    // A costly passphrase would only slow the search.
    let secret = match file.header().argon2() {
        None => Secret::key(&[0; 16]).ok(),
        Some(cost) => Secret::passphrase("p").ok().filter(|_| cost.memory_kib <= 128),
    };
    if let Some(secret) = secret.filter(|_| !file.header().is_armored()) {
        let writer = encryptor_with_header(Vec::new(), &secret, bytes, false, (Kernel::best(), 1));
        assert_eq!(writer.unwrap().finish().unwrap()[..68], bytes[..68]);
    }
    if let Ok(len) = file.plaintext_len() {
        assert!(len < bytes.len() as u64);
    }
});
