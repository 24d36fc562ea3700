//! Every kernel, the whole generator and the cycle finder against the reference.

use std::collections::HashMap;

use num_bigint::BigUint;
use proptest::prelude::*;
use rand_mt::Mt;
use tumbler_cipher::Op;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::{Churn, Kernel};
use tumbler_cipher::internal::cycles::{Fate, fate, trial_seed};
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::Table;

use crate::reference::{Cipher, to_bytes};
use crate::{kernels, random_bytes, ring_of, seeded};

fn check(kernels: &[Kernel], bytes: &[u8], tumblers: &[u16]) {
    for op in [Op::Xor, Op::Adc] {
        let reference = Cipher { size: 8 * bytes.len(), adc: op == Op::Adc };
        let expected =
            to_bytes(&reference.churn(&BigUint::from_bytes_le(bytes), tumblers), bytes.len());
        for &kernel in kernels {
            let mut ring = ring_of(bytes);
            Churn::new(kernel, op, ring.size()).apply(&mut ring, tumblers);
            assert!(ring.bytes() == expected, "{} {op:?} {tumblers:?}", kernel.name());
        }
    }
}

fn hard_rings(twister: &mut Mt) -> Vec<Vec<u8>> {
    let with = |fill: u8, at: usize, byte: u8| {
        let mut ring = vec![fill; 8192];
        ring[at] = byte;
        ring
    };
    vec![
        random_bytes(twister, 8192),
        vec![0; 8192],
        // Every word overflows, and the carry runs the whole way round.
        vec![0xff; 8192],
        with(0xff, 0, 0xfe),
        // Two rotations add up to all ones, so one stray carry ripples through every lane.
        with(0x55, 0, 0x57),
        with(0x55, 4000, 0xd7),
        // Single bits at both ends show any slip in the wrap.
        with(0, 0, 1),
        with(0, 8191, 0x80),
        // Words that are all ones or all zeros start and stop ripples at every lane.
        (0..1024)
            .flat_map(|_| [if twister.next_u32().is_multiple_of(4) { 0 } else { 0xff }; 8])
            .collect(),
    ]
}

#[test]
fn edge_tumblers_on_hard_rings() {
    // The edges of a byte, a word, a cache line, a tile and the ring.
    let edges = [0, 1, 7, 8, 9, 63, 64, 65, 511, 512, 513, 8191, 8192, 32768, 65528, 65529, 65535];
    let mut sets: Vec<Vec<u16>> = edges.iter().map(|&t| vec![t]).collect();
    sets.extend([edges.to_vec(), vec![], vec![0, 1], vec![1, 0, 65535, 2]]);
    // The extra churn keeps repeats.
    sets.extend([vec![5, 5], vec![5, 5, 5]]);
    // All in one group, at every offset within a cache line, in an odd and an even number.
    sets.extend((0..8).map(|group| (0..64 + group % 2).map(|i| group + 8 * 65 * i).collect()));
    // The most that a block can have, all with the largest shift.
    sets.push((0..2048).map(|i| 1 + 32 * i).collect());

    let kernels = kernels();
    for ring in hard_rings(&mut Mt::new(1)) {
        for set in &sets {
            check(&kernels, &ring, set);
        }
    }
}

#[test]
fn random_tumblers_on_every_ring_size() {
    let (kernels, mut twister) = (kernels(), Mt::new(2));
    for word_bits in (5..=16).chain([16; 20]) {
        for count in [2, 3, 24, 48, 106] {
            let tumblers: Vec<_> =
                (0..count).map(|_| (twister.next_u32() >> (32 - word_bits)) as u16).collect();
            let len = (1 << word_bits) / 8;
            check(&kernels, &random_bytes(&mut twister, len), &tumblers);
            check(&kernels, &vec![0xff; len], &tumblers);
        }
    }
}

fn start(
    size: usize,
    trial: u32,
    iv: &[u8],
    count: usize,
    variant: Variant,
) -> (Generator, impl Iterator<Item = BigUint> + use<>) {
    let ring_size = RingSize::new(size).unwrap();
    let (table, seed) = (Table::generate(ring_size, 5), trial_seed(ring_size, 10, trial).unwrap());
    let settings = Settings { variant, initial_count: None, loop_count: Some(count) };
    let generator = Generator::new(Kernel::best(), &table, &seed, iv, settings).unwrap();

    let reference = Cipher { size, adc: variant.op == Op::Adc };
    let mask = reference
        .churn(&BigUint::from_bytes_le(table.ring().bytes()), generator.initial_tumblers());
    (generator, reference.final_blocks(mask, iv, count, variant.oscillator, variant.extra_churn))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_generator_follows_the_reference(
        word_bits in 5..=16usize,
        trial: u32,
        iv in prop::collection::vec(any::<u8>(), 0..130),
        count in 2..200usize,
        (adc, oscillator, extra_churn) in any::<(bool, bool, bool)>(),
    ) {
        let size = 1 << word_bits;
        let variant = Variant { op: if adc { Op::Adc } else { Op::Xor }, oscillator, extra_churn };
        let (mut generator, mut blocks) = start(size, trial, &iv, count.min(size / (2 * word_bits)), variant);
        for block in 0..5 {
            let Some(ring) = blocks.next() else {
                // Exhaustion is final, however often one asks.
                for _ in 0..20 {
                    prop_assert_eq!(generator.next_block(), Err(CipherError::RingExhausted { block }));
                }
                break;
            };
            prop_assert!(generator.next_block().unwrap() == &to_bytes(&ring, size / 8)[..size / 16]);
        }
    }
}

#[test]
fn brents_method_agrees_with_remembering_every_state() {
    let (mut cycled, mut exhausted) = (0, 0);
    for (size, count, op) in
        [(32, 2, Op::Xor), (32, 3, Op::Adc), (64, 3, Op::Xor), (128, 2, Op::Xor)]
    {
        for trial in 0..12 {
            let (generator, blocks) =
                start(size, trial, &[], count, Variant { op, ..Variant::default() });
            let mut seen = HashMap::new();
            let repeat = (0..).zip(blocks).find_map(|(i, ring)| {
                seen.insert(ring, i).map(|tail| Fate::Cycle { tail, period: i - tail })
            });
            *(if repeat.is_some() { &mut cycled } else { &mut exhausted }) += 1;
            let expected = repeat.unwrap_or(Fate::Exhausted { blocks: seen.len() as u64 });
            assert_eq!(fate(&generator, u64::MAX), expected);
            if seen.len() > 2 {
                assert_eq!(fate(&generator, 2), Fate::Limit);
            }
        }
    }
    assert!(cycled > 5 && exhausted > 5, "both fates must be tried: {cycled}, {exhausted}");
}
