//! Round trips through readers and writers that are slow, short, interrupted or broken.

use std::io::{self, Cursor, Read, Write};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use proptest::prelude::*;
use rand_mt::Mt;
use tumbler_cipher::internal::FormatError;
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::header::{Header, Mode};
use tumbler_cipher::internal::keys::FileKeys;
use tumbler_cipher::internal::pipeline::Engine;
use tumbler_cipher::internal::reader::{EVERYTHING, FileReader};
use tumbler_cipher::internal::secret::{Credential, Key};
use tumbler_cipher::internal::writer::write_file;

use crate::{plaintext, seeded};

const CHUNK: usize = 65536;

/// Moves a random few bytes at a time, is often interrupted, and fails after `budget` bytes.
struct Flaky<T> {
    inner: T,
    twister: Mt,
    budget: usize,
}

fn flaky<T>(inner: T, seed: u32, budget: usize) -> Flaky<T> {
    Flaky { inner, twister: Mt::new(seed), budget }
}

impl<T> Flaky<T> {
    fn transfer(
        &mut self,
        len: usize,
        io: impl FnOnce(&mut T, usize) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let draw = self.twister.next_u32() as usize;
        if draw.is_multiple_of(5) {
            std::thread::yield_now();
            return Err(io::ErrorKind::Interrupted.into());
        } else if self.budget == 0 {
            return Err(io::Error::other("injected"));
        }
        let most = 1 + (draw >> 8) % (1 << (draw % 18));
        io(&mut self.inner, len.min(most).min(self.budget)).inspect(|done| self.budget -= done)
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.transfer(buffer.len(), |inner, len| inner.read(&mut buffer[..len]))
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.transfer(bytes.len(), |inner, len| inner.write(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn key() -> Credential {
    Credential::Key(Key::new(&[7; 32]).unwrap())
}

fn engine(threads: usize) -> Engine {
    Engine { kernel: Kernel::best(), threads }
}

/// The IV is fixed, so that outputs can be compared.
fn encrypt(
    input: impl Read + Send,
    output: impl Write + Send,
    armor: bool,
    threads: usize,
) -> Result<(), FormatError> {
    let header = Header { mode: Mode::default(), kdf: None, iv: [3; 48] };
    write_file(input, output, FileKeys::derive(&header, &key(), 1)?, armor, engine(threads))
}

fn sealed(plaintext: &[u8], armor: bool) -> Vec<u8> {
    let mut file = Vec::new();
    encrypt(plaintext, &mut file, armor, 1).unwrap();
    file
}

fn decrypt(
    reader: FileReader<impl Read + Send>,
    range: Range<u64>,
    output: impl Write + Send,
    threads: usize,
) -> Result<(), FormatError> {
    let keys = reader.unlock(&key(), engine(1))?;
    reader.decrypt(&keys, range, output, engine(threads))
}

/// Positions that are often at the edge of a chunk.
fn position() -> impl Strategy<Value = usize> {
    prop_oneof![
        0..20 * CHUNK,
        (0..6usize, 0..5usize).prop_map(|(chunks, d)| (chunks * CHUNK + d).saturating_sub(2))
    ]
}

fn threads() -> impl Strategy<Value = usize> {
    prop::sample::select(&[1, 2, 3, 8][..])
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn short_reads_and_writes_change_nothing(len in position(), armor: bool, threads in threads(), seed: u32) {
        let (plaintext, mut file, mut opened) = (plaintext(len), Vec::new(), Vec::new());
        encrypt(flaky(&plaintext[..], seed, !0), flaky(&mut file, !seed, !0), armor, threads)?;
        prop_assert!(file == sealed(&plaintext, armor));
        decrypt(FileReader::open(flaky(&file[..], seed, !0))?, EVERYTHING, flaky(&mut opened, !seed, !0), threads)?;
        prop_assert!(opened == plaintext);
    }

    #[test]
    fn an_io_error_is_reported_and_only_a_true_start_comes_out(
        len in position(),
        (armor, encrypting, reading) in any::<(bool, bool, bool)>(),
        threads in threads(),
        seed: u32,
        place in 0.0..1.0f64,
    ) {
        let plaintext = plaintext(len + 1);
        let file = sealed(&plaintext, armor);
        let (source, whole) = if encrypting { (&plaintext, &file) } else { (&file, &plaintext) };
        let budget = |on: bool, bytes: &[u8]| if on { (place * bytes.len() as f64) as usize } else { !0 };
        let mut written = Vec::new();
        let input = flaky(&source[..], seed, budget(reading, source));
        let output = flaky(&mut written, !seed, budget(!reading, whole));
        let outcome = match encrypting {
            true => encrypt(input, output, armor, threads),
            false => FileReader::open(input).and_then(|reader| decrypt(reader, EVERYTHING, output, threads)),
        };
        match outcome {
            Err(FormatError::Read(error)) if reading => prop_assert_eq!(error.to_string(), "injected"),
            Err(FormatError::Write(error)) if !reading => prop_assert_eq!(error.to_string(), "injected"),
            other => prop_assert!(false, "{other:?}"),
        }
        prop_assert!(written.len() < whole.len() && whole.starts_with(&written));
    }

    #[test]
    fn a_range_is_that_slice_of_the_plaintext(
        (len, start, count) in (position(), position(), position()),
        (armor, seek) in any::<(bool, bool)>(),
        threads in threads(),
    ) {
        let (plaintext, mut part) = (plaintext(len), Vec::new());
        let mut reader = FileReader::open(Cursor::new(sealed(&plaintext, armor)))?;
        if seek {
            reader.skip_to(start as u64)?;
        }
        decrypt(reader, start as u64..(start + count) as u64, &mut part, threads)?;
        prop_assert!(part == plaintext[start.min(len)..(start + count).min(len)]);
    }
}

#[test]
fn armor_is_padded_base64_at_64_columns() {
    for len in 0..100 {
        let encoded = BASE64_STANDARD.encode(sealed(&plaintext(len), false));
        let lines: Vec<_> =
            encoded.as_bytes().chunks(64).map(|line| str::from_utf8(line).unwrap()).collect();
        let expected = format!(
            "-----BEGIN TUMBLER FILE-----\n{}\n-----END TUMBLER FILE-----\n",
            lines.join("\n")
        );
        assert_eq!(String::from_utf8(sealed(&plaintext(len), true)).unwrap(), expected);
    }
}

#[test]
fn a_range_of_a_seekable_file_reads_only_its_chunks() {
    let mut file = Cursor::new(sealed(&plaintext(10 * CHUNK), false));
    let mut reader = FileReader::open(&mut file).unwrap();
    let start = 7 * CHUNK as u64 + 5;
    assert_eq!(reader.skip_to(start).unwrap(), Some(7 * 65552));
    decrypt(reader, start..start + 10, io::sink(), 4).unwrap();
    assert_eq!(file.position(), 100 + 8 * 65552);
}

#[test]
fn a_writer_that_panics_hangs_no_thread() {
    struct PanicsAfter(usize);
    impl Write for PanicsAfter {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 = self.0.checked_sub(1).expect("this panic is the test");
            Ok(bytes.len())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    assert!(
        catch_unwind(AssertUnwindSafe(|| encrypt(io::repeat(0), PanicsAfter(5), false, 4)))
            .is_err()
    );
}
