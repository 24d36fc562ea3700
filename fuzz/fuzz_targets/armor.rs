//! Armor decodes alike however its reads are cut, and what is written is read back.

#![no_main]

use std::io::{self, Read, Write};

use tumbler_cipher::internal::armor::{ArmorReader, ArmorWriter};
use tumbler_cipher::internal::header::MAGIC;

struct Pieces<'a>(&'a [u8], usize);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

fn decode(text: &[u8], piece: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    ArmorReader::find(&[], false, Pieces(text, piece)).ok()?.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let piece = 1 + data.len() % 7;
    assert_eq!(decode(data, piece), decode(data, usize::MAX));

    let (file, mut text) = ([&MAGIC, data].concat(), Vec::new());
    let mut writer = ArmorWriter::new(&mut text);
    file.chunks(13 * piece).for_each(|bytes| writer.write_all(bytes).unwrap());
    writer.finish().unwrap();
    assert_eq!(decode(&text, 17 * piece), Some(file));
});
