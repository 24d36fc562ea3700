//! The paper's worked examples, and the laws of decomposition and of the counts.

use num_bigint::BigUint;
use proptest::prelude::*;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::counts::{expanded_count, initial_count, loop_count};
use tumbler_cipher::internal::decompose::{binomial, compose, decompose, minimum_count};
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;

use crate::reference::Cipher;
use crate::{seed_of, seeded};

fn seed(value: u32) -> Seed {
    Seed::from_be_bytes(&value.to_be_bytes()).unwrap()
}

/// The kernels are compared with the reference, and this ties the reference to the paper.
#[test]
fn section_4_rotations() {
    // The paper writes bit 0 at the left.
    let ring =
        |text: &str| BigUint::parse_bytes(&text.bytes().rev().collect::<Vec<_>>(), 2).unwrap();
    for (t, rotated) in
        ["011010", "110100", "101001", "010011", "100110", "001101"].iter().enumerate()
    {
        assert_eq!(Cipher { size: 6, adc: false }.rot(&ring("011010"), t), ring(rotated));
    }
}

#[test]
fn section_4_and_6_decompositions() {
    assert_eq!([binomial(6, 2), binomial(6, 3), binomial(8, 5)], [15u8, 20, 56].map(BigUint::from));
    assert_eq!(minimum_count(&seed(18), 6), Ok(3));
    assert_eq!(*decompose(&seed(18), 3, 6).unwrap(), [5, 4, 2]);
    assert_eq!(*decompose(&seed(56), 5, 65536).unwrap(), [8, 3, 2, 1, 0]);
    assert_eq!(*decompose(&seed(18), 10, 65536).unwrap(), [11, 9, 8, 7, 6, 5, 4, 3, 1, 0]);
    assert_eq!(
        *decompose(&seed_of("FEDCBA9876543210FEDCBA9876543210"), 10, 65536).unwrap(),
        [32286, 32188, 31273, 24609, 24444, 22362, 21029, 18123, 11302, 7367]
    );
}

#[test]
fn default_counts() {
    let counts = |bytes: usize| {
        let seed = Seed::from_be_bytes(&vec![0xff; bytes]).unwrap();
        let initial = initial_count(&seed, RingSize::STANDARD, None).unwrap();
        (initial, loop_count(initial, RingSize::STANDARD, None).unwrap())
    };
    assert_eq!(
        [0, 16, 32, 64, 512].map(counts),
        [(10, 48), (10, 48), (20, 48), (43, 106), (482, 1364)]
    );
}

#[test]
fn expanded_count_is_the_least_that_meets_the_bound() {
    for size in [32, 64, 256] {
        for initial in 1..size {
            let meets =
                |&h: &usize| binomial(size, h) >= binomial(size, initial) * binomial(2 * h, h);
            assert_eq!(expanded_count(initial, size), (1..=size).find(meets).map(|h| 2 * h));
        }
    }
}

#[test]
fn binomials_follow_pascals_triangle() {
    let mut row = vec![BigUint::from(1u8)];
    for n in 0..150 {
        row.push(BigUint::ZERO);
        assert_eq!((0..=n + 1).map(|k| binomial(n, k)).collect::<Vec<_>>(), row);
        for k in (1..row.len()).rev() {
            row[k] = &row[k] + &row[k - 1];
        }
    }
}

#[test]
fn seeds_that_do_not_fit_are_refused() {
    assert_eq!(minimum_count(&seed(20), 6), Err(CipherError::SeedExceedsTable { size: 6 }));
    let too_few = CipherError::SeedExceedsCount { count: 2, size: 6, minimum: 3 };
    assert_eq!(decompose(&seed(15), 2, 6).unwrap_err(), too_few);
    assert_eq!(Seed::from_be_bytes(&[1; 513]).err(), Some(CipherError::SeedTooLong));
    assert!(Seed::from_be_bytes(&[[0; 512], [0xff; 512]].concat()).is_ok());
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn composing_undoes_decomposing(bytes in prop::collection::vec(any::<u8>(), 0..80), extra in 0..20usize) {
        let seed = Seed::from_be_bytes(&bytes).unwrap();
        let count = minimum_count(&seed, 65536).unwrap() + extra;
        let tumblers = decompose(&seed, count, 65536).unwrap();
        prop_assert_eq!(tumblers.len(), count);
        prop_assert!(tumblers.is_sorted_by(|a, b| a > b));
        prop_assert_eq!(compose(&tumblers).unwrap().to_integer(), seed.to_integer());
    }
}
