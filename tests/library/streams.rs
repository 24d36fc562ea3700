//! Round trips through readers and writers that are slow, short, interrupted or broken.

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use proptest::prelude::*;
use tumbler_cipher::{EncryptedFile, Error, Reason};

use crate::files::{CHUNK, encryptor, key, sealed};
use crate::flaky::{Disk, flaky};
use crate::{plaintext, seeded};

fn encrypt(
    input: impl Read + Send,
    output: impl Write + Send,
    armor: bool,
    threads: usize,
) -> Result<(), Error> {
    encryptor(output, armor, threads)?.finish_with(input).map(drop)
}

fn decrypt(
    input: impl Read + Send,
    output: impl Write + Send,
    threads: usize,
) -> Result<(), Error> {
    EncryptedFile::open(input)?.threads(threads).decrypt(&key(), output)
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

    /// Reads of a few bytes never hold a whole line, so they take only the lenient path.
    #[test]
    fn armors_fast_path_agrees_with_the_lenient_one(
        len in 0..9000usize,
        line_end in prop::sample::select(&["\n", "\r\n", " \n"][..]),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&b"A=-\n\r >!\0"[..])), 0..3),
    ) {
        struct Trickle<'a>(&'a [u8], usize);
        impl Read for Trickle<'_> {
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                (&mut self.0).take(self.1 as u64).read(buffer)
            }
        }
        let mut text = String::from_utf8(sealed(&plaintext(len), true))?.replace('\n', line_end).into_bytes();
        for (place, byte) in changes {
            *place.get_mut(&mut text) = byte;
        }
        let [slow, fast] = [3, usize::MAX].map(|most| {
            let mut opened = Vec::new();
            (decrypt(Trickle(&text, most), &mut opened, 1).is_ok(), opened)
        });
        prop_assert!(slow == fast);
    }

    #[test]
    fn short_reads_and_writes_change_nothing(len in position(), armor: bool, threads in threads(), seed: u32) {
        let (plaintext, mut file, mut opened) = (plaintext(len), Vec::new(), Vec::new());
        encrypt(flaky(&plaintext[..], seed, !0), flaky(&mut file, !seed, !0), armor, threads)?;
        prop_assert!(file == sealed(&plaintext, armor));
        decrypt(flaky(&file[..], seed, !0), flaky(&mut opened, !seed, !0), threads)?;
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
            false => decrypt(input, output, threads),
        };
        let error = outcome.unwrap_err();
        prop_assert_eq!(error.reason(), Some(if reading { Reason::Read } else { Reason::Write }));
        prop_assert_eq!(io::Error::from(error).to_string(), "injected");
        prop_assert!(written.len() < whole.len() && whole.starts_with(&written));
    }

    #[test]
    fn a_range_is_that_slice_of_the_plaintext(
        (len, start, count) in (position(), position(), position()),
        (armor, seek) in any::<(bool, bool)>(),
        threads in threads(),
    ) {
        let (plaintext, mut part) = (plaintext(len), Vec::new());
        let file = EncryptedFile::open(Disk { seekable: seek, ..Disk::new(sealed(&plaintext, armor)) })?;
        file.threads(threads).decrypt_range(&key(), start as u64..(start + count) as u64, &mut part)?;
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
    let mut disk = Disk::new(sealed(&plaintext(10 * CHUNK), false));
    let (file, start) = (EncryptedFile::open(&mut disk).unwrap(), 7 * CHUNK as u64 + 5);
    file.threads(4).decrypt_range(&key(), start..start + 10, io::sink()).unwrap();
    assert_eq!(disk.bytes_read, 100 + 65552);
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
