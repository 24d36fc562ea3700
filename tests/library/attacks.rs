//! The attacks, against the sets and seeds that made their input, and against brute force.

use std::collections::HashMap;

use rand_mt::Mt;
use tumbler_cipher::Op;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::{Churn, Kernel};
use tumbler_cipher::internal::divide::Divisor;
use tumbler_cipher::internal::related_ivs::{Failure, Iv, Milestone, Target, ivs, recover_seed};
use tumbler_cipher::internal::ring::{Ring, RingSize};
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::subset_sum::{Cost, Ending, MAX_STEPS, Report, Search};
use tumbler_cipher::internal::table::Table;

use crate::{random_bytes, ring_of};

const OPS: [Op; 2] = [Op::Xor, Op::Adc];

fn table(bits: usize, seed: u32) -> Ring {
    Table::generate(RingSize::new(bits).unwrap(), seed).ring().clone()
}

fn churned(table: &Ring, op: Op, tumblers: &[u16]) -> Ring {
    let mut ring = table.clone();
    Churn::new(Kernel::best(), op, table.size()).apply(&mut ring, tumblers);
    ring
}

/// `count` distinct tumblers below `bits`, in descending order.
fn random_set(twister: &mut Mt, count: usize, bits: usize) -> Vec<u16> {
    let mut set = std::collections::BTreeSet::new();
    while set.len() < count {
        set.insert((twister.next_u32() as usize % bits) as u16);
    }
    set.into_iter().rev().collect()
}

fn search(table: &Ring, op: Op, count: usize, known: &[u8], max_steps: u64) -> Report {
    Search { table, op, count, known, max_steps }.run(|_| ()).unwrap()
}

#[test]
fn the_search_finds_a_set_of_any_count_from_a_start_of_any_length() {
    let mut twister = Mt::new(1);
    for op in OPS {
        for (bits, count) in [(32, 1), (32, 8), (64, 5), (128, 6), (1024, 3), (65536, 2)] {
            let table = table(bits, twister.next_u32());
            let set = random_set(&mut twister, count, bits);
            let ring = churned(&table, op, &set);
            for len in [1, 3, 7, 8, 9, bits / 8].into_iter().filter(|&len| len <= bits / 8) {
                let known = &ring.bytes()[..len];
                let Ending::Found(found) = search(&table, op, count, known, MAX_STEPS).ending
                else {
                    panic!("{op:?}: {set:?} from {len} bytes");
                };
                assert!(found.len() == count && found.is_sorted_by(|a, b| a > b));
                assert!(churned(&table, op, &found).bytes().starts_with(known));
                assert!(len < 7 || found == set, "{op:?}: {found:?} for {set:?}");
            }
        }
    }
}

#[test]
fn a_search_that_finds_nothing_has_made_every_entry() {
    let table = table(64, 1);
    for op in OPS {
        // The halves 5 9 and 9 20 give this ring, but they are no set.
        let ring = churned(&table, op, &[5, 9, 9, 20]);
        let report = search(&table, op, 4, ring.bytes(), MAX_STEPS);
        assert_eq!(
            (report.listed, report.looked_up, report.ending),
            (2016, 2016, Ending::NoSuchSet)
        );
        let report = search(&table, op, 3, &[0x55; 8], MAX_STEPS);
        assert_eq!((report.listed, report.looked_up, report.ending), (64, 2016, Ending::NoSuchSet));
    }
}

#[test]
fn checks_count_as_steps() {
    let mut bytes = [0; 128];
    bytes[0] = 1;
    let table = ring_of(&bytes);
    // No two tumblers give three ones, but nearly every pair gives the first 64 bits.
    bytes.reverse();
    bytes[127] = 7;
    for op in OPS {
        assert_eq!(search(&table, op, 2, &bytes, 100_000).ending, Ending::OutOfSteps);
        assert_eq!(search(&table, op, 2, &bytes, MAX_STEPS).ending, Ending::NoSuchSet);
    }
}

#[test]
fn within_the_limits_half_a_set_fits_in_64_bits() {
    for size in (5..=16).map(|word_bits| RingSize::new(1 << word_bits).unwrap()) {
        let is_allowed = |&count: &usize| Cost::new(size, count).is_within_limits();
        let most = (1..=32).filter(is_allowed).max().unwrap();
        assert!(most >= 3 && most.div_ceil(2) * size.word_bits() <= 64, "{size:?}: {most}");
    }
}

