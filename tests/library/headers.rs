//! What a header tells of its file, with no secret.

use tumbler_cipher::{
    CHUNK_LEN, EncryptOptions, EncryptedFile, Header, Secret, SharedSalt, encrypt,
};

fn file(len: usize, secret: &Secret, options: EncryptOptions) -> (Vec<u8>, Header) {
    let mut bytes = Vec::new();
    encrypt(&vec![0; len][..], &mut bytes, secret, &options.kdf_memory_kib(32)).unwrap();
    let header = EncryptedFile::open(&bytes[..]).unwrap().header().clone();
    (bytes, header)
}

#[test]
fn the_expected_length_is_what_is_written() {
    let key = Secret::key(&[7; 32]).unwrap();
    for len in (0..100).chain(CHUNK_LEN - 2..CHUNK_LEN + 2) {
        for armor in [false, true] {
            let (bytes, header) = file(len, &key, EncryptOptions::default().armor(armor));
            assert_eq!(header.file_len(len as u64), bytes.len() as u64, "{len} {armor}");
            assert_eq!(header.chunk_count(len as u64), if len < CHUNK_LEN { 1 } else { 2 });
        }
    }
}

#[test]
fn a_cut_header_is_told_from_another_kind_of_file() {
    let key = Secret::key(&[7; 32]).unwrap();
    for armor in [false, true] {
        let (bytes, _) = file(1000, &key, EncryptOptions::default().armor(armor));
        assert!((0..100).all(|len| Header::is_cut_short(&bytes[..len])));
        assert!(!Header::is_cut_short(&bytes[..200]));
    }
    assert!(!Header::is_cut_short(b"precious"));
}

#[test]
fn only_files_of_one_salt_and_cost_share_an_argon2_run() {
    let passphrase = Secret::passphrase("p").unwrap();
    let alone = EncryptOptions::default();
    let shared = alone.shared_salt(SharedSalt::new().unwrap());
    let [first, same, costlier, apart] = [shared, shared, shared.kdf_passes(4), alone]
        .map(|options| file(0, &passphrase, options).1);
    let shares = [same, costlier, apart].map(|other| first.shares_argon2_run_with(&other));
    assert_eq!(shares, [true, false, false]);
}

#[test]
fn a_protected_key_is_small_armored_and_alone_under_a_passphrase() {
    let (key, passphrase) = (Secret::key(&[7; 32]).unwrap(), Secret::passphrase("p").unwrap());
    let armor = EncryptOptions::default().armor(true);
    for (len, secret, options, expected) in [
        (129, &passphrase, armor, true),
        (1000, &passphrase, armor, false),
        (129, &key, armor, false),
        (129, &passphrase, armor.armor(false), false),
        (129, &passphrase, armor.shared_salt(SharedSalt::new().unwrap()), false),
    ] {
        let (bytes, header) = file(len, secret, options);
        assert_eq!(header.may_be_protected_key(bytes.len() as u64), expected);
    }
}
