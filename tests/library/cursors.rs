//! `Encryptor` against the pipeline, and `Decryptor` against a `Cursor`.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};

use rand_mt::Mt;
use tumbler_cipher::{Decryptor, Error, Reason, decrypt};

use crate::files::*;
use crate::flaky::{Disk, flaky};
use crate::plaintext;

fn edge_lengths() -> impl Iterator<Item = usize> {
    (0..4).flat_map(|chunks| (0..3).filter_map(move |d| (chunks * CHUNK + d).checked_sub(1)))
}

#[test]
fn writing_in_pieces_gives_the_same_file() {
    for (len, armor) in edge_lengths().flat_map(|len| [(len, false), (len, true)]) {
        let (plaintext, mut file) = (plaintext(len), Vec::new());
        let mut writer = encryptor(flaky(&mut file, 1, !0), armor, 1).unwrap();
        flaky(&mut writer, len as u32, !0).write_all(&plaintext).unwrap();
        writer.flush().unwrap();
        writer.finish().unwrap();
        assert!(file == sealed(&plaintext, armor), "{len}");

        let (start, rest) = plaintext.split_at(len * 2 / 3);
        let mut writer = encryptor(Vec::new(), armor, 3).unwrap();
        writer.write_all(start).unwrap();
        assert!(writer.finish_with(rest).unwrap() == file, "{len}");
    }
}

#[test]
fn an_unfinished_file_is_truncated() {
    for (len, armor) in edge_lengths().flat_map(|len| [(len, false), (len, true)]) {
        let mut file = Vec::new();
        let mut writer = encryptor(&mut file, armor, 1).unwrap();
        writer.write_all(&plaintext(len)).and_then(|()| writer.flush()).unwrap();
        drop(writer);
        let error = decrypt(&file[..], io::sink(), &key()).unwrap_err();
        assert!(error.to_string().starts_with("truncated"), "{len}: {error}");
    }
}

#[test]
fn nothing_is_sealed_after_a_failed_write() {
    struct FailsOnce(usize);
    impl Write for FailsOnce {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 += 1;
            if self.0 == 2 { Err(ErrorKind::StorageFull.into()) } else { Ok(bytes.len()) }
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut output = FailsOnce(0);
    let mut writer = encryptor(&mut output, false, 1).unwrap();
    assert_eq!(writer.write_all(&[0; CHUNK]).unwrap_err().kind(), ErrorKind::StorageFull);
    assert!(writer.write_all(&[1; CHUNK]).is_err() && writer.finish().is_err());
    assert_eq!(output.0, 2);
}

#[test]
fn seeks_and_reads_follow_a_cursor() {
    for (len, armor) in edge_lengths().flat_map(|len| [(len, false), (len, true)]) {
        let mut model = Cursor::new(plaintext(len));
        // The file need not start where its input does.
        let mut input = Cursor::new([&[0; 7], &sealed(model.get_ref(), armor)[..]].concat());
        input.set_position(7);
        let mut reader = Decryptor::new(input, &key()).unwrap();
        let mut twister = Mt::new(len as u32);
        let mut near_an_edge = || {
            let draw = twister.next_u32() as i64;
            (draw % 9 - 4) * CHUNK as i64 + (draw >> 8) % 5 - 2 + (draw >> 16) % 2 * (draw >> 20)
        };
        for step in 0..120 {
            let to = match (step % 4, near_an_edge()) {
                (0, by) => SeekFrom::Start(by.unsigned_abs()),
                (1, by) => SeekFrom::End(by),
                (2, by) => SeekFrom::Current(by),
                _ => SeekFrom::Current(0),
            };
            assert_eq!(reader.seek(to).ok(), model.seek(to).ok(), "{len} {to:?}");
            let count = near_an_edge().unsigned_abs() / 2;
            let (mut read, mut expected) = (Vec::new(), Vec::new());
            (&mut reader).take(count).read_to_end(&mut read).unwrap();
            (&mut model).take(count).read_to_end(&mut expected).unwrap();
            assert!(read == expected, "{len} {to:?}");
        }
    }
}

#[test]
fn a_seek_reads_only_the_chunks_it_needs() {
    let mut disk = Disk::new(sealed(&plaintext(10 * CHUNK + 5), false));
    let mut reader = Decryptor::new(&mut disk, &key()).unwrap();
    for at in [7 * CHUNK + 9, 7 * CHUNK, 2 * CHUNK] {
        let mut byte = [0];
        reader.seek(SeekFrom::Start(at as u64)).unwrap();
        reader.read_exact(&mut byte).unwrap();
        assert_eq!(usize::from(byte[0]), at % 251);
    }
    assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), 10 * CHUNK as u64 + 5);
    assert_eq!(disk.bytes_read, 100 + 2 * SEALED + 21);
}