#[test]
fn a_whole_ring_gives_up_its_tumblers() {
    let mut twister = Mt::new(2);
    let table = Table::standard().ring();
    for op in OPS {
        let divisor = Divisor::new(table, op).unwrap();
        let mut sets =
            [1, 2, 20, 48, 256].map(|count| random_set(&mut twister, count, 65536)).to_vec();
        sets.extend([vec![0], vec![65535, 0], (0..256).rev().collect()]);
        for set in sets {
            let division = divisor.divide(&churned(table, op, &set));
            assert_eq!((division.tumblers, division.ties), (Some(set), 0), "{op:?}");
        }
        let too_many = random_set(&mut twister, 257, 65536);
        assert_eq!(divisor.divide(&churned(table, op, &too_many)).tumblers, None);
    }
}

/// The tables share many different factors with the modulus, and some are far from balanced.
#[test]
fn on_a_toy_table_division_finds_the_fewest_tumblers_that_brute_force_finds() {
    let mut twister = Mt::new(3);
    let small_sets: Vec<Vec<u16>> = (0..32)
        .flat_map(|a| (0..=a).flat_map(move |b| (0..=b).map(move |c| vec![a, b, c])))
        .filter(|set| set[1] != set[0] || set[2] == set[0])
        .map(|mut set| {
            set.dedup();
            set
        })
        .collect();
    let mut tables: Vec<_> = (0..12).map(|seed| table(32, seed)).collect();
    tables.extend(
        [[1, 0, 0, 0], [0xff, 0, 0, 0], [3, 0, 3, 0], [0xff, 0xff, 0, 0]].map(|t| ring_of(&t)),
    );
    let mut ties = 0;
    for (table, op) in tables.iter().flat_map(|table| OPS.map(|op| (table, op))) {
        let Ok(divisor) = Divisor::new(table, op) else { continue };
        let mut sizes_by_ring: HashMap<Vec<u8>, Vec<usize>> = HashMap::new();
        for set in &small_sets {
            sizes_by_ring
                .entry(churned(table, op, set).bytes().into())
                .or_default()
                .push(set.len());
        }
        for count in [1, 2, 3, 3] {
            let ring = churned(table, op, &random_set(&mut twister, count, 32));
            let sizes = &sizes_by_ring[ring.bytes()];
            let fewest = *sizes.iter().min().unwrap();
            let division = divisor.divide(&ring);
            let found = division.tumblers.unwrap();
            assert!(found.len() == fewest && churned(table, op, &found).bytes() == ring.bytes());
            let equals = sizes.iter().filter(|&&size| size == fewest).count();
            assert_eq!(division.ties + 1, equals as u64);
            ties += division.ties;
        }
    }
    assert!(ties > 0);
}

#[test]
fn a_table_that_leaves_too_many_quotients_is_refused() {
    for op in OPS {
        for bytes in [[0; 8], [0xff; 8], [0x0f; 8], [1, 2, 3, 4, 1, 2, 3, 4]] {
            assert!(Divisor::new(&ring_of(&bytes), op).is_err(), "{op:?}: {bytes:?}");
        }
    }
    // This is `(x + 1)^16`, and `(x + 1)^17` is one factor too many.
    assert!(Divisor::new(&ring_of(&[1, 0, 1, 0]), Op::Xor).is_ok());
    assert!(Divisor::new(&ring_of(&[3, 0, 3, 0]), Op::Xor).is_err());
}

fn generator(seed: &Seed, iv: &[u8], op: Op) -> Generator {
    let settings =
        Settings { variant: Variant { op, ..Variant::default() }, ..Settings::default() };
    Generator::new(Kernel::best(), Table::standard(), seed, iv, settings).unwrap()
}

fn target(op: Op) -> Target<'static> {
    Target::new(Table::standard(), op, None).unwrap()
}

fn first_blocks(seed: &Seed, base: &Iv, op: Op) -> Vec<u8> {
    ivs(base).map(|iv| generator(seed, &iv, op).next_block().unwrap().to_vec()).concat()
}

#[test]
fn twenty_five_related_ivs_give_up_the_seed() {
    let mut twister = Mt::new(4);
    for op in OPS {
        for len in [0, 3, 16, 32, 32] {
            let seed = Seed::from_be_bytes(&random_bytes(&mut twister, len)).unwrap();
            let base = random_bytes(&mut twister, 48).try_into().unwrap();
            let blocks = first_blocks(&seed, &base, op);
            let found = recover_seed(blocks[..].try_into().unwrap(), &base, &target(op), |_| ());
            assert_eq!(found.map(|seed| seed.to_integer()), Ok(seed.to_integer()), "{op:?}");
        }
    }
}

