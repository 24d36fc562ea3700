//! How related IVs predict output, as `docs/security.md` says, and the decay that the overwrite
//! stops. `attacks.rs` has the attacks that find tumblers and seeds.

use rand_mt::Mt;
use tumbler_cipher::Op;
use tumbler_cipher::Secret;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::{Churn, Kernel};
use tumbler_cipher::internal::keystream_seed;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

use crate::random_bytes;

const L: usize = 65536;

fn generator(seed: &Seed, iv: &[u8], variant: Variant) -> Generator {
    let settings = Settings { variant, ..Settings::default() };
    Generator::new(Kernel::best(), Table::standard(), seed, iv, settings).unwrap()
}

fn first_block(seed: &Seed, iv: &[u8], variant: Variant) -> Vec<u8> {
    generator(seed, iv, variant).next_block().unwrap().to_vec()
}

fn random_seed_and_iv(trial: u32) -> (Seed, Vec<u8>) {
    let mut twister = Mt::new(trial);
    (Seed::from_be_bytes(&random_bytes(&mut twister, 32)).unwrap(), random_bytes(&mut twister, 48))
}

fn flipped(iv: &[u8], bits: &[usize]) -> Vec<u8> {
    let mut iv = iv.to_vec();
    bits.iter().for_each(|bit| iv[bit / 8] ^= 1 << (bit % 8));
    iv
}

/// Bits wrong when the first blocks for IVs `V`, `V^a` and `V^b` predict that for `V^a^b`.
fn prediction_errors(iv: &[u8], op: Op, block_for: impl Fn(&[u8]) -> Vec<u8>) -> u32 {
    let (a, b) = (16 * 3 + 5, 16 * 17 + 11);
    let [v, va, vb, vab] =
        [&[][..], &[a], &[b], &[a, b]].map(|flips| block_for(&flipped(iv, flips)));
    let mut carry = 0;
    let mut predict = |i: usize| {
        if op == Op::Xor {
            return v[i] ^ va[i] ^ vb[i];
        }
        let sum = i32::from(va[i]) + i32::from(vb[i]) - i32::from(v[i]) + carry;
        carry = sum >> 8;
        sum as u8
    };
    (0..vab.len()).map(|i| (predict(i) ^ vab[i]).count_ones()).sum()
}

#[test]
fn related_ivs_predict_a_block() {
    for op in [Op::Xor, Op::Adc] {
        for trial in 0..10 {
            let (seed, iv) = random_seed_and_iv(trial);
            let wrong = prediction_errors(&iv, op, |iv| {
                first_block(&seed, iv, Variant { op, ..Variant::default() })
            });
            println!("{op:?}, trial {trial}: {wrong} of 32768 bits wrong");
            assert!(wrong <= 16);
        }
    }
}

#[test]
fn a_derived_seed_is_free_of_that_prediction() {
    let key = Secret::key(&[1; 32]).unwrap();
    for op in [Op::Xor, Op::Adc] {
        for trial in 0..10 {
            let variant = Variant { op, ..Variant::default() };
            let block_for =
                |iv: &[u8]| first_block(&keystream_seed(&key, iv).unwrap(), iv, variant);
            // Guessing gets 16384 wrong, give or take 91.
            assert!(
                prediction_errors(&random_seed_and_iv(trial).1, op, block_for).abs_diff(16384)
                    < 500
            );
        }
    }
}

/// This is the example in `docs/usage.md`.
#[test]
fn three_short_ivs_predict_a_fourth_if_their_bits_lie_in_different_words() {
    let seed = random_seed_and_iv(0).0;
    let wrong_bits = |ivs: [&[u8]; 4]| -> u32 {
        let [a, b, c, d] = ivs.map(|iv| first_block(&seed, iv, Variant::default()));
        (0..d.len()).map(|i| (a[i] ^ b[i] ^ c[i] ^ d[i]).count_ones()).sum()
    };
    assert!(wrong_bits([&[0], &[1], &[0, 0, 1], &[1, 0, 1]]) <= 16);
    assert!(wrong_bits([&[0], &[1], &[2], &[3]]) > 15_000);
}

/// The docs warn those who would number a simulation's streams.
#[test]
fn ivs_0_to_3_predict_each_other() {
    for trial in 0..10 {
        let seed = random_seed_and_iv(trial).0;
        let blocks = [0, 1, 2, 3].map(|iv| first_block(&seed, &[iv], Variant::default()));
        // The IVs move one tumbler, so the difference of the last two blocks is that of the first
        // two, two bits along.
        let [first, last] = [0, 2].map(|i| {
            let mut difference = blocks[i].clone();
            Kernel::best().xor(&mut difference, &blocks[i + 1]);
            (0..L / 2).map(|i| difference[i / 8] >> (i % 8) & 1 == 1).collect::<Vec<_>>()
        });
        let unlike = |a: &[bool], b: &[bool]| a.iter().zip(&b[2..]).filter(|(a, b)| a != b).count();
        let wrong = unlike(&first, &last).min(unlike(&last, &first));
        println!("trial {trial}: {wrong} of 32768 bits wrong");
        // In each difference, the overwritten bit shows once for each of 48 tumblers at most.
        assert!(wrong <= 2 * 50);
    }
}

#[test]
fn without_the_overwrite_the_ring_decays() {
    let mut sound = generator(&random_seed_and_iv(0).0, &[], Variant::default());
    let mut ring = sound.mask().clone();
    let mut churn = Churn::new(Kernel::best(), Op::Xor, RingSize::STANDARD);
    let (mut blocks, mut halves_equal_at) = (0, None);
    loop {
        let mut tumblers = Vec::new();
        for word in ring.words(if blocks == 0 { 0 } else { L / 2 }) {
            if !tumblers.contains(&word) {
                tumblers.push(word);
            }
            if tumblers.len() == 48 {
                break;
            }
        }
        if tumblers.len() < 48 || blocks == 40_000 {
            break;
        }
        churn.apply(&mut ring, &tumblers);
        blocks += 1;
        if ring.bytes()[..4096] == ring.bytes()[4096..] {
            halves_equal_at.get_or_insert(blocks);
        }
    }
    println!("halves equal at block {halves_equal_at:?}, dead at block {blocks}");
    assert!((15_500..17_000).contains(&halves_equal_at.unwrap()));
    assert!((31_500..33_500).contains(&blocks));

    // By now a decaying ring would repeat within a block. The real generator's does not.
    for _ in 0..blocks {
        sound.next_block().unwrap();
    }
    let block = sound.next_block().unwrap();
    assert_ne!(block[..2048], block[2048..]);
}
