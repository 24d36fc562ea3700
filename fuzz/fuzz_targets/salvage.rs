//! A file with bytes after it is salvaged whole, and a second file among them is pointed out.
//! After damage, whatever is salvaged is true plaintext.

#![no_main]

use std::io::Cursor;

use tumbler_cipher::{CHUNK_LEN, EncryptOptions, EncryptedFile, Secret, Survey, encrypt};

const MAGIC: &[u8] = b"\x89TMB\r\n\x1a\n";

fn salvage(bytes: &[u8], secret: &Secret) -> Option<(Survey, Vec<u8>)> {
    let file = EncryptedFile::open(Cursor::new(bytes)).ok()?.threads(1);
    let mut rescued = Vec::new();
    Some((file.salvage(secret, &mut rescued, |_| ()).ok()?, rescued))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [flags, len, padding, place, byte, ref tail @ ..] = *data else { return };
    let [armor, has_full_chunk, is_padded, is_damaged] = [1, 2, 4, 8].map(|bit| flags & bit != 0);
    let plaintext = vec![7; usize::from(len) + if has_full_chunk { CHUNK_LEN } else { 0 }];
    let secret = Secret::key(&[0; 16]).unwrap();
    let mut bytes = Vec::new();
    let options = EncryptOptions::default().armor(armor).threads(1);
    encrypt(&plaintext[..], &mut bytes, &secret, &options).unwrap();

    if is_damaged {
        let place = bytes.len() - 1 - usize::from(place) % bytes.len();
        bytes[place] = byte;
    } else if is_padded {
        // The tail then lies across the end of the piece that holds the last chunk.
        bytes.resize(bytes.len() + CHUNK_LEN - usize::from(len) - usize::from(padding), 0);
    }
    bytes.extend(tail);

    let salvaged = salvage(&bytes, &secret);
    if is_damaged {
        let Some((survey, rescued)) = salvaged else { return };
        let true_bytes = rescued.iter().filter(|&&byte| byte == 7).count();
        assert_eq!(true_bytes as u64, survey.recovered());
        assert!(!survey.is_complete() || rescued == plaintext);
        return;
    }
    let (survey, rescued) = salvaged.unwrap();
    assert!(survey.is_complete() && rescued == plaintext);
    if !armor && tail.windows(MAGIC.len()).any(|window| window == MAGIC) {
        assert!(survey.into_result().unwrap_err().to_string().contains("a second file"));
    }
});
