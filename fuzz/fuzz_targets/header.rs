//! A header that is accepted encodes back to the same bytes, and no input panics the reader.

#![no_main]

use std::io::Cursor;

use tumbler_cipher::internal::header::Header;
use tumbler_cipher::internal::reader::FileReader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok((header, tag)) = Header::parse(bytes) {
        assert!(bytes.starts_with(&[&header.encode()[..], &tag].concat()));
    }
    if let Ok((len, _)) = FileReader::open(Cursor::new(bytes)).and_then(FileReader::measure) {
        assert!(len < bytes.len() as u64);
    }
});
