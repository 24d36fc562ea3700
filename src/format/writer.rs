//! Writing a file: the header, then the sealed chunks.

use std::io::{Read, Write};

use super::armor::ArmorWriter;
use super::chunk::{ChunkCipher, PLAIN_LEN, TAG_LEN};
use super::error::FormatError;
use super::keys::FileKeys;
use super::pipeline::{self, Engine, Plan};

/// Encrypts all of `input`. It consumes `keys`, since a second file under them would reuse nonces.
pub fn write_file(
    input: impl Read + Send,
    output: impl Write + Send,
    keys: FileKeys,
    armor: bool,
    engine: Engine,
) -> Result<(), FormatError> {
    if !armor {
        return write_binary(input, output, &keys, engine);
    }
    let mut output = ArmorWriter::new(output);
    write_binary(input, &mut output, &keys, engine)?;
    output.finish().map_err(FormatError::Write)
}

fn write_binary(
    input: impl Read + Send,
    mut output: impl Write + Send,
    keys: &FileKeys,
    engine: Engine,
) -> Result<(), FormatError> {
    let header = [&keys.header().encode()[..], &keys.header_tag()?].concat();
    output.write_all(&header).and_then(|()| output.flush()).map_err(FormatError::Write)?;

    let new_cipher = ChunkCipher::factory(keys, engine.kernel)?;
    let plan = Plan { read_len: PLAIN_LEN, indexes: 0..=u64::MAX, threads: engine.threads };
    pipeline::run(input, output, plan, || {
        let mut cipher = new_cipher()?;
        Ok(move |index, buffer: &mut [u8], len| {
            cipher.seal(index, &mut buffer[..len + TAG_LEN])?;
            Ok(0..len + TAG_LEN)
        })
    })
}
