//! The weaknesses in `docs/security.md`, shown on this code, and the decay that the overwrite stops.
//!
//! An XOR churn multiplies the ring by a polynomial modulo `x^L + 1`, so the churn itself serves
//! as the multiplier here.

use std::collections::HashMap;

use rand_mt::Mt;
use tumbler_cipher::Op;
use tumbler_cipher::Secret;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant, xor};
use tumbler_cipher::internal::churn::{Churn, Kernel};
use tumbler_cipher::internal::decompose::compose;
use tumbler_cipher::internal::keystream_seed;
use tumbler_cipher::internal::ring::{Ring, RingSize};
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

use crate::{random_bytes, ring_of};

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

fn bits(bytes: &[u8]) -> Vec<bool> {
    (0..8 * bytes.len()).map(|i| bytes[i / 8] >> (i % 8) & 1 == 1).collect()
}

fn ring_from_bits(bits: &[bool]) -> Ring {
    let byte = |eight: &[bool]| eight.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    ring_of(&bits.chunks(8).map(byte).collect::<Vec<_>>())
}

fn ones(ring: &Ring) -> Vec<u16> {
    (0..=u16::MAX).zip(bits(ring.bytes())).filter_map(|(i, bit)| bit.then_some(i)).collect()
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

fn multiply(mut ring: Ring, exponents: impl Iterator<Item = u16>) -> Ring {
    // A rotation by `t` is a multiplication by `x^-t`.
    let tumblers: Vec<_> = exponents.map(u16::wrapping_neg).collect();
    Churn::new(Kernel::best(), Op::Xor, RingSize::STANDARD).apply(&mut ring, &tumblers);
    ring
}

/// Divides by `1 + x`, which is a running XOR. The complement is as good an answer.
fn integrate(bits: &[bool]) -> Vec<bool> {
    let step = |sum: &mut bool, &bit| {
        *sum ^= bit;
        Some(*sum)
    };
    bits.iter().scan(false, step).collect()
}

/// Divides a Constant Bit Mask by the public table, which leaves the initial tumblers.
fn seed_from_mask(mask: &Ring) -> Seed {
    // The table is `(1 + x)^v` times a unit: a ring with an odd number of ones.
    let (mut unit, mut v) = (Table::standard().ring().clone(), 0);
    while ones(&unit).len().is_multiple_of(2) {
        (unit, v) = (ring_from_bits(&integrate(&bits(unit.bytes()))), v + 1);
    }
    // A unit's `L`th power is 1, so its inverse is the product of its 2^i-th powers.
    let mut quotient = mask.clone();
    for i in 0..16 {
        quotient = multiply(quotient, ones(&unit).into_iter().map(|exponent| exponent << i));
    }
    for _ in 0..v {
        let sums = integrate(&bits(quotient.bytes()));
        let dense = sums.iter().filter(|&&bit| bit).count() > L / 2;
        quotient = ring_from_bits(&sums.iter().map(|bit| bit ^ dense).collect::<Vec<_>>());
    }
    compose(&ones(&quotient).into_iter().map(u16::wrapping_neg).collect::<Vec<_>>()).unwrap()
}

#[test]
fn a_whole_ring_gives_up_its_seed() {
    for trial in 0..3 {
        let (seed, _) = random_seed_and_iv(trial);
        let recovered = seed_from_mask(generator(&seed, &[], Variant::default()).mask());
        assert_eq!(recovered.to_integer(), seed.to_integer());
    }
}

/// Lays overlapping noisy half rings onto one ring, and returns where each starts and the vote.
fn align_and_vote(halves: &[Vec<bool>]) -> (Vec<usize>, Vec<bool>) {
    let mut starts = vec![None; halves.len()];
    let (mut places, mut votes) = (HashMap::new(), vec![0; L]);
    for (j, half) in halves.iter().enumerate().cycle().take(3 * halves.len()) {
        let overlap = || {
            half.chunks(64)
                .enumerate()
                .find_map(|(i, run)| Some((places.get(run)? + L - 64 * i) % L))
        };
        if starts[j].is_none()
            && let Some(start) = if j == 0 { Some(0) } else { overlap() }
        {
            starts[j] = Some(start);
            places.extend(half.windows(64).zip(start..));
            half.iter().zip(start..).for_each(|(&bit, i)| votes[i % L] += if bit { 1 } else { -1 });
        }
    }
    (starts.into_iter().map(Option::unwrap).collect(), votes.iter().map(|&vote| vote > 0).collect())
}

/// The attacker chooses IVs and sees the first block for each, and nothing else.
fn seed_from_blocks(iv: &[u8], block_for: impl Fn(&[u8]) -> Vec<u8>) -> Seed {
    // Flipping the low bit of word `j` moves tumbler `j` by one. The difference of the blocks is
    // then half of `ring XOR rot(ring, 1)`, from that tumbler on, with a few bits of noise.
    let base = block_for(iv);
    let difference = |j: usize| {
        let mut block = block_for(&flipped(iv, &[16 * j]));
        xor(&mut block, &base);
        bits(&block)
    };
    let (starts, derivative) = align_and_vote(&(0..24).map(difference).collect::<Vec<_>>());
    let mut turned = integrate(&derivative);
    turned.rotate_right(1);

    // That is the Intermediate Block, turned and perhaps complemented. Its first words are its
    // tumblers, and so must say where each half starts.
    let word = |origin: usize, flip: bool, j: usize| {
        (0..16).map(|i| usize::from(turned[(origin + 16 * j + i) % L] ^ flip) << i).sum::<usize>()
    };
    let fits = |&(origin, flip): &(usize, bool)| {
        (0..24).all(|j| (origin + (word(origin, flip, j) & !1)) % L == starts[j])
    };
    let (origin, flip) =
        (0..L).flat_map(|origin| [(origin, false), (origin, true)]).find(fits).unwrap();

    let mut mask =
        ring_from_bits(&(0..L).map(|i| turned[(origin + i) % L] ^ flip).collect::<Vec<_>>());
    xor(mask.bytes_mut(), iv);
    seed_from_mask(&mask)
}

#[test]
fn twenty_five_related_ivs_give_up_the_seed() {
    for trial in 0..10 {
        let (seed, iv) = random_seed_and_iv(trial);
        let recovered = seed_from_blocks(&iv, |iv| first_block(&seed, iv, Variant::default()));
        assert_eq!(recovered.to_integer(), seed.to_integer(), "trial {trial}");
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