#[test]
fn a_flip_that_makes_two_tumblers_collide_costs_only_its_strip() {
    let seed = Seed::from_be_bytes(&[7; 32]).unwrap();
    for op in OPS {
        // This base IV puts tumbler 0 beside tumbler 30, so that the first flip makes them equal.
        let words: Vec<_> = generator(&seed, &[], op).mask().words(0).take(31).collect();
        let mut base = [0; 48];
        base[..2].copy_from_slice(&(words[0] ^ words[30] ^ 1).to_le_bytes());
        let blocks = first_blocks(&seed, &base, op);
        let mut steps = Vec::new();
        let found = recover_seed(blocks[..].try_into().unwrap(), &base, &target(op), |step| {
            steps.push(step)
        });
        assert_eq!(found.map(|seed| seed.to_integer()), Ok(seed.to_integer()));
        assert_eq!(steps[0], Milestone::Aligned { strips: 23 });
    }
}

/// Attacks a victim whose base IV makes each word `skips[n].1` repeat the tumbler `skips[n].0`.
/// Returns whether the seed was found, and whether a skipped word was looked for.
fn attack_with_skips(
    table: &Table,
    op: Op,
    loop_count: Option<usize>,
    skips: &[(usize, usize)],
) -> (bool, bool) {
    let seed = Seed::from_be_bytes(&[7; 32]).unwrap();
    let variant = Variant { op, ..Variant::default() };
    let settings = Settings { variant, loop_count, ..Settings::default() };
    let victim = |iv: &[u8]| Generator::new(Kernel::best(), table, &seed, iv, settings).unwrap();
    let words: Vec<_> = victim(&[]).mask().words(0).collect();
    let mut salts: Vec<u16> =
        (0..words.len() as u16).map(|j| if j < 24 { 99 * j } else { 0 }).collect();
    for (earlier_skips, &(tumbler, word)) in skips.iter().enumerate() {
        salts[tumbler] = words[tumbler] ^ words[word] ^ salts[word - earlier_skips];
    }
    let base = std::array::from_fn(|i| salts[i / 2].to_le_bytes()[i % 2]);
    let blocks = ivs(&base).map(|iv| victim(&iv).next_block().unwrap().to_vec()).concat();
    let target = Target::new(table, op, loop_count).unwrap();
    let mut has_searched = false;
    let found = recover_seed(blocks[..].try_into().unwrap(), &base, &target, |step| {
        has_searched |= matches!(step, Milestone::SkippedWord { .. })
    });
    (found.inspect(|found| assert_eq!(found.to_integer(), seed.to_integer())).is_ok(), has_searched)
}

#[test]
fn one_skipped_word_is_put_back_wherever_it_was() {
    let other_table = Table::generate(RingSize::STANDARD, 7);
    for op in OPS {
        for (table, loop_count, skip) in [
            (Table::standard(), None, (0, 1)),
            (Table::standard(), None, (23, 47)),
            (&other_table, Some(24), (22, 23)),
            (Table::standard(), Some(106), (5, 24)),
        ] {
            assert_eq!(attack_with_skips(table, op, loop_count, &[skip]), (true, true), "{skip:?}");
        }
    }
}

#[test]
fn no_search_is_made_without_one_skip_or_above_106_tumblers() {
    let attack = |count, skips| attack_with_skips(Table::standard(), Op::Xor, count, skips);
    assert_eq!(attack(None, &[]), (true, false));
    assert_eq!(attack(None, &[(0, 30), (1, 40)]), (false, false));
    assert_eq!(attack(Some(107), &[(0, 30)]), (false, false));
}

#[test]
fn a_seed_is_given_only_if_it_makes_every_block_again() {
    let (seed, base) = (Seed::from_be_bytes(&[7; 32]).unwrap(), [1; 48]);
    let mut blocks = first_blocks(&seed, &base, Op::Xor);
    *blocks.last_mut().unwrap() ^= 1;
    let found = recover_seed(blocks[..].try_into().unwrap(), &base, &target(Op::Xor), |_| ());
    assert_eq!(found.err(), Some(Failure::OtherBlocks));
}