#[test]
fn no_length_is_trusted_before_the_last_chunk_verifies() {
    let file = sealed(&plaintext(2 * CHUNK + 100), false);
    let appended = [&file[..], b"more"].concat();
    for bad in
        [&file[..100 + SEALED], &file[..100 + SEALED + 16], &file[..file.len() - 1], &appended]
    {
        let mut reader = Decryptor::new(Cursor::new(bad), &key()).unwrap();
        assert_eq!(reader.seek(SeekFrom::End(0)).unwrap_err().kind(), ErrorKind::InvalidData);
        let mut start = [9; 3];
        reader.read_exact(&mut start).unwrap();
        assert_eq!(start, [0, 1, 2]);
        reader.seek(SeekFrom::Start(1 << 40)).unwrap();
        assert!(reader.read(&mut start).is_err());
    }
}

#[test]
fn damage_comes_again_until_a_seek_passes_it() {
    let (plaintext, mut read) = (plaintext(3 * CHUNK), Vec::new());
    let mut file = sealed(&plaintext, false);
    file[100 + SEALED] ^= 1;
    let mut reader = Decryptor::new(Cursor::new(file), &key()).unwrap();
    for _ in 0..3 {
        let error = reader.read_to_end(&mut read).unwrap_err().downcast::<Error>().unwrap();
        assert_eq!(error.reason(), Some(Reason::Damaged));
        assert!(read == plaintext[..CHUNK]);
    }
    reader.seek_relative(CHUNK as i64).unwrap();
    reader.read_to_end(&mut read).unwrap();
    assert!(read[CHUNK..] == plaintext[2 * CHUNK..]);
}

#[test]
fn a_read_can_be_taken_up_after_would_block() {
    struct Halting<'a>(&'a [u8], u32);
    impl Read for Halting<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1 += 1;
            match self.1 % 3 {
                0 => Err(ErrorKind::WouldBlock.into()),
                _ => (&mut self.0).take(10_000).read(buffer),
            }
        }
    }
    let (file, mut read) = (sealed(&plaintext(2 * CHUNK), false), Vec::new());
    let mut reader = Decryptor::new(Halting(&file, 0), &key()).unwrap();
    while let Err(error) = reader.read_to_end(&mut read) {
        assert_eq!(error.kind(), ErrorKind::WouldBlock);
    }
    assert!(read == plaintext(2 * CHUNK));
}

#[test]
fn text_around_armor_is_noticed() {
    let armor = String::from_utf8(sealed(b"hello", true)).unwrap();
    for (before, after, expected) in
        [("\u{feff}\r\n", "\n\n", false), ("x\n", "", true), ("", "é", true), ("-", "", true)]
    {
        let text = format!("{before}{armor}{after}");
        let mut reader = Decryptor::new(text.as_bytes(), &key()).unwrap();
        assert_eq!(io::read_to_string(&mut reader).unwrap(), "hello");
        assert_eq!(reader.has_text_around(), expected, "{before:?} {after:?}");
    }
}

#[test]
fn a_seek_that_uses_up_a_pipe_leaves_no_false_end() {
    let pipe = Disk { seekable: false, ..Disk::new(sealed(&plaintext(3 * CHUNK), false)) };
    let mut reader = Decryptor::new(pipe, &key()).unwrap();
    assert!(reader.seek(SeekFrom::End(-100_000)).is_err() && reader.read(&mut [0]).is_err());
    assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), 3 * CHUNK as u64);
    let bytes_read = reader.get_ref().bytes_read;
    assert_eq!(bytes_read, reader.into_inner().file.get_ref().len());
}

#[test]
fn a_seek_passes_a_stray_character_in_armor() {
    let (plaintext, mut read) = (plaintext(3 * CHUNK), Vec::new());
    let mut file = sealed(&plaintext, true);
    let middle = (file.len() / 2..).find(|&at| file[at].is_ascii_lowercase()).unwrap();
    file[middle] = b'!';
    let mut reader = Decryptor::new(Cursor::new(file), &key()).unwrap();
    assert!(reader.read_to_end(&mut read).is_err() && read == plaintext[..CHUNK]);
    reader.seek_relative(CHUNK as i64).unwrap();
    reader.read_to_end(&mut read).unwrap();
    assert!(read[CHUNK..] == plaintext[2 * CHUNK..]);
}
