//! The public library, as a program outside this package would use it.

use std::io::Read;

use tumbler_cipher::rand_core::{Rng, SeedableRng};
use tumbler_cipher::*;

fn first(len: usize, mut bitstring: Bitstring) -> Vec<u8> {
    let mut bytes = vec![0; len];
    bitstring.read_exact(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_option_reaches_the_cipher() {
    let iv: Vec<u8> = (1..=48).collect();
    let start = |seed: &[u8], options| {
        hex::encode(first(8, Bitstring::with_options(seed, &iv, &options).unwrap()))
    };
    let (defaults, long_seed) = (BitstringOptions::default(), (0xe0..=0xff).collect::<Vec<u8>>());
    let short_seed = 0xfedcba9876543210fedcba9876543210_u128.to_be_bytes();
    // These are the starts of three of the vectors.
    let everything =
        defaults.op(Op::Adc).initial_tumblers(25).tumblers(106).oscillator(true).extra_churn(true);
    assert_eq!(start(&long_seed, everything), "ff7caf8ff695bff6");
    assert_eq!(start(&short_seed, defaults.table_seed(5489).tumblers(25)), "d7dfc8d30d247340");
    assert_eq!(start(&short_seed, defaults.table_size(4096).tumblers(10)), "35a82c9e2a11b05a");
}

#[test]
fn the_rng_is_the_bitstring_with_no_byte_skipped() {
    let mut rng = TumblerRng::from_seed([9; 32]);
    let mut drawn = vec![0; 4093];
    rng.fill_bytes(&mut drawn);
    drawn.extend(rng.next_u64().to_le_bytes());
    drawn.extend(rng.next_u32().to_le_bytes());
    assert_eq!(drawn, first(4105, Bitstring::new(&[9; 32], &[]).unwrap()));
    assert_eq!(rng.clone().next_u64(), rng.next_u64());
}

#[test]
fn an_exhausted_ring_is_a_read_error() {
    let options = BitstringOptions::default().table_size(1024).tumblers(2);
    let error = Bitstring::with_options(&[7; 8], &[], &options)
        .unwrap()
        .take(1 << 24)
        .read_to_end(&mut Vec::new());
    assert!(error.unwrap_err().to_string().starts_with("ring exhausted"));
}

#[test]
fn debug_shows_no_secret() {
    let pairs = [
        [Secret::key(&[1; 16]), Secret::key(&[2; 32])]
            .map(|secret| format!("{:?}", secret.unwrap())),
        ["one", "another"].map(|text| format!("{:?}", Secret::passphrase(text).unwrap())),
        [1, 2].map(|seed| format!("{:?}", TumblerRng::seed_from_u64(seed))),
    ];
    for [one, other] in pairs {
        assert_eq!(one, other);
    }
}

#[test]
fn errors_have_their_kinds() {
    let (key, passphrase) = (Secret::key(&[1; 16]).unwrap(), Secret::passphrase("p").unwrap());
    let kind = |outcome: Result<(), Error>| outcome.unwrap_err().kind();
    for len in [15, 65] {
        assert_eq!(kind(Secret::key(&vec![0; len]).map(drop)), ErrorKind::InvalidValue);
    }
    assert_eq!(kind(Bitstring::new(&[], &[0; 4097]).map(drop)), ErrorKind::InvalidValue);
    let options = EncryptOptions::default();
    assert_eq!(
        kind(encrypt(&b""[..], Vec::new(), &passphrase, &options.kdf_passes(17))),
        ErrorKind::InvalidValue
    );
    assert_eq!(kind(decrypt(&b"hello"[..], Vec::new(), &key)), ErrorKind::BadFile);

    let full = encrypt(&b""[..], &mut [0u8; 10][..], &key, &options).unwrap_err();
    assert_eq!(full.kind(), ErrorKind::Io);
    assert!(std::error::Error::source(&full).unwrap().is::<std::io::Error>());
}
