//! The whole attack on a ring of 512 bits, with fixed random numbers.

use rand_mt::Mt64;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use crate::attack::recover_seed;
use crate::public::{Cipher, Sample};
use crate::shared::trials::say_nothing;
use crate::victim::{make_samples, random_seed};

const SEED_BITS: usize = 31;
const SAMPLE_COUNT: usize = 21_000;

fn small_cipher() -> Cipher {
    let table = Table::generate(RingSize::new(512).unwrap(), STANDARD_TABLE_SEED);
    Cipher { table, seed_tumblers: 4, block_tumblers: 6, iv_words: 4 }
}

fn seed_and_samples(cipher: &Cipher) -> (Seed, Vec<Sample>) {
    let mut random = Mt64::new(2013);
    let seed = random_seed(SEED_BITS, &mut random).unwrap();
    let samples = make_samples(cipher, &seed, SAMPLE_COUNT, &mut random).unwrap();
    (seed, samples)
}

#[test]
fn random_ivs_under_one_seed_give_that_seed() {
    let cipher = small_cipher();
    let (seed, samples) = seed_and_samples(&cipher);
    let found = recover_seed(&cipher, &samples, say_nothing).expect("a seed is found");
    assert_eq!(found.to_integer(), seed.to_integer());
}

#[test]
fn a_seed_for_each_iv_gives_nothing() {
    let cipher = small_cipher();
    let mut random = Mt64::new(2013);
    let mut samples = Vec::new();
    for _ in 0..SAMPLE_COUNT {
        let seed = random_seed(SEED_BITS, &mut random).unwrap();
        samples.extend(make_samples(&cipher, &seed, 1, &mut random).unwrap());
    }
    assert!(recover_seed(&cipher, &samples, say_nothing).is_none());
}

#[test]
fn a_seed_that_misses_one_block_is_not_returned() {
    let cipher = small_cipher();
    let (_, mut samples) = seed_and_samples(&cipher);
    // Bit 0 is in no equation, so only the final check can see this change.
    samples.last_mut().unwrap().block[0] ^= 1;
    assert!(recover_seed(&cipher, &samples, say_nothing).is_none());
}
