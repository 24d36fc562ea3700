//! `Decryptor` and `Encryptor` under seeded random calls, over inner streams that misbehave.
//!
//! No wrong byte, no false end, and no `Ok` after data was lost.

use std::cell::Cell;
use std::io::{self, BufRead, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};

use rand_mt::Mt;
use tumbler_cipher::{Decryptor, EncryptedFile};

use crate::files::*;
use crate::plaintext;

const CASES: u32 = 300;
const FAULTS: [ErrorKind; 4] =
    [ErrorKind::Interrupted, ErrorKind::WouldBlock, ErrorKind::TimedOut, ErrorKind::Other];

/// Gives short counts. One call in `fault_odds` fails, and none while that is 0.
struct Faulty<'a> {
    inner: Cursor<Vec<u8>>,
    twister: Mt,
    fault_odds: &'a Cell<u32>,
    faults: &'a [ErrorKind],
    can_seek: bool,
}

impl<'a> Faulty<'a> {
    fn new(bytes: Vec<u8>, seed: u32, fault_odds: &'a Cell<u32>) -> Self {
        Self {
            inner: Cursor::new(bytes),
            twister: Mt::new(!seed),
            fault_odds,
            faults: &FAULTS,
            can_seek: true,
        }
    }

    /// The most bytes that this call moves.
    fn roll(&mut self) -> io::Result<usize> {
        let draw = self.twister.next_u32();
        if draw.checked_rem(self.fault_odds.get()) == Some(0) {
            return Err(self.faults[below(&mut self.twister, self.faults.len())].into());
        }
        Ok(1 + below(&mut self.twister, 1 << (8 + draw % 11)))
    }
}

impl Read for Faulty<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.roll()?.min(buffer.len());
        self.inner.read(&mut buffer[..len])
    }
}

impl Write for Faulty<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.roll()?.min(bytes.len());
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.roll().map(drop)
    }
}

impl Seek for Faulty<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.roll()?;
        if self.can_seek { self.inner.seek(to) } else { Err(ErrorKind::NotSeekable.into()) }
    }
}

fn below(twister: &mut Mt, limit: usize) -> usize {
    twister.next_u32() as usize % limit
}

/// Up to a little over three chunks, and often within a byte of a chunk's edge.
fn some_len(twister: &mut Mt) -> usize {
    let edge = below(twister, 4) * CHUNK;
    if below(twister, 2) == 0 {
        (edge + below(twister, 3)).saturating_sub(1)
    } else {
        edge + below(twister, 3000)
    }
}

fn some_seek(twister: &mut Mt) -> SeekFrom {
    let distance = some_len(twister) as i64 * [1, -1][below(twister, 2)];
    [
        SeekFrom::Start(distance.unsigned_abs()),
        SeekFrom::End(distance),
        SeekFrom::Current(distance),
        SeekFrom::Current(0),
    ][below(twister, 4)]
}

#[test]
fn a_decryptor_follows_a_cursor_or_fails() {
    let (mut calls_that_worked, mut calls_that_failed) = (0, 0);
    for seed in 0..CASES {
        let mut twister = Mt::new(seed);
        let mut model = Cursor::new(plaintext(some_len(&mut twister)));
        let fault_odds = Cell::new(0);
        let can_seek = seed % 3 > 0;
        let input = Faulty {
            can_seek,
            ..Faulty::new(sealed(model.get_ref(), seed % 2 == 0), seed, &fault_odds)
        };
        let mut reader = Decryptor::new(input, &key()).unwrap();
        fault_odds.set([0, 3, 10, 50][below(&mut twister, 4)]);

        for _ in 0..40 {
            let rest = model.fill_buf().unwrap().to_vec();
            let len = some_len(&mut twister);
            let outcome = match below(&mut twister, 3) {
                0 => {
                    let mut buffer = vec![0; len];
                    reader.read(&mut buffer).map(|done| {
                        assert!(rest.starts_with(&buffer[..done]), "wrong bytes: {seed}");
                        assert!(done > 0 || len == 0 || rest.is_empty(), "false end: {seed}");
                        model.consume(done);
                    })
                }
                1 => reader.fill_buf().map(<[u8]>::to_vec).map(|bytes| {
                    assert!(
                        rest.starts_with(&bytes) && bytes.is_empty() == rest.is_empty(),
                        "{seed}"
                    );
                    reader.consume(len.min(bytes.len()));
                    model.consume(len.min(bytes.len()));
                }),
                _ => {
                    let to = some_seek(&mut twister);
                    reader.seek(to).map(|at| assert_eq!(model.seek(to).unwrap(), at, "{seed}"))
                }
            };
            match outcome.map_err(|error| error.kind()) {
                Ok(()) => calls_that_worked += 1,
                Err(ErrorKind::InvalidInput) => {}
                Err(kind) => {
                    calls_that_failed += 1;
                    assert!(
                        kind != ErrorKind::InvalidData,
                        "a sound file was called damaged: {seed}"
                    );
                    assert!(fault_odds.get() > 0 || !can_seek, "{seed}");
                }
            }
        }
        // Once the input behaves, a seek mends everything.
        fault_odds.set(0);
        if can_seek {
            assert_eq!(reader.stream_position().unwrap(), model.position());
            let mut rest = Vec::new();
            reader.read_to_end(&mut rest).unwrap();
            assert!(rest == model.fill_buf().unwrap(), "{seed}");
        }
    }
    assert!(calls_that_worked > 5000 && calls_that_failed > 1000);
}

