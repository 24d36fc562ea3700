//! What can be rescued from a damaged file, and what is said to be lost.

use proptest::prelude::*;
use tumbler_cipher::{EncryptedFile, Reason, Survey};

use crate::files::*;
use crate::flaky::Disk;
use crate::{plaintext, seeded};

/// The output, and each lost range as its start and its end.
fn salvage(disk: Disk, threads: usize) -> (Vec<u8>, Vec<(usize, usize)>, Survey) {
    let (mut output, mut lost) = (Vec::new(), Vec::new());
    let file = EncryptedFile::open(disk).unwrap().threads(threads);
    let survey = file.salvage(&key(), &mut output, |range| {
        lost.push((range.start as usize, range.end as usize))
    });
    (output, lost, survey.unwrap())
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn exactly_the_damaged_chunks_are_lost(
        damaged in prop::collection::vec(any::<bool>(), 1..9),
        last_len in prop::sample::select(&[0, 1, 3000][..]),
        (threads, seekable) in (1..5usize, any::<bool>()),
    ) {
        // The last chunk is spared if a whole one is not, since that would start a long search.
        let mut damaged = damaged;
        let last = damaged.len() - 1;
        damaged[last] &= last == 0 || !damaged[last - 1];
        let mut expected = plaintext(last * CHUNK + last_len);
        let (mut file, len) = (sealed(&expected, false), expected.len());
        let mut ranges: Vec<(usize, usize)> = Vec::new();
        for i in (0..=last).filter(|&i| damaged[i]) {
            file[100 + i * SEALED + 5] ^= 1;
            let (start, end) = (i * CHUNK, len.min((i + 1) * CHUNK));
            expected[start..end].fill(0);
            match ranges.last_mut() {
                Some(range) if range.1 == start => range.1 = end,
                _ => ranges.extend((end > start).then_some((start, end))),
            }
        }
        expected.truncate(if damaged[last] { last * CHUNK } else { len });

        let mut surveyed = Vec::new();
        let survey = EncryptedFile::open(Disk::new(file.clone()))?
            .survey(&key(), |range| surveyed.push((range.start as usize, range.end as usize)))?;
        let (output, lost, salvaged) = salvage(Disk { seekable, ..Disk::new(file) }, threads);
        prop_assert!(output == expected);
        prop_assert_eq!((&lost, &surveyed), (&ranges, &ranges));
        for survey in [survey, salvaged] {
            prop_assert_eq!(survey.lost() as usize, ranges.iter().map(|(a, b)| b - a).sum::<usize>());
            prop_assert_eq!((survey.recovered() + survey.lost()) as usize, len);
            prop_assert_eq!(survey.end_found(), !damaged[last]);
            prop_assert_eq!(survey.is_complete(), !damaged.contains(&true));
            prop_assert_eq!(survey.into_result().is_ok(), !damaged.contains(&true));
        }
    }
}

#[test]
fn the_true_end_is_found_before_other_bytes() {
    for (len, extra) in
        [(0, 1), (CHUNK, 512), (CHUNK + 900, 5 * SEALED), (2 * CHUNK - 1, 1), (5, SEALED - 21)]
    {
        let file = [sealed(&plaintext(len), false), vec![0; extra]].concat();
        let (output, lost, survey) = salvage(Disk::new(file), 2);
        assert!(output == plaintext(len) && lost.is_empty() && survey.is_complete(), "{len}");
        assert_eq!(survey.trailing(), extra as u64);
        assert_eq!(survey.into_result().unwrap_err().reason(), Some(Reason::Damaged));
    }
}

#[test]
fn a_file_cut_between_chunks_is_not_complete() {
    let file = sealed(&plaintext(3 * CHUNK), false);
    for chunks in [0, 2, 3] {
        let (output, lost, survey) = salvage(Disk::new(file[..100 + chunks * SEALED].into()), 2);
        assert!(output == plaintext(chunks * CHUNK) && lost.is_empty() && !survey.is_complete());
    }
}

#[test]
fn a_read_error_loses_its_chunk_and_no_more() {
    let mut expected = plaintext(3 * CHUNK + 700);
    let file = sealed(&expected, false);
    let sector = |at: usize| at as u64..at as u64 + 512;
    let disk = |at| Disk { bad: sector(at), ..Disk::new(file.clone()) };

    let (output, lost, _) = salvage(disk(file.len() - 600), 2);
    assert!(output == expected[..3 * CHUNK] && lost == [(3 * CHUNK, 3 * CHUNK + 700)]);

    let after_the_end =
        Disk { bad: sector(file.len()), ..Disk::new([&file[..], &file[..]].concat()) };
    let (output, _, survey) = salvage(after_the_end, 2);
    assert!(output == expected && survey.is_complete() && survey.trailing() == file.len() as u64);

    let (output, _, survey) = salvage(Disk { seekable: false, ..disk(SEALED + 4096) }, 2);
    assert!(output == expected[..CHUNK] && !survey.end_found());

    let (output, lost, survey) = salvage(disk(SEALED + 4096), 2);
    expected[CHUNK..2 * CHUNK].fill(0);
    assert!(output == expected && lost == [(CHUNK, 2 * CHUNK)] && survey.end_found());
    assert_eq!(survey.into_result().unwrap_err().reason(), Some(Reason::Read));
}

