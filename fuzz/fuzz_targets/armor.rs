//! Armor's fast path agrees with the lenient one, and what is written is read back.
//!
//! The fast path needs whole lines, so reads of a few bytes take only the lenient one.

#![no_main]

use std::io::{self, Read, Write};

use tumbler_cipher::internal::armor::{ArmorReader, ArmorWriter};

struct Pieces<'a>(&'a [u8], usize);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

fn decode(text: &[u8], piece: usize) -> Option<Vec<u8>> {
    let (mut input, mut bytes, mut buffer) = (Pieces(text, piece), Vec::new(), [0; 1000]);
    let mut armor = ArmorReader::find(&[], false, &mut input).ok()?;
    loop {
        match armor.read(&mut input, &mut buffer).ok()? {
            0 => return Some(bytes),
            len => bytes.extend(&buffer[..len]),
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let piece = 1 + data.len() % 7;
    assert_eq!(decode(data, piece), decode(data, usize::MAX));

    let file = [b"\x89TMB", data].concat();
    let mut writer = ArmorWriter::new(Vec::new());
    file.chunks(13 * piece).for_each(|bytes| writer.write_all(bytes).unwrap());
    let mut text = writer.finish().unwrap();
    assert_eq!(decode(&text, 57 * piece), Some(file));

    // Sound armor with one byte changed is where the two paths are most likely to part.
    if let [high, low, byte, ..] = *data {
        let place = usize::from(u16::from_be_bytes([high, low])) % text.len();
        text[place] = byte;
        assert_eq!(decode(&text, piece), decode(&text, usize::MAX));
    }
});
