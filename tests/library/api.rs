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

/// Released programs may rely on these, and a new private field could take them away.
#[test]
fn the_types_keep_their_auto_traits() {
    fn shareable<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    fn sendable<T: Send + Sync + Unpin + 'static>() {}
    shareable::<(Secret, EncryptOptions, Bitstring, BitstringOptions, TumblerRng)>();
    sendable::<(Error, Encryptor<Vec<u8>>, Decryptor<std::fs::File>)>();
}

#[test]
fn a_seed_decomposes_and_composes() {
    let seed = 0xfedcba9876543210fedcba9876543210_u128.to_be_bytes();
    let tumblers = decompose(&seed, None).unwrap();
    assert_eq!(tumblers, [32286, 32188, 31273, 24609, 24444, 22362, 21029, 18123, 11302, 7367]);
    assert_eq!(compose(&tumblers).unwrap(), seed);
    assert_eq!(compose(&decompose(&[], Some(4)).unwrap()).unwrap(), [0]);
    for count in [0, 9, 2049] {
        assert_eq!(decompose(&seed, Some(count)).unwrap_err().kind(), ErrorKind::InvalidValue);
    }
    assert_eq!(compose(&[4, 4]).unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn files_that_share_a_salt_share_nothing_else() {
    let passphrase = Secret::passphrase("sesame").unwrap();
    let options =
        EncryptOptions::default().kdf_memory_kib(32).shared_salt(SharedSalt::new().unwrap());
    let seal = |secret, options: EncryptOptions| {
        let mut file = Vec::new();
        encrypt(&[0; 64][..], &mut file, secret, &options).unwrap();
        file
    };
    // In pure mode the body of zeros is the bitstring, and so shows the seed to differ.
    for options in [options, options.pure(true)] {
        let [one, other] = [(); 2].map(|()| seal(&passphrase, options));
        assert_eq!((one[8], &one[..36]), (2, &other[..36]));
        for part in [36..68, 68..100, 100..164, 164..180] {
            assert_ne!(one[part.clone()], other[part]);
        }
        // A tag verifies only under its own sealing key.
        let spliced = decrypt(&[&one[..100], &other[100..]].concat()[..], Vec::new(), &passphrase);
        assert_eq!(spliced.unwrap_err().reason(), Some(Reason::Damaged));
        // The result that this passphrase has cached is no use to another.
        let typo = decrypt(&one[..], Vec::new(), &Secret::passphrase("sesamr").unwrap());
        assert_eq!(typo.unwrap_err().kind(), ErrorKind::WrongSecret);
    }

    let key = Secret::key(&[1; 16]).unwrap();
    let mut file = seal(&key, options);
    assert_eq!(file[8], 1);
    file[8] = 2;
    assert_eq!(decrypt(&file[..], Vec::new(), &key).unwrap_err().kind(), ErrorKind::BadFile);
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
