//! Encrypted files for the other tests. Their IV is fixed, so that they can be compared.

use std::io::Write;

use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::encryptor_with_header;
use tumbler_cipher::{Encryptor, Error, Secret};

pub const CHUNK: usize = 65536;
pub const SEALED: usize = CHUNK + 16;

pub fn key() -> Secret {
    Secret::key(&[7; 32]).unwrap()
}

pub fn encryptor<W: Write>(output: W, armor: bool, threads: usize) -> Result<Encryptor<W>, Error> {
    let header = &include_bytes!("../data/format-1/key.tmb")[..100];
    encryptor_with_header(output, &key(), header, armor, (Kernel::best(), threads))
}

pub fn sealed(plaintext: &[u8], armor: bool) -> Vec<u8> {
    encryptor(Vec::new(), armor, 1).unwrap().finish_with(plaintext).unwrap()
}
