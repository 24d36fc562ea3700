//! Recovers a 256-bit seed from the first blocks of 25 related IVs: `docs/security.md` at work.
//!
//! ```sh
//! cargo run --release --example recover_seed
//! ```
//!
//! A ring of `L` bits is also a polynomial modulo `x^L + 1`, and an XOR churn multiplies it by
//! the sum of `x^-t` over its tumblers. So a churn is undone by a division.

use std::collections::HashMap;
use std::io::Read;

use tumbler_cipher::{Bitstring, BitstringOptions, compose};

/// Bits in the ring.
const L: usize = 65536;

/// The words of a 48-byte IV.
const WORDS: usize = 24;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut seed, mut iv) = ([0; 32], [0; 2 * WORDS]);
    getrandom::fill(&mut seed)?;
    getrandom::fill(&mut iv)?;
    // The seed comes back as an integer, which has no leading zeros.
    seed[0] |= 0x80;
    println!("The secret seed:    {}\n", hex::encode(seed));

    let recovered = recover_seed(&iv, |iv| first_block(&seed, iv, BitstringOptions::default()));
    println!("\nThe recovered seed: {}", hex::encode(&recovered));
    if recovered == seed {
        Ok(())
    } else {
        Err("the attack failed on this seed; run it again".into())
    }
}

/// The attacker chooses IVs and sees the first block for each, and nothing else.
pub fn recover_seed(iv: &[u8], block_for: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let mask = recover_mask(iv, block_for, |step| println!("{step}"));
    let tumblers = tumblers_of(&mask, &standard_table());
    println!(
        "5. Divide that by the public table. What is left is the seed's tumblers:\n   {tumblers:?}"
    );
    println!("6. Compose them.");
    compose(&tumblers).unwrap_or_default()
}

fn first_block(seed: &[u8], iv: &[u8], options: BitstringOptions) -> Vec<u8> {
    let mut block = vec![0; L / 16];
    let mut bitstring =
        Bitstring::with_options(seed, iv, &options).expect("the values are in range");
    bitstring.read_exact(&mut block).expect("a standard ring is not exhausted");
    block
}

/// The table is public, and `tumbler table` prints it. It is also the Constant Bit Mask of the
/// single tumbler 0, so the attack itself can fetch it.
pub fn standard_table() -> Vec<bool> {
    let one_tumbler = BitstringOptions::default().initial_tumblers(1);
    recover_mask(&[0; 2 * WORDS], |iv| first_block(&[0], iv, one_tumbler), |_| ())
}

/// The Constant Bit Mask: the table, churned by the seed's tumblers.
fn recover_mask(iv: &[u8], block_for: impl Fn(&[u8]) -> Vec<u8>, say: fn(String)) -> Vec<bool> {
    // Flipping the low bit of word `j` moves tumbler `j` by one. The difference of the blocks is
    // then half of `ring XOR rot(ring, 1)`, from that tumbler on, with a few bits of noise.
    let base = bits(&block_for(iv));
    let difference = |j: usize| {
        let mut related = iv.to_vec();
        related[2 * j] ^= 1;
        xor(bits(&block_for(&related)), &base)
    };
    let halves: Vec<_> = (0..WORDS).map(difference).collect();
    say(format!(
        "1. Ask for the first block of one IV, and of {WORDS} that differ from it in one bit."
    ));

    let (starts, derivative) = align_and_vote(&halves);
    say(format!(
        "2. Each difference is half a ring. They overlap, and so line up at:\n   {starts:?}"
    ));
    let mut turned = integrate(&derivative);
    turned.rotate_right(1);

    // That is the Intermediate Block, turned and perhaps complemented. Its first words are its
    // tumblers, and so must say where each half starts.
    let word = |origin: usize, flip: bool, j: usize| {
        (0..16).map(|i| usize::from(turned[(origin + 16 * j + i) % L] ^ flip) << i).sum::<usize>()
    };
    let fits = |&(origin, flip): &(usize, bool)| {
        (0..WORDS).all(|j| (origin + (word(origin, flip, j) & !1)) % L == starts[j])
    };
    let mut candidates = (0..L).flat_map(|origin| [(origin, false), (origin, true)]);
    let (origin, flip) = candidates.find(fits).expect("this seed resists, as a few do: try again");
    say(format!(
        "3. Vote on each bit and take the running XOR: the Intermediate Block, from bit {origin}."
    ));

    say("4. XOR the IV out of its first words: the Constant Bit Mask.".into());
    xor((0..L).map(|i| turned[(origin + i) % L] ^ flip).collect(), &bits(iv))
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
    (
        starts.into_iter().map(|start| start.expect("the halves overlap")).collect(),
        votes.iter().map(|&vote| vote > 0).collect(),
    )
}

/// Divides a Constant Bit Mask by the table, which leaves the initial tumblers.
pub fn tumblers_of(mask: &[bool], table: &[bool]) -> Vec<u16> {
    // The table is `(1 + x)^v` times a unit: a ring with an odd number of ones.
    let (mut unit, mut v) = (table.to_vec(), 0);
    while ones(&unit).count().is_multiple_of(2) {
        (unit, v) = (integrate(&unit), v + 1);
    }
    // A unit's `L`th power is 1, so its inverse is the product of its 2^i-th powers.
    let mut quotient = mask.to_vec();
    for i in 0..16 {
        quotient = multiply(&quotient, ones(&unit).map(|exponent| exponent << i));
    }
    // Of the two quotients by `1 + x`, the one with few ones is meant.
    for _ in 0..v {
        let sums = integrate(&quotient);
        let dense = ones(&sums).count() > L / 2;
        quotient = sums.iter().map(|bit| bit ^ dense).collect();
    }
    ones(&quotient).map(u16::wrapping_neg).collect()
}

/// Multiplies by the sum of `x^e`, a byte at a time: each of the eight shifts is packed once.
fn multiply(ring: &[bool], exponents: impl Iterator<Item = u16>) -> Vec<bool> {
    let byte_at = |at: usize| (0..8).map(|i| u8::from(ring[(at + i) % L]) << i).sum();
    let twice_round = |shift: usize| (0..L / 4).map(|i| byte_at(8 * i + shift)).collect();
    let shifts: [Vec<u8>; 8] = std::array::from_fn(twice_round);
    let mut product = vec![0; L / 8];
    for start in exponents.map(|exponent| usize::from(exponent.wrapping_neg())) {
        product
            .iter_mut()
            .zip(&shifts[start % 8][start / 8..])
            .for_each(|(sum, byte)| *sum ^= byte);
    }
    bits(&product)
}

/// Divides by `1 + x`, which is a running XOR. The complement is as good an answer.
fn integrate(bits: &[bool]) -> Vec<bool> {
    let step = |sum: &mut bool, &bit| {
        *sum ^= bit;
        Some(*sum)
    };
    bits.iter().scan(false, step).collect()
}

pub fn bits(bytes: &[u8]) -> Vec<bool> {
    (0..8 * bytes.len()).map(|i| bytes[i / 8] >> (i % 8) & 1 == 1).collect()
}

fn ones(ring: &[bool]) -> impl Iterator<Item = u16> {
    (0..=u16::MAX).zip(ring).filter_map(|(i, &bit)| bit.then_some(i))
}

/// XORs `other` over the start of `bits`.
fn xor(mut bits: Vec<bool>, other: &[bool]) -> Vec<bool> {
    bits.iter_mut().zip(other).for_each(|(bit, other)| *bit ^= other);
    bits
}