#[test]
fn a_changed_character_of_armor_loses_one_chunk() {
    let mut expected = plaintext(3 * CHUNK + 1);
    let text = sealed(&expected, true);
    let without_end = text[..text.len() - "-----END TUMBLER FILE-----\n".len()].to_vec();
    let (output, _, survey) = salvage(Disk::new(without_end), 2);
    assert!(output == expected && survey.is_complete());

    expected[CHUNK..2 * CHUNK].fill(0);
    for character in [b'!', b'+'] {
        let mut text = text.clone();
        // Two of them, in the middle of their lines.
        (text[65 * 2000], text[65 * 2100]) = (character, character);
        let (output, lost, _) = salvage(Disk::new(text), 2);
        assert!(output == expected && lost == [(CHUNK, 2 * CHUNK)]);
    }
}

const LONG_DASH_BYTES: [u8; 8] = [0xe2, 0x80, 0x93, 0x94, 0x96, 0x97, 0x13, 0x14];

/// Where in armor the base64 character number `index` is.
fn place_of_symbol(index: usize) -> usize {
    "-----BEGIN TUMBLER FILE-----\n".len() + index + index / 64
}

/// Any byte but white space, those of a no-break space, and the others that the manual lists as
/// beyond rescue. Half of them are of a long dash, and many are of the END line's first word.
fn survivable_byte() -> impl Strategy<Value = u8> {
    let is_survivable = |byte: &u8| !b"\t\n\x0b\x0c\r \xc2\xa0>-=\0".contains(byte);
    prop_oneof![
        3 => prop::sample::select(&LONG_DASH_BYTES[..]),
        1 => prop::sample::select(&b"END"[..]),
        2 => any::<u8>().prop_filter("beyond rescue", is_survivable),
    ]
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn bytes_written_over_base64_cost_only_their_chunks(
        run in prop::collection::vec(survivable_byte(), 1..9),
        first in prop_oneof![200..2 * SEALED, (100 + SEALED) * 4 / 3 - 8..(100 + SEALED) * 4 / 3 + 2],
        last_len in 0..3usize,
    ) {
        let original = plaintext(2 * CHUNK + last_len);
        let mut text = sealed(&original, true);
        for (index, &byte) in (first..).zip(&run) {
            text[place_of_symbol(index)] = byte;
        }
        let chunk_at = |bit: usize| (bit / 8 - 100) / SEALED;
        let touched = chunk_at(6 * first)..=chunk_at(6 * (first + run.len()) - 1);

        let (output, _, survey) = salvage(Disk::new(text), 1);
        prop_assert!(survey.end_found() && output.len() == original.len());
        for (i, (saved, written)) in output.chunks(CHUNK).zip(original.chunks(CHUNK)).enumerate() {
            prop_assert!(saved == written || touched.contains(&i), "chunk {i} is lost");
        }
    }
}

#[test]
fn a_long_dash_near_the_end_of_armor_costs_what_any_stray_character_costs() {
    // These are all three kinds of padding.
    for len in CHUNK..CHUNK + 3 {
        let text = sealed(&plaintext(len), true);
        let symbols = (100 + len + 2 * 16).div_ceil(3) * 4;
        for (from_end, run_len) in [(1, 1), (2, 2), (3, 2), (3, 3), (4, 2), (4, 4), (8, 3)] {
            let [with_dashes, with_others] = [0x80, b'!'].map(|byte| {
                let mut text = text.clone();
                for index in (symbols - from_end..).take(run_len) {
                    text[place_of_symbol(index)] = byte;
                }
                let (output, _, survey) = salvage(Disk::new(text), 1);
                (output.len(), survey.is_complete())
            });
            assert_eq!(with_dashes, with_others, "{len}: {run_len} at {from_end} from the end");
        }
    }
}

#[test]
fn a_run_of_long_dashes_of_any_length_costs_only_its_chunks() {
    let mut expected = plaintext(20 * CHUNK);
    let mut text = sealed(&expected, true);
    for index in 2 * SEALED..26 * SEALED - 100_000 {
        text[place_of_symbol(index)] = 0x80;
    }
    let (output, lost, _) = salvage(Disk::new(text), 1);
    expected[CHUNK..19 * CHUNK].fill(0);
    assert!(output == expected && lost == [(CHUNK, 19 * CHUNK)], "{lost:?}");
}