#[test]
fn an_encryptor_writes_all_that_it_took_or_never_succeeds_again() {
    let (mut whole_files, mut broken_files) = (0, 0);
    for seed in 0..CASES {
        let mut twister = Mt::new(seed);
        let (data, armor, fault_odds) =
            (plaintext(some_len(&mut twister)), seed % 2 == 0, Cell::new(0));
        let only_interrupts = seed % 3 == 0;
        let faults = if only_interrupts { &FAULTS[..1] } else { &FAULTS };
        let mut writer =
            encryptor(Faulty { faults, ..Faulty::new(Vec::new(), seed, &fault_odds) }, armor, 1)
                .unwrap();
        fault_odds.set([3, 10, 50][below(&mut twister, 3)]);

        let (mut taken, mut is_broken) = (0, false);
        for _ in 0..20 {
            let piece = &data[taken..data.len().min(taken + some_len(&mut twister))];
            let call = below(&mut twister, 3);
            let outcome = match call {
                0 => writer.write(piece),
                1 => writer.write_all(piece).map(|()| piece.len()),
                _ => writer.flush().map(|()| 0),
            };
            match outcome {
                Ok(len) => {
                    assert!(!is_broken && (len > 0 || piece.is_empty() || call == 2), "{seed}");
                    taken += len;
                }
                // A flush that fails has lost nothing.
                Err(_) if call == 2 && !is_broken => assert!(!only_interrupts),
                Err(error) => {
                    assert!(
                        error.kind() == ErrorKind::Other && !only_interrupts,
                        "{seed}: {error}"
                    );
                    is_broken = true;
                }
            }
        }
        let expected = sealed(&data[..taken], armor);
        assert!(is_broken || expected.starts_with(writer.get_ref().inner.get_ref()));
        if let Ok(output) = writer.finish() {
            assert!(!is_broken && *output.inner.get_ref() == expected, "{seed}");
            whole_files += 1;
        } else {
            assert!(!only_interrupts, "{seed}");
            broken_files += 1;
        }
    }
    assert!(whole_files > 100 && broken_files > 50);
}

#[test]
fn measuring_a_file_never_spoils_it() {
    for seed in 0..CASES / 3 {
        let (data, fault_odds) = (plaintext(some_len(&mut Mt::new(seed))), Cell::new(0));
        let can_seek = seed % 3 > 0;
        let input =
            Faulty { can_seek, ..Faulty::new(sealed(&data, seed % 2 == 0), seed, &fault_odds) };
        let mut file = EncryptedFile::open(input).unwrap();
        fault_odds.set([0, 4][seed as usize / 6 % 2]);
        let len = file.peek_plaintext_len();
        let was_faulty = fault_odds.replace(0) > 0;
        assert!(
            len.as_ref().map_or(was_faulty || !can_seek, |&len| len == data.len() as u64),
            "{seed}"
        );

        let mut opened = Vec::new();
        match Decryptor::of_file(file, &key()).unwrap().read_to_end(&mut opened) {
            Ok(_) => assert!(opened == data, "{seed}"),
            Err(error) => {
                assert!(can_seek && len.is_err() && error.kind() == ErrorKind::Other, "{seed}")
            }
        }
    }
}
